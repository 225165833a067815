"""Printed beside computed, and the outcome of each check."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from noxcost._costing.verify import Verification
from noxcost._costing.verify_examples import Line, Rerun, figure
from noxcost._engine.numbers import show
from noxcost._version import FORMAT
from noxcost.document import Heading, Items, Output, Page, Paragraph, Part, Table, section

INVALIDATED = "Inherited, and invalidated by this methodology's changes, so it verifies nothing."


def output(verifications: Sequence[Verification]) -> Output:
    def page() -> Page:
        blocks = [block for each in verifications for block in _blocks(each)]
        return Page("Verification", [*blocks, Heading("Summary"), _summary(verifications)])

    def data() -> dict[str, Any]:
        passed = not any(each.problems for each in verifications)
        return {"format": FORMAT, "passed": passed, "methodologies": [*map(_record, verifications)]}

    def rows() -> list[dict[str, Any]]:
        listed = []
        for each in map(_record, verifications):
            about = {"methodology": each["methodology"]}
            listed += [about | {"example": e["name"], **line} for e in each["examples"] for line in e["lines"]]
            listed += [about | check | {"details": " ".join(check["details"])} for check in each["checks"]]
        return listed

    return Output.of(page, data, rows)


def _shown_lines(rerun: Rerun) -> Sequence[Line]:
    return () if rerun.status == "invalidated" else rerun.lines


def _record(verification: Verification) -> dict[str, Any]:
    def line(each: Line) -> dict[str, Any]:
        return {
            "name": each.name,
            "printed": each.printed.text,
            "computed": each.computed,
            "status": each.status,
            "erratum": each.printed.erratum,
            "note": each.printed.label,
        }

    return {
        "methodology": verification.model.id,
        "passed": not verification.problems,
        "examples": [
            {
                "name": rerun.example.name,
                "source": rerun.example.source,
                "status": rerun.status,
                "fitted": dict(rerun.example.fitted),
                "lines": [*map(line, _shown_lines(rerun))],
            }
            for rerun in verification.reruns
        ],
        "checks": [check._asdict() for check in verification.checks],
        "untraced": list(verification.untraced),
    }


def _blocks(verification: Verification) -> Iterator[Part]:
    model = verification.model
    for rerun in verification.reruns:
        yield Heading(f"{model.id}: {rerun.example.name} ({rerun.example.source})")
        if rerun.status == "invalidated":
            yield Paragraph(INVALIDATED)
            continue
        if rerun.example.fitted:
            fitted = ", ".join(f"{key}={show(value)}" for key, value in rerun.example.fitted.items())
            yield Paragraph(f"Fitted inputs, which the document does not print: {fitted}")
        if rerun.lines:
            yield Table(("Line", "Printed", "Computed", "Outcome"), [*map(_row, rerun.lines)], "lrrl")
        else:
            yield Items(rerun.problems)
    lines = [line for rerun in verification.reruns for line in _shown_lines(rerun)]
    cited = {line.printed.erratum for line in lines if line.status != "match"}
    errata = [
        f"{e.code}. Printed: {e.printed} Computed: {e.computed} {e.evidence}" for e in model.errata if e.code in cited
    ]
    yield from section(f"{model.id}: errata behind the differences", Items(errata))
    checks = [
        f"{check.name}: {'FAILED' if check.status == 'failed' else check.status}. {detail}".strip()
        for check in verification.checks
        for detail in check.details or [""]
    ]
    if verification.untraced:
        checks.append(
            f"Not traced, so called row by row and written to workbooks as values: {', '.join(verification.untraced)}. "
            "Use noxcost's helpers in place of a plain if or math call, and keep a loop under about 60 steps."
        )
    yield from section(f"{model.id}: checks", Items(checks))


def _row(line: Line) -> list[str]:
    printed, stated = line.printed, figure(line.printed.text)
    shown = figure(printed.corrected or printed.text)
    decimals = 2 if printed.text.startswith("<") else max(0, -int(shown.as_tuple().exponent))
    off = f"{line.computed / float(stated) - 1:+.1%}".replace("%", " %") if stated else ""
    off = f"{line.computed - float(stated):+,.{decimals}f}" if off[1:] == "0.0 %" else off
    outcome = {
        "match": "match",
        "within": f"{off}, within {printed.within_pct} %",
        "differs": f"differs {off}, erratum {printed.erratum}",
        "mismatch": f"MISMATCH {off}",
    }[line.status]
    name = f"{line.name} ({printed.label})" if printed.label else line.name
    return [name, printed.text, f"{line.computed:,.{decimals}f}", outcome]


def _summary(verifications: Sequence[Verification]) -> Table:
    listed = []
    for each in verifications:
        counts = Counter(line.status for rerun in each.reruns for line in _shown_lines(rerun))
        outcome = "FAILED" if each.problems else "passed" if counts else "no example"
        listed.append([each.model.id, *(str(counts[s]) for s in ("match", "within", "differs", "mismatch")), outcome])
    headers = (
        "Methodology",
        "Lines that match",
        "Within stated accuracy",
        "Differ, with erratum",
        "Wrong",
        "Checks",
    )
    return Table(headers, listed, "lrrrrl")
