import csv
import io
import json
import re
import subprocess
import sys
import zipfile

import pytest

import noxcost
from noxcost_tools import reconcile
from support import COAL, GAS, ROOT, UNIT, cli, cli_json, flat

A, B = (ROOT / "docs" / "examples" / name for name in ("application.toml", "review.toml"))


@pytest.fixture(scope="module")
def expected():
    return cli_json("reconcile", A, B, "-m", "ccm_scr")


def saved(path, case, *options):
    assert cli("run", case, *options, "-o", path).exit_code == 0
    return path


def test_the_ends_are_what_run_gives(expected):
    ends = [cli_json("run", case, "-m", "ccm_scr")["summary"]["cost_usd_per_ton"] for case in (A, B)]
    assert [expected["start"], expected["end"]] == ends
    [step] = [step for step in expected["steps"] if step["input"] == "retrofit_factor"]
    assert (step["a"], step["b"], step["given_in_a"], step["given_in_b"]) == (1.3, 1, ["retrofit_factor"], [])


@pytest.mark.parametrize("kind", ["json", "toml", "xlsx"])
def test_a_saved_file_is_its_case_and_names_its_method(kind, expected, tmp_path):
    found = cli_json("reconcile", saved(tmp_path / f"a.{kind}", A, "-m", "ccm_scr"), B)
    assert (found["steps"], found["warnings"]) == (expected["steps"], [])


def test_two_saved_results_keep_their_methods_unless_one_is_named(tmp_path):
    a, b = (saved(tmp_path / f"{method}.json", COAL, "-m", method) for method in ("ipm_sncr_2017", "ccm_sncr"))
    [step] = cli_json("reconcile", a, b)["steps"]
    assert (step["input"], step["a"], step["b"]) == ("methodology", "ipm_sncr_2017", "ccm_sncr")
    assert (
        "warning: A was saved by another method" in cli("reconcile", a, b, "-m", "ccm_sncr", "--format", "csv").stderr
    )


def test_a_saved_figure_that_its_inputs_no_longer_give_is_warned_of(tmp_path):
    path = saved(tmp_path / "a.json", A, "-m", "ccm_scr")
    document = json.loads(path.read_text(encoding="utf-8"))
    document["summary"]["cost_usd_per_ton"] = 11_000
    path.write_text(json.dumps(document), encoding="utf-8")
    assert "A was saved with a result of $11,000/ton" in flat(cli("reconcile", path, B).stdout)


def test_set_changes_both():
    steps = cli_json("reconcile", A, B, "-m", "ccm_scr", "--set", "life_years=25")["steps"]
    assert len(steps) == 5
    assert "life_years" not in [step["input"] for step in steps]


def test_results_and_paths_in_python(expected):
    case = noxcost.load_case(A)
    answer = reconcile(noxcost.estimate("ccm_scr", case.unit, case.scenario), str(B))
    assert answer.to_dict() == expected
    assert "Retrofit factor" in answer._repr_html_()


def test_the_rows_add_up(expected):
    rows = list(csv.DictReader(io.StringIO(cli("reconcile", A, B, "-m", "ccm_scr", "--format", "csv").stdout)))
    *parts, end = (float(row["cost_usd_per_ton"]) for row in rows if row["kind"] != "with")
    assert sum(parts) == pytest.approx(end) == expected["end"]


@pytest.mark.parametrize("kind", ["txt", "md", "html", "docx", "svg"])
def test_what_is_read_speaks_in_labels(kind, tmp_path):
    path = tmp_path / f"out.{kind}"
    assert cli("reconcile", COAL, GAS, "-m", "ccm_scr", "-m", "epri_gasoil_scr", "-o", path).exit_code == 0
    content = zipfile.ZipFile(path).read("word/document.xml") if kind == "docx" else path.read_bytes()
    text = flat(re.sub(r"(?s)<style.*?</style>|<[^>]*>", "", content.decode("utf-8")))
    body = text.rpartition("Appendix A")[0] or text
    assert "Inlet NOx rate" in body
    assert set(re.findall(r"[a-z]+_\w+", body)) <= {"coal_812mw", "gas_338mw"}


@pytest.mark.parametrize("kind", ["png", "toml", "xlsx", "html"])
@pytest.mark.parametrize("other", [A, B], ids=["same", "different"])
def test_the_other_formats(kind, other, tmp_path):
    options = ["-m", "ccm_scr", "--metric", "nox_removed_tons_per_yr", "-o", tmp_path / f"out.{kind}"]
    assert cli("reconcile", A, other, *options).exit_code == 0
    assert options[-1].stat().st_size


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((A, B), ["Name a methodology with -m"]),
        ((A, B, "-m", "ccm_scr,ccm_sncr,ccm_scr"), ["or two"]),
        ((A, B, "-m", "ccm_scrr"), ["Did you mean ccm_scr?"]),
        (("one.toml", "two.toml", "-m", "ccm_scr"), ["one.toml: there is no such", "two.toml: there is no such"]),
        ((GAS, A, "-m", "epri_gasoil_scr"), ["application.toml: epri_gasoil_scr does not apply"]),
    ],
)
def test_bad_input(arguments, said):
    result = cli("reconcile", *arguments)
    assert result.exit_code == 2
    assert all(words in result.stderr for words in said), result.stderr


def test_neither_case_is_overwritten(tmp_path):
    path = tmp_path / "b.toml"
    path.write_bytes(B.read_bytes())
    assert cli("reconcile", A, path, "-m", "ccm_scr", "-o", path).exit_code == 2
    assert path.read_bytes() == B.read_bytes()


def test_bad_arguments_in_python():
    with pytest.raises(noxcost.InputError, match="not a dict"):
        reconcile(UNIT, B, "ccm_scr")
    with pytest.raises(noxcost.InputError, match="Did you mean capital_usd"):
        reconcile(A, B, "ccm_scr", metric="capital")


def test_the_command_loads_without_numpy():
    code = "import sys, noxcost_tools._commands.reconcile.command; print({'numpy', 'matplotlib'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
