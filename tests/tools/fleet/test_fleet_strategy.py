"""The least-cost strategy, against trying every combination of controls."""

import itertools
import math
import random
import re
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import noxcost
from noxcost_tools import cost_fleet
from noxcost_tools._commands.fleet import costing, knapsack
from noxcost_tools._commands.fleet.goal import Goal
from noxcost_tools._commands.fleet.strategy import choose
from support import cli, cli_json, flat
from tools.fleet.samples import EXAMPLE, OWN, refusal, table

TONS, COST, CAPITAL = "nox_removed_tons_per_yr", "annual_cost_usd_per_yr", "capital_usd"


def every_outcome(boilers):
    """The tons and cost of each combination. A boiler is a list of its options' (tons, cost)."""
    combinations = itertools.product(*([(0, 0), *options] for options in boilers))
    return [tuple(map(math.fsum, zip(*combination, strict=True))) for combination in combinations]


def least_cost_of(outcomes, target):
    return min(cost for tons, cost in outcomes if tons >= target)


def most_tons_of(outcomes, budget):
    """With the least that they can cost."""
    return max((each for each in outcomes if each[1] <= budget), key=lambda each: (each[0], -each[1]))


def solved(boilers, target=None, budget=None, time_limit_s=60):
    rows = [(unit, f"t{n}", *each) for unit, options in enumerate(boilers) for n, each in enumerate(options)]
    options = pl.DataFrame(rows, ["_unit", "technology", TONS, COST], orient="row")
    chosen, gap = choose(options, Goal(target, budget, time_limit_s))
    assert chosen["_unit"].is_unique().all()
    return math.fsum(chosen[TONS]), math.fsum(chosen[COST]), gap


def made_up_options(draw):
    """Sizes over five orders of magnitude. Some fleets have nearly one $/ton throughout, and some have twins."""
    spread = draw.choice([1.01, 50])
    sizes = [[10 ** draw.uniform(-1, 4) for _ in range(draw.randint(1, 3))] for _ in range(draw.randint(1, 5))]
    sizes += sizes[: draw.randint(0, 2)]
    return [[(tons, tons * 1000 * draw.uniform(1, spread)) for tons in each] for each in sizes]


def made_up_units(draw):
    return [
        {
            "fuel": draw.choice(["bituminous", "subbituminous", "natural_gas"]),
            "capacity_mw": draw.randint(30, 900),
            "nox_lb_per_mmbtu": draw.randint(15, 60) / 100,
            "capacity_factor_pct": draw.randint(5, 90),
        }
        for _ in range(6)
    ]


@pytest.mark.parametrize("seed", range(24))
def test_the_choice_equals_exhaustive_search(seed, monkeypatch):
    monkeypatch.setattr(knapsack, "FIRST_OPEN_ROWS", [1, 2, 50][seed % 3])  # the first two widen the search in steps
    draw = random.Random(seed)
    boilers = made_up_options(draw)
    outcomes = every_outcome(boilers)
    (tons, cost), (most_tons, its_cost) = draw.choice(outcomes[1:]), max(outcomes)
    for target in (draw.uniform(0, most_tons), tons, min(tons + 0.001, most_tons), most_tons):
        removed, spent, gap = solved(boilers, target=target)
        assert removed >= target
        assert (spent, gap) == (pytest.approx(least_cost_of(outcomes, target), rel=1e-12), 0)
    for budget in (draw.uniform(0, its_cost), cost, cost - 1):
        assert solved(boilers, budget=budget) == pytest.approx((*most_tons_of(outcomes, budget), 0), rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_a_fleet_gets_the_best_of_what_compare_gives_its_boilers(seed):
    units = made_up_units(random.Random(seed))
    results = [noxcost.compare(unit, methodologies=["ccm_sncr", "ccm_scr"]).results for unit in units]
    outcomes = every_outcome([[(r.summary[TONS], r.summary[COST]) for r in each] for each in results])
    file = table(*({"unit_id": n} | unit for n, unit in enumerate(units)))
    target, budget = (0.4 * each for each in max(outcomes))

    found = cli_json("fleet", file, "--remove-tons", target)["strategy"]
    assert list(found) == [TONS, COST, CAPITAL, "gap", "choices"]
    assert (found[COST], found["gap"]) == (pytest.approx(least_cost_of(outcomes, target)), 0)
    chosen = [r for c in found["choices"] for r in results[int(c["unit_id"])] if r.methodology == c["methodology"]]
    for name in (TONS, COST, CAPITAL):
        assert found[name] == pytest.approx(sum(result.summary[name] for result in chosen))

    strategy = cost_fleet(file, budget_usd_per_yr=budget).strategy
    found = (strategy.nox_removed_tons_per_yr, strategy.annual_cost_usd_per_yr)
    assert found == pytest.approx(most_tons_of(outcomes, budget))


def test_a_dearer_ton_can_be_the_cheaper_way():
    assert solved([[(1000.0, 1e6)], [(100.0, 3e5)]], target=100) == (100, 3e5, 0)


def test_a_hair_short_is_short():
    boilers = [[(1000.0, 1e6)], [(500.0, 9e5)], [(2000.0, 5e6)]]
    assert solved(boilers, target=1000.0000001) == (1500, 1.9e6, 0)
    assert solved(boilers, budget=1.9e6 - 0.001) == (1000, 1e6, 0)


def test_out_of_time_the_answer_is_valid_and_its_gap_is_true():
    boilers = [[(1000.0, 1e6)], [(100.0, 3e5)]]
    assert solved(boilers, target=100, time_limit_s=0) == (1000, 1e6, pytest.approx(0.9))  # 100 tons at 1,000 $/ton
    assert solved(boilers, budget=1.2e6, time_limit_s=0) == (1000, 1e6, pytest.approx(1 / 16))  # 2/3 of the second
    assert "Not proven within 0 s" in cli("fleet", EXAMPLE, "--remove-tons", 100, "--time-limit", 0).stdout


def test_the_rows_mark_the_choices_in_every_format(monkeypatch):
    monkeypatch.setattr(costing, "BATCH_UNITS", 2)
    args = ("fleet", EXAMPLE, "--remove-tons", 5000)
    data = cli_json(*args)
    marks = [row["chosen"] for row in data["rows"]]
    marked = [{key: row[key] for key in ("unit_id", "methodology")} for row in data["rows"] if row["chosen"]]
    assert marked == data["strategy"]["choices"] != []
    for name in ("costs.csv", "costs.parquet", "costs.xlsx"):
        assert cli(*args, "-o", name).exit_code == 0
    assert pl.read_csv("costs.csv")["chosen"].to_list() == pl.read_parquet("costs.parquet")["chosen"].to_list() == marks
    assert [row[-1] for row in openpyxl.load_workbook("costs.xlsx")["Costs"].values] == ["chosen", *marks]

    plain = cli_json("fleet", EXAMPLE)
    assert "strategy" not in plain
    assert plain["rows"] == [{key: value for key, value in row.items() if key != "chosen"} for row in data["rows"]]


def test_the_summary_gives_totals_by_state_and_the_chart_marks_the_point():
    unit = {key: value for key, value in OWN.items() if key not in ("unit_id", "state")}
    [scr] = noxcost.compare(unit, methodologies=["ccm_scr"]).results
    units = table(*(OWN | {"unit_id": n, "state": state} for n, state in enumerate(["OH", "KY", "", "KY"])))
    text = cli("fleet", units, "--budget", 1e9).stdout
    assert max(map(len, text.splitlines())) <= 80
    for state, count in (("KY", 2), ("OH", 1), ("No state", 1), ("Total", 4)):
        tons, cost, capital = (count * scr.summary[name] for name in (TONS, COST, CAPITAL))
        assert f"{state} {count} {tons:,.1f} {cost:,.0f} {capital:,.0f} {scr.cost_usd_per_ton:,.0f}" in flat(text)
    assert cli("fleet", units, "--budget", 1e9, "-o", "curve.html").exit_code == 0
    assert f"Least-cost strategy, {tons:,.1f} ton/yr for ${cost:,.0f}/yr" in Path("curve.html").read_text("utf-8")


def test_a_target_out_of_reach_exits_1_with_the_most_that_can_be_had():
    rows = cost_fleet(EXAMPLE, methodologies="ccm_scr").rows
    result = cli("fleet", EXAMPLE, "--remove-tons", 1e6, "-o", "costs.csv")
    assert (result.exit_code, result.stdout, list(Path().iterdir())) == (1, "", [])
    most = float(re.search(r"is ([\d,.]+) tons a year", flat(result.stderr))[1].replace(",", ""))
    assert 0 <= rows[TONS].sum() - most < 0.1
    assert cli("fleet", EXAMPLE, "--remove-tons", most).exit_code == 0
    with pytest.raises(noxcost.InputError, match="out of reach"):
        cost_fleet(EXAMPLE, remove_tons=1e6)


def test_the_proof_says_what_it_leaves_out():
    units = table(OWN | {"capacity_factor_pct": ""}, OWN | {"unit_id": "2", "capacity_mw": "x"})
    text = flat(cli("fleet", units, "--budget", 1e9).stdout)
    assert "Rows with an error, on 1 boiler, were not among the options" in text
    assert "has a warning for 1 chosen control" in text


def test_nothing_to_choose():
    fitted = table(OWN | {"existing_control": "scr"})
    for args in ((EXAMPLE, "--budget", 10), (EXAMPLE, "--remove-tons", 0), (fitted, "--budget", 1e9)):
        assert cli_json("fleet", *args)["strategy"] == {TONS: 0, COST: 0, CAPITAL: 0, "gap": 0, "choices": []}
        assert "No boiler gets a control" in cli("fleet", *args).stdout
    result = cli("fleet", fitted, "--remove-tons", 1)
    assert result.exit_code == 1
    assert "No boiler was costed" in flat(result.stderr)


def test_each_boiler_takes_the_first_method_that_costs_it():
    units = table(OWN | {"unit_id": "large"}, OWN | {"unit_id": "small", "capacity_mw": 40})
    costs = cost_fleet(units, methodologies=["ipm_sncr_2017", "ipm_sncr_2010"], budget_usd_per_yr=1e9)
    expected = {"large": "ipm_sncr_2017", "small": "ipm_sncr_2010"}
    for frame in (costs.strategy.choices, costs.curve()):
        assert dict(frame.select("unit_id", "methodology").rows()) == expected


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["--remove-tons", "-1"], "--remove-tons is -1.0"),
        (["--budget", "nan"], "--budget is nan"),
        (["--budget", "1", "--time-limit", "inf"], "--time-limit is inf"),
        (["--budget", "1", "--remove-tons", "1"], "Drop one of the two"),
        (["--time-limit", "5"], "Add --remove-tons or --budget"),
        (["--budget", "1", "--case", "001"], "--budget is for the fleet"),
        (["--budget", "1", "-m", "ccm_scr,ipm_sncr_2010", "--as-published"], "mix dollars of 2009, 2016"),
    ],
)
def test_a_goal_that_makes_no_sense_is_refused(args, message):
    assert message in refusal(EXAMPLE, *args)
