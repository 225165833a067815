"""The two case studies. They cannot be matched line by line: see the erratum case_studies."""

from noxcost import Printed
from noxcost_methods._epri import ACCURACY_PCT
from noxcost_methods.epri_gasoil_scr.method import scr

_SCENARIO = {
    "removal_pct": 90,
    "reactors": 2,
    "indirects_pct": 10,
    "contingency_pct": 10,
    "engineering_pct": 10,
}
_FITTED = {"flue_gas_temp_f": 700, "excess_o2_pct": 1, "nsr": 0.91485}


def _unmatched(boilers: int, **printed: str) -> dict[str, Printed]:
    return {name: Printed(text, scale=boilers, erratum="case_studies") for name, text in printed.items()}


def _totals(boilers: int, model: str, architect: str) -> list[Printed]:
    return [
        Printed(model, scale=boilers, within_pct=ACCURACY_PCT, label="EPRI's model"),
        Printed(architect, scale=boilers, within_pct=ACCURACY_PCT, label="A&E estimate"),
    ]


_A_UNIT = {"fuel": "natural_gas", "capacity_mw": 770, "nox_lb_per_mmbtu": 0.17}
_A_SCENARIO = {**_SCENARIO, "fan_upgrade": "low_cost", "other_site_costs_usd": 3_080_000 + 1_155_000}
_A_FITTED = {**_FITTED, "heat_rate_btu_per_kwh": 9850, "aqueous_ammonia_pct": 29, "storage_days": 15}
scr.example(
    "Unit A",
    source="Tables 2-13 and 2-14",
    unit=_A_UNIT,
    scenario=_A_SCENARIO,
    fitted={**_A_FITTED, "catalyst_depth_ft": 1.83},
    printed={
        "instrumentation_usd": "770,000",
        "fan_upgrade_usd": "2,695,000",
        "electrical_usd": "770,000",
        **_unmatched(
            1,
            storage_and_handling_usd="321,981",
            flow_control_usd="1,052,931",
            catalyst_charge_usd="2,560,146",
            reactor_housing_usd="180,120",
            ductwork_usd="4,299,447",
            structural_steel_usd="1,479,435",
            total_construction_usd="14,850,000",
            indirects_usd="3,320,000",
            contingency_usd="3,320,000",
            engineering_usd="3,320,000",
        ),
        "capital_usd": _totals(1, "43,174,060", "36,650,300"),
    },
)
scr.example(
    "Unit A, with the catalyst solved for",
    source="Table 2-14",
    unit=_A_UNIT,
    scenario=_A_SCENARIO,
    fitted=_A_FITTED,
    printed=_unmatched(1, catalyst_charge_usd="2,560,146", capital_usd="43,174,060"),
)

_B_UNIT = {"fuel": "natural_gas", "capacity_mw": 132, "nox_lb_per_mmbtu": 0.09}
_B_FITTED = {
    **_FITTED,
    "heat_rate_btu_per_kwh": 12_715,
    "aqueous_ammonia_pct": 19,
    "storage_days": 7,
    "other_site_costs_usd": 198_000,
}
scr.example(
    "Unit B, as two such boilers",
    source="Tables 2-13 and 2-15",
    unit=_B_UNIT,
    scenario=_SCENARIO,
    fitted={**_B_FITTED, "catalyst_depth_ft": 1.5},
    printed={
        "instrumentation_usd": Printed("264,000", scale=2),
        "electrical_usd": Printed("264,000", scale=2),
        **_unmatched(
            2,
            storage_and_handling_usd="302,232",
            flow_control_usd="552,772",
            catalyst_charge_usd="930,240",
            reactor_housing_usd="155,344",
            ductwork_usd="1,859,418",
            structural_steel_usd="634,818",
            total_construction_usd="3,525,494",
            indirects_usd="888,432",
            contingency_usd="888,432",
            engineering_usd="888,432",
        ),
        "capital_usd": _totals(2, "11,549,614", "9,396,717"),
    },
)
scr.example(
    "Unit B, as two such boilers, with the catalyst solved for",
    source="Table 2-15",
    unit=_B_UNIT,
    scenario=_SCENARIO,
    fitted=_B_FITTED,
    printed=_unmatched(2, catalyst_charge_usd="930,240", capital_usd="11,549,614"),
)
