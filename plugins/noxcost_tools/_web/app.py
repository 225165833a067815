"""The addresses. Each request brings all that it needs, and nothing of it is kept."""

import hashlib
import json
from collections.abc import Iterable
from functools import partial
from typing import Any
from urllib.parse import quote

import click
import flask
import jinja2
from markupsafe import Markup
from werkzeug.exceptions import HTTPException

from noxcost import Comparison, InputError, __version__
from noxcost.toolkit import printable
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._web import api, downloads, drawing, edits, guards, opening, pages, plants
from noxcost_tools._web.costing import cost
from noxcost_tools._web.draft import ANALYSIS, Draft, example, from_json
from noxcost_tools._web.following import follow
from noxcost_tools._web.form import faults
from noxcost_tools._web.option_edits import Done
from noxcost_tools._web.project_file import Project
from noxcost_tools._web.results.explanation import explain

page = flask.Blueprint("page", __name__)
_as_json = partial(json.dumps, default=str)  # TOML has dates


def create(opened: Project | None = None) -> flask.Flask:
    """A browser with no work of its own is shown the file that was `opened`, or else the example."""
    start, name = opened or Project(example())
    app = flask.Flask("noxcost_tools._web")
    app.config["START"] = start
    app.config["START_NAME"] = name
    # By this id the browser finds its work on the file that is opened.
    app.config["START_ID"] = hashlib.sha256(_as_json(start.to_json()).encode()).hexdigest() if opened else "example"
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_options = {
        "loader": jinja2.ChoiceLoader(
            [jinja2.PackageLoader(f"noxcost_tools.{each}") for each in ("_web", "_formats.report")]
        ),
        "undefined": jinja2.StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
        "finalize": lambda value: (
            printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
        ),
    }
    app.jinja_env.filters.update(json=_as_json, kind=lambda part: type(part).__name__, picture=drawing.picture)
    app.before_request(guards.check_request)
    app.after_request(guards.add_headers)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(HTTPException, _refusal)
    app.register_blueprint(page)
    app.register_blueprint(api.blueprint)
    _share_plugins(app)
    follow(start)
    with app.app_context():  # traces the equations and compiles the templates, before any thread needs them
        pages.answer(start)
    return app


def _share_plugins(app: flask.Flask) -> None:
    """`current_registry` finds those of --plugin through click's context, which a new thread lacks."""
    parent, respond = click.get_current_context(silent=True), app.wsgi_app
    if parent is None:
        return

    def in_context(environ: Any, start_response: Any) -> Iterable[bytes]:
        with click.Context(parent.command, parent):
            return respond(environ, start_response)

    app.wsgi_app = in_context  # type: ignore[method-assign]


def _problems(listed: Iterable[tuple[str, str, str]]) -> dict[str, Any]:
    return {"problems": [{"table": table, "key": key, "message": message} for table, key, message in listed]}


def _bad_input(error: InputError) -> tuple[dict[str, Any], int]:
    return _problems((problem.table, problem.key, problem.message) for problem in error.problems), 422


def _refusal(error: HTTPException) -> tuple[dict[str, Any], int]:
    message = error.description or ""
    if error.code == 500:
        message = "noxcost failed on this input. The window in which it runs says why."
    return _problems([("", "", message)]), error.code or 500


def _sent() -> tuple[Draft, dict[str, Any]]:
    body = api.json_body()
    draft = from_json(body.get("draft"))
    follow(draft)
    return draft, body


def _with_form(draft: Draft, name: str = "") -> dict[str, Any]:
    follow(draft)
    return {"draft": draft.to_json(), "form": pages.form(draft), "name": name}


def _to_mend(error: InputError, draft: Draft) -> InputError:
    return InputError("Mend this first:", *(fault.in_full for fault in faults.of_error(error, draft)))


@page.get("/")
def index() -> str:
    start = flask.current_app.config["START"]
    return flask.render_template(
        "page.html",
        start=_as_json(start.to_json()),
        start_name=flask.current_app.config["START_NAME"],
        start_id=flask.current_app.config["START_ID"],
        form=Markup(pages.form(start)),
        answer=Markup(pages.answer(start)["html"]),
        downloads=downloads.LABELS,
        most_upload_bytes=guards.MOST_UPLOAD_BYTES,
        version=__version__,
    )


@page.get("/maths.css")
def maths_style() -> flask.Response:
    return flask.Response(flask.render_template("maths.css"), mimetype="text/css")


@page.post("/form")
def form() -> dict[str, Any]:
    body = api.json_body()
    draft = from_json(body.get("draft"))
    said = follow(draft)
    done = Done()
    if body.get("action") == "blank":
        draft = edits.blank_like(draft)
    elif "action" in body:
        done = edits.apply(draft, str(body["action"]), str(body.get("value")))
    if body.get("action") == "add_unit":
        said += edits.inherited_costs(draft)
    return _with_form(draft) | {"said": [*said, *filter(None, [done.said])], "focus": done.focus}


@page.post("/answer")
def answer() -> dict[str, Any]:
    """If the draft had to follow a change to a unit, the browser is told to fetch it."""
    body = api.json_body()
    draft = from_json(body.get("draft"))
    before = draft.to_json()["followed"]
    follow(draft)
    return pages.answer(draft, draft.mode == ANALYSIS and bool(body.get("is_quick"))) | {
        "has_followed": draft.to_json()["followed"] != before
    }


@page.post("/alive")
def alive() -> dict[str, Any]:
    return {}


@page.post("/explain")
def explanation() -> dict[str, str]:
    draft, body = _sent()
    try:
        subject = cost(draft).subject
    except InputError as error:
        raise _to_mend(error, draft) from None
    if not isinstance(subject, Comparison | Analysis):
        raise InputError("A review has no figure to open.")
    found = explain(subject, str(body.get("estimate")), str(body.get("figure")))
    return {"html": flask.render_template("explanation.html", **found._asdict())}


@page.post(f"/download/<any({', '.join(downloads.LABELS)}):extension>")
def download(extension: str) -> flask.Response:
    return _attachment(_sent()[0], extension)


@page.post(guards.WORD_WITH_TEMPLATE)
def download_with_template() -> flask.Response:
    """Both come as files: `body` is what any other download is sent."""
    files = flask.request.files
    body = files["body"].read(guards.MOST_CASE_BYTES + 1)
    if len(body) > guards.MOST_CASE_BYTES:
        flask.abort(413)
    draft = from_json(api.json_body(body).get("draft"))
    follow(draft)
    return _attachment(draft, "docx", downloads.Template(files["template"].filename or "", files["template"].read()))


def _attachment(draft: Draft, extension: str, template: downloads.Template | None = None) -> flask.Response:
    try:
        content = downloads.content(draft, extension, template)
    except InputError as error:
        raise _to_mend(error, draft) from None
    headers = {"Content-Disposition": "attachment", "X-File-Name": quote(downloads.file_name(draft, extension))}
    return flask.Response(content, mimetype="application/octet-stream", headers=headers)


@page.post(f"{guards.UPLOAD_PREFIX}file")
def open_file() -> dict[str, Any]:
    with drawing.ALONE, opening.on_disk(flask.request.files.getlist("file")[:1]) as [path]:
        return _with_form(*opening.from_file(path))


@page.post(f"{guards.UPLOAD_PREFIX}plants")
def list_plants() -> dict[str, Any]:
    with drawing.ALONE, opening.on_disk(flask.request.files.getlist("file")) as names:
        return plants.listed(list(names), _wanted())


@page.post(f"{guards.UPLOAD_PREFIX}plant")
def open_plant() -> dict[str, Any]:
    with drawing.ALONE, opening.on_disk(flask.request.files.getlist("file")) as names:
        return _with_form(plants.draft_of(names, flask.request.form.get("plant", ""), _wanted()))


def _wanted() -> plants.Wanted:
    form = flask.request.form
    return plants.Wanted(form.getlist("year", type=int), "every_kind" in form)
