"""`noxcost list`."""

from pathlib import Path
from typing import Any

import click

from noxcost._cli.options import FILE, current_registry, emit, output_options, range_option, say, set_option
from noxcost._costing.case import load_case, naming
from noxcost._costing.compare import evaluate_each
from noxcost._costing.tables import read_tables
from noxcost._pages.show import about_model
from noxcost._version import FORMAT
from noxcost.document import Output, Page, Paragraph, Table
from noxcost.summaries import borrowed_fuel, has_cost_data


@click.command("list")
@click.argument("case_path", metavar="[CASE]", required=False, type=FILE)
@set_option
@range_option
@output_options
def command(case_path: Path | None, overrides: dict[str, str], allow_out_of_range: bool, **to: Any) -> None:
    """List the methodologies; with a case, which apply."""
    registry = current_registry()
    models = list(registry.models.values())
    records = [about_model(model) for model in models]
    if case_path or overrides:
        case = load_case(case_path, overrides, registry=registry)
        with naming(case_path):
            tables = read_tables(case.unit, case.scenario, registry)
            results, excluded = evaluate_each(models, tables, allow_out_of_range)
        for warning in case.warnings:
            say(f"warning: {warning}")
        reasons = dict(excluded)
        records = [r | {"applies": r["id"] not in reasons, "reason": reasons.get(r["id"], "")} for r in records]
        applies = {each.methodology: f"as {fuel}" if (fuel := borrowed_fuel(each)) else "yes" for each in results}
        headers, cells = ("Applies", "Why not"), [(applies.get(r["id"], "no"), r["reason"]) for r in records]
    else:
        headers, cells = (
            ("Dollars", "Method"),
            [(str(m.dollar_year) if has_cost_data(m) else "as given", m.title) for m in models],
        )
    rows = [[m.id + "*" * m.on_request, m.technology_label, *more] for m, more in zip(models, cells, strict=True)]
    blocks: list[Any] = [Table(("Id", "For", *headers), rows, "llll")]
    if any(model.on_request for model in models):
        blocks.append(Paragraph("* On request: it runs when named with -m, or with --all on compare and fleet."))
    data = {"format": FORMAT, "methodologies": records}
    emit(Output(lambda: Page("Methodologies", blocks), lambda: data, lambda: records), **to, inputs=[case_path])
