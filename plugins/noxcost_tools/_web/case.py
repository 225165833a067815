"""A draft as a case, and its comparison."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from noxcost import Case, Comparison, InputError, ResultRecord, __version__, compare
from noxcost.toolkit import Model, check_case, current_registry
from noxcost_tools._library.study.reading import OWN_UNIT_KEYS
from noxcost_tools._web.draft import Draft, Table
from noxcost_tools._web.wording import file_warnings

_EDITED_TABLES = ("format", "unit", "scenario", "uncertainty")
COMMON_BASIS = "use_common_basis"  # the page has a tick of its own for this


def of_document(document: Mapping[str, Any], file: Path | None = None) -> Draft:
    """The draft of a case or a saved result, which keeps its methods and its basis."""
    registry = current_registry()
    case = check_case(document, file=file, registry=registry)
    ids = case.saved.methodologies(registry)
    tables = {str(name).strip().lower(): table for name, table in document.items()}
    return Draft(
        units=[case.unit.to_dict()],
        scenario={key: value for key, value in case.scenario.to_dict().items() if key != COMMON_BASIS},
        uncertainty=dict(case.uncertainty),
        methods={name: name in ids for name in registry.models} if ids else {},
        as_published=case.saved.on_own_defaults,
        allow_out_of_range=case.saved.allow_out_of_range,
        case_tables={name: table for name, table in tables.items() if name not in (*_EDITED_TABLES, *case.saved)},
        file_warnings=file_warnings(case.warnings),
    )


def checked(draft: Draft) -> Case:
    unit = {key: value for key, value in draft.unit.items() if key not in OWN_UNIT_KEYS}
    tables = {"unit": unit, "scenario": draft.scenario, "uncertainty": draft.uncertainty}
    return check_case(draft.case_tables | tables, registry=current_registry())


def is_ticked(draft: Draft, model: Model) -> bool:
    return bool(draft.methods.get(model.id, not model.on_request))


def comparison_of(draft: Draft, ids: list[str] | None = None) -> Comparison:
    """By the methods that are ticked, or else by those named."""
    case = checked(draft)
    ids = ids or _ticked_ids(draft)
    if not ids:
        raise InputError("No method is ticked. Tick one or more under Methods.")
    return compare(
        case.unit,
        case.scenario,
        methodologies=ids,
        as_published=draft.as_published,
        allow_out_of_range=draft.allow_out_of_range,
        registry=current_registry(),
    )


def others_that_apply(draft: Draft) -> tuple[ResultRecord, ...]:
    """The results of the methods that are not ticked, but would give one."""
    if others := [model.id for model in current_registry().models.values() if not is_ticked(draft, model)]:
        with contextlib.suppress(InputError):
            return comparison_of(draft, others).results
    return ()


def document_of(draft: Draft) -> Table:
    """The tables of a file for which `noxcost compare` gives the page's figures."""
    case = checked(draft)
    document = {"unit": case.unit.to_dict(), "scenario": case.scenario.to_dict(), "uncertainty": case.uncertainty}
    document |= draft.case_tables
    choices: Table = {"as_published": draft.as_published, "allow_out_of_range": draft.allow_out_of_range}
    if any(is_ticked(draft, model) == model.on_request for model in current_registry().models.values()):
        choices["methodologies"] = _ticked_ids(draft)
    if any(choices.values()):  # only a saved result, which is known by its versions, may hold these
        document |= {**choices, "versions": {"noxcost": __version__}}
    return {name: table for name, table in document.items() if table}


def _ticked_ids(draft: Draft) -> list[str]:
    return [model.id for model in current_registry().models.values() if is_ticked(draft, model)]
