"""`noxcost analyze`. It loads with `noxcost --help`, so the work is imported late."""

from collections.abc import Mapping
from pathlib import Path

import click

from noxcost import InputError
from noxcost.toolkit import current_registry, emit, output_options, say, set_option
from noxcost_tools._library.options import FILE, is_off_screen, range_option


@click.command()
@click.argument("study_path", metavar="STUDY", type=FILE)
@click.option("--threshold", metavar="USD_PER_TON", help="Say which options are at or under this cost.")
@click.option("--case", "case_of", nargs=2, metavar="UNIT OPTION", help="Write this option's case, not the analysis.")
@click.option("--step", type=int, metavar="N", help="With --case, which step of a chain; by default, the last.")
@click.option(
    "--include",
    metavar="NAME",
    multiple=True,
    help="Add an appendix to the filing: evidence, equations, errata, study, checklist, or all.",
)
@set_option
@range_option
@click.option("--strict", is_flag=True, help="Exit with 1 if there is any warning.")
@output_options
def analyze(
    study_path: Path,
    threshold: str | None,
    case_of: tuple[str, str] | None,
    step: int | None,
    include: tuple[str, ...],
    overrides: Mapping[str, str],
    allow_out_of_range: bool,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Cost and rank every option for every unit of a plant.

    STUDY is a study, a case, or an analysis that was saved. `noxcost init --study` writes one to start from.
    --set changes every unit and every option. With -o FILE.docx or FILE.html it writes the filing, and lists what is
    left to give, check or write.
    """
    from noxcost_tools._library.study import api, step_case

    if step is not None and not case_of:
        raise InputError("--step chooses the step that --case writes. Add --case UNIT OPTION.")
    if case_of and threshold is not None:
        raise InputError("--case writes one case, and --threshold is for the analysis. Drop one of the two.")
    analysis = api.analyze(
        study_path,
        threshold=threshold,
        overrides=overrides,
        allow_out_of_range=allow_out_of_range,
        include=",".join(include),
        registry=current_registry(),
    )
    if case_of:
        chosen = step_case.find_step(analysis, *case_of, step)
        is_unnamed = format_name is None and output_path is None
        emit(api.case_output(analysis, chosen), "toml" if is_unnamed else format_name, output_path, [study_path])
        if step is None and (count := len(chosen.option.steps)) > 1:
            say(f"This is the last of {count} steps, {chosen.result.methodology}. For another, add --step.")
        warnings = [finding.message for finding in chosen.result.findings if finding.severity == "warning"]
    else:
        emit(api.output_of(analysis), format_name, output_path, [study_path])
        warnings = analysis.warnings
    extension = output_path.suffix.lower().lstrip(".") if output_path else ""
    is_filing = not case_of and (format_name or extension).lower() in ("docx", "html", "htm")
    if is_filing and (lines := analysis.checklist.lines()):
        say("Before filing:")
        for number, line in enumerate(lines, 1):
            say(f"{number}. {line}")
    if strict or case_of or (is_off_screen(format_name, output_path) and not is_filing):
        for warning in warnings:
            say(f"warning: {warning}")
    for warning in analysis.study.file_warnings:
        say(f"warning: {warning}")
    if strict and (warnings or analysis.study.file_warnings):
        say("error: --strict allows no warnings.")
        raise SystemExit(1)
