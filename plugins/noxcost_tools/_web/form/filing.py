"""The plant, and what the preparer writes for its filing."""

import attrs

from noxcost.summaries import unit_title
from noxcost_tools._library.study.api import THRESHOLD
from noxcost_tools._library.study.filing_fields import INCLUDE, KIND, OWN_TEXTS, TITLE_BLOCK
from noxcost_tools._library.study.reading import PLANT_NAMES
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.form import kept, sources
from noxcost_tools._web.form.fields import Field, Group, declared_field, list_group, notes_field, text_field

PATH = ("study_tables", "filing")
_LABELS = {
    "name": "Name of the plant",
    "oris_id": "ORIS id",
    "site": "The site",
    "baseline": "Why the baseline is representative",
}
_APPENDICES = {
    "evidence": "built projects and achieved rates",
    "equations": "every equation",
    "errata": "departures from the documents",
    "study": "the study's file",
    "checklist": "the checklist",
    "all": "all of them",
}


def plant_groups(draft: Draft) -> list[Group]:
    name, *whereabouts = (text_field(key, _label(key), draft.plant, ("plant",), "plant") for key in PLANT_NAMES)
    threshold = declared_field(THRESHOLD, {"threshold": draft.threshold}, ())
    groups = [
        Group("plant", "The plant", [name, threshold._replace(label="Threshold, if there is one")]),
        Group("plant-notes", "Location and notes", [*whereabouts, notes_field(draft.plant, ("plant",), "plant")]),
    ]
    left_out = [f"{unit_title(str(e.get('unit')))}: {e.get('reason')}" for e in draft.plant.get("left_out", ())]
    if left_out:
        note = "To include one, add a unit of that name."
        groups.append(Group("plant.left_out", "Units that the files could not give", note=note, kept=left_out))
    return groups + kept.group("plant", draft.plant, (*PLANT_NAMES, "notes", "left_out"))


def filing_groups(draft: Draft) -> list[Group]:
    table = draft.study_tables.get("filing", {})

    def texts(keys: tuple[str, ...], rows: int) -> list[Field]:
        return [text_field(key, _label(key), table, PATH, "filing", rows) for key in keys]

    kind = declared_field(KIND, {"kind": "cost"} | table, PATH, "filing")._replace(is_required=True)
    return [
        Group("filing", "The filing", [kind]),
        Group("title-block", "Title block", texts(TITLE_BLOCK, 0)),
        Group("paragraphs", "Your own paragraphs", texts(OWN_TEXTS, 3), note="A blank line starts a new paragraph."),
        sources.of_study(draft),
        list_group(attrs.evolve(INCLUDE, labels=_APPENDICES), table, PATH, "filing"),
    ]


def _label(key: str) -> str:
    return _LABELS.get(key) or key.replace("_", " ").capitalize()
