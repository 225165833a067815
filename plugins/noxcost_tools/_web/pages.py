"""The form, and the answer beside it, as HTML."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import get_template_attribute, render_template

from noxcost import Comparison, InputError, NotApplicableError, ResultRecord
from noxcost.summaries import method_names
from noxcost.toolkit import Items, Paragraph
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.reading import OWN_FIGURES
from noxcost_tools._library.study.wording import title as analysis_title
from noxcost_tools._web import case, drawing, offers, study
from noxcost_tools._web.costing import Costing, cost
from noxcost_tools._web.draft import ANALYSIS, COMPARE, Draft
from noxcost_tools._web.form import faults, hints
from noxcost_tools._web.form.layout import form_of
from noxcost_tools._web.form.options import scope_of, title_of
from noxcost_tools._web.results import analysis, baselines, checklist, comparison, drawn
from noxcost_tools._web.wording import on_screen, spoken

_DRAWN: dict[str, tuple[str, Callable[[Draft, Costing], drawn.Drawn]]] = {
    "difference": ("Difference", drawn.difference),
    "sensitivity": ("Sensitivity", drawn.tornado),
    "built": ("Built projects", drawn.built),
}


def form(draft: Draft) -> str:
    return render_template("form.html", draft=draft, form=form_of(draft), offered=offers.for_unit(draft.unit))


def answer(draft: Draft, is_quick: bool = False) -> dict[str, Any]:
    """All that follows a keystroke. With faults there is no HTML, and the browser keeps the last.

    A study's checklist costs its options again. So a quick answer leaves that, and the hints, until typing pauses.
    """
    labels = {f"tab-{place}": draft.unit_label(place) for place in range(len(draft.units))}
    labels |= {f"label-{scope_of(place)}": title_of(option.table) for place, option in enumerate(draft.options)}
    sent: dict[str, Any] = {"html": "", "faults": [], "labels": labels, "is_partial": is_quick}
    estimates: Mapping[str, ResultRecord] = {}
    try:
        sent["html"], estimates = _shown(draft, is_quick)
    except InputError as error:
        sent["faults"] = [fault._asdict() for fault in faults.of_error(error, draft)]
    if is_quick:
        return sent
    groups, inside = list(form_of(draft).walk()), get_template_attribute("controls.html", "inside")
    return sent | {
        "live": {group.id: (group.shape, str(inside(group))) for group in groups if group.is_live},
        "hints": hints.of_fields((each for group in groups for each in group.fields), estimates, draft.unit),
    }


def _shown(draft: Draft, is_quick: bool) -> tuple[str, Mapping[str, ResultRecord]]:
    try:
        costing = cost(draft)
    except study.NoOptionError:
        found = study.baselines_of(draft)
        shown = {"title": analysis_title(found), "shown": baselines.view(found), "tuning": _tuning(draft)}
        return render_template("plain.html", **shown), {}
    except NotApplicableError as error:
        if draft.mode != COMPARE:
            raise
        reasons = [spoken(problem) for problem in error.problems]
        return render_template("none_apply.html", reasons=reasons, others=_others(draft)), {}
    return _results(draft, costing, is_quick), costing.estimates


def _others(draft: Draft) -> dict[str, str]:
    results = case.others_that_apply(draft)
    names = method_names(result.model for result in results)
    return {each.methodology: offers.with_measure(each, names[each.methodology]) for each in results}


def _tuning(draft: Draft) -> str:
    """The offer, if the open unit has SCR and nothing of its own figures to cost."""
    steps = [step for each in draft.options if each.unit == draft.tab for step in study.step_tables(each.table)]
    is_due = offers.has_scr(draft.unit) and all(step["methodology"] != OWN_FIGURES for step in steps)
    return offers.TUNING if is_due else ""


def _results(draft: Draft, costing: Costing, is_quick: bool) -> str:
    subject = costing.subject
    if not isinstance(subject, Comparison | Analysis):
        title, parts = subject.document()
        return render_template("plain.html", title=title, shown=on_screen(parts), tuning="")
    views = {"summary": "Costs"} | {name: label for name, (label, _) in _DRAWN.items()}
    if draft.mode == ANALYSIS:
        del views["difference"]
        views["checklist"] = "Checklist"
    view = str(draft.view.get("name"))
    frame: dict[str, Any] = {
        "views": views,
        "view": view if view in views else "summary",
        "title": draft.unit_label(draft.tab),
    }
    if frame["view"] in _DRAWN:
        with drawing.alone():
            choosers, shown, in_keys = _drawn(view, draft, costing)
            drawn_parts = {"shown": on_screen(shown, in_report=True), "in_keys": on_screen(in_keys)}
            return render_template("answer.html", **frame, choosers=choosers, **drawn_parts)
    if isinstance(subject, Comparison):
        return render_template(
            "comparison.html", **frame, **comparison.view(subject, draft.scenario), others=_others(draft)
        )
    subject = analysis.with_page_advice(subject)
    listed = Checklist([], []) if is_quick and frame["view"] == "summary" else subject.checklist
    frame |= {
        "title": analysis_title(subject),
        "open_count": len({item.key for item in listed.open}),
        "is_quick": is_quick,
    }
    if frame["view"] == "checklist":
        return render_template("checklist.html", **frame, entries=checklist.entries(draft, listed))
    frame |= {"cautions": checklist.about_the_figures(draft, listed), "tuning": _tuning(draft)}
    return render_template("analysis.html", **frame, **analysis.view(subject, draft.tab))


def _drawn(view: str, draft: Draft, costing: Costing) -> drawn.Drawn:
    if not costing.estimates:
        return drawn.Drawn([], [Paragraph("No option is costed for this unit.")])
    try:
        return _DRAWN[view][1](draft, costing)
    except InputError as error:
        return drawn.Drawn([], [Paragraph("This cannot be worked out."), Items(error.problems)])
