"""For programs: a case or a study as JSON in, and the command's JSON out."""

import json
from typing import Any

from flask import Blueprint, request

from noxcost import InputError
from noxcost.toolkit import current_registry, decode
from noxcost_tools._library.study.api import analyze
from noxcost_tools._web import case

blueprint = Blueprint("api", __name__, url_prefix="/api")


def json_body(sent: bytes | None = None) -> dict[str, Any]:
    """The request's body, whatever type of content it claims."""
    try:
        body = json.loads(decode(request.get_data() if sent is None else sent), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"The body is not valid JSON ({error}).") from None
    if not isinstance(body, dict):
        raise InputError('The body must be a JSON object, such as {"unit": {...}, "scenario": {...}}.')
    return body


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"{key[:80]} is given twice. Keep one.")
        table[key] = value
    return table


@blueprint.post("/compare")
def compare_case() -> dict[str, Any]:
    _refuse_other_parameters("methodology")
    draft = case.of_document(json_body())
    return case.comparison_of(draft, request.args.getlist("methodology")).to_dict()


@blueprint.post("/analyze")
def analyze_study() -> dict[str, Any]:
    _refuse_other_parameters("threshold")
    return analyze(json_body(), threshold=request.args.get("threshold"), registry=current_registry()).to_dict()


def _refuse_other_parameters(known: str) -> None:
    if others := [name[:80] for name in request.args if name != known]:
        raise InputError(f"{others[0]} is not a parameter of this address. It takes only {known}.")
