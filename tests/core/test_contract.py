"""The protocols, problems as data, pickles and threads."""

import collections
import errno
import json
import pickle
import subprocess
import sys
import types

import click
import pandas as pd
import pytest

import noxcost
import noxcost_tools
from noxcost import toolkit
from support import COAL, ROOT, UNIT, cli, with_value


def foreign_result(**changes):
    figures = dict.fromkeys(toolkit.SUMMARY, 1234.0)
    value = noxcost.Value(5.5, "%", "i", "Interest", "Acme's letter", "printed", "default", None)
    parts = {"values": {}, "inputs": {"interest": value}, "findings": [noxcost.Finding("warning", "old", "Dated.")]}
    return types.SimpleNamespace(methodology="acme", dollar_year=2020, **figures | parts | changes)


def test_a_foreign_result_is_shown_and_saved(tmp_path):
    result = foreign_result()
    assert isinstance(result, noxcost.protocols.CostResult)
    output = toolkit.output_of(result)
    assert all(text in toolkit.html(output.page()) for text in ("1,234", "Dated.", "Acme&#x27;s letter"))
    assert json.loads(json.dumps(output.data()))["summary"]["capital_usd"] == output.rows()[0]["capital_usd"] == 1234
    noxcost_tools.write_report(result, tmp_path / "report.html")
    assert "1,234" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_foreign_result_gets_a_clear_error_where_it_will_not_do(tmp_path):
    with pytest.raises(noxcost.InputError, match="needs equations"):
        noxcost_tools.write_workbook(foreign_result(), tmp_path / "a.xlsx")
    lacking = foreign_result()
    del lacking.capital_usd
    with pytest.raises(noxcost.InputError, match="lacks capital_usd"):
        toolkit.output_of(lacking)


@pytest.mark.parametrize(
    ("unit", "scenario", "table", "key"),
    [
        ({"capacity_mw": -1}, {}, "unit", "capacity_mw"),
        ({"fuel": None}, {}, "unit", "fuel"),
        ({"capacity_mw": 10}, {}, "unit", "capacity_mw"),
        ({}, {"scr": {"removal_pct": "lots"}}, "scenario.scr", "removal_pct"),
        ({}, {"scr": {"nox_out_lb_per_mmbtu": 0.9}}, "scenario.scr", "nox_out_lb_per_mmbtu"),
        ({}, {"dollar_year": 2040}, "scenario", "dollar_year"),
        ({}, {"removel": 1}, "scenario", "removel"),
    ],
)
def test_a_problem_has_its_table_and_key(unit, scenario, table, key):
    with pytest.raises(noxcost.InputError) as raised:
        noxcost.estimate("ccm_scr", UNIT | unit, scenario)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        [problem] = error.problems
        assert (problem.table, problem.key) == (table, key)
        assert isinstance(problem, str) and problem.endswith(problem.message)


def test_naming_a_file_keeps_the_data_and_names_it_once(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(COAL.read_text(encoding="utf-8").replace("581", '"high"'), encoding="utf-8")
    with pytest.raises(noxcost.InputError) as raised, toolkit.naming(path):
        noxcost.load_case(path)
    [problem] = raised.value.problems
    assert (problem.table, problem.key, problem) == ("unit", "elevation_ft", f"{path}: [unit] {problem.message}")


def test_scenario_keys_on_a_unit_object_are_named():
    row = collections.namedtuple("Row", [*UNIT, "removal_pct", "life_years", "nsr"])(
        *UNIT.values(), 40, 10, float("nan")
    )
    with pytest.warns(UserWarning, match="carries removal_pct, life_years, which"):
        result = noxcost.estimate("ccm_scr", row)
    assert [each.severity for each in result.findings if "removal_pct, life_years" in each.message] == ["warning"]
    same = noxcost.estimate("ccm_scr", row, {"removal_pct": 40, "life_years": 10})
    assert "misplaced_input" not in [each.code for each in same.findings]


def test_a_scoped_column_that_itertuples_renames_is_not_dropped_silently():
    given, blank = pd.DataFrame([UNIT | {"scr.removal_pct": 40}, UNIT]).itertuples(index=False)
    with pytest.warns(UserWarning, match=f"carries _{len(UNIT)}, which is not used"):
        assert noxcost.estimate("ccm_scr", given).findings[0].code == "misplaced_input"
    assert "misplaced_input" not in [each.code for each in noxcost.estimate("ccm_scr", blank).findings]


def test_a_pickle_keeps_its_figures_without_its_methodology():
    result = noxcost.estimate(with_value(lambda capacity_mw: 1e4 * capacity_mw), UNIT)
    loaded = pickle.loads(pickle.dumps(result))
    assert loaded.capital_usd == 4e6
    assert pickle.loads(pickle.dumps(loaded)).to_dict() == result.to_dict()
    assert "4,000,000" in loaded._repr_html_()
    assert "The equations behind these figures are not shown" in loaded._repr_html_()
    with pytest.raises(noxcost.InputError, match="keeps its figures, but not the equations of probe"):
        _ = loaded.model


def test_a_pickle_keeps_its_figures_when_the_plugin_changes():
    result = noxcost.estimate(with_value(lambda: 5e6), UNIT)
    state = result.__getstate__() | {"methodology": "ccm_sncr"}  # as if an earlier ccm_sncr had given this
    loaded = object.__new__(noxcost.ResultRecord)
    vars(loaded).update(state)
    assert loaded.capital_usd == loaded.values["capital_usd"].value == 5e6
    with pytest.raises(noxcost.InputError, match="no installed plugin gives the same"):
        loaded.way("capital_usd")


def test_a_pickled_comparison_keeps_its_figures_too():
    comparison = noxcost.compare(UNIT, methodologies=[with_value(lambda: 5e6), "ccm_sncr", "ccm_scr"])
    assert pickle.loads(pickle.dumps(comparison)).to_dict() == comparison.to_dict()


def test_an_unpickled_result_has_its_working_where_the_methodology_agrees():
    comparison = noxcost.compare(UNIT)
    loaded = pickle.loads(pickle.dumps(comparison))
    assert loaded._repr_html_() == comparison._repr_html_()


def test_pickles_of_version_0_1_load():
    code = (
        "import pickle, sys; old = pickle.load(open(sys.argv[1], 'rb'));"
        "print(round(old['result'].capital_usd), len(old['comparison'].results), old['difference'].a.methodology,"
        " old['case'].unit.to_dict()['elevation_ft'], old['case'].unit.retirement_year, old['error'].problems[0][:11])"
    )
    done = subprocess.run([sys.executable, "-c", code, ROOT / "tests/core/version_0_1.pickle"], capture_output=True)
    assert done.stdout.split() == b"236129614 4 ipm_sncr_2010 581.0 None [unit] fuel".split(), done.stderr


def test_first_calls_from_several_threads_leave_stdout_alone():
    code = f"""
import sys, threading, noxcost
sys.setswitchinterval(1e-5)
start = threading.Barrier(6)
def cost():
    start.wait()
    sys.stdout.write(noxcost.estimate("ccm_scr", {UNIT!r}).methodology + " ")
threads = [threading.Thread(target=cost) for _ in range(6)]
[each.start() for each in threads], [each.join() for each in threads]
print("done")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["ccm_scr"] * 6 + ["done"], "")


def test_a_pipe_closed_on_windows_ends_quietly(monkeypatch):
    def closed(*args, **options):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(click, "echo", closed)
    assert cli("list").exit_code == 1


def test_a_missing_package_is_told_from_a_broken_one(tmp_path, monkeypatch):
    with pytest.raises(noxcost.InputError) as raised:
        toolkit.require("no_such_package", extra="fleet")
    assert "needs the package" in str(raised.value) and sys.executable in str(raised.value)
    (tmp_path / "broken_package.py").write_text("raise ImportError('DLL load failed')", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(noxcost.InputError, match=r"is installed, but does not load \(DLL load failed\)"):
        toolkit.require("broken_package", extra="fleet")


def test_an_unpickled_comparison_is_shown_without_its_methodology():
    comparison = noxcost.compare(UNIT, methodologies=["ccm_scr", with_value(lambda: 1_234_567)])
    loaded = pickle.loads(pickle.dumps(comparison))
    assert "1,234,567" in loaded._repr_html_()
    assert [row["methodology"] for row in toolkit.output_of(loaded).rows()] == ["ccm_scr", "probe"]


def test_a_unit_object_that_carries_a_scope_s_table_warns():
    with pytest.warns(UserWarning, match="The unit carries scr, which is not used"):
        noxcost.estimate("ccm_scr", types.SimpleNamespace(**UNIT, scr={"removal_pct": 50}))


@pytest.mark.parametrize("function", [toolkit.categories, toolkit.omissions])
def test_what_needs_cost_categories_refuses_a_foreign_result(function):
    with pytest.raises(noxcost.InputError, match="has no cost categories"):
        function([types.SimpleNamespace(methodology="other")])
