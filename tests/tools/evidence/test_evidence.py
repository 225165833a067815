"""Bands, named projects and rates: by hand on a made-up record, then on the one that ships."""

import csv
import io
import re

import pytest

import noxcost
from noxcost import Methodology
from noxcost_tools import evidence
from noxcost_tools._commands.evidence.score import score
from noxcost_tools._library.evidence import recosting, tables
from noxcost_tools._library.evidence.nearest import Built, nearest
from support import COAL, COAL_METHODS, GAS, INDUSTRIAL, UNIT, cli, cli_json, flat


def text_of(answer):
    return flat(re.sub("<[^>]*>", " ", answer._repr_html_())).replace("&#x27;", "'")


@pytest.mark.usefixtures("made_up_record")
class TestOnAMadeUpRecord:
    def test_a_third_party_gets_its_band_in_ratios_and_in_dollars(self, flat_rate):
        answer = evidence(UNIT | {"capacity_mw": 500}, methodologies=[flat_rate])
        [result] = answer.results
        assert (result["capital_usd"], result["reason"]) == (50e6, None)
        years = {"first_year": 2016, "last_year": 2016}
        assert result["band"] == pytest.approx({"p10": 0.2, "p50": 1, "p90": 1.8, "plants": 10, "units": 10, **years})
        assert "8 in 10 plants since 2010 reported 0.20 to 1.80 times this method's estimate" in text_of(answer)
        assert "that is $10.0M to $90.0M" in text_of(answer)
        assert "outside their sizes, 400 to 400 MW" in text_of(answer)

    def test_the_band_is_on_the_estimate_without_the_multiplier(self, flat_rate):
        answer = evidence(UNIT, {"capital_multiplier": 3}, methodologies=[flat_rate])
        assert answer.results[0]["capital_usd"] == 40e6
        assert "before any quote, addition or multiplier, that is $8.00M to $72.0M" in text_of(answer)

    def test_a_quote_is_placed_among_the_projects_and_leaves_the_band_alone(self, flat_rate):
        scenario = {"quoted_capital_usd": 50e6 * 797.9 / 541.7, "quote_year": 2023, "added_capital_usd": 9e6}
        answer = evidence(UNIT, scenario, methodologies=[flat_rate])
        assert [answer.results[0][name] for name in ("capital_usd", "quote_usd")] == pytest.approx([40e6, 50e6])
        text = text_of(answer)
        assert "that is $8.00M to $72.0M" in text
        assert "quote, $50.0M in 2016 dollars, is higher per kW than 6 of these 10 projects. It is 1.25 times" in text
        assert "60 % reported a lower multiple" in text

    def test_a_plugin_keeps_its_own_meaning_of_a_site_key(self, flat_rate):
        flat_rate.input("added_capital_usd", "Site works", unit="$", low=0, high=1e9, default=0, source="page 2")

        @flat_rate.equation(unit="$", source="page 2", category="construction")
        def site_usd(added_capital_usd: float) -> float:
            """Site works."""
            return added_capital_usd

        assert evidence(UNIT, {"added_capital_usd": 2e6}, methodologies=[flat_rate]).results[0]["capital_usd"] == 42e6

    def test_an_input_that_the_projects_did_not_have_is_named(self, flat_rate):
        flat_rate.input("extra_usd_per_kw", "Extra rate", unit="$/kW", low=0, high=500, default=0, source="page 2")

        @flat_rate.equation(unit="$", source="page 2", category="construction")
        def extra_usd(extra_usd_per_kw: float, capacity_mw: float) -> float:
            """Extra."""
            return extra_usd_per_kw * capacity_mw * 1000

        text = text_of(evidence(UNIT, {"extra_usd_per_kw": 100}, methodologies=[flat_rate]))
        assert "that is $16.0M to $144M" in text
        assert "(Extra rate): at the defaults the range is $8.00M to $72.0M" in text
        assert "at the defaults" not in text_of(evidence(UNIT, {"extra_usd_per_kw": 0}, methodologies=[flat_rate]))

    def test_a_retrofit_factor_is_said_to_count_difficulty_twice(self, flat_rate):
        text = text_of(evidence(UNIT, {"retrofit_factor": 1.5}, methodologies=[flat_rate]))
        assert "that is $12.0M to $108M" in text
        assert "at a factor of 1 it is $8.00M to $72.0M" in text

    @pytest.mark.parametrize(
        ("scenario", "growth"),
        [
            ({}, 1),
            ({"dollar_year": 2023}, 797.9 / 541.7),
            ({"dollar_year": 2023, "cost_index": "gdp_deflator"}, 122.390 / 98.241),
            ({"dollar_year": 2025}, 852.6 / 541.7),
            ({"dollar_year": 2030, "cost_index_value": 1000}, 1000 / 541.7),
            ({"dollar_year": 2030, "cost_index_value": 150, "base_cost_index_value": 100}, 1.5),
        ],
    )
    def test_projects_are_in_the_dollars_and_by_the_index_of_the_case(self, flat_rate, scenario, growth):
        project = evidence(UNIT, scenario, methodologies=[flat_rate]).projects[0]
        assert (project["plant"], project["cost_usd"]) == ("Plant 1", 8_000_000)
        assert project["usd_per_kw"] == pytest.approx(20 * growth, rel=1e-4)

    def test_the_score_tries_the_earlier_band_on_the_later_plants(self, flat_rate):
        recent, all_years = score([noxcost.Registry(flat_rate).model("flat_rate")]).scores
        assert (recent.band.plants, all_years.band.plants) == (10, 20)
        assert recent.spread == pytest.approx(9)
        assert recent.typical_miss == pytest.approx(1.6)  # the fifth of 1, 1.2, 1.25, 1.4, 1.6, 1.67 ...
        assert recent.backtest.earlier[:3] == pytest.approx((0.15, 0.55, 0.95))
        assert recent.backtest[1:] == pytest.approx((0.4, 0, 0.6))

    def test_a_method_that_refuses_the_projects_has_no_band_and_no_score(self, flat_rate):
        @flat_rate.rule(severity="error", kind="scope", source="page 1", message="Not for lignite.")
        def burns_lignite(fuel: str) -> bool:
            return fuel == "lignite"

        [result] = evidence(UNIT, methodologies=[flat_rate]).results
        assert result["band"] is None
        assert result["reason"].endswith("can cost 0 of the plants since 2010, and a band takes 10. Not for lignite.")
        scores = score([noxcost.Registry(flat_rate).model("flat_rate")])
        assert (scores.scores, scores.unscored[0][1]) == ([], "It can cost none of the projects. Not for lignite.")


def test_the_nearest_are_recent_if_of_like_size_and_one_to_a_plant():
    def built(plant, year, mw):
        return Built(tables.Project(plant, "", "", "", "scr", "coal", "wall", year, mw, 0, 1), 1, False)

    record = [built(1, 2003, 400), built(2, 2015, 590), built(2, 2015, 450), built(3, 2018, 900), built(4, 2001, 200)]
    assert [each.project.capacity_mw for each in nearest(record, 400)] == [450, 400, 200, 900]


def test_the_curve_is_of_like_units_and_stops_where_the_method_does(flat_rate):
    unit = UNIT | {"capacity_factor_pct": None, "annual_generation_mwh": 3e6}  # too much for 100 MW
    assert recosting.usd_per_kw_at(100, noxcost.estimate(flat_rate, unit, {"retrofit_factor": 1.2})) == 120
    assert recosting.usd_per_kw_at(40, noxcost.estimate("ipm_sncr_2017", unit)) is None


def test_own_figures_has_no_estimate_to_put_a_band_on():
    scenario = {"quoted_capital_usd": 5e6, "removal_pct": 20, "life_years": 10}
    answer = evidence(UNIT, scenario, methodologies=["own_figures"])
    assert [answer.results[0][name] for name in ("capital_usd", "quote_usd", "band")] == [None, 5e6, None]
    assert "no estimate of its own" in text_of(answer)


def test_another_technology_is_told_why_it_has_nothing():
    method = Methodology(id="reburn", technology="reburning", dollar_year=2016, document="Notes")

    @method.equation(unit="$", source="page 1", category="whole_plant")
    def plant_usd(capacity_mw: float) -> float:
        """Plant."""
        return 1000 * capacity_mw

    answer = evidence(UNIT, {"removal_pct": 50, "life_years": 20}, methodologies=[method])
    assert (answer.projects, answer.achieved) == ([], [])
    assert "SCR and SNCR only" in answer.results[0]["reason"]


@pytest.mark.parametrize(
    ("case", "settings", "reason"),
    [
        (GAS, [], "oil and gas boilers: 9 plants, and none after 2005"),
        (INDUSTRIAL, [], "industrial boilers"),
        (COAL, ["--set", "project=new"], "new boiler"),
        (COAL, ["--set", "capacity_mw=199", "--set", "capacity_factor_pct=50"], "under 200 MW"),
    ],
)
def test_where_the_record_gives_no_band_it_says_why(case, settings, reason):
    answer = cli_json("evidence", case, "-m", "ccm_scr", *settings)
    assert answer["results"][0]["band"] is None
    assert reason in answer["results"][0]["reason"]
    assert answer["projects"]


def test_the_812_mw_unit_among_projects_as_eia_lists_them():
    answer = cli_json("evidence", COAL)
    compared = {each["methodology"]: each["summary"]["capital_usd"] for each in cli_json("compare", COAL)["results"]}
    assert {each["methodology"]: each["capital_usd"] for each in answer["results"]} == compared
    # Form EIA-860 for 2023, Emissions Control Equipment, row 1683; CEPCI 576.1 in 2014 and 607.5 in 2019.
    [conemaugh] = [each for each in answer["projects"] if each["plant"] == "Conemaugh"]
    fields = ("unit", "state", "technology", "year", "capacity_mw", "cost_usd")
    assert [conemaugh[name] for name in fields] == ["1", "PA", "scr", 2014, 975.5, 212_137_000]
    assert conemaugh["usd_per_kw"] == pytest.approx(212_137 / 975.5 * 607.5 / 576.1)


@pytest.mark.parametrize(
    ("changes", "technology", "counts"),
    [
        ({}, "scr", (198, 18)),
        ({}, "sncr", (22, 0)),
        ({"boiler_type": "fluidized_bed"}, "sncr", (14, 1)),
        ({"fuel": "natural_gas"}, "scr", (25, 19)),
        ({"fuel": "residual_oil"}, "scr", (0, 0)),
    ],
)
def test_like_boilers_at_or_below_the_target_in_2024(changes, technology, counts):
    answer = evidence(UNIT | changes, {"nox_out_lb_per_mmbtu": 0.05}, methodologies=[f"ccm_{technology}"])
    [target] = answer.achieved
    assert (target["target_lb_per_mmbtu"], target["units"], target["at_or_below"]) == (0.05, *counts)
    assert ("holds no oil boilers with SCR" in text_of(answer)) == (counts[0] == 0)


def test_the_page_speaks_in_names_and_fits_a_terminal():
    page = cli("evidence", COAL, "--set", "ccm_sncr.nsr=0.9").stdout
    assert re.search(r"This unit: EPA Control +2019 +812 +236,129,614 +290.8\nCost Manual, SCR", page)
    assert "WY, sub-bituminous" in page
    assert "later projects ran higher" in flat(page)
    assert "_" not in page
    assert max(map(len, page.splitlines())) <= 80


@pytest.mark.parametrize("extension", ["html", "docx", "svg", "png", "xlsx", "md", "toml"])
@pytest.mark.filterwarnings("error:constrained_layout")
def test_every_format(extension, tmp_path):
    path = tmp_path / f"evidence.{extension}"
    done = cli("evidence", COAL, "-m", "ccm_sncr", "-o", path)
    assert (done.exit_code, path.stat().st_size > 1000) == (0, True)
    assert "warning: " in done.stderr


def test_csv_holds_all_three_lists():
    rows = csv.DictReader(io.StringIO(cli("evidence", COAL, "-m", "ccm_scr", "--format", "csv").stdout))
    assert [row["kind"] for row in rows] == ["result", *["project"] * 10, "achieved", *["best"] * 5]


def test_a_saved_run_keeps_its_method_and_its_dollars(tmp_path):
    saved = tmp_path / "run.json"
    cli("run", GAS, "-m", "epri_gasoil_scr", "-o", saved)
    [result] = cli_json("evidence", saved)["results"]
    assert (result["methodology"], result["dollar_year"]) == ("epri_gasoil_scr", 2002)


@pytest.mark.parametrize("options", [[], ["--all"], ["-m", "cmdb_utility_scr"]])
def test_a_saved_comparison_has_the_methods_that_compare_reruns(tmp_path, options):
    saved = tmp_path / "comparison.json"
    cli("compare", GAS, *options, "-o", saved)
    compared, placed = (
        [r["methodology"] for r in cli_json(name, saved)["results"]] for name in ("compare", "evidence")
    )
    assert placed == compared
    assert ("cmdb_utility_scr" in placed) == bool(options)


def test_score_accounts_for_every_installed_method():
    answer = cli_json("evidence", "--score")
    assert {each["methodology"] for each in answer["scores"] + answer["not_scored"]} == set(noxcost.methodologies())
    assert {each["methodology"] for each in answer["scores"] if each["later_held"]} >= set(COAL_METHODS)
    assert {each["methodology"] for each in cli_json("evidence", "--score", "-m", "ccm_scr")["scores"]} == {"ccm_scr"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([], "Give a case"), ([COAL, "--score"], "drop the case"), ([GAS, "-m", "ipm_sncr_2010"], "does not apply")],
)
def test_mistakes_are_named(arguments, message):
    done = cli("evidence", *arguments)
    assert done.exit_code != 0
    assert message in done.stderr


def test_a_quote_s_multiple_does_not_follow_the_retrofit_factor():
    plain_usd = noxcost.estimate("ccm_scr", UNIT).capital_usd
    answer = evidence(UNIT, {"quoted_capital_usd": 1.25 * plain_usd, "retrofit_factor": 1.5}, methodologies=["ccm_scr"])
    assert "1.25 times the estimate by EPA Control Cost Manual, SCR, at a retrofit factor of 1;" in text_of(answer)
