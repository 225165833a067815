"""Where the command's results go: rows and pages to stdout or the file, the rest to stderr."""

import contextlib
import itertools
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

import click

from noxcost import InputError, Registry
from noxcost.document import Chart, InReport, Page
from noxcost.toolkit import Output, choose_format, emit, replacing, require, say
from noxcost_tools._commands.fleet import summary, writing
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.plant_study import study_text
from noxcost_tools._commands.fleet.tally import Tally
from noxcost_tools._commands.fleet.unit_case import case_text

BINARY = ("parquet", "xlsx")
WITHOUT_CURVE = ("table", "markdown", "toml")


def format_for(format_name: str | None, output_path: Path | None, registry: Registry, *, is_case: bool) -> str:
    """The format's name. It is settled before any work is done."""
    suffix = output_path.suffix.lower() if output_path else ""
    name = (format_name or "").lower()
    if is_case:
        if name not in ("", "toml") or (output_path and not name and suffix != ".toml"):
            raise InputError("--case and --plant write TOML. Give -o a name that ends in .toml, and no other --format.")
        return "toml"
    if name != "parquet" and suffix != ".parquet":
        if output_path and not name and registry.format_of(output_path) is None:
            raise InputError(
                f"{output_path}: its extension names no format. End it in .csv, .xlsx, .parquet, .json or .html."
            )
        name = choose_format(format_name, output_path, registry).name
    elif name not in ("", "parquet") or (output_path and registry.format_of(output_path)):
        raise InputError(f"{output_path}: its extension does not suit --format {format_name}. Drop one of the two.")
    if name in BINARY and output_path is None:
        raise InputError("That format is not text. Add -o FILE.")
    return name or "parquet"


@contextlib.contextmanager
def progress(doing: str, boilers: int | None = None) -> Iterator[Callable[[int], None]]:
    """A bar that vanishes when the work is done, and only on a terminal. Yields the function that advances it."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(doing, total=boilers)
        yield lambda done: bar.advance(task, done)


@contextlib.contextmanager
def _destination(output_path: Path | None) -> Iterator[IO[bytes]]:
    """A file to fill. Nothing reaches the path, or stdout, unless all of it does."""
    if output_path:
        # The scratch file is empty. Opened with "wb", it would count as truncated, which makes Linux slow to close it.
        with replacing(output_path) as scratch, scratch.open("r+b") as file:
            yield file
        say(f"Wrote {output_path}")
    else:
        with tempfile.TemporaryFile() as held:
            yield held
            held.seek(0)
            held.seek(3 if held.read(3) == b"\xef\xbb\xbf" else 0)  # the mark is for Excel, not for programs
            shutil.copyfileobj(held, sys.stdout.buffer)
            sys.stdout.buffer.flush()


def send_case(fleet: Fleet, unit_id: str, output_path: Path | None) -> None:
    _send_toml(fleet, *case_text(fleet, unit_id), output_path)


def send_study(fleet: Fleet, name_or_id: str, output_path: Path | None) -> None:
    _send_toml(fleet, *study_text(fleet, name_or_id), output_path)


def _send_toml(fleet: Fleet, text: str, warnings: list[str], output_path: Path | None) -> None:
    content = text.encode("utf-8", "backslashreplace")
    with _destination(output_path) as file:
        file.write(content)
        file.flush()
        if output_path and output_path.is_file() and (old := output_path.read_bytes()) not in (content, b""):
            say(f"{output_path} had other contents, perhaps your edits. They are kept as {_keep(old, output_path)}")
    for warning in (*fleet.boilers.cautions, *warnings):
        say(f"warning: {warning}")


def _keep(content: bytes, path: Path) -> Path:
    """Write it beside the file, under a name that nothing else has."""
    names = (path.with_name(f"{path.stem}.old{f'-{n}' if n > 1 else ''}{path.suffix}") for n in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    with replacing(kept) as scratch:
        scratch.write_bytes(content)
    return kept


def send_costs(fleet: Fleet, threshold_usd_per_ton: float | None, format_name: str, output_path: Path | None) -> Tally:
    writer = writing.WRITERS.get(format_name)
    with_curve = writer is None and format_name not in WITHOUT_CURVE
    with progress("Choosing controls") if fleet.goal else contextlib.nullcontext():
        tally = Tally(fleet, threshold_usd_per_ton, with_curve=with_curve)
    size = fleet.boilers.frame.height
    if writer:
        with _destination(output_path) as file, progress("Costing", size) as advance:
            writing.write(writer, tally.batches(advance), tally, file)
    else:
        with progress("Costing", size) as advance:
            for _ in tally.batches(advance):
                pass
        emit(_output(tally, with_curve), format_name, output_path)
    if output_path or format_name not in ("table", "markdown"):
        text = choose_format("table", None, fleet.registry).render(_output(tally, with_steps=False))
        click.echo(text, nl=False, err=True)
    return tally


def _curve(tally: Tally) -> list[Chart]:
    if tally.curve.steps.is_empty():
        raise InputError("No boiler was costed, so there is no cost curve. Write -o costs.csv to see the reasons.")
    require("matplotlib", extra="report")
    from noxcost_tools._commands.fleet.chart import draw

    return [draw(tally)]


def _output(tally: Tally, with_steps: bool) -> Output:
    def rows() -> list[dict[str, Any]]:
        return [
            row for batch in tally.fleet.batches() for row in batch.select(tally.fleet.columns).iter_rows(named=True)
        ]

    def page() -> Page:
        title, (first, *rest) = summary.page(tally, with_steps=with_steps)
        return Page(title, [first, InReport(lambda: _curve(tally)), *rest])

    return Output.of(page, lambda: {**writing.opening(), "rows": rows(), **tally.to_dict()}, rows)
