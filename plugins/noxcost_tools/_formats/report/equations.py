"""A result's equations, each with this unit's numbers put in."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import Node, dated, figure, plain_unit
from noxcost_tools._formats.report import mathml
from noxcost_tools._library.estimates.appendix import erratum_anchor, symbol_meaning, symbols_of

_DIGITS = 7
_MOST_NODES = 2000  # an iteration, traced, repeats each step inside the next
_UNTRACED = "Not traced: this value comes from Python code that cannot be shown as a formula."
_TOO_LONG = "Too long to set out: see the plugin's source for this equation."


class Typeset(NamedTuple):
    """An equation as a report sets it. `formula` and `with_numbers` are MathML, or empty."""

    label: str
    formula: str
    with_numbers: str
    value: str
    source: str
    basis: str
    remark: str
    errata: Sequence[tuple[str, str]]  # the code and the anchor of each


class Writer:
    """Sets the equations of one result. With `name_year`, every dollar value says its year."""

    def __init__(self, result: ResultRecord, *, use_symbols: bool, name_year: bool = False) -> None:
        self.result = result
        self.figures = {**result.inputs, **result.values}
        self.year = result.dollar_year if name_year else None
        self.symbols = symbols_of(result.model) if use_symbols else {}

    def equation(self, name: str, label: str = "") -> Typeset:
        value, tree = self.figures[name], self.result.way(name).tree
        formula = with_numbers = ""
        remark = _UNTRACED if tree.op == "call" else ""
        if tree.size <= _MOST_NODES:
            tree = self._without_absent_lines(tree)
        else:
            used = dict.fromkeys(node for node in tree.walk() if node.op == "name" and node.value in self.figures)
            tree, remark = Node("call", tuple(used)), _TOO_LONG
        if value.origin == "given":
            remark = "Given in the case."
        else:
            typesetter = mathml.Typesetter(self._name, self.result.value_of)
            formula = mathml.equality(self._name(name), typesetter.term(tree))
            if (taken := self.result.branch_taken(tree)).args and taken.op != "alias":
                with_numbers = mathml.equality(None, mathml.Typesetter(self._number).term(taken))
        return Typeset(
            label=label or value.label + " (default)" * (value.origin == "default"),
            formula=formula,
            with_numbers=with_numbers,
            value=f"{figure(value.value, value.unit)} {plain_unit(dated(value.unit, self.year))}".rstrip(),
            source=value.source,
            basis=value.basis,
            remark=remark,
            errata=[(e.code, erratum_anchor(self.result, e.code)) for e in self.result.errata if name in e.affects],
        )

    def _name(self, name: str) -> mathml.Markup:
        if name not in self.symbols:
            return mathml.identifier(name)
        return mathml.identifier(self.symbols[name], symbol_meaning(self.result, name))

    def _number(self, name: str) -> mathml.Markup:
        year = re.fullmatch(r"\$.*\((\d{4})\)", self.figures[name].unit) if name in self.figures else None
        return mathml.constant(self.result.value_of(Node("name", (), name)), _DIGITS, year[1] if year else "")

    def _without_absent_lines(self, node: Node) -> Node:
        """A line that the method does not have for this unit is left out of a sum, not shown as zero."""
        if node.op not in ("+", "*"):
            return node
        args = tuple(map(self._without_absent_lines, node.args))
        present = [new for old, new in zip(node.args, args, strict=True) if not self._is_absent(old)]
        if node.op == "+" and not present:
            return Node("const", (), 0)
        return present[0] if node.op == "+" and len(present) == 1 else node._replace(args=args)

    def _is_absent(self, node: Node) -> bool:
        if node.op != "name":
            return node.op == "+" and all(map(self._is_absent, node.args))
        try:
            self.result.way(node.value)
        except KeyError:
            return True
        return False
