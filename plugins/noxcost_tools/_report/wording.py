"""How the report says which dollars a figure is in."""

from collections.abc import Sequence

from noxcost import ResultRecord


def mixes_years(results: Sequence[ResultRecord]) -> bool:
    return len({result.dollar_year for result in results}) > 1


def in_dollars(results: Sequence[ResultRecord]) -> str:
    return "in the dollar-year of each method" if mixes_years(results) else f"in {results[0].dollar_year} dollars"


def name_of(result: ResultRecord, among: Sequence[ResultRecord]) -> str:
    return f"{result.methodology} ({result.dollar_year} $)" if mixes_years(among) else result.methodology
