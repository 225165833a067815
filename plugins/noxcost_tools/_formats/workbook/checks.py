"""Live checks: a methodology's rules, and whatever else would make noxcost refuse the inputs."""

import functools
import re
import string
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from noxcost.document import Message, in_words, marked, named
from noxcost.toolkit import REQUIRED_KEYS, Model, Node, Rule, plain_unit, unconfirmed_rules
from noxcost_tools._formats.workbook.calculation import NEEDED_FIGURES, PER_TON, Calculation
from noxcost_tools._formats.workbook.cells import DASH, FALSE, NO_VALUE, TRUE, Cell, all_of, any_of, negation, op, where
from noxcost_tools._formats.workbook.entries import Entry, accepts, allowed
from noxcost_tools._formats.workbook.fuels import NOT_COVERED, choice_label, costed_as, stand_in
from noxcost_tools._formats.workbook.lines import in_labels
from noxcost_tools._library.names import key_label

ERROR, WARNING, NOTE, PASSED, UNCHECKED = "ERROR", "Warning", "Note", "ok", "not checked"
REFUSED, RANK_AGAIN = "NO VALID RESULT.", "RANK AGAIN."  # a banner that has either is red
_SEVERITIES = {"error": ERROR, "warning": WARNING, "note": NOTE}
_LONGEST_CONDITION = 300
_BY_TONS = "baseline_tons_per_yr"
_REQUIRED = tuple(name for group in REQUIRED_KEYS for name in group)  # unless the unit is known by its tons
_USUALLY_KNOWN = (*_REQUIRED, "costed_fuel", "heat_rate_btu_per_kwh")
_SPELLED = {"nox": "NOx", "om": "O&M", "nsr": "NSR", "so2": "SO2", "hhv": "HHV", "scr": "SCR", "sncr": "SNCR", "f": "F"}


class Check(NamedTuple):
    """`status` holds the severity while the check fires; `message` says why, or else when it would fire."""

    code: str
    severity: str
    source: str
    status: Cell
    message: Cell
    is_bad_input: bool = False  # rather than a unit that the method does not cover
    identity: Hashable = None  # the same wherever its methodology is used

    @property
    def label(self) -> str:
        words = " ".join(_SPELLED.get(word, word) for word in self.code.split("_"))
        return words[0].upper() + words[1:]

    @property
    def fires(self) -> Node:
        return op("==", self.status, self.severity)


class Checks:
    """All the checks of one methodology, and what they come to.

    `other_fuels` is a dash, or a warning about them. If `is_brief`, a check that does not fire has no message.
    """

    def __init__(
        self,
        calculation: Calculation,
        entries: Sequence[Entry],
        entry_problems: Cell,
        allow_out_of_range: bool,
        other_fuels: Node | None = None,
        is_brief: bool = False,
    ) -> None:
        self._is_brief = is_brief
        self._calculation, model, scope = calculation, calculation.model, calculation.scope
        self.stand_in = Cell(stand_in(model, calculation.cells), "stand_in_fuel", scope)
        self.lacks_figure = Cell(self._lacks_figure(), "lacks_figure", scope)
        rules = _rules(model, allow_out_of_range)
        by_rule = [(rule, check) for n, (rule, when) in enumerate(rules) if (check := self._rule(rule, when, n))]
        checks = [*self._own_ranges(entries), *self._missing_inputs(), *(check for _, check in by_rule)]
        checks += self._stale_values([rule for rule, _ in rules])
        if other_fuels:
            when = "the unit also burns a fuel that the method does not cover"
            checks.append(self._check(NOT_COVERED, WARNING, op("!=", other_fuels, DASH), other_fuels, when))
        # noxcost skips a rule that lacks an input, but gives no result if a rule fails for another reason.
        lacking = _lacking(model)
        sure = [check for rule, check in by_rule if lacking.isdisjoint(rule.equation.arguments)]
        self.all = sorted([*checks, self._failure(checks, sure)], key=by_severity)

        errors = [check for check in self.all if check.severity == ERROR]
        others = [check for check in self.all if check.severity != ERROR]
        self.error_count = Cell(_count(errors), "error_count", scope)
        self.warning_count = Cell(_count([c for c in others if c.severity == WARNING]), "warning_count", scope)
        reasons = op("join", *(where(c.fires, op("join", c.message, " "), "") for c in errors))
        refusal = where(
            op("!=", entry_problems, DASH), entry_problems, where(op(">", self.error_count, 0), reasons, DASH)
        )
        self.refusal = Cell(refusal, "refusal", scope)
        self.is_refused = op("!=", self.refusal, DASH)
        remarks = [where(c.fires, op("join", f"{c.severity}: ", c.message, "\n"), "") for c in others]
        self.findings = Cell(where(op(">", _count(others), 0), op("join", *remarks), "None."), "findings", scope)

    @functools.cached_property
    def banner(self) -> Cell:
        text = where(self.is_refused, op("join", f"{REFUSED} ", self.refusal), self._answer())
        return Cell(text, "status", self._calculation.scope)

    def _answer(self) -> Node:
        cells, count = self._calculation.cells, self.warning_count
        warnings = where(op("==", count, 1), "1 warning: see Summary.", op("join", count, " warnings: see Summary."))
        per_ton = op("join", "$", op("fixed", cells[PER_TON], 0, False), " per ton removed")
        return op(
            "join",
            where(op("isnumber", cells[PER_TON]), per_ton, "No tons removed"),
            *(costed_as(self.stand_in, ", ", ""), "; capital $"),
            *(op("fixed", cells["capital_usd"], 0, False), "; in ", cells["dollar_year"], " dollars. "),
            where(op("==", count, 0), "No warnings.", warnings),
        )

    def _rule(self, rule: Rule, when: str, number: int) -> Check | None:
        """None if no entry can make it fire."""
        severity, tree = _SEVERITIES[rule.severity], rule.equation.tree
        condition = self._calculation.translate(tree)
        if condition == FALSE:
            return None
        if tree.op == "call":
            condition = all_of([self._calculation.untraced[tree.value[0]].is_current, condition])
        message = self._message(rule.message)
        if rule.code == "alternatives_disagree":
            message = op("join", message, " Clear the other's entry cell.")
        check = self._check(rule.code, severity, condition, message, when, rule.equation.citation)
        return check._replace(is_bad_input=severity == ERROR and rule.kind == "input", identity=number)

    def _message(self, template: str) -> Node:
        parts: list[Node | str] = []
        for text, name, spec, _ in string.Formatter().parse(self._reworded(template)):
            parts += [text] if text else []
            parts += [self._quoted(name, spec or "")] if name else []
        return op("join", *parts or [DASH])

    def _reworded(self, text: str) -> str:
        """A key's label takes its place, and any `{field}` for its value stays, to be filled by a formula."""
        if not isinstance(text, Message):
            return str(text)
        model, texts = self._calculation.model, []
        for piece in text.pieces:
            key, equals, value = piece.text.partition(" = ")
            unit = plain_unit(model.quantities[key].unit) if equals and key in model.quantities else ""
            is_amount = key in model.inputs and model.inputs[key].kind in ("number", "integer")
            equals = " of " if equals and is_amount else equals
            texts += [named(key), f"{equals}{value} {unit}".rstrip()] if piece.is_name else [piece.text]
        return in_words(Message(*texts), [model])

    def _quoted(self, name: str, spec: str) -> Node:
        """A value as a message quotes it. TEXT would do, but its format codes change with the reader's language."""
        cell, key = self._calculation.cells[name], self._calculation.model.inputs.get(name)
        kind = self._calculation.kind(cell.node)
        precision = re.search(r"\.(\d+)", spec)
        digits = int(precision[1]) if precision else 6
        if key and key.is_text:
            shown = choice_label(key, cell)
        elif kind is not float:
            shown = cell.node if kind is str else where(cell.node, "yes", "no")
        elif spec.endswith("%"):
            shown = op("join", op("fixed", op("*", cell, 100), digits, True), "%")
        elif spec.endswith("f"):
            shown = op("fixed", cell, digits, "," not in spec)
        else:
            rounded = op("round", cell, op("-", max(digits, 1) - 1, op("int", op("log10", op("abs", cell)))))
            shown = op("iferror", rounded, cell)
        return op("iferror", shown, NO_VALUE)

    def _own_ranges(self, entries: Sequence[Entry]) -> Iterator[Check]:
        """Checks by this methodology's own limits. An entry's check passes what any methodology accepts."""
        calculation = self._calculation
        disputed = {entry.key for entry in entries if len(entry.declarations) > 1}
        for name, key in calculation.model.inputs.items():
            given, cell = calculation.sources[name]
            if given == FALSE:
                continue
            if key.is_text and calculation.minds_case:
                is_sound = any_of(op("exact", cell, choice) for choice in key.choices)
            elif name in disputed:
                is_sound = accepts(key, cell)
            else:
                continue
            message = marked(f"For [[{calculation.model.id}]], [[{name}]] must be {allowed(key)}.")
            is_faulty, when = all_of([given, negation(is_sound)]), f"[{key.label}] is not valid"
            yield self._check("invalid_input", ERROR, is_faulty, message, when)._replace(identity=("invalid", name))

    def _missing_inputs(self) -> Iterator[Check]:
        calculation, model = self._calculation, self._calculation.model
        for name, quantity in model.quantities.items():
            conditions = [way.when for way in quantity.ways if way.when is not None]
            if quantity.input and len(conditions) == len(quantity.ways):
                # A route to it may only seem to be taken, so a figure must be lacking too.
                is_read = calculation.needed.of(name)
                if is_read == TRUE and calculation.takes_any_unit and name in _USUALLY_KNOWN:
                    is_read = FALSE  # it has too many routes to tell
                needed = all_of([calculation.translate(is_read), self.lacks_figure.node])
                if name in _REQUIRED:
                    by_tons = calculation.sources[_BY_TONS].given if _BY_TONS in calculation.sources else FALSE
                    needed = any_of([negation(by_tons), needed])
                condition = all_of([calculation.translate(negation(any_of(conditions))), needed])
                message = marked(
                    f"It needs [[{']] or [['.join(model.group(name))}]], which has no default. Fill it in."
                )
                when = f"[{quantity.label}] is needed and not given"
                if condition != FALSE:
                    yield self._check("missing_input", ERROR, condition, message, when)._replace(identity=name)

    def _lacks_figure(self) -> Node:
        calculation = self._calculation
        if PER_TON not in calculation.cells:  # a baseline has none
            return FALSE
        figures = [calculation.cells[name] for name in NEEDED_FIGURES if name != PER_TON]
        has_tons = calculation.translate(calculation.has_line(PER_TON))
        lacks_per_ton = all_of([has_tons, negation(op("isnumber", calculation.cells[PER_TON]))])
        return any_of([op("<", op("count", *figures), len(figures)), lacks_per_ton])

    def _stale_values(self, rules: Sequence[Rule]) -> Iterator[Check]:
        calculation = self._calculation
        codes = {rule.equation.function: rule.code for rule in rules}
        for function, (cell, is_current) in list(calculation.untraced.items()):
            name = codes.get(function) or cell.name.rpartition("_part_")[0] or cell.name
            label = key_label(name, [calculation.model])
            what = f'The rule "{label}"' if function in codes else f'"{label}"'
            message = (
                f"{what} is a stored value, not a formula, and its inputs have changed. "
                "Save this workbook and give it to noxcost as a case."
            )
            needed = op("iferror", calculation.translate(calculation.needed.of(function)), True)
            when = f"the inputs of [{label}] change"
            if function not in codes:
                check = self._check("stale_value", ERROR, all_of([negation(is_current), needed]), message, when)
                yield check._replace(identity=(ERROR, function))
            check = self._check("stale_value", WARNING, all_of([negation(is_current), negation(needed)]), message, when)
            yield check._replace(identity=(WARNING, function))

    def _failure(self, checks: Sequence[Check], sure: Sequence[Check]) -> Check:
        cells = self._calculation.cells
        unchecked = _sum([op("==", check.status, UNCHECKED) for check in sure])
        is_known = all_of(op("!=", cells[name], NO_VALUE) for name in _USUALLY_KNOWN if name in cells)
        has_failed = any_of([self.lacks_figure.node, all_of([op(">", unchecked, 0), is_known])])
        is_unexplained = op("==", _count([check for check in checks if check.severity == ERROR]), 0)
        message = "An equation gives no number for these inputs. Check them against the method's scope."
        return self._check(
            "no_result", ERROR, all_of([has_failed, is_unexplained]), message, "an equation gives no number"
        )

    def _check(
        self, code: str, severity: str, condition: Node, message: Node | str, when: str, source: str = "noxcost"
    ) -> Check:
        status = Cell(op("iferror", op("where", condition, severity, PASSED), UNCHECKED))
        when = when if len(when) <= _LONGEST_CONDITION else when[:_LONGEST_CONDITION].rpartition(" ")[0] + " ..."
        message = self._reworded(message) if isinstance(message, str) else message
        idle = DASH if self._is_brief else f"Fires if {when}"
        said = Cell(where(op("==", status, severity), message, idle))
        return Check(code, severity, source, status, said, code in ("invalid_input", "no_result"), (severity, when))


@functools.lru_cache(maxsize=16)  # a study has many steps by one methodology
def _rules(model: Model, allow_out_of_range: bool) -> list[tuple[Rule, str]]:
    """Each rule, with its condition in words."""
    rules = [*model.rules_in_order(allow_out_of_range), *unconfirmed_rules(model)]
    return [(rule, in_labels(rule.equation.tree, model)) for rule in rules]


def by_severity(check: Check) -> int:
    return (ERROR, WARNING, NOTE).index(check.severity)


def _count(checks: Sequence[Check]) -> Node:
    return _sum([check.fires for check in checks])


def _sum(conditions: Sequence[Node]) -> Node:
    total = Node("const", (), 0)
    for condition in conditions:
        total = op("+", total, condition)
    return total


@functools.lru_cache(maxsize=16)
def _lacking(model: Model) -> set[str]:
    """The quantities that rest on an input which may be left out and has no default, or on a stored value."""
    found: set[str] = set()
    for name in model.order:
        quantity = model.quantities[name]
        lacks = any(node.op in ("missing", "call") for node in quantity.tree.walk())
        if name not in _USUALLY_KNOWN and (lacks or found.intersection(quantity.needs)):
            found.add(name)
    return found
