"""The comparison's form, figures and files, without a browser."""

import re
import tempfile
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

import noxcost
from support import COAL, GAS, INDUSTRIAL, ROOT, cli, cli_json
from tools.web.serving import FIGURE, answer, downloaded, draft_of, edited, members, opened, text_of, upload


def test_every_input_of_every_method_has_one_control(client):
    form = client.post("/form", json={"draft": draft_of()}).json["form"]
    names = re.findall(r' name="([^"]*)"', form)
    assert len(names) == len(set(names)) and "nox_before_change_tons_per_yr" not in names
    assert names[:6] == ["name", "source_type", "fuel", "capacity_mw", "nox_lb_per_mmbtu", "capacity_factor_pct"]
    for model in noxcost.methodologies().values():
        for key in model.inputs.keys() - {"nox_before_change_tons_per_yr"}:  # which only a study sets
            assert {key, f"{model.technology}.{key}", f"{model.id}.{key}"} & set(names), (model.id, key)


def test_a_key_from_a_file_has_a_control_wherever_it_stands(client):
    scenario = {"storage_days": 30, "scr": {"labor_usd_per_hr": 75}, "ccm_scr": {"interest_rate_pct": 7}}
    form = client.post("/form", json={"draft": draft_of(scenario)}).json["form"]
    for name, value in (("storage_days", 30), ("scr.labor_usd_per_hr", 75), ("ccm_scr.interest_rate_pct", 7)):
        assert re.search(f' name="{name}"[^>]* value="{value}"', form)


def test_the_figures_are_the_librarys(client):
    shown = {
        (method, name): text for method, name, text in FIGURE.findall(answer(client, opened(client, COAL))["html"])
    }
    for result in cli_json("compare", COAL)["results"]:
        for name in ("cost_usd_per_ton", "capital_usd", "annual_cost_usd_per_yr"):
            assert shown[result["methodology"], name] == f"{result['summary'][name]:,.0f}"


@pytest.mark.parametrize("path", [COAL, GAS], ids=lambda path: path.stem)
def test_every_figure_opens_and_so_does_all_that_it_is_made_from(client, path):
    draft = opened(client, path)
    waiting = {found[:2] for found in FIGURE.findall(answer(client, draft)["html"])}
    waiting = {each for each in waiting if "scr" in each[0]}  # the longest methods, and the increments
    done = set()
    while waiting:
        estimate, name = waiting.pop()
        done.add((estimate, name))
        markup = client.post("/explain", json={"draft": draft, "estimate": estimate, "figure": name}).json["html"]
        assert not re.search(r"<mi [^>]*></mi>", markup), (estimate, name)  # a term with no name
        waiting |= {found[:2] for found in FIGURE.findall(markup) if "scr" in found[0]} - done
    assert ("ccm_scr", "nox_lb_per_mmbtu") in done


def test_a_default_follows_the_fuel_and_names_its_source(client):
    coal, gas = (answer(client, draft_of(fuel=fuel))["hints"] for fuel in ("bituminous", "natural_gas"))
    assert coal["heat_rate_btu_per_kwh"] == [
        "10,000",
        "Default: 10,000 Btu/kWh (Cost Manual spreadsheets, Data Inputs).",
    ]
    assert gas["heat_rate_btu_per_kwh"][0] == "8,200"
    assert coal["heat_input_mmbtu_per_hr"][1] == "Works out at 4,000 MMBtu/hr."
    assert "20 yr for SNCR" in coal["life_years"][1] and "30 yr for SCR" in coal["life_years"][1]


def test_a_blank_unit_shows_its_defaults_beside_its_faults(client):
    sent = answer(client, {"units": [{}]})
    assert [fault["name"] for fault in sent["faults"]] == ["fuel", "capacity_mw", "nox_lb_per_mmbtu"]
    assert (sent["hints"]["capacity_factor_pct"][0], sent["hints"]["capacity_mw"][0]) == ("85", "")


def test_a_price_by_the_ton_in_the_box_for_gallons_is_sent_to_the_other_box(client):
    [fault] = answer(client, draft_of({"urea_usd_per_gal": "350"}))["faults"]
    assert fault["name"] == "urea_usd_per_gal"
    assert re.match("Urea price per gallon .* use urea price per ton ", fault["message"])


def test_faults_come_in_words_with_their_controls(client):
    sent = answer(client, draft_of({"scr": {"removal_pct": "x"}, "ccm_sncr": {"nsr": "99"}}, capacity_mw="400000"))
    faults = {fault["name"]: fault["message"] for fault in sent["faults"]}
    assert list(faults) == ["capacity_mw", "scr.removal_pct", "ccm_sncr.nsr"]
    assert faults["capacity_mw"].startswith("Rating at full load") and "write 400" in faults["capacity_mw"]
    assert not sent["html"] and "_" not in "".join(faults.values())


@pytest.mark.parametrize("path", [COAL, GAS, INDUSTRIAL], ids=lambda path: path.stem)
def test_the_costs_speak_no_keys_or_flags(client, path):
    assert not re.findall(r"\w+_\w+|--\w+", text_of(answer(client, opened(client, path))["html"]))


def test_a_unit_that_only_methods_on_request_cover_is_offered_them(client):
    draft = opened(client, ROOT / "docs" / "examples" / "gas_99mmbtu.toml")
    assert 'data-value="cmdb_industrial_scr"' in answer(client, draft)["html"]
    markup = answer(client, edited(client, draft, "add_method", "cmdb_industrial_scr"))["html"]
    assert 'data-estimate="cmdb_industrial_scr"' in markup


def test_a_credit_is_not_stacked(client):
    markup = answer(client, draft_of({"scr": {"added_annual_usd_per_yr": -5e6}}))["html"]
    assert markup.count('<rect class="net"') == 1 and 'width="-' not in markup


def test_views_drawn_at_once_leave_matplotlib_as_it_was(client):
    draft, before = opened(client, COAL), dict(matplotlib.rcParams)
    views = [
        {"name": "difference", "a": "ipm_sncr_2010", "b": "ipm_sncr_2017"},
        {"name": "sensitivity"},
        {"name": "built"},
    ]
    with ThreadPoolExecutor(3) as pool:
        pages = list(pool.map(lambda view: answer(client.application.test_client(), draft | {"view": view}), views))
    difference, tornado, built = (text_of(page["html"]) for page in pages)
    bridge = cli_json("diff", COAL, "ipm_sncr_2010", "ipm_sncr_2017", "--metric", "cost_usd_per_ton")["bridge"]
    assert f"{bridge['steps'][0]['delta']:+,.2f}" in difference
    assert "Swing" in tornado and "8 in 10 plants" in built
    assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize("extension", ["html", "docx", "xlsx"])
def test_a_download_is_the_commands_file(client, tmp_path, extension):
    path = ROOT / "docs" / "examples" / "coal_812mw_uncertain.toml"
    ours = downloaded(client, opened(client, path), tmp_path / f"page.{extension}")
    assert cli("compare", path, "-o", tmp_path / f"command.{extension}").exit_code == 0
    read = members if extension != "html" else lambda each: each.read_bytes()
    assert read(ours) == read(tmp_path / f"command.{extension}")


@pytest.mark.parametrize("extension", ["toml", "xlsx"])
def test_a_download_keeps_the_choice_of_methods_and_opens_again(client, tmp_path, extension):
    draft = draft_of(capacity_mw="1,200") | {
        "methods": {"ccm_sncr": False, "cmdb_utility_scr": True},
        "as_published": True,
    }
    path = downloaded(client, draft, tmp_path / f"case.{extension}")
    given = cli_json("compare", path)
    assert given["as_published"] and given["unit"]["capacity_mw"] == 1200
    assert {"ccm_sncr", "cmdb_utility_scr"} & {each["methodology"] for each in given["results"]} == {"cmdb_utility_scr"}
    assert FIGURE.findall(answer(client, opened(client, path))["html"]) == FIGURE.findall(answer(client, draft)["html"])


def test_a_saved_run_opens_with_its_own_figure(client, tmp_path):
    cli("run", GAS, "-m", "epri_gasoil_scr", "-o", tmp_path / "run.json")
    saved = cli_json("run", GAS, "-m", "epri_gasoil_scr")["summary"]["annual_cost_usd_per_yr"]
    assert f">{saved:,.0f}<" in answer(client, opened(client, tmp_path / "run.json"))["html"]


def test_a_faulty_case_is_not_downloaded(client):
    response = client.post("/download/docx", json={"draft": draft_of(capacity_mw="x")})
    assert response.status_code == 422 and "Rating at full load" in response.text


@pytest.mark.parametrize("name", ["../../outside.toml", "CON.toml", "a" * 300 + ".toml", "no ending", "Pe\xf1a.TOML"])
def test_an_uploads_name_is_no_path_and_nothing_stays_on_disk(client, tmp_path, monkeypatch, name):
    (tmp_path / "a" / "b").mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "a" / "b"))
    assert upload(client, name, COAL.read_text(encoding="utf-8").encode("utf-16")).status_code == 200
    refused = upload(client, name, b"[unit]\nfuel = 'peat'")
    assert refused.json["problems"][0]["message"].startswith(f'{name}: [unit] fuel = "peat"')
    assert [path.name for path in tmp_path.rglob("*")] == ["a", "b"]


@pytest.mark.parametrize("name", ["emissions.CSV", "report.html", "report.docx", "needs.xlsx"])
def test_a_table_or_a_report_is_sent_to_the_right_button(client, name):
    [problem] = upload(client, name, b"State,Facility Name\nWY,Ridge Station\n").json["problems"]
    assert problem["message"].endswith('choose "EPA plant".')


def test_entries_for_a_plugin_that_is_gone_say_the_way_out(client):
    [fault] = answer(client, draft_of({"acme_wash": {"towers": "3"}}))["faults"]
    assert '"acme_wash" need its plugin' in fault["message"] and "Start over" in fault["message"]


def test_coal_of_no_rank_says_so_in_its_field(client):
    form = client.post("/form", json={"draft": draft_of(fuel="coal")}).json["form"]
    assert '<option value="coal" selected>Coal of unknown rank<' in form


@pytest.mark.parametrize("name", ["x.xlsx", "x.docx", "x.json", "x.png"])
def test_a_file_that_is_no_case_is_named(client, name):
    response = upload(client, name, b"PK\x03\x04\x00\x81")
    assert response.status_code == 422 and response.json["problems"][0]["message"].startswith(f"{name}: ")
