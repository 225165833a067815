"""The form, and the answer beside it, as HTML."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import render_template

from noxcost import Comparison, InputError, NotApplicableError, ResultRecord
from noxcost.summaries import method_names
from noxcost.toolkit import Items, Paragraph
from noxcost_tools._library.names import installed_models
from noxcost_tools._library.study.wording import title as analysis_title
from noxcost_tools._web import case, drawing
from noxcost_tools._web.costing import Costing, cost
from noxcost_tools._web.draft import ANALYSIS, Draft
from noxcost_tools._web.form import faults, hints
from noxcost_tools._web.form.layout import form_of
from noxcost_tools._web.results import analysis, comparison, drawn
from noxcost_tools._web.wording import on_screen, spoken

_DRAWN: dict[str, tuple[str, Callable[[Draft, Costing], drawn.Drawn]]] = {
    "difference": ("Difference", drawn.difference),
    "sensitivity": ("Sensitivity", drawn.tornado),
    "built": ("Built projects", drawn.built),
}


def form(draft: Draft) -> str:
    return render_template("form.html", draft=draft, form=form_of(draft), methods=method_names(installed_models()))


def answer(draft: Draft) -> dict[str, Any]:
    """All that follows a keystroke. With faults there is no HTML, and the browser keeps the last."""
    controls = form_of(draft)
    labels = {f"tab-{place}": draft.unit_label(place) for place in range(len(draft.units))}
    labels |= {f"label-{option.id}": option.title for option in controls.options}
    sent: dict[str, Any] = {"html": "", "faults": [], "labels": labels}
    estimates: Mapping[str, ResultRecord] = {}
    try:
        costing = cost(draft)
    except NotApplicableError as error:
        reasons = [spoken(problem) for problem in error.problems]
        sent["html"] = render_template("none_apply.html", reasons=reasons, others=_others(draft))
    except InputError as error:
        sent["faults"] = [fault._asdict() for fault in faults.of_error(error, draft)]
    else:
        sent["html"] = _results(draft, costing)
        estimates = costing.estimates
    return sent | {"hints": hints.of_fields(controls.all_fields(), estimates)}


def _others(draft: Draft) -> dict[str, str]:
    return method_names(case.others_that_apply(draft))


def _results(draft: Draft, costing: Costing) -> str:
    views = {"summary": "Costs"} | {name: label for name, (label, _) in _DRAWN.items()}
    title = draft.unit_label(draft.tab)
    if draft.mode == ANALYSIS:
        del views["difference"]
    view = str(draft.view.get("name"))
    frame = {"views": views, "view": view if view in views else "summary", "title": title}
    subject = costing.subject
    if frame["view"] != "summary":
        with drawing.alone():
            choosers, shown, in_keys = _drawn(view, draft, costing)
            parts = {"shown": on_screen(shown, in_report=True), "in_keys": on_screen(in_keys)}
            return render_template("answer.html", **frame, choosers=choosers, **parts)
    if isinstance(subject, Comparison):
        return render_template(
            "comparison.html", **frame, **comparison.view(subject, draft.scenario), others=_others(draft)
        )
    frame["title"] = analysis_title(subject)
    return render_template("analysis.html", **frame, **analysis.view(subject, draft.tab))


def _drawn(view: str, draft: Draft, costing: Costing) -> drawn.Drawn:
    if not costing.estimates:
        return drawn.Drawn([], [Paragraph("No option is costed for this unit.")])
    try:
        return _DRAWN[view][1](draft, costing)
    except InputError as error:
        return drawn.Drawn([], [Paragraph("This cannot be worked out."), Items(error.problems)])
