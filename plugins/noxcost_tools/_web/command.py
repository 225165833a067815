"""`noxcost serve`. This module loads with `noxcost --help`, so the rest waits until the command is run."""

import contextlib
from pathlib import Path

import click

from noxcost.toolkit import require
from noxcost_tools._library.options import FILE

# Always the same, since a browser keeps what was typed for one address only.
DEFAULT_PORT = 8642


@click.command()
@click.argument("case_path", metavar="[CASE]", required=False, type=FILE)
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", default=DEFAULT_PORT, show_default=True, help="0 takes any."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def serve(case_path: Path | None, port: int, no_browser: bool) -> None:
    """Work in your browser, on this computer only.

    CASE is a case, a study, a workbook or a saved project to open in place of the example.
    """
    require("flask", "waitress", "matplotlib", extra="web")
    import threading
    import webbrowser

    from noxcost_tools._web import app, opening, server

    opened = opening.from_file(case_path) if case_path else None
    with server.listen(port) as listener, contextlib.suppress(KeyboardInterrupt):
        site = app.create(opened)
        address = f"http://{server.LOOPBACK}:{listener.getsockname()[1]}/"
        click.echo(f"noxcost is at {address}\nLeave this window open while you work. Ctrl+C stops it.")
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run(site, listener)
