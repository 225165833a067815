"""What keeps a plant's data on this computer: who may ask, how much they may send, and what a page may do."""

import re

from flask import Response, abort, request

MOST_CASE_BYTES = 1_000_000
MOST_UPLOAD_BYTES = 50_000_000
UPLOAD_PREFIX = "/open/"
WORD_WITH_TEMPLATE = "/download/docx/with-template"

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Python would take these from Windows' registry, where a script may be plain text. A browser then refuses to run it.
_TYPES = {"js": "text/javascript", "css": "text/css"}


def most_bytes(path: str) -> int:
    return MOST_UPLOAD_BYTES if path.startswith(UPLOAD_PREFIX) or path == WORD_WITH_TEMPLATE else MOST_CASE_BYTES


def check_request() -> None:
    """Another site's page can reach this port through the browser. Its Host or its Origin gives it away."""
    host = request.headers.get("Host", "").lower()
    if not re.fullmatch(r"(127\.0\.0\.1|localhost)(:\d{1,5})?", host):
        abort(403, "noxcost answers only at 127.0.0.1 or localhost.")
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
        abort(403, "noxcost answers only its own page.")
    request.max_content_length = most_bytes(request.path)


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if request.endpoint == "static" and response.status_code < 300:
        response.mimetype = _TYPES[request.path.rpartition(".")[2].lower()]
    return response
