"""Expression trees as MathML Core.

Browsers do not break lines of mathematics. So whatever is too wide for a phone is set as a run of
pieces, between which the style sheet lets a line wrap.
"""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

from noxcost.toolkit import Node, printable, show

WIDEST_PIECE_CHARS = 36
LONGEST_TABLE = 12

# How tightly each form binds.
OR, AND, NOT, RELATION, SUM, PRODUCT, FRACTION, POWER, ATOM = range(9)
_INFIX = {
    "or": ("or", OR),
    "and": ("and", AND),
    "<": ("<", RELATION),
    "<=": ("\N{LESS-THAN OR EQUAL TO}", RELATION),
    ">": (">", RELATION),
    ">=": ("\N{GREATER-THAN OR EQUAL TO}", RELATION),
    "==": ("=", RELATION),
    "!=": ("\N{NOT EQUAL TO}", RELATION),
    "+": ("+", SUM),
    "-": ("\N{MINUS SIGN}", SUM),
    "*": ("\N{MULTIPLICATION SIGN}", PRODUCT),
    "/": ("\N{DIVISION SIGN}", PRODUCT),
}
_FUNCTIONS = {"log": "ln", "round_to": "round", "round_up_to": "roundup", "call": "f"}
_MINUS = '<mo form="prefix">\N{MINUS SIGN}</mo>'
_NOTHING = "<mi></mi>"  # an operator gets its spacing only beside an operand
_SPACE = '<mspace width="0.35em"></mspace>'


class Markup(NamedTuple):
    """Markup, in pieces between which a line may break."""

    pieces: tuple[str, ...]
    width_chars: int
    binds: int = ATOM

    @property
    def row(self) -> str:
        return f"<mrow>{''.join(self.pieces)}</mrow>"

    @property
    def is_narrow(self) -> bool:
        return self.width_chars <= WIDEST_PIECE_CHARS


def _token(tag: str, text: str, attributes: str = "") -> Markup:
    return Markup((f"<{tag}{attributes}>{escape(printable(text))}</{tag}>",), len(text))


def identifier(text: str, meaning: str = "") -> Markup:
    """A name, or with its `meaning` a document's symbol."""
    attributes = f' class="symbol" title="{escape(printable(meaning))}"' if meaning else ""
    return _token("mi", text, f' mathvariant="normal"{attributes}')


def constant(value: Any, digits: int = 12, dollar_year: str = "") -> Markup:
    if isinstance(value, str | bool):
        return identifier(show(value))
    size = abs(value)
    # No separator below 10,000, where it could be taken for the comma between arguments.
    mantissa, _, exponent = (show(size, digits) if size >= 10_000 else f"{size:.{digits}g}").partition("e")
    term = _token("mn", mantissa)
    if exponent:
        power = _power(constant(10), constant(int(exponent)))
        term = power if mantissa == "1" else _infix(term, "*", power)
    if dollar_year:
        marked = f"<msub>{_within(term, ATOM).row}<mtext>{dollar_year}\xa0$</mtext></msub>"
        term = Markup((marked,), term.width_chars + 5, POWER)
    return _negative(term) if value < 0 else term


def equality(left: Markup | None, right: Markup) -> str:
    """A `<math>` element. With no left side it continues the one before."""
    pieces = [*(left.pieces if left else ()), *_around(_operator("="), _within(right, SUM)).pieces]
    return f'<math displaystyle="true">{_rows(pieces)}</math>'


class Typesetter(NamedTuple):
    """`name` sets each quantity. `value_of` evaluates a node, so that the case which applies can be marked."""

    name: Callable[[str], Markup]
    value_of: Callable[[Node], Any] | None = None

    def term(self, node: Node) -> Markup:
        op, args = node.op, node.args
        match op:
            case "const":
                return constant(node.value)
            case "name" | "alias" | "entry" | "missing":
                return self.name(node.value)
            case "given":
                return _run([identifier(node.value), _words("is given")], RELATION)
            case "where" | "lookup":
                return self._cases(node)
            case "and" | "or":  # the right side may not have been evaluated, and may not be able to be
                return _infix(self.term(args[0]), op, Typesetter(self.name).term(args[1]))
            case "/" if args[0].op == "/":  # one bar reads better than a stack of them
                return self.term(Node("/", (args[0].args[0], Node("*", (args[0].args[1], args[1])))))
            case "/" if args[0].op == "*":  # a product too long for one bar has only its last factor over it
                first, last, under = (self.term(arg) for arg in (*args[0].args, args[1]))
                if (over := _infix(first, "*", last)).is_narrow or not (last.is_narrow and under.is_narrow):
                    return _quotient(over, under)
                return _infix(first, "*", _quotient(last, under))
        terms = [self.term(arg) for arg in args]
        match op:
            case "neg":
                return _negative(terms[0])
            case "not":
                return _run([_words("not"), _within(terms[0], ATOM)], NOT)
            case "one_of":
                options = _listed([constant(option) for option in node.value])
                return _run([_within(terms[0], SUM), _words("is one of"), _fenced(options)], RELATION)
            case "^":
                return _power(*terms)
            case "/":
                return _quotient(*terms)
            case "sqrt" if terms[0].is_narrow:
                return Markup((f"<msqrt>{terms[0].row}</msqrt>",), terms[0].width_chars + 2, POWER)
            case _ if op in _INFIX:
                return _infix(terms[0], op, terms[1])
        function = identifier(_FUNCTIONS.get(op, op))
        if op in ("round_to", "round_up_to"):
            step = terms.pop(0)
            function = Markup((f"<msub>{function.row}{step.row}</msub>",), function.width_chars + step.width_chars)
        called = _around(function.pieces[0], _fenced(_listed(terms)))
        return called._replace(width_chars=called.width_chars + function.width_chars, binds=POWER)

    def _cases(self, node: Node) -> Markup:
        cases = _flattened(node)
        taken = None
        if self.value_of:
            taken = next(i for i, (when, _) in enumerate(cases) if when is None or self.value_of(when))
        shown = range(len(cases)) if len(cases) <= LONGEST_TABLE else sorted({0, taken or 0, len(cases) - 1})
        unevaluated, rows = Typesetter(self.name), []
        for index in shown:
            when, value = cases[index]
            if index and index - 1 not in shown:
                rows.append('<mtr class="omitted"><mtd><mtext>\N{HORIZONTAL ELLIPSIS}</mtext></mtd></mtr>')
            pieces = [*(self if index == taken else unevaluated).term(value).pieces]
            pieces += (_run([_words("if"), unevaluated.term(when)], OR) if when else _words("otherwise")).pieces
            pieces[-1] += '<mtext class="mark">\N{CHECK MARK}</mtext>' * (index == taken)
            kind = "taken" if index == taken else "other"
            rows.append(f'<mtr class="{kind}"><mtd class="wrap">{_rows(pieces)}</mtd></mtr>')
        # The empty pieces take any operator or bracket, and leave the table the whole width of a line.
        return Markup((_NOTHING, f"<mtable>{''.join(rows)}</mtable>", _NOTHING), WIDEST_PIECE_CHARS + 1)


def _flattened(node: Node) -> list[tuple[Node | None, Node]]:
    """Each condition (None: otherwise) with its value."""
    if node.op == "where":
        return [(node.args[0], node.args[1]), *_flattened(node.args[2])]
    if node.op == "lookup":
        conditions = [Node("==", (node.args[0], Node("const", (), key))) for key in node.value]
        return list(zip([*conditions, None], node.args[1:], strict=False))
    return [(None, node)]


def _rows(pieces: Iterable[str]) -> str:
    return "".join(f"<mrow>{piece}</mrow>" for piece in pieces if piece != _NOTHING)


def _run(terms: Sequence[Markup], binds: int) -> Markup:
    whole = Markup(tuple(piece for term in terms for piece in term.pieces), sum(t.width_chars for t in terms), binds)
    return whole._replace(pieces=("".join(whole.pieces),)) if whole.is_narrow else whole


def _around(before: str, term: Markup, after: str = "") -> Markup:
    pieces = [before + term.pieces[0], *term.pieces[1:]]
    return Markup((*pieces[:-1], pieces[-1] + after), term.width_chars + 2)


def _words(text: str) -> Markup:
    return Markup((f'{_SPACE}<mtext class="word">{text}</mtext>{_SPACE}',), len(text) + 2)


def _operator(text: str) -> str:
    return _words(text).pieces[0] if text.isalpha() else f'<mo form="infix">{escape(text)}</mo>'


def _fenced(term: Markup) -> Markup:
    if len(term.pieces) == 1:
        return _around("<mrow><mo>(</mo>", term, "<mo>)</mo></mrow>")
    return _around('<mo stretchy="false">(</mo>', term, '<mo stretchy="false">)</mo>')


def _within(term: Markup, least: int) -> Markup:
    return _fenced(term) if term.binds < least else term


def _listed(terms: Sequence[Markup]) -> Markup:
    leading = [_around("", term, '<mo form="infix">,</mo>') for term in terms[:-1]]
    return _run([*leading, *terms[-1:]], OR) if terms else Markup(("",), 0)


def _negative(term: Markup) -> Markup:
    return _around(_MINUS, _within(term, PRODUCT))._replace(binds=SUM)


def _infix(left: Markup, op: str, right: Markup) -> Markup:
    text, binds = _INFIX[op]
    # Nobody should have to know that `and` binds tighter than `or`, nor read two comparisons as a chain.
    tighter = max(binds + 1, NOT)
    left = left if left.binds == binds != RELATION else _within(left, tighter)
    return _run([left, _around(_operator(text), _within(right, tighter))], binds)


def _quotient(over: Markup, under: Markup) -> Markup:
    if not (over.is_narrow and under.is_narrow):
        return _infix(over, "/", under)
    over, under = (_fenced(term) if term.binds == FRACTION else term for term in (over, under))
    return Markup((f"<mfrac>{over.row}{under.row}</mfrac>",), max(over.width_chars, under.width_chars), FRACTION)


def _power(base: Markup, exponent: Markup) -> Markup:
    if not exponent.is_narrow:
        return _run([_within(base, ATOM), _around(_operator("^"), _fenced(exponent))], SUM)
    base = base if base.binds == ATOM and len(base.pieces) == 1 else _fenced(base)
    # On a base of several pieces, the closing bracket carries the exponent.
    last = f"<msup><mrow>{base.pieces[-1]}</mrow>{exponent.row}</msup>"
    return Markup((*base.pieces[:-1], last), base.width_chars + exponent.width_chars * 3 // 4, POWER)
