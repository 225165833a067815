"""The figures, status and reason of every row of `estimate_many`."""

import functools
import itertools
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from noxcost._costing.columns import Columns, Fault
from noxcost._costing.refusals import needs_input
from noxcost._engine.arrays import NO_NUMBER, ArrayFunction, Chunk, Program, failure_in, first_failure, truth
from noxcost._engine.declarations import Rule
from noxcost._engine.model import Model, memo
from noxcost._engine.tree import Node
from noxcost._engine.usage import unconfirmed_rules
from noxcost._standard.keys import BEFORE_CHANGE
from noxcost._standard.tons import NO_TONS
from noxcost._standard.totals import SUMMARY

CHUNK_ROWS = 100_000  # with fewer, the threads spend their time waiting for each other
MOST_THREADS = 4
STATUSES = ("ok", "warning", "skipped", "error")
OK, WARNING, SKIPPED, ERROR = np.arange(4, dtype=np.int8)
PER_KW = "capital_usd_per_kw"  # a unit whose megawatts are not known is costed without it
NOT_FINITE = "An equation gave no finite number. `noxcost run` or `estimate` on this unit names it."


class Check(NamedTuple):
    """A compiled rule, and the quantities that its message quotes."""

    rule: Rule
    condition: ArrayFunction
    quoted: dict[str, ArrayFunction]


class Verdicts:
    """The status and reason of a chunk's rows. A row keeps the first status that it gets."""

    def __init__(self, size: int, with_reasons: bool) -> None:
        self.status = np.zeros(size, np.int8)
        self.undecided: Any = np.True_
        self.texts = [""]  # rows with the same reason share one string, or a million would fill the memory
        self.text_of_row: Any = np.zeros(size, np.intp) if with_reasons else None

    def add(self, rows: Any, status: Any, message: Callable[..., str], columns: Sequence[Any] = ()) -> None:
        """Give a status to the undecided among some rows. `message` takes a row's values in the columns."""
        if not rows.any() or not (rows := rows & self.undecided).any():
            return
        np.maximum(self.status, rows * status, out=self.status)
        if self.text_of_row is None:
            return
        places = np.flatnonzero(np.broadcast_to(rows, self.status.shape))
        columns = [np.broadcast_to(column, self.status.shape)[places] for column in (self.text_of_row, *columns)]
        kinds: Any = 0  # rows of one kind have the same reason so far and the same values, so one message serves
        for column in columns:
            codes = column if column.dtype == np.intp else np.unique(column, return_inverse=True)[1]
            kinds = kinds * (codes.max() + 1) + codes
            narrow = kinds.astype(np.min_scalar_type(kinds.max()))  # which NumPy sorts several times faster
            _, examples, kinds = np.unique(narrow, return_index=True, return_inverse=True)
        self.text_of_row[places] = len(self.texts) + kinds
        for before, *values in zip(*(column[examples].tolist() for column in columns), strict=True):
            self.texts.append(f"{self.texts[before]} {message(*values)}".strip())

    def settle(self) -> None:
        """From now on, skip the rows that have already failed."""
        self.undecided = self.status == OK if self.status.any() else np.True_


class Rows:
    """A model compiled for some columns, and the arrays that it fills."""

    def __init__(
        self, model: Model, columns: Columns, outputs: Sequence[str], reasons: bool, allow_out_of_range: bool
    ) -> None:
        self.model, self.columns = model, columns
        self.program = Program(model, columns.entries, columns.present, columns.words)
        if "unconfirmed" not in memo(model):
            memo(model)["unconfirmed"] = unconfirmed_rules(model)
        rules = [*model.rules_in_order(allow_out_of_range), *memo(model)["unconfirmed"]]
        conditions = [(rule, self.program.term(rule.equation.tree)) for rule in rules]
        self.checks = [
            Check(rule, condition, self._terms(rule.quoted_names))
            for rule, condition in conditions
            if condition.constant != (False, None)
        ]
        self.terms = self._terms([*SUMMARY, "dollar_year", *outputs])
        self.arrays: dict[str, Any] = {name: np.empty(columns.size) for name in self.terms}
        self.text_outputs: set[str] = set()  # their arrays hold codes until all is filled
        self.with_reasons = reasons

    def _terms(self, names: Sequence[str]) -> dict[str, ArrayFunction]:
        return {name: self.program.term(Node("name", (), name)) for name in names}

    def evaluate(self, factorized: bool) -> dict[str, Any]:
        starts = range(0, self.columns.size, CHUNK_ROWS)
        # Once glibc has freed a block this large, it stops handing each chunk's memory back to the system.
        np.empty(CHUNK_ROWS * 40)
        if len(starts) > 1 and not self.program.runs_python:  # a plugin's own code may not be safe in threads
            with ThreadPoolExecutor(min(MOST_THREADS, os.cpu_count() or 1)) as pool:
                verdicts = list(pool.map(self._fill, starts))
        else:
            verdicts = list(map(self._fill, starts))
        for name in self.text_outputs:
            self.arrays[name] = self.columns.words.decode(np.nan_to_num(self.arrays[name]).astype(np.intp))
        coded = {"status": (np.concatenate([np.empty(0, np.int8), *(each.status for each in verdicts)]), [*STATUSES])}
        if self.with_reasons:
            code = {text: i for i, text in enumerate(dict.fromkeys(t for each in verdicts for t in each.texts))}
            codes = [np.take([code[text] for text in each.texts], each.text_of_row) for each in verdicts]
            coded["reason"] = np.concatenate([np.empty(0, np.intp), *codes]), [*code]
        decoded = coded if factorized else {n: np.array(texts, object).take(c) for n, (c, texts) in coded.items()}
        return self.arrays | decoded

    def _fill(self, start: int) -> Verdicts:
        """Fill one chunk of the arrays."""
        chunk = Chunk(start, min(start + CHUNK_ROWS, self.columns.size))
        with chunk.watching():
            verdicts = self._judge(chunk)
            refused = np.flatnonzero(verdicts.status >= SKIPPED)
            for name, term in self.terms.items():
                target = self.arrays[name][chunk.rows]
                if name in SUMMARY and name != PER_KW:
                    target[:] = np.nan if len(refused) == chunk.size else term(chunk)[0]
                    target[refused] = np.nan
                    if name == "cost_usd_per_ton" and BEFORE_CHANGE in self.columns.present:  # which may save no tons
                        tons = self.terms["nox_removed_tons_per_yr"](chunk)[0]
                        target[:] = np.where(tons > NO_TONS, target, np.nan)
                else:
                    values, failure = term(chunk)
                    target[:] = values if failure is None else np.where(failure == 0, values, np.nan)
                    if name == PER_KW:
                        target[refused] = np.nan
                    if values.dtype == np.intp:
                        self.text_outputs.add(name)
        return verdicts

    def _judge(self, chunk: Chunk) -> Verdicts:
        """The steps of `estimate`, for a chunk: bad values, errors, the figures themselves, and then warnings."""
        verdicts = Verdicts(chunk.size, self.with_reasons)

        def report(faults: Sequence[Fault], status: Any) -> None:
            for fault in faults:
                mask, *typed = (each[chunk.rows] if each.ndim else each for each in (fault.rows, *fault.typed))
                verdicts.add(mask, status, fault.message, typed)

        for faults, status in ((self.columns.faults, ERROR), (self.columns.refusals, SKIPPED)):
            report(faults, status)
            verdicts.settle()
        errors = [check for check in self.checks if check.rule.severity == "error"]
        failure = None
        for kind, checks in itertools.groupby(errors, lambda check: check.rule.kind):
            status = ERROR if kind == "input" else SKIPPED
            for check in checks:
                failure = first_failure(failure, self._apply(check, status, chunk, verdicts))
            verdicts.settle()
        if not verdicts.undecided.any():
            return verdicts
        needed = [name for name in SUMMARY if name != PER_KW]
        failure = functools.reduce(first_failure, [self.terms[name](chunk)[1] for name in needed], failure)
        others = [check for check in self.checks if check.rule.severity != "error"]
        failure = functools.reduce(first_failure, [self._fires(check, chunk)[1] for check in others], failure)
        if failure is not None:
            for name, code in self.program.missing.items():
                verdicts.add(failure == code, SKIPPED, functools.partial(needs_input, self.model, name))
            verdicts.add(failure == NO_NUMBER, ERROR, lambda: NOT_FINITE)
            verdicts.settle()
        for check in others:
            if check.rule.severity == "warning":
                self._apply(check, WARNING, chunk, verdicts)
        report(self.columns.doubts, WARNING)
        return verdicts

    def _fires(self, check: Check, chunk: Chunk) -> tuple[Any, Any]:
        """The rows in which a rule holds, and its failures. One that needs a missing input does not hold."""
        values, failure = check.condition(chunk)
        rows = truth(values) if failure is None else truth(values) & (failure == 0)
        for term in check.quoted.values() if rows.any() else ():
            failure = first_failure(failure, failure_in(rows, term(chunk)[1]))
        return rows, None if failure is None else failure_in(failure == NO_NUMBER, NO_NUMBER)

    def _apply(self, check: Check, status: Any, chunk: Chunk, verdicts: Verdicts) -> Any:
        """Give the status to the rows in which a rule holds. Returns the rule's failures."""
        rows, failure = self._fires(check, chunk)
        if rows.any():
            columns = [term(chunk)[0] for term in check.quoted.values()]
            readers = [self._reader(name, column) for name, column in zip(check.quoted, columns, strict=True)]

            def message(*values: Any) -> str:
                try:
                    shown = {name: read(value) for name, read, value in zip(check.quoted, readers, values, strict=True)}
                    return check.rule.message.format(**shown)
                except (ValueError, TypeError):  # a missing input has no value to show
                    return check.rule.message

            verdicts.add(rows, status, message, columns)
        return failure

    def _reader(self, name: str, column: Any) -> Callable[[Any], Any]:
        """From an array's value to what `estimate` would quote: a word for a code, or a whole number."""
        if column.dtype == np.intp:
            return list(self.columns.words.codes).__getitem__
        return int if name in self.model.inputs and self.model.inputs[name].kind == "integer" else lambda value: value
