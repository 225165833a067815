"""The docs' examples run, in order, as a reader would run them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest

from noxcost import toolkit
from noxcost._standard.keys import SHARED_INPUTS
from support import BUILT_IN, ON_REQUEST, ROOT, cli

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python|toml)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def run_command(command, expected, site):
    program, *arguments = shlex.split(command, comments=True)
    assert program in ("noxcost", "pip", "pytest")
    if program == "pip":  # a real install, but into a folder of this test's and with no network
        arguments += ["--target", str(site), "--upgrade", "--no-index", "--no-build-isolation"]
    variables = os.environ | {"PYTHONPATH": str(site), "COLUMNS": "80", "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(
        [sys.executable, "-m", program, *arguments], capture_output=True, env=variables, encoding="utf-8"
    )
    # An example that fails on purpose shows its error, or says `# exits with N`.
    stated = re.search(r"# exits with (\d)", command)
    exit_code = int(stated[1]) if stated else 2 if re.search("(?m)^error: ", expected) else 0
    assert done.returncode == exit_code, f"{command}\n{done.stdout}{done.stderr}"
    pattern = "".join("(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in expected.splitlines())
    shown = (done.stdout, done.stderr, done.stdout + done.stderr)
    assert not expected or any(re.fullmatch(pattern, text) for text in shown), f"{command}\n{shown[2]}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for language, text in blocks(page):
        if named := re.match(r"# (\S+\.(py|toml))\n", text):
            (tmp_path / named[1]).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif language == "toml":
            tomllib.loads(text)
        else:
            for step in re.split(r"(?m)^\$ ", text.replace("\\\n", " "))[1:]:
                command, _, expected = step.partition("\n")
                run_command(command, expected.strip("\n"), tmp_path / "site")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```$", "", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"(?<!\\)\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize("methodology", (*BUILT_IN, *ON_REQUEST, "own_figures", "factored"))
def test_each_methodology_page_is_current(methodology):
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    current = cli("show", methodology, "--format", "markdown").stdout
    assert page.read_text(encoding="utf-8") == current, f"run: noxcost show {methodology} -o {page}"


def test_every_shared_key_and_toolkit_name_is_documented():
    docs = ROOT / "docs" / "reference"
    for page, names in (("case-file.md", SHARED_INPUTS), ("plugins.md", toolkit.__all__)):
        text = (docs / page).read_text(encoding="utf-8")
        assert [name for name in names if not re.search(rf"`{name}\b", text)] == []


def test_the_scaffold_is_short_and_passes_its_checks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("plugin", "new", "acme_sncr")
    method = tmp_path / "acme_sncr" / "src" / "acme_sncr" / "__init__.py"
    assert len(method.read_text(encoding="utf-8").splitlines()) < 60
    assert cli("--plugin", method, "verify", "acme_sncr").exit_code == 0
