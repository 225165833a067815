"""The docs' examples run, in order, as a reader would run them.

`python tests/test_docs.py [PAGE ...]` rewrites the outputs that the docs show, their charts and the methodology pages.
"""

import contextlib
import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import pytest

import noxcost
from noxcost import document, hookspecs, toolkit
from noxcost._standard.keys import SHARED_INPUTS
from support import ROOT, cli

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
METHODOLOGY_PAGES = [DOCS / "methodologies" / f"{name}.md" for name in noxcost.methodologies()]
BLOCK = re.compile(r"^```(console|python|toml)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<shown>(?:(?!\$ ).*\n)*)", re.MULTILINE)
ELISION = "..."
HOW_TO_REWRITE = "To rewrite it, run: python tests/test_docs.py"


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def run_command(command, shown, site):
    """What it prints: on stdout, on stderr and on both. A page may show any of the three."""
    program, *arguments = shlex.split(command.replace("\\\n", " "), comments=True)
    assert program in ("noxcost", "pip", "pytest")
    if program == "pip":  # a real install, but into a folder of this test's and with no network
        arguments += ["--target", str(site), "--upgrade", "--no-index", "--no-build-isolation"]
    path = os.pathsep.join(filter(None, (str(site), os.environ.get("PYTHONPATH"))))
    variables = os.environ | {"PYTHONPATH": path, "COLUMNS": "80", "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(
        [sys.executable, "-m", program, *arguments], capture_output=True, env=variables, encoding="utf-8"
    )
    # An example that fails on purpose shows its error, or says `# exits with N`.
    stated = re.search(r"# exits with (\d)", command)
    exit_code = int(stated[1]) if stated else 2 if re.search("(?m)^error: ", shown) else 0
    assert done.returncode == exit_code, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout, done.stderr, done.stdout + done.stderr


def is_shown(shown, printed):
    lines = shown.strip("\n").splitlines()
    pattern = "".join("(?:.*\n)*?" if line == ELISION else re.escape(line) + "\n" for line in lines)
    return not lines or any(re.fullmatch(pattern, text) for text in printed)


def outdated_outputs(page, folder):
    """Run a page in a folder. Yields each command whose output is not as shown, with what it printed."""
    shutil.copytree(DOCS / "examples", folder / "docs" / "examples")
    namespace, text = {"__name__": "__main__"}, text_of(page)
    with contextlib.chdir(folder):
        for block in BLOCK.finditer(text):
            language, content = block.groups()
            if named := re.match(r"# (\S+\.(py|toml))\n", content):
                Path(named[1]).write_text(content, encoding="utf-8")
            elif language == "python":
                exec(compile(content, page.name, "exec"), namespace)
            elif language == "toml":
                tomllib.loads(content)
            else:
                for step in COMMAND.finditer(text, *block.span(2)):
                    printed = run_command(step["command"], step["shown"], folder / "site")
                    if not is_shown(step["shown"], printed):
                        yield step, printed


def nearest_run(passage, lines, start):
    """The likeness (0 to 1), start and end of the run of lines that is most like a passage. Figures count for less."""

    def words(text):
        text = re.sub(r"([-=])\1+", r"\1", text)
        return [*text.split(), *re.sub(r"\d[\d,.]*", "0", text).split()]

    matcher, size = difflib.SequenceMatcher(b=words(passage), autojunk=False), len(passage.splitlines())
    best = (0.0, start, start)
    for first in range(start, len(lines)):
        for end in range(first + max(size - 3, 1), min(first + size + 3, len(lines)) + 1):
            matcher.set_seq1(words("\n".join(lines[first:end])))
            if lines[first] and lines[end - 1] and matcher.quick_ratio() > best[0] and matcher.ratio() > best[0]:
                best = (matcher.ratio(), first, end)
    return best


def refreshed(shown, printed):
    """What is printed, elided as it was shown. None if a passage that was shown has no like in it."""
    passages = [each for each in re.split(rf"(?m)^{re.escape(ELISION)}\n", shown) if each.strip()]
    candidates = []
    for lines in (text.splitlines() for text in printed if text):
        kept, place, least = [], 0, 1.0
        for passage in passages:
            likeness, first, end = nearest_run(passage, lines, place)
            kept += [ELISION] * (first > place) + lines[first:end]
            place, least = end, min(least, likeness)
        kept = lines if passages == [shown] else kept + [ELISION] * (place < len(lines))
        candidates.append((least, "".join(f"{line}\n" for line in kept)))
    likeness, text = max(candidates, key=lambda each: each[0], default=(0, ""))
    return text if likeness >= 0.4 else None


def methodology_text(page):
    return cli("show", page.stem, "--format", "markdown").stdout


def rewrite(page):
    """Bring a page, and the charts that its commands draw, up to date. Returns what must be mended by hand."""
    if page in METHODOLOGY_PAGES:
        page.write_text(methodology_text(page), encoding="utf-8", newline="\n")
        return []
    text, left = text_of(page), []
    with tempfile.TemporaryDirectory() as folder:
        for step, printed in reversed(list(outdated_outputs(page, Path(folder)))):
            if new := refreshed(step["shown"], printed):
                text = text[: step.start("shown")] + new + text[step.end("shown") :]
            else:
                left.append(f"{name_of(page)}: mend by hand the output of: {step['command']}")
        for chart in Path(folder).glob("*.png"):
            if f"images/{chart.name})" in text:
                shutil.copy(chart, DOCS / "images")
    page.write_text(text, encoding="utf-8", newline="\n")
    return left


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=name_of)
def test_examples(page, tmp_path):
    outdated = [f"$ {step['command']}\n{printed[2]}" for step, printed in outdated_outputs(page, tmp_path)]
    assert not outdated, "\n".join([*outdated, f"{HOW_TO_REWRITE} {name_of(page)}"])


def test_a_rewritten_output_keeps_its_elisions():
    printed = ("Title\n\nCapital, $  1,200\nCost, $/ton  34\nA note.\n", "warning: none\n")
    assert refreshed("...\nCapital, $  900\n...\n", printed) == "...\nCapital, $  1,200\n...\n"
    assert refreshed("Cost, $/ton  9\n...\n", printed) == "...\nCost, $/ton  34\n...\n"
    assert refreshed("warning: some\n", printed) == "warning: none\n"
    assert refreshed("...\nNothing like it\n...\n", printed) is None


def links_of(page):
    """Each relative link's file and anchor."""
    prose = re.sub(r"(?ms)^```.*?^```$", "", text_of(page))
    found = re.findall(r"(?<!\\)\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose)
    return [((page.parent / path if path else page).resolve(), anchor) for path, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in links_of(page):
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?ms)^```.*?^```$", "", text_of(target)))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], target


def test_the_readme_lists_every_page_of_the_manual():
    listed = {target for target, _ in links_of(ROOT / "README.md")}
    manual = [page for page in PAGES if page.parent.name in ("guide", "reference")]
    assert [name_of(page) for page in manual if page.resolve() not in listed] == []


@pytest.mark.parametrize("page", METHODOLOGY_PAGES, ids=name_of)
def test_each_methodology_page_is_current(page):
    assert text_of(page) == methodology_text(page), f"{HOW_TO_REWRITE} {name_of(page)}"


def test_every_shared_key_hook_and_public_name_is_documented():
    hooks = [name for name in vars(hookspecs) if name.startswith("noxcost_")]
    for page, names in (("case-file.md", SHARED_INPUTS), ("plugins.md", [*hooks, *toolkit.__all__, *document.__all__])):
        text = text_of(DOCS / "reference" / page)
        assert [name for name in names if not re.search(rf"`{name}\b", text)] == []


def test_the_scaffold_is_short_and_passes_its_checks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("plugin", "new", "acme_sncr")
    method = tmp_path / "acme_sncr" / "src" / "acme_sncr" / "__init__.py"
    assert len(method.read_text(encoding="utf-8").splitlines()) < 60
    assert cli("--plugin", method, "verify", "acme_sncr").exit_code == 0


if __name__ == "__main__":
    chosen = [ROOT / Path(name).resolve().relative_to(ROOT.resolve()) for name in sys.argv[1:]]
    by_hand = [message for page in chosen or dict.fromkeys(METHODOLOGY_PAGES + PAGES) for message in rewrite(page)]
    sys.exit("\n".join(by_hand) or 0)
