"""Trees as formulas that Excel 2016 reads."""

import functools
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

from noxcost.toolkit import Node

_COMPARISON, _JOIN, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(7)
_OPERATORS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_COMPARISONS = {"==": "=", "!=": "<>", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_FUNCTIONS = {"log": "LN", "where": "IF"} | {
    op: op.upper()
    for op in (
        *("abs", "exp", "max", "min", "not", "sqrt"),
        *("count", "exact", "fixed", "iferror", "int", "isnumber", "log10", "round", "sum"),  # the workbook's own
        *("index", "islogical", "left", "len"),
    )
}
TRUTH_OPS = (*_COMPARISONS, "and", "or", "not", "one_of", "given", "exact", "isnumber")
_LONGEST_LITERAL = 120  # Excel allows 255 UTF-16 units, and a character may take two
_SHORT_TABLE = 8
_MOST_CHOICES = 254


def formula(node: Node, name: Callable[[Any], str], entry: Callable[[Any], str] | None = None) -> str:
    """The tree as a formula, without the leading `=`.

    `name` spells the cell that holds a quantity's value, `entry` the cell in which an input is typed.
    An untraced equation has no formula, and raises ValueError.
    """
    return _Speller(name, entry or name).text(node)


class _Speller:
    def __init__(self, name: Callable[[Any], str], entry: Callable[[Any], str]) -> None:
        self._name, self._entry = name, entry

    def text(self, node: Node, least: int = _COMPARISON) -> str:
        if node.op == "name":
            return self._name(node.value)
        text, binds = self._spell(node)
        return f"({text})" if binds < least else text

    def _call(self, function: str, *args: Node) -> tuple[str, int]:
        return f"{function}({','.join(map(self.text, args))})", _ATOM

    def _spell(self, node: Node) -> tuple[str, int]:
        """The text, and how tightly it binds."""
        op, args, _ = node
        if op in ("name", "span"):
            return self._name(node.value), _ATOM
        if op == "const":
            return _constant(node.value)
        if op == "not" and _is_spelt_with_if(args[0]):  # some programs fail on NOT of a deep IF
            return f"IF({self.text(args[0])},FALSE,TRUE)", _ATOM
        if op in _FUNCTIONS:
            return self._call(_FUNCTIONS[op], *args)
        if op in _OPERATORS:
            level = _OPERATORS[op]
            return f"{self.text(args[0], level)}{op}{self.text(args[1], level + 1)}", level
        if op in _COMPARISONS:
            return f"{self.text(args[0], _JOIN)}{_COMPARISONS[op]}{self.text(args[1], _JOIN)}", _COMPARISON
        match op:
            case "entry":
                return self._entry(node.value), _ATOM
            case "given":
                return f'{self._entry(node.value)}<>""', _COMPARISON
            case "alias":
                return self._spell(args[0])
            case "missing":
                return "NA()", _ATOM
            # Excel reads -a^2 as (-a)^2, and a^b^c from the left: leave neither to precedence.
            case "neg":
                return f"-{self.text(args[0], _ATOM)}", _SIGN
            case "^":
                return f"{self.text(args[0], _ATOM)}^{self.text(args[1], _ATOM)}", _POWER
            case "and" | "or":
                return self._logic(node)
            case "one_of":
                return self._one_of(args[0], node.value)
            case "lookup":
                return self._lookup(node)
            case "round_to" | "round_up_to":
                return self._rounded(op, *args)
            case "join":
                return "&".join(self.text(arg, _JOIN) for arg in args), _JOIN
            case "has_format":  # its code begins with P for a percentage, and with D for a date
                return f'IFERROR(LEFT(CELL("format",{self.text(args[0])}),1)="{node.value}",FALSE)', _ATOM
            case "is_formula":  # a file spells a function that came after Excel 2007 with this prefix
                return f"ISTEXT(_xlfn.FORMULATEXT({self.text(args[0])}))", _ATOM
            case "count_formulas":
                return f"SUMPRODUCT(1*_xlfn.ISFORMULA({self.text(args[0])}))", _ATOM
            case "trim":
                return f'TRIM(SUBSTITUTE(SUBSTITUTE({self.text(args[0])},CHAR(10)," "),"\xa0"," "))', _ATOM
            case "spaced":
                return f'SUBSTITUTE({self.text(args[0])},"_"," ")', _ATOM
            # SUMIF and COUNTIF would take a user's * or > for a pattern.
            case "count_where" | "sum_where":
                amounts = self.text(args[2]) if op == "sum_where" else 1
                return f"SUMPRODUCT(({self.text(args[0])}={self.text(args[1], _JOIN)})*{amounts})", _ATOM
            case "count_filled":
                tests = "*".join(f'({self.text(arg)}<>"")' for arg in args)
                return f"SUMPRODUCT(1*{tests})", _ATOM
        raise ValueError(f"a {op} node has no formula")

    def _logic(self, node: Node) -> tuple[str, int]:
        """AND and OR evaluate every argument, so they serve only where the later ones cannot fail."""
        first, second = node.args
        if _cannot_fail(second) and len(operands := list(_operands(node))) <= _MOST_CHOICES:
            return self._call(node.op.upper(), *operands)
        truth = self.text(second) if second.op in TRUTH_OPS else f"AND({self.text(second)})"
        return f"IF({self.text(first)},{f'{truth},FALSE' if node.op == 'and' else f'TRUE,{truth}'})", _ATOM

    def _one_of(self, value: Node, options: tuple[Any, ...]) -> tuple[str, int]:
        if _suits_match(options):
            # Unlike ISNUMBER(MATCH()), this passes on an error in the value.
            return f"SUMPRODUCT(1*({self.text(value, _JOIN)}={_array(options)}))>0", _COMPARISON
        tests = [Node("==", (value, Node("const", (), option))) for option in options]
        return self._call("OR", *tests) if len(tests) > 1 else self._spell(tests[0]) if tests else ("FALSE", _ATOM)

    def _lookup(self, node: Node) -> tuple[str, int]:
        keys, key = node.value, node.args[0]
        values, fallback = node.args[1 : 1 + len(keys)], node.args[1 + len(keys) :]
        otherwise = fallback[0] if fallback else Node("missing")
        if not _suits_match(keys):
            for each, value in reversed(list(zip(keys, values, strict=True))):
                otherwise = Node("where", (Node("one_of", (key,), (each,)), value, otherwise))
            return self._spell(otherwise)
        position = f"MATCH({self.text(key)},{_array(keys)},0)"
        if all(value.op == "const" and type(value.value) in (int, float) for value in values):
            found = f"INDEX({_array(tuple(value.value for value in values))},{position})"
        elif len(keys) <= _MOST_CHOICES:
            found = f"CHOOSE({position},{','.join(map(self.text, values))})"
        else:
            rest = Node("lookup", (key, *node.args[1 + _MOST_CHOICES :]), keys[_MOST_CHOICES:])
            return self._lookup(Node("lookup", (key, *values[:_MOST_CHOICES], rest), keys[:_MOST_CHOICES]))
        if fallback:
            found = f"IF({self._one_of(key, keys)[0]},{found},{self.text(otherwise)})"
        return found, _ATOM

    def _rounded(self, op: str, step: Node, value: Node) -> tuple[str, int]:
        """The inner ROUND keeps binary noise from deciding a tie, as noxcost does."""
        size = step.value if step.op == "const" else None
        if op == "round_to" and size and 0 < size < 1e-8 and size == 10.0 ** (power := round(math.log10(size))):
            return f"ROUND({self.text(value)},{-power})", _ATOM
        scale, unscale = f"/{self.text(step, _POWER)}", f"*{self.text(step, _POWER)}"
        if size == 1:
            scale = unscale = ""
        elif size and size < 1:
            unscale = f"/{_constant(1 / size)[0]}"
        steps = f"ROUND({self.text(value, _PRODUCT)}{scale},9)"
        return (f"ROUND({steps},0)" if op == "round_to" else f"CEILING({steps},1)") + unscale, _PRODUCT


def _operands(node: Node) -> Iterator[Node]:
    for arg in node.args:
        yield from _operands(arg) if arg.op == node.op and _cannot_fail(arg.args[1]) else [arg]


def _is_spelt_with_if(node: Node) -> bool:
    return node.op == "where" or (node.op in ("and", "or") and not _cannot_fail(node.args[1]))


def _cannot_fail(node: Node) -> bool:
    return node.op == "given" or (node.op in ("and", "or", "not") and all(map(_cannot_fail, node.args)))


def _suits_match(keys: tuple[Any, ...]) -> bool:
    """MATCH keeps a long table flat, but takes *, ? and ~ for wildcards."""
    plain = all(re.fullmatch(r"[^*?~]{1,100}", key) for key in keys if isinstance(key, str))
    return len(keys) > _SHORT_TABLE and plain


def _array(values: tuple[Any, ...]) -> str:
    return f"{{{','.join(_constant(value)[0] for value in values)}}}"


@functools.lru_cache(maxsize=4096, typed=True)
def _constant(value: Any) -> tuple[str, int]:
    if isinstance(value, bool):
        return str(value).upper(), _ATOM
    if isinstance(value, str):
        pieces = [
            f"CHAR({ord(piece)})" if piece < " " and len(piece) == 1 else '"' + piece.replace('"', '""') + '"'
            for piece in re.findall(rf"[\x01-\x1f]|[^\x00-\x1f]{{1,{_LONGEST_LITERAL}}}", value)
        ]
        return "&".join(pieces) or '""', _JOIN if len(pieces) > 1 else _ATOM
    if math.isnan(value):
        return "NA()", _ATOM
    number = math.copysign(9.99e307, value) if math.isinf(value) else float(value)
    return repr(number).removesuffix(".0").upper(), _SIGN if math.copysign(1, number) < 0 else _ATOM
