import re
import subprocess
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import matplotlib
import pytest

from noxcost.document import Chart
from noxcost.toolkit import Heading, Output, Page, Paragraph, Table, output_of
from noxcost_tools._formats.report import pictures, render_html, render_png, render_svg
from noxcost_tools._library.charts import new_figure
from noxcost_tools._library.estimates import charts
from support import COAL, cli

LABELS = ["$x_1$", "$\\bad{$", 'a id="b" <script>', "\u7535\u5382", "bell\x07"]
pytestmark = pytest.mark.filterwarnings("error")


def strangers_output(count=1):
    """Its figures are made beforehand, under whatever settings are in force."""

    def chart():
        figure = new_figure(3)
        axes = figure.subplots()
        axes.barh(LABELS, [1, 10, 100, 1000, 5000], hatch="//", label="$5 to $6")
        axes.set_xscale("log")
        axes.set_title("$\\worse{ $", wrap=True)
        figure.legend(loc="outside upper center")
        return Chart("From $1 to $2", "What it shows.", figure)

    made = [chart() for _ in range(count)]
    page = Page("A page", [Paragraph("Opening."), Table(["Heading"], [["<cell>"]], "l"), Heading("Later")])
    return Output(lambda: page, dict, list, SimpleNamespace(charts=lambda: made))


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_strangers_chart_keeps_its_text_as_typed():
    expected = {*LABELS[:-1], "bell\\x07", "$5 to $6", "$\\worse{ $", "1,000"}
    assert expected | {"A page", "From $1 to $2", "What it shows."} <= set(texts(render_svg(strangers_output())))
    assert render_png(strangers_output()).startswith(b"\x89PNG")


def test_a_strangers_page_has_its_charts_near_the_top_with_ids_apart():
    page = render_html(strangers_output(2))
    assert (
        page.index("Opening.")
        < page.index("&lt;cell&gt;")
        < page.index("<svg")
        < page.rindex("<svg")
        < page.index("Later")
    )
    assert 'a id="b" &lt;script&gt;' in page
    ids = re.findall(r'<[^<>]* id="(.*?)"', page)
    assert len(ids) == len(set(ids))
    assert set() < set(re.findall(r'(?:url\(|href=")#([^")]*)', page)) <= set(ids)


def test_the_users_settings_neither_reach_a_chart_nor_change(subjects):
    output = output_of(subjects["compare"])
    plain = render_svg(output)
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "black", "font.size": 30}):
        before = dict(matplotlib.rcParams.copy())
        assert render_svg(output) == plain
        assert dict(matplotlib.rcParams.copy()) == before


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("run", {"338 MW gas boiler: cost of SCR", "Annual cost by category"}),
        ("compare", {"812 MW sub-bituminous unit: cost of NOx control", "Cost per ton and capital by method"}),
        ("diff", {"Unnamed unit: why two cost estimates differ", "A: EPA Control Cost Manual, SNCR (2016 $)"}),
    ],
)
def test_the_main_chart_stands_alone(subjects, name, titles):
    output = output_of(subjects[name])
    assert titles <= set(texts(render_svg(output)))


def test_stacks_add_up_to_the_totals_with_credits_and_small_lines(subjects):
    results = subjects["ten"].results
    with pictures.drawing():
        bars = charts.breakdown(results, capital=False).figure.axes[0].patches
    assert min(bar.get_x() + bar.get_width() for bar in bars) < 0
    for row, result in enumerate(results):
        own = [bar for bar in bars if round(bar.get_center()[1]) == row]
        assert sum(bar.get_width() for bar in own) == pytest.approx(result.cost_usd_per_ton)
        assert len({bar.get_hatch() for bar in own}) == len(own)


def test_each_step_of_a_waterfall_starts_where_the_last_ended(subjects):
    first, *steps, last = charts.waterfall(subjects["diff"]).figure.axes[0].patches
    ends = [bar.get_x() + bar.get_width() for bar in (first, *steps, last)]
    assert [bar.get_x() for bar in steps] == pytest.approx(ends[:-2])
    bridge = subjects["diff"].bridge
    assert [ends[0], *ends[-2:]] == pytest.approx([bridge.start, bridge.end, bridge.end])


def test_a_command_with_no_chart_is_refused(tmp_path):
    done = cli("list", "-o", tmp_path / "list.png")
    assert done.exit_code == 2
    assert "no chart" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_only_a_report_loads_its_libraries_and_never_pyplot():
    script = f"""
import sys, noxcost, noxcost.toolkit, noxcost_tools._formats.report as report
case = noxcost.load_case({str(COAL)!r})
result = noxcost.estimate("ccm_sncr", case.unit, case.scenario)
assert not {{"matplotlib", "jinja2", "docx"}} & set(sys.modules)
report.render_html(noxcost.toolkit.output_of(result))
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
