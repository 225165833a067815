"""Our own records that meet the Unit and Scenario protocols."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from noxcost.protocols import Scenario, Unit


class _Record:
    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in _given(self).items())})"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks the newer fields."""
        vars(self).update(dict.fromkeys(attrs.fields_dict(type(self))) | state)  # type: ignore[arg-type]


@attrs.frozen(kw_only=True, slots=False, repr=False)
class UnitRecord(_Record):
    """The `[unit]` table. `extra` holds the keys that methodologies declare for a unit."""

    name: str | None = None
    service: str | None = None
    fuel: str | None = None
    boiler_type: str | None = None
    capacity_mw: float | None = None
    heat_input_mmbtu_per_hr: float | None = None
    heat_rate_btu_per_kwh: float | None = None
    nox_lb_per_mmbtu: float | None = None
    so2_lb_per_mmbtu: float | None = None
    sulfur_pct: float | None = None
    ash_pct: float | None = None
    hhv_btu_per_lb: float | None = None
    elevation_ft: float | None = None
    capacity_factor_pct: float | None = None
    annual_generation_mwh: float | None = None
    annual_heat_input_mmbtu: float | None = None
    boiler_width_ft: float | None = None
    flue_gas_temp_f: float | None = None
    excess_o2_pct: float | None = None
    bituminous_pct: float | None = None
    subbituminous_pct: float | None = None
    lignite_pct: float | None = None
    baseline_tons_per_yr: float | None = None
    retirement_year: int | None = None
    source_type: str | None = None
    other_fuels: Sequence[str] | None = attrs.field(default=None, hash=False)
    nox_ppm: float | None = None
    nox_lb_per_hr: float | None = None
    nox_lb_per_mwh: float | None = None
    reference_o2_pct: float | None = None
    dry_f_factor: float | None = None
    extra: Mapping[str, Any] | None = attrs.field(default=None, hash=False)

    def to_dict(self) -> dict[str, Any]:
        """The keys that are given."""
        table = _given(self)
        extra = table.pop("extra", {})
        return {**table, **extra}


@attrs.frozen(kw_only=True, slots=False, repr=False)
class ScenarioRecord(_Record):
    """The `[scenario]` table. `extra` holds all other keys, and the tables scoped to a methodology."""

    removal_pct: float | None = None
    nox_out_lb_per_mmbtu: float | None = None
    retrofit_factor: float | None = None
    operating_days: float | None = None
    dollar_year: int | None = None
    cost_index: str | None = None
    cost_index_value: float | None = None
    base_cost_index_value: float | None = None
    capital_multiplier: float | None = None
    interest_rate_pct: float | None = None
    capital_recovery_pct: float | None = None
    life_years: float | None = None
    urea_usd_per_gal: float | None = None
    urea_usd_per_ton: float | None = None
    ammonia_usd_per_gal: float | None = None
    ammonia_usd_per_dry_ton: float | None = None
    electricity_usd_per_kwh: float | None = None
    water_usd_per_kgal: float | None = None
    fuel_usd_per_mmbtu: float | None = None
    labor_usd_per_hr: float | None = None
    catalyst_usd_per_ft3: float | None = None
    ash_disposal_usd_per_ton: float | None = None
    start_year: int | None = None
    quoted_capital_usd: float | None = None
    quote_year: int | None = None
    added_capital_usd: float | None = None
    added_annual_usd_per_yr: float | None = None
    taxes_insurance_pct: float | None = None
    escalate_prices: bool | None = None
    nox_out_ppm: float | None = None
    cost_as_fuel: str | None = None
    extra: Mapping[str, Any] = attrs.field(factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The keys that are given, nested as in a case file."""
        table = _given(self)
        extra = table.pop("extra")
        return {**extra, **table}


def _given(record: _Record) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if value is not None}


def unit_record(table: Mapping[str, Any]) -> UnitRecord:
    shared, extra = _split(table, UnitRecord)
    return UnitRecord(**shared, extra=extra or None)


def scenario_record(table: Mapping[str, Any]) -> ScenarioRecord:
    shared, extra = _split(table, ScenarioRecord)
    return ScenarioRecord(**shared, extra=extra)


def _split(table: Mapping[str, Any], kind: type) -> tuple[dict[str, Any], dict[str, Any]]:
    fields = attrs.fields_dict(kind).keys() - {"extra"}
    return {k: v for k, v in table.items() if k in fields}, {k: v for k, v in table.items() if k not in fields}


AnyUnit = Unit | Mapping[str, Any]
AnyScenario = Scenario | Mapping[str, Any] | None
