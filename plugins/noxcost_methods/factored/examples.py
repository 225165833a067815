from noxcost_methods.factored.method import factored

factored.example(
    "Burners, from a price of $100,000",
    source="worked by hand: 100,000 x 1.18 x (1 + 0.45 + 0.33) x 1.1, a tenth of it a year and 2 % for maintenance, "
    "over half of 100 tons",
    unit={"fuel": "natural_gas", "heat_input_mmbtu_per_hr": 250, "nox_lb_per_mmbtu": 0.2, "baseline_tons_per_yr": 100},
    scenario={
        "equipment_quote_usd": 100_000,
        "contingency_pct": 10,
        "maintenance_pct": 2,
        "removal_pct": 50,
        "life_years": 10,
        "interest_rate_pct": 0,
    },
    printed={
        "purchased_equipment_usd": "118,000",
        "direct_cost_usd": "171,100",
        "indirect_cost_usd": "38,940",
        "contingency_usd": "21,004",
        "capital_usd": "231,044",
        "annual_cost_usd_per_yr": "27,725",
        "cost_usd_per_ton": "554.51",
    },
)
