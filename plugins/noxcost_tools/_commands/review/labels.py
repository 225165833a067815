"""What the words of a cost table mean. Every pattern is for text that has been through `plain`."""

import functools
import re

from noxcost.toolkit import Category
from noxcost_tools._commands.review.amounts import UNIT, Amount, plain

CAPITAL, ANNUAL, DATA = "capital", "annual", "data"

# The rows that are no cost line, by the names that a `category` column takes.
SUBTOTAL, RECOVERY, FACTOR, RATE, LIFE = "subtotal", "recovery", "recovery_factor", "interest_rate", "life"
TONS, BASELINE, CONTROLLED, REMOVAL = "tons", "baseline_tons", "controlled_tons", "removal"
PER_TON, YEAR, IGNORE = "cost_per_ton", "dollar_year", "ignore"
KINDS = {
    SUBTOTAL: "Subtotal or total",
    RECOVERY: "Capital recovery",
    FACTOR: "Capital recovery factor",
    RATE: "Interest rate",
    LIFE: "Life",
    TONS: "NOx removed",
    BASELINE: "Baseline NOx",
    CONTROLLED: "NOx after control",
    REMOVAL: "Removal",
    PER_TON: "Cost per ton",
    YEAR: "Dollar-year",
    IGNORE: "Not counted",
}

# Each category of cost, and the words that point to it.
_CAPITAL = {
    Category("financing", "Financing", "capital"): r"afudc|allowance for funds|during construction|financ|\bidc\b",
    Category("owners_costs", "Owner's costs", "capital"): r"owner|working capital|\bland\b|outage|lost (prod|gen|rev)",
    Category("indirect", "Indirect costs", "capital"): (
        r"indirect|engineering|contingenc|contractor|start-? ?up|commissioning|performance test|field (exp|cost)"
        r"|construction (management|and field|& field|fee)|project management|general facilit|pre-?production|royalt"
        r"|\bfees?\b|inventory"
    ),
    Category("construction", "Construction", "capital"): (
        r"install|construction|foundation|erection|electrical\b(?! (power|energy|cost|use))|piping|insulation|painting"
        r"|site (prep|work)|building|demolition|structural|civil"
    ),
    Category("reagent_system", "Reagent system", "capital"): r"(reagent|ammonia|urea) (system|storage|tank|skid|prep)",
    Category("air_heater", "Air heater", "capital"): r"air (pre-?)?heater",
    Category("balance_of_plant", "Balance of plant", "capital"): r"balance.of.plant|\bbop\b|duct ?work|\bid fans?",
    Category("equipment", "Process equipment", "capital"): (
        r"equipment|instrument|sales tax|freight|shipping|reactor|burners?\b|initial|first fill|vendor|\bpec\b"
        r"|\bsn?cr (system|unit|package|island)"
    ),
    Category(
        "whole_plant", "Not broken down", "capital"
    ): r"^capital( costs?| investment)?$|turnkey|\bepc\b(?! fee)|\btci\b",
    Category("added_capital", "Other capital", "capital"): "",
}
_O_AND_M = r"(o ?& ?m\b|operat\w+ (and|&) maint|operating costs?)"
_ANNUAL = {
    Category("taxes_insurance", "Taxes and insurance", "fixed"): r"(?<!sales )\btax|insurance",
    Category("lumped_variable", "Variable O&M, not broken down", "variable"): rf"variable {_O_AND_M}|\bvom\b",
    Category("lumped_fixed", "Fixed O&M, not broken down", "fixed"): rf"{_O_AND_M}(?!.* (labor|material))|\bfom\b",
    Category("administration", "Administration", "fixed"): r"admin|overhead|\bg ?& ?a\b",
    Category("maintenance", "Maintenance", "fixed"): r"maint|repair|(spare|replacement) parts",
    Category("labor", "Operating labor", "fixed"): r"labou?r|operators?\b|supervis|staff",
    Category("testing", "Tuning and tests", "fixed"): r"\btest|tuning|monitoring|\bcems\b|\brata\b",
    Category("catalyst", "Catalyst", "variable"): r"catalyst",
    Category("electricity", "Electricity", "variable"): r"electric|power|pressure drop|parasitic",
    Category("water", "Water", "variable"): r"water",
    Category("reagent", "Reagent", "variable"): r"reagent|ammonia|urea|\bnh3|chemical",
    Category("fuel", "Added fuel", "variable"): r"fuel|natural gas|reheat|heat rate|steam|\bcoal",
    Category("ash", "Ash disposal", "variable"): r"\b(fly)?ash\b",
    Category("added_annual", "Other annual costs", "fixed"): "",
}
CATEGORIES = {category.name: category for category in (*_CAPITAL, *_ANNUAL)}
OTHER = {CAPITAL: "added_capital", ANNUAL: "added_annual"}
LUMPED = ("lumped_fixed", "lumped_variable")
NAMES = (*CATEGORIES, CAPITAL, ANNUAL, *KINDS)
# These decide wherever they stand in a label. Otherwise the first telling word does.
_OVERRIDING = {"taxes_insurance": r"property tax|insurance", "electricity": "electricity", "water": "dilution water"}
_SPELLINGS = {
    **{plain(each.label): each.name for each in CATEGORIES.values()},
    **{plain(label): kind for kind, label in KINDS.items()},
    **{"total": SUBTOTAL, "rate": RATE, "crf": FACTOR, "life years": LIFE, "interest rate pct": RATE, "skip": IGNORE},
}

ABOUT = re.compile(
    r"(date|prepared|revision|rev\b|page|permit n|project n|(facility|plant|source)( id| name)?:?$"
    r"|unit( id| no\.?)?:?$)"
)
BARE_UNIT = re.compile(rf"\(?(\$ ?)?{UNIT}\)?|%")
PER_YEAR = re.compile(r"annual|yearly|(/ ?|per |a )y(ea)?r\b")
_TOTAL = re.compile(r"\b(sub-? ?)?totals?\b|^sum\b|^(tci|tac|tdc|tic|tcr|tpc)$")
_PART = r"direct|fixed|variable|operat|o ?& ?m|maint|purchased|equipment|installation|labor|utilit|contingenc|sub|other"
# Such a label names a subtotal in some tables, and a line in others.
MAYBE_TOTAL = re.compile(
    r"purchased equipment|\bpec\b|\b(in)?direct\b|o ?& ?m|operating (and maint\w+ )?(cost|expense)|install(ed|ation)"
    r"|capital (cost|invest|req)|annual(ized)? costs?|project cost|plant cost|base module"
    r"|^(labor|utilities|maintenance)$"
)
_RECOVERY = re.compile(
    r"cap(ital|\.) recovery|\bcrf\b|(annuali[sz]ed|annual|amorti[sz]ed|leveli[sz]ed) (total )?(capital|tci|install)"
    r"|capital (charge|(costs?,? )?\(?annuali)|depreciation|amorti[sz]ation"
    r"|(return|interest) on (capital|invest)|fixed charge"
)
_PER_TON = re.compile(r"cost.?effective|(\$|cost|dollars|usd) ?(/|per) ?(short )?ton")
_TONS_UNIT = re.compile(r"\btons?\b|\btpy\b")
_REMOVED = r"remov|reduc|abated|avoided|captured"
_TERMS = {
    YEAR: r"(dollar|cost|base|basis).?year|year of (the )?(dollars|costs)",
    RATE: r"interest(?! during)|discount rate|cost of (capital|money)|\bwacc\b|prime rate|rate of return",
    LIFE: r"\blife|(amorti[sz]ation|recovery|analysis|payback|loan) (period|term)|^(number of )?years\b",
    REMOVAL: rf"{_REMOVED}|(control|scr|sncr|nox) eff",
}
_NO_COST = re.compile(
    r"capacity|(operating|annual|run) (hours|time|days)|hours of op|heat input|\bsize\b|\brating|cepci"
    r"|\bindex\b|\bratio\b"
    r"|unit (cost|price)|\b(rate|factor|usage|consumption|volume|temperature|flow)$|emission|\bnox\b.*\b(rate|in|out)"
)
_SCALES = {
    1e6: r"millions\b|(in|\$) ?million|million (\d{4} )?(\$|dollars|usd)|\$ ?mm?\b|\bmm? ?\$|\bmusd",
    1e3: r"thousands\b|(in|\$) ?thousand|thousand (\d{4} )?(\$|dollars|usd)|\$ ?'?000|\b000'?s|\$ ?k\b|\bk ?(\$|usd)"
    r"|(x|\N{MULTIPLICATION SIGN}|in|\(|^) ?\$? ?1,?000('?s)? ?(\$|\)|/y|$)|\$1,?000'?s|\$1,?000$",
}
_DOLLAR_YEAR = re.compile(
    r"\b((?:19|20)\d\d) ?(?:us |u\.s\. |constant |k)?(?:\$(?! ?[1-9])|dollars|usd)|(?:\$|usd ?)((?:19|20)\d\d)\)"
    r"|(?:dollar|cost).?(?:year|basis)\W+((?:19|20)\d\d)\b"
)


def kind_named(typed: str) -> str:
    """The name that a `category` cell stands for."""
    words = plain(typed)
    return _SPELLINGS.get(words.replace("_", " "), re.sub("[ -]", "_", words))


@functools.lru_cache(maxsize=4096)
def _head(label: str) -> str:
    """The label without its numbering, or what it says of its basis: "Overhead (60 % of total labor)" is "overhead"."""
    text = re.sub(r"^\(?(\w|[ivx]+|[\d.]+)[.)] ", "", plain(label))
    return re.split(r"(?<=\w\w)\W*(?: [(\[@=]| at | of total|[,:;-]? [\d.]+ ?%)", text)[0].strip(" :*")


def is_total(label: str) -> bool:
    return bool(_TOTAL.search(_head(label)) or re.search(r"\((sub)?total\)", plain(label)))


def is_grand_total(label: str) -> bool:
    """Whether it names all capital or all annual cost, if it is a total at all."""
    head = _head(label)
    is_whole = re.search(r"capital|invest|project|installed|annual|yearly|grand|\b(tci|tac|tcr)\b", head)
    return bool(is_whole) and not re.search(_PART, head)


def is_charge_on_capital(label: str) -> bool:
    """Among annual costs, these words mean the recovery of capital."""
    return bool(re.fullmatch(r"interest|cost of capital|capital( costs?)?|debt service", _head(label)))


def is_term(label: str) -> bool:
    """Whether the row may give a rate, a life or tons, which tables often put in the column of factors."""
    text = plain(label)
    return any(re.search(each, text) for each in (*_TERMS.values(), r"\btons?\b|\btpy\b|recovery factor|^crf"))


def is_other_unit(unit: str) -> bool:
    """Whether it is the unit of something other than dollars, or dollars a year."""
    return not re.fullmatch(r"\(?\$? ?((/ ?|per )y(ea)?r\.?)?\)?", plain(unit))


def term_of(label: str, unit: str, amount: Amount, is_scaled: bool, has_quantity: bool) -> str:
    """The kind of a row that is neither a cost line nor a subtotal. Empty for one that is.

    Where the row has a quantity beside its amount, a unit in the label is the quantity's.
    """
    text, head, unit = plain(label), _head(label), plain(amount.unit or unit)
    # A unit in a label is the amount's only if no figure goes with it, as one does in "Power ($0.06/kWh)".
    own = re.search(rf"[(,\[] ?((\$ ?|cost )?{UNIT}|%)[)\]]?$|(\$ ?/|\bper )(kw|mw|ton|gal|lb|hour)[a-z ]*\)?$", text)
    if not unit and own and not has_quantity and not re.search(r"[\d.]+ ?$", text[: own.start()]):
        unit = own[0].strip("([,]) ")
    is_percent = amount.sign == "%" or (unit == "%" and not amount.sign and amount.value <= 100)
    is_small = amount.sign != "$" and abs(amount.value) <= 100
    is_of_supplies = bool(re.search(r"catalyst|ammonia|urea|reagent|\bash|water|coal|fuel|so2|\bco2?\b|\bpm", head))
    if _PER_TON.search(head) or re.match(r"\$? ?(/|per) ?ton", unit):
        if is_of_supplies and has_quantity:
            return ""
        return IGNORE if is_of_supplies or re.search("increment|threshold|price", text) else PER_TON
    if _RECOVERY.search(head):
        is_named_factor = re.search(r"factor|rate|^crf$", head)
        is_factor = is_percent or (is_small and (is_named_factor or (0 < amount.value < 1 and not is_scaled)))
        if re.search("catalyst", re.split(r"less|excl|minus|net of|without|\bon\b|-", text)[0]):
            return IGNORE if is_factor else ""
        if not (is_small and re.search(_TERMS[LIFE], head)):
            return FACTOR if is_factor else RECOVERY
    if re.search(_TERMS[YEAR], head) and 1900 < amount.value < 2100 and not amount.sign:
        return YEAR
    if is_small and (kind := next((each for each in (RATE, LIFE) if re.search(_TERMS[each], head)), "")):
        return IGNORE if is_of_supplies else kind
    if amount.sign != "$" and not is_of_supplies and not re.search(r"lb|ppm|\$", unit) and "cost" not in head:
        is_tons = bool(_TONS_UNIT.search(f"{text} {unit}")) and not is_percent
        if re.search(_TERMS[REMOVAL], head) and not is_tons and (is_percent or re.search("eff|percent|%", head)):
            return REMOVAL
        if is_percent or not (is_tons or re.search(r"nox|emission", head)) or (not is_tons and "rate" in head):
            pass
        elif re.search(_REMOVED, head) or re.fullmatch(
            r"(tons?|nox)\b[a-z/ ]* controlled( per year|/yr| annually)?|(nox )?tons( per year|/yr)?", head
        ):
            return TONS
        elif re.search(r"baseline|uncontrolled|inlet|before|pre-|existing|current|potential", head):
            return BASELINE if is_tons else IGNORE
        elif re.search(r"controlled|outlet|after|post-|remaining|with ", head):
            return CONTROLLED if is_tons else IGNORE
    if re.search(r"\b(rate|price|unit cost)$", head) and (is_of_supplies or abs(amount.value) < 1000):
        return "" if has_quantity else IGNORE
    has_other_unit = unit != "%" and is_other_unit(unit) and (amount.sign != "$" or re.match(r"\$|/|per ", unit))
    return IGNORE if has_other_unit or (_NO_COST.search(head) and amount.sign != "$" and not _is_penalty(head)) else ""


def _is_penalty(head: str) -> bool:
    """Such as "Power consumption" or "Emissions testing", which are costs though they sound like data."""
    return bool(re.search(r"usage|consumption|test|monitor|penalty|loss|equipment|fee", head))


def category_of(label: str, side: str) -> str:
    """The category on that side which the label points to, or nothing."""
    patterns = {each.name: words for each, words in (_CAPITAL if side == CAPITAL else _ANNUAL).items() if words}
    for text in (_head(label), plain(label)):
        found = [(-1, name) for name, words in _OVERRIDING.items() if name in patterns and re.search(words, text)]
        found += [(match.start(), name) for name, words in patterns.items() if (match := re.search(words, text))]
        if found:
            return min(found, key=lambda each: each[0])[1]
    return ""


@functools.lru_cache(maxsize=4096)
def side_of_label(label: str) -> str:
    """Capital or annual, where the words of a line point to just one."""
    head = _head(label)
    if re.search(r"maint|replacement|insurance|property", head):
        return ANNUAL
    sides = [side for side in (CAPITAL, ANNUAL) if category_of(head, side)]
    return sides[0] if sides else ""


def side_of_heading(text: str) -> str:
    """Capital, annual or data, where a heading or a total points to just one."""
    text = plain(text)
    if re.fullmatch(r"[\w. ]{0,25}(assumptions|inputs|basis|parameters|data|emissions)\W*", text):
        return DATA
    is_annual = PER_YEAR.search(text) or re.search(rf"{_O_AND_M}|operating exp|\bopex|\btac\b|recovery", text)
    is_capital = re.search(r"capital(?! recovery)|invest|install|\bcapex|\b(tci|tcr)\b|project cost|one-time", text)
    return "" if bool(is_annual) == bool(is_capital) else ANNUAL if is_annual else CAPITAL


def side_of_total(label: str) -> str:
    head = _head(label)
    side = ANNUAL if PER_YEAR.search(plain(label)) else side_of_heading(head)
    return side if side != DATA else ""


def scale_of(text: str) -> float | None:
    """What the text says that amounts are in: thousands, say."""
    text = plain(text)
    return 1 if "whole dollars" in text else next((by for by, words in _SCALES.items() if re.search(words, text)), None)


def years_of(text: str) -> set[int]:
    return {int("".join(groups)) for groups in _DOLLAR_YEAR.findall(plain(text))}


def points_to(text: str, capital_category: str) -> bool:
    return bool(re.search(_CAPITAL[CATEGORIES[capital_category]], text))
