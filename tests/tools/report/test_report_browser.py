"""The reports in headless Chromium: each in a frame as wide as a phone, and one as wide as a printed page."""

import contextlib
import html
import json
import os
import re
import shutil
import subprocess

import pytest

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="needs Chromium on PATH")
each_report = pytest.mark.parametrize("name", ["run", "compare", "published", "diff", "awkward", "ten"])

PHONE_PX, PAPER_PX = 360, 672  # A4 inside its margins
MEASURE = """
function measure(frame) {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const wide = selector => all(selector).filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent);
  const ids = all("[id]").map(e => e.id);
  return {
    overflow: page.documentElement.scrollWidth - frame.clientWidth,
    wideMaths: wide(".maths"),
    wideTables: wide(".scroll"),
    stacked: all("mfrac").map(e => box(e.children[0]).bottom <= box(e.children[1]).top),
    raised: all("msup").map(e => box(e.children[1]).bottom < box(e.children[0]).bottom),
    charts: all("svg").map(e => box(e).height),
    clipped: all("svg text").filter(e => {
      const text = box(e), chart = box(e.ownerSVGElement);
      return text.left < chart.left - 1 || text.right > chart.right + 1;
    }).map(e => e.textContent),
    heading: page.querySelector("h1").textContent,
    title: page.title,
    active: all("script, img, iframe, object, embed, [onerror], math b").length,
    ran: Boolean(window.ran),
    requests: frame.contentWindow.performance.getEntriesByType("resource").map(e => e.name),
    links: all("[href], [src]").map(e => e.getAttribute("href") ?? e.getAttribute("src"))
      .filter(link => link != "data:," && !(link[0] == "#" && ids.includes(link.slice(1)))),
    repeatedIds: ids.length - new Set(ids).size,
  };
}
onload = () => {
  const found = [...document.querySelectorAll("iframe")].map(frame => [frame.name, measure(frame)]);
  document.body.textContent = JSON.stringify(Object.fromEntries(found));
};
"""


def chromium(folder, markup, *options):
    page = folder / "page.html"
    page.write_text(markup, encoding="utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --hide-scrollbars"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    for profile in ("first", "second", "last"):  # now and then, headless Chromium hangs as it starts
        command = [BROWSER, *flags.split(), f"--user-data-dir={folder / profile}", *options, page.as_uri()]
        with contextlib.suppress(subprocess.TimeoutExpired):
            return subprocess.run(command, capture_output=True, check=True, timeout=120, encoding="utf-8").stdout
    pytest.fail("Chromium hung three times")


@pytest.fixture(scope="module")
def seen(reports, tmp_path_factory):
    frames = []
    for name, report in reports.items():
        # Without its policy, which would hide a lapse in escaping.
        report = re.sub(r'<meta http-equiv="Content-Security-Policy".*', "", report)
        on_paper = report.replace("@media screen", "@media speech").replace("@media print", "@media all")
        for key, markup, width in ((name, report, PHONE_PX), (f"{name} on paper", on_paper, PAPER_PX)):
            frames.append(f'<iframe name="{key}" width="{width}" srcdoc="{html.escape(markup)}"></iframe>')
    harness = f'<!DOCTYPE html><meta charset="utf-8"><script>{MEASURE}</script><body>{"".join(frames)}'
    dom = chromium(tmp_path_factory.mktemp("browser"), harness, "--dump-dom")
    return json.loads(html.unescape(re.search(r"(?s)<body>(.*)</body>", dom)[1]))


@each_report
def test_it_fits_a_phone(seen, name):
    assert seen[name]["overflow"] <= 0
    assert seen[name]["wideMaths"] + seen[name]["wideTables"] == []


@each_report
def test_nothing_is_cut_off_on_paper(seen, name):
    paper = seen[f"{name} on paper"]
    assert paper["overflow"] <= 0
    assert paper["wideMaths"] + paper["wideTables"] + paper["clipped"] == []


@each_report
def test_the_mathematics_and_the_charts_are_laid_out(seen, name):
    assert set(seen[name]["stacked"]) == set(seen[name]["raised"]) == {True}
    assert len(seen[name]["charts"]) >= 3
    assert min(seen[name]["charts"]) > 40


@each_report
def test_it_is_inert_and_self_contained(seen, name):
    page = seen[name]
    assert (page["active"], page["ran"], page["repeatedIds"]) == (0, False, 0)
    assert page["requests"] + page["links"] == []


@pytest.mark.parametrize("name", ["awkward", "ten"])
def test_a_hostile_name_appears_as_typed(seen, name, hostile):
    assert seen[name]["heading"].startswith(hostile)
    assert seen[name]["title"].startswith(hostile)


def test_it_prints_to_pdf(reports, tmp_path):
    chromium(tmp_path, reports["awkward"], f"--print-to-pdf={tmp_path / 'report.pdf'}")
    assert 3 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) <= 15
