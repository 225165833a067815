"""Whole columns of units through one methodology, with the same outcome per row as `estimate`."""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from noxcost._cases.columns import Columns, Fault
from noxcost._engine.arrays import Chunk, Program, Term, value_of
from noxcost._engine.declarations import Rule
from noxcost._engine.mistakes import quoted_names
from noxcost._engine.model import SUMMARY, Model
from noxcost._engine.reach import missing_inputs, summary_trees, unconfirmed_rules
from noxcost._engine.scalar import needs_input
from noxcost._engine.tree import FALSE, Node, any_of
from noxcost._errors import InputError, did_you_mean
from noxcost._standard.keys import REQUIRED_KEYS

CHUNK_ROWS = 16_000  # the arrays of one chunk stay in the processor's cache
STATUSES = np.array(["ok", "warning", "skipped", "error"], dtype=object)
OK, WARNING, SKIPPED, ERROR = range(4)
NOT_FINITE = "An equation gave no finite number. `noxcost run` or `estimate` on this unit names it."

Describe = Callable[[Chunk, Any], list[str] | str]  # the messages for some rows of a chunk, or one for all


class Check(NamedTuple):
    fires: Term
    describe: Describe


def evaluate_columns(
    model: Model, columns: Columns, outputs: Sequence[str], reasons: bool, allow_out_of_range: bool
) -> dict[str, Any]:
    for name in outputs:
        if name not in model.quantities:
            raise InputError(f"{model.id} has no quantity {name}.{did_you_mean(name, model.quantities)}")
    size = columns.size
    # Once glibc has freed a block this large, it stops handing each chunk's memory back to the system.
    np.empty(CHUNK_ROWS * 128)
    with np.errstate(all="ignore"):
        program = Program(model, columns.entries, columns.present, columns.words)
        stages = _stages(program, columns.faults, allow_out_of_range)
        terms = {name: program.quantity(name) for name in (*SUMMARY, "dollar_year", *outputs)}
        result: dict[str, Any] = {name: np.empty(size) for name in terms}
        status = np.zeros(size, np.int8)
        reason = np.full(size if reasons else 0, "", object)
        for start in range(0, size, CHUNK_ROWS):
            chunk = Chunk(start, min(start + CHUNK_ROWS, size))
            _judge(chunk, stages, status[chunk.rows], reason[chunk.rows] if reasons else None)
            failed = np.flatnonzero(status[chunk.rows] >= SKIPPED)
            for name, term in terms.items():
                if len(failed) == chunk.size and name in SUMMARY:
                    result[name][chunk.rows] = np.nan
                    continue
                values = value_of(term, chunk)
                if values.dtype == np.intp and result[name].dtype != object:
                    result[name] = result[name].astype(object)
                result[name][chunk.rows] = columns.words.decode(values)
                if name in SUMMARY:
                    result[name][chunk.rows][failed] = np.nan
    result["status"] = STATUSES.take(status)
    return result | ({"reason": reason} if reasons else {})


def _stages(program: Program, faults: Iterable[Fault], allow_out_of_range: bool) -> list[tuple[int, list[Check]]]:
    """The checks in the order that `estimate` makes them. A row gets the status of the first that fires."""
    model, conditions = program.model, _conditions(program.model)

    def rules(severity: str, kind: str | None = None) -> list[Check]:
        chosen = [(r, tree) for r, tree in conditions.rules if r.severity == severity and kind in (None, r.kind)]
        return [Check(program.compile(tree), _rule_messages(program, rule)) for rule, tree in chosen]

    missing = [
        Check(program.compile(condition), _saying(needs_input(model, name)))
        for name, condition in conditions.missing.items()
        if not _is_required(name)
    ]
    summary = [program.quantity(name) for name in SUMMARY]
    # An untraced rule that raises gives NaN.
    opaque = [program.compile(tree) for rule, tree in conditions.rules if rule.equation.tree.op == "call"]

    def not_finite(chunk: Chunk) -> Any:
        values = [value_of(term, chunk) for term in (*summary, *opaque)]
        return ~functools.reduce(np.logical_and, map(np.isfinite, values))

    stages = [
        (ERROR, [Check(_sliced(fault.mask), _fault_messages(fault)) for fault in faults]),
        (SKIPPED, rules("error", "scope")),
        (ERROR, rules("error", "input")),
        (SKIPPED, [] if allow_out_of_range else rules("error", "range")),
        (SKIPPED, missing),
        (ERROR, [Check(not_finite, _saying(NOT_FINITE))]),
        (WARNING, (rules("error", "range") if allow_out_of_range else []) + rules("warning")),
    ]
    return [(status, [c for c in checks if callable(c.fires) or c.fires]) for status, checks in stages]


def _judge(chunk: Chunk, stages: list[tuple[int, list[Check]]], status: Any, reason: Any) -> None:
    undecided: Any = np.True_
    for outcome, checks in stages:
        fired: Any = np.False_
        for check in checks:
            mask = value_of(check.fires, chunk)
            mask = (mask if mask.dtype == bool else np.abs(mask) > 0) & undecided
            if mask.any():
                fired = fired | mask
                if reason is not None:
                    rows = np.flatnonzero(np.broadcast_to(mask, chunk.size))
                    reason[rows] = _appended(reason[rows].tolist(), check.describe(chunk, rows))
        if fired.any():
            status += fired * np.int8(outcome)
            undecided = undecided & ~fired
            if not undecided.any():
                return


def _appended(before: list[str], messages: list[str] | str) -> Any:
    """Rows that say the same share one string, or a million rows would fill the memory."""
    pairs = list(zip(before, [messages] * len(before) if isinstance(messages, str) else messages, strict=True))
    joined = {pair: " ".join(pair).strip() for pair in set(pairs)}
    return np.fromiter(map(joined.__getitem__, pairs), object, len(pairs))


def _is_required(name: str) -> bool:
    return any(name in group for group in REQUIRED_KEYS)


def _judged(model: Model, rule: Rule) -> Node:
    """The rule's condition, false where it needs an input that was left out."""
    tree = rule.equation.tree
    missing = [c for name, c in missing_inputs(model, [tree]).items() if not _is_required(name)]
    return Node("where", (any_of(missing), FALSE, tree)) if missing else tree


class Conditions(NamedTuple):
    """What the checks need of a model, whatever the columns. Slow to work out, so kept with it."""

    rules: list[tuple[Rule, Node]]
    missing: dict[str, Node]


def _conditions(model: Model) -> Conditions:
    if "conditions" not in model._memo:
        rules = [(rule, _judged(model, rule)) for rule in (*model.rules, *unconfirmed_rules(model))]
        model._memo["conditions"] = Conditions(rules, missing_inputs(model, summary_trees()))
    conditions: Conditions = model._memo["conditions"]
    return conditions


def _rule_messages(program: Program, rule: Rule) -> Describe:
    names = list(dict.fromkeys(quoted_names(rule)))
    whole = [getattr(program.model.inputs.get(name), "kind", None) == "integer" for name in names]

    def message(values: tuple[Any, ...]) -> str:
        typed = (int(v) if is_whole and v == v else v for v, is_whole in zip(values, whole, strict=True))
        try:
            return rule.message.format(**dict(zip(names, typed, strict=True)))
        except (ValueError, TypeError):
            return rule.message

    def describe(chunk: Chunk, rows: Any) -> list[str] | str:
        columns = [np.broadcast_to(value_of(program.quantity(name), chunk), chunk.size)[rows] for name in names]
        quoted = list(zip(*(program.words.decode(column).tolist() for column in columns), strict=True))
        messages = {values: message(values) for values in set(quoted)}
        return list(map(messages.__getitem__, quoted)) if names else message(())

    return describe


def _saying(message: str) -> Describe:
    return lambda chunk, rows: message


def _sliced(mask: Any) -> Term:
    return (lambda chunk: mask[chunk.rows]) if np.ndim(mask) else mask


def _fault_messages(fault: Fault) -> Describe:
    key = fault.key
    if key is None:
        return _saying(fault.message)

    def messages(typed: Iterable[Any]) -> Iterator[str]:
        for value in typed:
            try:
                yield f"{key.name} = {key.parse(value)} is not valid."
            except InputError as error:
                yield str(error)

    return lambda chunk, rows: list(messages(fault.typed[chunk.rows][rows].tolist()))
