"""Phrases that the fleet's pages and chart share."""

from collections.abc import Mapping

from noxcost.summaries import in_sentence
from noxcost_tools._commands.fleet.costing import Fleet


def many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def units_by_technology(fleet: Fleet, counts: Mapping[str, int]) -> str:
    """Such as `3 units: 1 with SCR, 2 with SNCR`."""
    parts = (f"{count:,} with {in_sentence(fleet.technology_labels[name])}" for name, count in counts.items())
    return f"{many(sum(counts.values()), 'unit')}: {', '.join(parts)}"
