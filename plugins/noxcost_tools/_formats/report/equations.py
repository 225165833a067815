"""A result's equations, each with this unit's numbers put in."""

import re
from collections import Counter
from typing import Any
from urllib.parse import quote

from noxcost import ResultRecord
from noxcost.toolkit import SUMMARY, Node, dated, figure, plain_unit
from noxcost_tools._formats.report import mathml
from noxcost_tools._formats.report.blocks import Equation

_DIGITS = 7
_MOST_NODES = 2000  # an iteration, traced, repeats each step inside the next
_UNTRACED = "Not traced: this value comes from Python code that cannot be shown as a formula."
_TOO_LONG = "Too long to set out: see the plugin's source for this equation."
_GROUPS = ("Design values", "Capital", "Annual cost", "Cost per ton")


class Writer:
    """Sets the equations of one result. With `name_year`, every dollar value says its year."""

    def __init__(self, result: ResultRecord, *, use_symbols: bool, name_year: bool = False) -> None:
        self.result = result
        self.figures = {**result.inputs, **result.values}
        self.year = result.dollar_year if name_year else None
        self.meanings: dict[str, str] = {}  # of the symbols used so far
        quantities = result.model.quantities
        # A symbol that stands for two things, or looks like another's name, would mislead.
        uses = Counter([*quantities, *(quantity.symbol for quantity in quantities.values())])
        self.symbols = {n: q.symbol for n, q in quantities.items() if use_symbols and q.symbol and uses[q.symbol] == 1}

    def equation(self, name: str) -> Equation:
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
        return Equation(
            label=f"{value.label} (default)" if value.origin == "default" else value.label,
            formula=formula,
            with_numbers=with_numbers,
            value=f"{figure(value.value, value.unit)} {plain_unit(dated(value.unit, self.year))}".rstrip(),
            source=value.source,
            basis=value.basis,
            remark=remark,
            errata=[(e.code, erratum_anchor(self.result, e.code)) for e in self.result.errata if name in e.affects],
        )

    def _name(self, name: str) -> mathml.Term:
        if name not in self.symbols:
            return mathml.identifier(name)
        quantity = self.result.model.quantities[name]
        unit = plain_unit(self.figures[name].unit if name in self.figures else quantity.unit)
        meaning = self.meanings[self.symbols[name]] = ", ".join(filter(None, (quantity.label, unit)))
        return mathml.identifier(self.symbols[name], meaning)

    def _number(self, name: str) -> mathml.Term:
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


def worked_out(result: ResultRecord) -> dict[str, list[str]]:
    """The names, by group, of the derived values and of the defaults that follow from other inputs."""
    quantities = result.model.quantities

    def place(name: str) -> Any:
        # The document's own lines, then the sums made of them.
        is_sum = quantities[name].shared and _group(result, name) != _GROUPS[0]
        return (is_sum, SUMMARY.index(name) if name in SUMMARY else -1)

    names = [
        name
        for name in quantities
        if name in result.values
        or (name in result.inputs and result.inputs[name].origin == "default" and result.way(name).tree.op != "const")
    ]
    groups: dict[str, list[str]] = {title: [] for title in _GROUPS}
    for name in sorted(names, key=place):
        groups[_group(result, name)].append(name)
    return {title: listed for title, listed in groups.items() if listed}


def erratum_anchor(result: ResultRecord, code: str) -> str:
    return f"erratum-{result.methodology}-{quote(code)}"


def _group(result: ResultRecord, name: str) -> str:
    quantity = result.model.quantities[name]
    if name in ("nox_removed_tons_per_yr", "cost_usd_per_ton"):
        return _GROUPS[3]
    if quantity.input and not quantity.category:
        return _GROUPS[0]
    if quantity.unit in ("$", "$/kW"):
        return _GROUPS[1]
    return _GROUPS[2] if quantity.unit in ("$/yr", "$/kW-yr", "$/MWh", "$/hr") else _GROUPS[0]
