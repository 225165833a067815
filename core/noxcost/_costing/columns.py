"""Columns of inputs: from lists, arrays or frames to checked arrays, layered over a scenario."""

import contextlib
import functools
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from noxcost._costing.case import split_key
from noxcost._costing.fuels import other_fuels_not_covered
from noxcost._costing.refusals import kind_not_covered
from noxcost._costing.tables import WAYS_TO_GIVE, is_blank, missing_key
from noxcost._engine.arrays import NAN, Words
from noxcost._engine.errors import InputError, Problem, did_you_mean, nearest
from noxcost._engine.inputs import Input
from noxcost._engine.model import Model
from noxcost._plugins.registry import Registry
from noxcost._standard.keys import COMMON_BASIS_KEY, SHARED_INPUTS
from noxcost._standard.taken_names import NEWER_KEYS

LABELS = ("name", "unit_id", "state")  # carried by users' tables, and read by no equation
BLOCK_ROWS = 16_000
_OURS = SHARED_INPUTS["fuel"]  # only a plugin's key has a location


class Fault(NamedTuple):
    """Rows with bad data. `message` takes a row's value in each of the `typed` columns."""

    rows: Any
    message: Callable[..., str]
    typed: tuple[Any, ...] = ()
    key: str = ""


class Columns:
    """What each row gives a model: `entries[name]` holds where `present[name]` does."""

    def __init__(self, model: Model, columns: Any, scenario: Mapping[str, Any], registry: Registry) -> None:
        self.model, self.words = model, Words()
        self.faults: list[Fault] = []
        self.doubts: list[Fault] = []  # these only warn
        self.refusals: list[Fault] = []  # to these rows the method does not apply
        self.entries = {name: self.words.encode(value) for name, value in scenario.items()}
        self.present: dict[str, Any] = dict.fromkeys(scenario, np.True_)
        named = _by_position(_named(columns, registry))
        self.size = _size(named)
        # A frame may carry it along for its own ends, as NEEDS does.
        is_idle = "start_year" in model.inputs and "start_year" not in {*scenario, *(name for _, name in named)}
        if is_idle and hasattr(columns, "columns") and named.pop(("", "retirement_year"), None) is not None:
            warnings.warn("The column retirement_year is not used, since no start_year is given.", stacklevel=3)
        is_frame = hasattr(columns, "columns")
        for scope in model.scopes:
            layer: dict[str, tuple[Any, Any]] = {}
            for (column_scope, name), values in named.items():
                if column_scope == scope and name not in LABELS and (key := _declared(name, model, registry)):
                    if key.kind == "list":
                        self._read_other_fuels(key, values, is_frame)
                    else:
                        layer[name] = self._read(key, values)
            if is_frame:
                self._leave_unread(layer)
            self._overlay(layer)
        if "source_type" in self.present and "source_type" not in model.inputs:
            self._refuse_other_kinds(registry.source_types)
        for group, keys in WAYS_TO_GIVE.items():
            given = [self.present[name] for name in keys if name in self.present]
            if not given:
                raise InputError(missing_key(group).changed(where="The column"))
            absent = ~functools.reduce(np.logical_or, given)
            for fault in self.faults:  # a bad value is reported as that, not as missing too
                absent = absent & ~fault.rows if fault.key in keys else absent
            self.faults.append(Fault(absent, functools.partial(str, missing_key(group).message)))

    def _leave_unread(self, layer: dict[str, tuple[Any, Any]]) -> None:
        """A frame may have had a newer key for its own ends. It counts only where it is sound, and replaces nothing."""
        for name in [name for name in layer if name in NEWER_KEYS and not self.model.inputs.get(name, _OURS).location]:
            values, present = layer[name]
            older = [layer[key][1] for key in NEWER_KEYS[name] if key in layer]
            beside = present & functools.reduce(np.logical_or, older, np.False_)
            if beside.any():
                warnings.warn(f"The column {name} is not used beside {' or '.join(NEWER_KEYS[name])}.", stacklevel=4)
                layer[name] = values, present & ~beside
            if any(fault.key == name for fault in self.faults):
                warnings.warn(f"The column {name} is not used where it holds no valid value.", stacklevel=4)
                self.faults = [fault for fault in self.faults if fault.key != name]

    def _refuse_other_kinds(self, installed: Iterable[str]) -> None:
        for name in (each for each in installed if each not in self.model.source_types):
            rows = self.present["source_type"] & (self.entries["source_type"] == self.words.encode(name))
            self.refusals.append(Fault(rows, functools.partial(kind_not_covered, name)))

    def _read_other_fuels(self, key: Input, column: Any, is_frame: bool) -> None:
        cells = [column] * self.size if _length(column) is None else list(column)
        # A frame's cell may hold a list, an array or a series.
        distinct, codes = _factorize([each if _length(each) is None else ", ".join(map(str, each)) for each in cells])
        doubts, faults = [""] * len(distinct), [""] * len(distinct)
        for index, typed in enumerate(distinct):
            try:
                doubts[index] = "" if is_blank(typed) else other_fuels_not_covered(self.model, key.parse_list(typed))
            except InputError as error:
                faults[index] = str(error)
        if is_frame and any(faults):
            warnings.warn(f"The column {key.name} is not used where it holds no valid value.", stacklevel=4)
        for texts, found in ((doubts, self.doubts), ([] if is_frame else faults, self.faults)):
            if any(texts):
                found.append(Fault(np.array([*map(bool, texts)])[codes], texts.__getitem__, (codes,), key.name))

    def _overlay(self, layer: Mapping[str, tuple[Any, Any]]) -> None:
        for name, (_, present) in layer.items():
            for member in self.model.group(name):
                if member in self.present:
                    self.present[member] = self.present[member] & ~present
        for name, (values, present) in layer.items():
            if name in self.present and self.present[name].any():
                values, present = np.where(present, values, self.entries[name]), present | self.present[name]
            self.entries[name], self.present[name] = values[()], present

    def _read(self, key: Input, column: Any) -> tuple[Any, Any]:
        if _length(column) is None:
            column = column[()] if isinstance(column, np.ndarray) else column
            value = None if is_blank(column) else key.parse(column)
            return self._encode(key, value), np.bool_(value is not None)
        if key.kind in ("number", "integer") and (numbers := _numbers(column)) is not None:
            return numbers, self._check_range(key, numbers)
        may_mix_types = str(getattr(column, "dtype", "object")) == "object"
        if may_mix_types and key.kind != "flag" and not key.is_text:  # True is no number, but would be taken for 1
            column = [str(each) if isinstance(each, bool | np.bool_) else each for each in column]
        distinct, codes = _factorize(column)
        parsed: list[Any] = [None] * len(distinct)
        for index, typed in enumerate(distinct):
            with contextlib.suppress(InputError):
                parsed[index] = None if is_blank(typed) else key.parse(typed)
        good = np.array([value is not None for value in parsed], bool)
        bad = ~good & np.array([not is_blank(typed) for typed in distinct], bool)
        if bad.any():
            self.faults.append(Fault(bad[codes], lambda code: _refusal(key, distinct[code]), (codes,), key.name))
        values = np.array([self._encode(key, value) for value in parsed]).take(codes)
        return values, np.True_ if good.all() else good[codes]

    def _encode(self, key: Input, value: Any) -> Any:
        return NAN if value is None and not key.is_text else self.words.encode(value)

    def _check_range(self, key: Input, numbers: Any) -> Any:
        if numbers.size and key.kind == "number":
            # Its ends show a column to be in range, unless the range has a gap between them.
            low, high = numbers.min(), numbers.max()  # NaN if any is blank
            if (
                np.isfinite([low, high]).all()
                and not any(map(key.is_outside, (low, high)))
                and not low <= 0 < key.smallest
            ):
                return np.True_
        good = np.isfinite(numbers) & np.logical_not(key.is_outside(numbers))
        if key.kind == "integer":
            good &= numbers == np.floor(numbers)
        bad = ~good & ~np.isnan(numbers)
        if bad.any():
            self.faults.append(Fault(bad, functools.partial(_refusal, key), (numbers,), key.name))
        return good


def _refusal(key: Input, typed: Any) -> str:
    try:
        return f"{key.name} = {key.parse(typed)} is not valid."
    except InputError as error:
        return str(error)


def _declared(name: str, model: Model, registry: Registry) -> Input | None:
    """A shared key, or a fact about the unit, is checked even where the methodology does not read it."""
    shared = registry.basis_model("").inputs
    return model.inputs.get(name) or shared.get(name) or next(iter(registry.unit_keys.get(name, ())), None)


def _named(columns: Any, registry: Registry) -> dict[tuple[str, str], Any]:
    columns = columns.collect() if type(columns).__name__ == "LazyFrame" else columns
    is_frame = hasattr(columns, "columns") and not hasattr(columns, "column_names")  # Arrow's are not its headers
    if not is_frame and not isinstance(columns, Mapping):
        raise InputError("columns must be a mapping from keys to arrays, or a pandas or polars frame.")
    known = [*registry.unit_keys, *LABELS, *registry.scenario_keys()]
    named, faults = {}, {}
    for header in columns.columns if is_frame else columns:
        scope, name = split_key(str(header))
        if (scope, name) in named:
            faults[name] = f"{header} is given twice. Keep one."
        elif name == COMMON_BASIS_KEY:
            faults[name] = f"{header} holds for all rows or none. Give it in the scenario."
        elif name in known and scope and (scope not in registry.scopes or name not in registry.scenario_keys()):
            faults[name] = f"{header} cannot take that scope.{did_you_mean(scope, registry.scopes)}"
        elif name in known:
            named[scope, name] = columns[header]
        elif is_frame and not nearest(name, known, cutoff=0.8):
            warnings.warn(f"The column {header} is not a key of any methodology, and is not used.", stacklevel=4)
        else:
            faults[name] = f"{header} is not a key of any methodology.{did_you_mean(name, known)}"
    if faults:
        raise InputError(*(Problem(fault, key=name, where="The column") for name, fault in faults.items()))
    return named


def _by_position(named: dict[tuple[str, str], Any]) -> dict[tuple[str, str], Any]:
    """The columns, with any that maps row labels to values, as `DataFrame.to_dict()` gives, made a list."""
    labels = None
    for (scope, name), column in named.items():
        if isinstance(column, set | frozenset):
            raise InputError(f"The column {name} is a set, which has no order. Give a list.")
        if isinstance(column, Mapping):
            labels = labels or list(column)
            if list(column) != labels:
                raise InputError(
                    f"The column {name} has other row labels than those before it. Give all the same, in order."
                )
            named[scope, name] = list(column.values())
    return named


def _length(column: Any) -> int | None:
    """None for a single value."""
    if isinstance(column, str | bytes) or not hasattr(column, "__len__") or getattr(column, "ndim", 1) == 0:
        return None
    return len(column)


def _size(named: Mapping[tuple[str, str], Any]) -> int:
    lengths = {".".join(filter(None, key)): n for key, column in named.items() if (n := _length(column)) is not None}
    if len(set(lengths.values())) > 1:
        listed = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(f"The columns differ in length ({listed}). Give each one value per unit, or one for all.")
    if deep := [name for (_, name), column in named.items() if getattr(column, "ndim", 1) > 1]:
        raise InputError(f"The column {deep[0]} has more than one dimension. Flatten it.")
    return next(iter(lengths.values()), 1)


def _numbers(column: Any) -> Any:
    """The column as floats with NaN for blanks, or None if it holds anything but numbers."""
    if isinstance(column, np.ma.MaskedArray):
        column = np.ma.filled(column.astype(np.float64), np.nan)
    if isinstance(column, list | tuple) and not set(map(type, column)) <= {float, int, np.float64, type(None)}:
        return None
    try:
        array = np.asarray(column, np.float64 if isinstance(column, list | tuple) else None)
    except OverflowError:
        return None
    return array.astype(np.float64, copy=False) if array.dtype.kind in "fiu" else None


def _factorize(column: Any) -> tuple[list[Any], Any]:
    """The distinct values, and each row's place among them."""
    if hasattr(column, "factorize"):  # pandas, which marks a blank as -1
        codes, distinct = column.factorize()
        return [*distinct, None] if (codes < 0).any() else list(distinct), codes
    if type(column).__module__.startswith("polars"):
        import polars as pl

        if column.dtype != pl.Enum or column.has_nulls():
            text = column.cast(pl.String).fill_null("")
            column = text.cast(pl.Enum(text.unique()))
        return column.dtype.categories.to_list(), column.to_physical().to_numpy().astype(np.intp)
    if type(column) is np.ndarray and column.dtype.kind == "U" and column.size:
        return _factorize_text(np.ascontiguousarray(column))
    if isinstance(column, np.ndarray) and column.dtype.kind == "f":  # each NaN would count as another value
        distinct, codes = np.unique(column, return_inverse=True)
        return distinct.tolist(), codes
    values: Iterable[Any] = column.tolist() if isinstance(column, np.ndarray) else column
    try:
        places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    except TypeError:
        raise InputError("A column holds lists or tables. Give one plain value per unit.") from None
    return list(places), np.fromiter(map(places.__getitem__, values), np.intp, len(column))


def _factorize_text(column: Any) -> tuple[list[Any], Any]:
    """Comparing text is slow. So guess each row's word from one letter, check all the letters, and sort the rest."""
    words = np.unique(column[:: 1 + len(column) // 500])
    letters, word_letters = (each.view(np.uint32).reshape(len(each), -1) for each in (column, words))
    place = int(np.argmax([len(set(each)) for each in word_letters.T.tolist()]))
    guesses = np.zeros(256, np.intp)
    guesses[np.minimum(word_letters[:, place], 255)] = range(len(words))
    codes, distinct = np.empty(len(column), np.intp), words.tolist()
    for rows in (slice(start, start + BLOCK_ROWS) for start in range(0, len(column), BLOCK_ROWS)):
        codes[rows] = guesses.take(letters[rows, place], mode="clip")
        if not np.array_equal(word_letters.take(codes[rows], axis=0), letters[rows]):
            wrong = words[codes[rows]] != column[rows]
            others, among_others = np.unique(column[rows][wrong], return_inverse=True)
            codes[rows][wrong] = len(distinct) + among_others
            distinct += others.tolist()
    return distinct, codes
