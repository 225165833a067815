"""Input as people type it."""

import tomllib

import attrs
import pytest

import noxcost
import noxcost.toolkit
from noxcost._standard.keys import SHARED_INPUTS
from support import COAL, GAS, ROOT, cli, cli_json

TEXT = COAL.read_text(encoding="utf-8").replace("812 MW sub", "Caf\xe9 sub")


def run(tmp_path, content, *more):
    path = tmp_path / "unit1.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli("run", path, "-m", "ccm_scr", *more)


def refusal(tmp_path, content, *more):
    result = run(tmp_path, content, *more)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\ncapacity_mw =", "\n\xa0Capacity_MW\xa0=").replace("[unit]", "[Unit]").replace(".scr", ".SCR"),
        TEXT.replace('"subbituminous"', '" PRB "').replace('"wall"', '"Wall-Fired"'),
        TEXT.replace('"subbituminous"', '"Sub-Bituminous"'),
        TEXT.replace("9677.7", '"9,677.7"').replace("4_224_041", '"4 224 041"').replace("811.9", '"811.9 MW"'),
        TEXT.replace("9677.7", '"9.677,7"').replace("0.184", '"0,184"'),
        TEXT.replace("7.862", '"7.862 %"').replace("0.066", '"$0.066"').replace("2019", "2019.0"),
    ],
    ids=lambda _: "",
)
def test_a_file_as_really_saved_gives_the_clean_result(tmp_path, content):
    result = run(tmp_path, content)
    assert "Caf\xe9 sub-bituminous" in result.stdout
    assert "236,129,614" in result.stdout
    assert result.stdout == run(tmp_path, TEXT).stdout


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("capacity_mw", "capacity_mv", "Did you mean capacity_mw?"),
        ("heat_rate_btu_per_kwh", "heat_rate", "Did you mean heat_rate_btu_per_kwh?"),
        ("nox_lb_per_mmbtu = 0.184", "", "nox_lb_per_mmbtu is missing"),
        ("= 811.9", "=", "capacity_mw has no value"),
        ("= 811.9", '= ""', "capacity_mw has no value"),
        ("= 811.9", "= nan", "capacity_mw = nan is not a finite number"),
        ("= 811.9", "= true", "capacity_mw = True is not a finite number"),
        ("= 811.9", "= [1]", "capacity_mw = [1] is not a finite number"),
        ("= 811.9", "= 1" + "0" * 400, "is not a finite number"),
        ("= 811.9", '= "811.9%"', 'is in "%", but must be in MW'),
        ("9677.7", "9.68", "If that is MMBtu/MWh, write 9680."),
        ("9677.7", "9,677.7", 'heat_rate_btu_per_kwh = "9,677.7"'),
        ("removal_pct = 15", "removal_pct = 0.25", "[scenario.sncr] removal_pct = 0.25 is outside"),
        ("7.862", "0.07862", "If that is a fraction, write 7.862."),
        ("0.066", "66", "If that is $/MWh, write 0.066."),
        ("= 0.05", "= 0.2", "nox_out_lb_per_mmbtu = 0.2 is not below nox_lb_per_mmbtu"),
        ("4_224_041", "8_000_000", "annual_generation_mwh = 8,000,000 is more than 811.9 MW"),
        ("2019", "2027", "dollar_year = 2027 has no cepci value"),
        ("2019", "2019.5", "not a whole number"),
        ("dollar_year = 2019", "cost_index_value = 800", "without dollar_year"),
        ('"subbituminous"', '"lignit"', "Did you mean lignite?"),
        ('"subbituminous"', '"coal_blend"', "add up to 100"),
        ('"subbituminous"', "\u201clignite\u201d", "straight quotes"),
        ("elevation_ft = 581", "elevation_ft = 581\nElevation_FT = 5", "given twice"),
        ("elevation_ft = 581", "elevation_ft = 581\nelevation_ft = 5", "given twice"),
        ("elevation_ft", "life_years", "Move it under [scenario]"),
        ("dollar_year", "elevation_ft", "Move it under [unit]"),
        ("elevation_ft = 581", "heat_input_mmbtu_per_hr = 7000", "disagree by more than 0.5 %"),
        ("[scenario.ccm_sncr]", "[scenario.ccm_snrc]", "Did you mean ccm_sncr?"),
        ("[scenario.scr]", "[scr]", "Write [scenario.scr]"),
        ("[scenario]", "[senario]", "Did you mean scenario?"),
        ("[unit]", "[[unit]]", "must be one table"),
        ("[unit]", "format = 2\n[unit]", "Upgrade noxcost"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_named_with_its_file_and_fix(tmp_path, old, new, said):
    message = refusal(tmp_path, TEXT.replace(old, new))
    assert said in message
    assert "unit1.toml: " in message


def test_all_faults_are_reported_at_once(tmp_path):
    text = TEXT.replace("sulfur_pct", "sulphur_pct").replace("9677.7", "9.68").replace("= 0.05", "= 0.5")
    message = refusal(tmp_path, text.replace("2019", "2030").replace('fuel = "subbituminous"', ""))
    assert len(message.splitlines()) == 5
    for field in ("sulphur_pct", "heat_rate_btu_per_kwh", "nox_out_lb_per_mmbtu", "dollar_year", "fuel is missing"):
        assert field in message


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (TEXT + "#" * 1_000_000, "over 1 MB"),
        ("a = " + "[" * 100_000, "nested"),
        ("a = " + "{b = " * 100_000, "nested"),
        ("a" + ".a" * 200_000 + " = 1", "nested"),
        (bytes(range(256)) * 3, "not text"),
        ("", "is empty"),
    ],
    ids=range(6),
)
def test_what_is_no_case_is_refused(tmp_path, content, said):
    assert said in refusal(tmp_path, content)


def test_a_missing_file_and_a_folder(tmp_path):
    assert "absent.toml: there is no such file" in cli("compare", tmp_path / "absent.toml").stderr
    assert "that is a folder" in cli("compare", tmp_path).stderr


def used(case, methodology, key, *settings):
    options = [part for setting in settings for part in ("--set", setting)]
    return cli_json("run", case, "-m", methodology, *options)["inputs"][key]["value"]


def test_later_layers_win_and_replace_alternatives():
    assert used(COAL, "ccm_sncr", "nsr") == 1.22
    assert used(COAL, "ccm_sncr", "nsr", "nsr=0.9") == 0.9
    assert used(COAL, "ccm_sncr", "nsr", "ccm_sncr.nsr=1", "sncr.nsr=0.9") == 1
    assert used(COAL, "ccm_sncr", "nsr", "scr.nsr=0.9") == 1.22
    assert used(COAL, "ccm_scr", "nox_out_lb_per_mmbtu", "removal_pct=50") == pytest.approx(0.092)
    assert used(COAL, "ccm_scr", "capacity_mw", "heat_input_mmbtu_per_hr=9677.7") == pytest.approx(1000)


def test_nsr_replaces_the_target_only_where_they_are_alternatives(tmp_path):
    case = tmp_path / "gas.toml"
    case.write_text(GAS.read_text(encoding="utf-8") + "[scenario.sncr]\nremoval_pct = 22\n", encoding="utf-8")
    assert used(case, "ccm_sncr", "removal_pct", "sncr.nsr=1") == 22
    assert used(case, "epri_sncr_trim", "removal_pct", "sncr.nsr=1") == pytest.approx(59.6 - 72.428 / 2.718281828)


@pytest.mark.parametrize("setting", ["removal_pct", "=5", "foo.nsr=1", "scr.capacity_mw=5", "nsrr=1", "life_years=x"])
def test_a_bad_setting(tmp_path, setting):
    assert "--set" in refusal(tmp_path, TEXT, "--set", setting)


def test_a_setting_may_supply_what_the_file_lacks(tmp_path):
    assert run(tmp_path, TEXT.replace("capacity_mw = 811.9", ""), "--set", "capacity_mw=811.9").exit_code == 0


def test_the_records_have_a_field_for_each_shared_key():
    in_extra = {"use_common_basis", noxcost.toolkit.BEFORE_CHANGE, *noxcost.toolkit.QUOTED_LINES.values()}
    for record, table, more in ((noxcost.UnitRecord, "unit", "name"), (noxcost.ScenarioRecord, "scenario", "extra")):
        keys = {name for name, key in SHARED_INPUTS.items() if key.table == table}
        assert set(attrs.fields_dict(record)) == keys - in_extra | {more, "extra"}


@pytest.mark.parametrize("extension", ["toml", "json"])
@pytest.mark.parametrize(
    "command",
    [
        ("run", COAL, "-m", "ipm_sncr_2010", "--set", "removal_pct=20"),
        ("run", GAS, "-m", "ccm_scr", "--set", "capacity_mw=20", "--allow-out-of-range"),
        ("compare", GAS, "--set", "sncr.nsr=0.9"),
        ("compare", COAL, "--as-published"),
    ],
)
def test_a_saved_result_reruns_with_the_same_figures(tmp_path, command, extension):
    def summaries(data):
        return [result["summary"] for result in data.get("results", [data])]

    saved = tmp_path / f"saved.{extension}"
    assert cli(*command, "-o", saved).exit_code == 0
    assert summaries(cli_json(command[0], saved)) == summaries(cli_json(*command))


def test_a_result_saved_in_format_1_still_reruns():
    saved = ROOT / "tests" / "core" / "format_1_result.toml"
    stored = tomllib.loads(saved.read_text(encoding="utf-8"))
    assert cli_json("run", saved)["summary"] == pytest.approx(stored["summary"])
