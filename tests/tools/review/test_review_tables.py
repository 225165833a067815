"""Tables in several styles. Every expected figure is worked out here, from the table."""

import math

import openpyxl
import pytest

from noxcost import InputError
from noxcost_tools import review
from support import ROOT

UTILITY = ROOT / "docs" / "examples" / "review.toml"  # 2022 dollars, 4.75 % over 30 years
PACKAGE = ROOT / "docs" / "examples" / "vendor_price.toml"  # 2023 dollars, 7 % over 20 years


def crf(rate, years):
    return rate / (1 - (1 + rate) ** -years)


def of_utility(table, **options):
    return review(table, UTILITY, "ccm_scr", **options)


def of_package(table, **options):
    return review(table, PACKAGE, "factored", **options)


def check(answer, capital, running, factor, tons, slips=()):
    assert answer.theirs["capital_usd"] == pytest.approx(capital)
    assert answer.theirs["fixed_om_usd_per_yr"] + answer.theirs["variable_om_usd_per_yr"] == pytest.approx(running)
    assert answer.theirs["cost_usd_per_ton"] == pytest.approx((capital * factor + running) / tons)
    assert [each["item"] for each in answer.arithmetic] == list(slips)
    gap = answer.theirs["cost_usd_per_ton"] - answer.ours["cost_usd_per_ton"]
    assert math.fsum(step.delta for step in answer.steps) == pytest.approx(gap, abs=1e-9)


def categories(answer):
    return {line["item"]: line["category"] for line in answer.lines}


FACTORED = """\
Appendix C - BACT cost analysis,,,
Boiler No. 3,,,
No.,Cost item,Factor,Cost
,DIRECT CAPITAL COSTS,,
1,SCR unit and catalyst,A,"$800,000"
2,Instrumentation,0.10 A,"$80,000"
3,Sales taxes,0.03 A,"$24,000"
4,Freight,0.05 A,"$40,000"
5,"Purchased equipment cost, PEC",B = 1.18 A,"$944,000"
6,Foundations & supports,0.08 B,"$75,520"
7,Handling & erection,0.14 B,"$132,160"
8,Electrical,0.04 B,"$37,760"
9,Painting,0.01 B,Included
10,Direct installation costs,0.26 B,"$245,440"
11,Site preparation,As required,N/A
12,Total Direct Costs (DC),,"$1,189,440"
,INDIRECT COSTS,,
13,Engineering,10 %,"$94,400"
14,Contractor fees,10 %,"$94,400"
15,Contingencies,3 %,"$28,320"
16,Total Indirect Costs (IC),,"$217,120"
17,TOTAL CAPITAL INVESTMENT (TCI),DC + IC,"$1,406,560"
,DIRECT ANNUAL COSTS,,
18,Operator,0.5 hr/shift,"$21,900"
19,Supervisor,15% of operator,"$3,285"
20,Maintenance labor,,"$21,900"
21,Electricity (40 kW at $0.09/kWh),,"$31,536"
22,Aqueous ammonia,,"$12,000"
23,Total direct annual costs,,"$90,621"
,INDIRECT ANNUAL COSTS,,
24,Overhead (60% of total labor),,"$28,251"
25,Property taxes,1 %,"$14,066"
26,Insurance,1 %,"$14,066"
27,Administrative charges,2 %,"$28,131"
28,"Capital recovery (7%, 20 years)",0.0944,"$132,779"
29,Total indirect annual costs,,"$217,293"
30,TOTAL ANNUAL COST,,"$307,914"
31,Uncontrolled NOx emissions (tpy),,30.4
32,Control efficiency,,90%
33,NOx removed (tpy),,27.4
34,Cost effectiveness ($/ton),,"$11,238"
"""
FACTORED_CAPITAL = 800_000 + 80_000 + 24_000 + 40_000 + 75_520 + 132_160 + 37_760 + 94_400 + 94_400 + 28_320
FACTORED_RUNNING = 21_900 + 3_285 + 21_900 + 31_536 + 12_000 + 28_251 + 14_066 + 14_066 + 28_131


def test_a_factored_table_with_subtotals_that_are_not_called_so():
    answer = of_package(FACTORED)
    check(answer, FACTORED_CAPITAL, FACTORED_RUNNING, crf(0.07, 20), 27.4)
    found = categories(answer)
    assert [found[item] for item in ("Supervisor", "Maintenance labor", "Overhead (60% of total labor)")] == [
        "labor",
        "maintenance",
        "administration",
    ]
    assert (found["Sales taxes"], found["Property taxes"]) == ("equipment", "taxes_insurance")


@pytest.mark.parametrize(
    ("right", "wrong", "item", "computed"),
    [
        ("$944,000", "$994,000", "Purchased equipment cost, PEC", 944_000),
        ("$245,440", "$254,440", "Direct installation costs", 245_440),
        ("$1,189,440", "$1,198,440", "Total Direct Costs (DC)", 1_189_440),
        ("$217,120", "$317,120", "Total Indirect Costs (IC)", 217_120),
        ("$1,406,560", "$1,460,560", "TOTAL CAPITAL INVESTMENT (TCI)", 1_406_560),
        ("$90,621", "$96,021", "Total direct annual costs", 90_621),
        ("$217,293", "$21,729", "Total indirect annual costs", 217_293),
        ("$307,914", "$370,914", "TOTAL ANNUAL COST", 307_914),
        ("$11,238", "$12,138", "Cost effectiveness ($/ton)", 307_914 / 27.4),
    ],
)
def test_a_misprint_is_listed_once(right, wrong, item, computed):
    answer = of_package(FACTORED.replace(right, wrong))
    check(answer, FACTORED_CAPITAL, FACTORED_RUNNING, crf(0.07, 20), 27.4, [item])
    assert answer.arithmetic[0]["computed"] == pytest.approx(computed)


def test_a_slip_that_is_carried_down_is_listed_once():
    table = FACTORED
    for right, wrong in {"90,621": "100,621", "307,914": "317,914", "11,238": "11,603"}.items():
        table = table.replace(right, wrong)
    check(of_package(table), FACTORED_CAPITAL, FACTORED_RUNNING, crf(0.07, 20), 27.4, ["Total direct annual costs"])


THOUSANDS = """\
Four-factor analysis: SCR on Unit 1
(in thousands of 2022 dollars)
Capital
Reactor and ductwork\t 88,500
Construction labor\t 71,200
Owner\u2019s costs\t 9,400
Salvage credit\t (1,100)
Subtotal\t 168,000
AFUDC\t 14,000
Total project cost\t 182,000
Operating costs
Urea\t 1,310
Catalyst replacement\t 870
Fly ash sales\t -240
Maintenance\t 2,730
Total O&M\t 4,670
Discount rate\t0.07
Remaining useful life\t20 years
Capital recovery factor\t0.0944
Annualized capital cost\t 17,181
Total annualized cost\t 21,851
Baseline NOx (tons/yr)\t3,400
NOx reduction\t80%
$/ton removed\t 8,033
"""


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_a_table_in_thousands_with_credits_and_a_baseline(tmp_path, encoding):
    (path := tmp_path / "table.txt").write_text(THOUSANDS, encoding=encoding)
    answer = of_utility(path)
    check(answer, 182e6, 4_670_000, crf(0.07, 20), 3400 * 0.8)
    assert answer.to_dict()["no_counterpart"] == ["Owner\u2019s costs", "AFUDC", "Fly ash sales"]


MILLIONS = """\
Item;Estimate
Purchased equipment;$61.2 million
Installation;$70.5 million
Engineering;$12.0 million
Contingency;$28.8 million
Total installed cost;$172.4 million
Reagent;$1.2 million
Auxiliary power;$640,000
Annual stack testing;$25k
Annualized capital (5.50% for 25 years);$12.9 million
Total annual cost;$14.7 million
Tons of NOx removed per year;2,700
Cost-effectiveness;$5,400/ton
"""


def test_rounded_millions_with_no_headings():
    check(of_utility(MILLIONS), 172.5e6, 1_865_000, crf(0.055, 25), 2700)


def test_decimal_commas():
    table = (
        "Capital costs;\nEquipment;90.000.000,00\nErection;60.000.000,00\nTotal;150.000.000,00\nAnnual costs;\n"
        "Ammonia;1.000.000,50\nInterest rate;6,5 %\nLife;25\nNOx removed;2.500\n"
    )
    check(of_utility(table), 150e6, 1_000_000.5, crf(0.065, 25), 2500)


SPREADSHEET = """\
Parameter,Value,Units,Notes
Design inputs,,,
Boiler rating,530,MW,
Capacity factor,68,%,
Operating hours,"8,000",hr/yr,
Ammonia price,650,$/ton,Vendor
Electricity,0.04,$/kWh,
Catalyst life,3,years,
Annual interest rate,5.25,%,Prime
Equipment life,30,years,
Inlet NOx,0.22,lb/MMBtu,
Baseline emissions,"3,470",tons/yr,
Controlled emissions,694,tons/yr,
Capital cost,,,
Total capital investment,"201,000,000",$,Study estimate
Capital cost per kW,379,$/kW,
Annual cost,,,
Annual maintenance cost,"1,005,000",$/yr,
Annual reagent cost,"700,000",$/yr,
Annual electricity cost,"810,000",$/yr,
Direct annual cost,"2,515,000",$/yr,
Administrative charges,"15,000",$/yr,
Capital recovery costs,"13,446,900",$/yr,
Indirect annual cost,"13,461,900",$/yr,
Summary,,,
Total capital investment,"201,000,000",$,
Total annual cost,"15,976,900",$/yr,
Cost effectiveness,"5,755",$/ton,
"""


def test_inputs_are_no_costs_and_a_total_with_no_lines_stands_for_them():
    answer = of_utility(SPREADSHEET)
    check(answer, 201e6, 1_005_000 + 700_000 + 810_000 + 15_000, crf(0.0525, 30), 3470 - 694)
    assert any("No lines are given" in warning for warning in answer.warnings)


PDF = """\
Table 5-1 SCR for Unit 1
Total capital cost $150,000,000
  Direct costs $110,000,000
  Indirect costs $40,000,000
Fixed O&M $900,000
Variable O&M $2,100,000
Capital recovery $14,158,939
Interest rate 7.00%
Equipment life (years) 30
NOx removed (tpy) 2,500
"""


def test_text_from_a_pdf_with_a_total_above_its_lines():
    answer = of_utility(PDF)
    check(answer, 150e6, 3e6, crf(0.07, 30), 2500, ["Capital recovery"])
    assert "for 20 years at 7 %, not the 30 years stated" in answer.arithmetic[0]["text"]


def test_a_recovery_that_fits_another_rate():
    answer = of_utility(PDF.replace("14,158,939", f"{150e6 * crf(0.1, 30):,.0f}"))
    assert "for 10 % over 30 years, not the 7 % stated" in answer.arithmetic[0]["text"]


def test_a_wrong_factor_is_listed_in_place_of_the_recovery_made_from_it():
    answer = of_utility(THOUSANDS.replace("20 years", "30 years"))
    check(answer, 182e6, 4_670_000, crf(0.07, 30), 2720, ["Capital recovery factor"])
    assert "for 20 years" in answer.arithmetic[0]["text"]


def test_a_workbook_with_groups_a_percent_cell_and_two_controls(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Prepared for the permit file"])
    sheet = book.create_sheet("Costs")
    for row in [
        ["Costs in k$"],
        ["Group", "Item", "SNCR", "SCR"],
        ["Capital", "Equipment", 6000, 90_000],
        [None, "Installation", 4000, 70_000.5],
        [None, "Total", 10_000, 160_000.5],
        ["Annual", "Reagent", 2500, 1200],
        [None, "Catalyst", "-", 900],
        [None, "Interest rate", 0.06, 0.06],
        [None, "Life (yr)", 20, 30],
        [None, "NOx removed (tpy)", 800, 2700],
    ]:
        sheet.append(row)
    sheet["D8"].number_format = "0.0%"
    book.save(path := tmp_path / "costs.xlsx")
    with pytest.raises(InputError, match=r"columns C \(SNCR\), D \(SCR\). Name the one to review with --column"):
        of_utility(path)
    check(of_utility(path, column="scr"), 160_000_500, 2_100_000, crf(0.06, 30), 2700)
    check(of_utility(path, column="C"), 10e6, 2_500_000, crf(0.06, 20), 800)
    book.copy_worksheet(sheet).title = "Unit 2"
    book.save(path)
    with pytest.raises(InputError, match="sheets Costs, Unit 2"):
        of_utility(path, column="D")
    check(of_utility(path, column="D", sheet="unit 2"), 160_000_500, 2_100_000, crf(0.06, 30), 2700)


def test_rows_at_hand_and_the_cases_terms():
    rows = [("Equipment", 1e8), ("Widgets", "$5,000,000", "capital"), ("Ammonia", 9e5), ("Fees", 1e4, "testing")]
    answer = of_utility(rows)
    check(answer, 105e6, 910_000, round(crf(0.0475, 30), 4), answer.ours["nox_removed_tons_per_yr"])
    assert [line["guessed"] for line in answer.lines] == [True, False, True, False]
    assert "gives no interest rate, life or tons removed" in answer.warnings[0]
    assert [step.delta for step in answer.steps[-2:]] == [0, 0]


def test_a_category_column_overrules_a_guess():
    table = "Item,Cost,Category\nEquipment,9e7,\nCatalyst,4e6,equipment\nTotal outage,1e6,Owner's costs\nUrea,8e5,\n"
    assert list(categories(of_utility(table)).values()) == ["equipment", "equipment", "owners_costs", "reagent"]


BASE = "Item,Cost\nEquipment,90000000\nAmmonia,800000\n"


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (BASE + "Widgets,5000\n", 'row 4, "Widgets": it is not clear whether this is capital or annual'),
        (BASE + "Power,12O00\n", 'row 4, "Power": "12O00" is not an amount'),
        (BASE + "Power,TBD\n", "is not an amount"),
        (BASE + "Power,$120,000\n", 'row 4, "Power": a comma seems to have split'),
        (BASE + ",5000\n", "row 4.*no label"),
        (BASE + "Interest rate,70\n", "70 cannot be the interest rate"),
        (BASE + "Life,20\nProject life,30\n", "row 5.* and row 4 gives 20"),
        (BASE + "NOx removed,0\n", "0 cannot be the tons"),
        ("In 2019 dollars,\n" + BASE, "row 1.*--set dollar_year=2019"),
        ("Equipment,90000\nAmmonia,800\n", '"in thousands"'),
        ("Capital ($000),\nEquipment,90000\nAnnual costs,\nAmmonia,800\n", r"row 3.*Add \(\$000\) or \(\$\)"),
        ("Item,Cost,Category\nEquipment,9e7,equipmnt\n", "Did you mean equipment"),
        ("Capital costs,\nEquipment,9e7\nContingency,20%\n", "a percentage, but no amount"),
        ("just\nwords\n", "no rows of a label and an amount"),
        (BASE + "Water,1\n" * 600, "over 500 rows"),
    ],
    ids=lambda text: text[-24:],
)
def test_what_is_unclear_is_an_error_that_names_the_file(tmp_path, table, message):
    (path := tmp_path / "table.csv").write_text(table, encoding="utf-8")
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        of_utility(path)


QUANTITIES = """\
Description,Quantity,Unit cost,Total
CAPITAL,,,
SCR reactor,2,"30,000,000","60,000,000"
Catalyst (initial charge),500,"6,000","3,000,000"
Lost capacity,,,"40,000,000"
Total,,,"103,000,000"
ANNUAL,,,
Ammonia (tons),1000,600,"600,000"
Operating labor,2080,60,"124,800"
Labor rate,,,$60
Subtotal,,,"724,800"
CRF,0.0806,,
Capital recovery,,,"8,301,800"
Total,,,"9,026,600"
NOx removed (tpy),2000,,
$/ton,,,"4,513"
"""
TWO_COLUMNS = """\
Item,Capital cost ($),Annual cost ($/yr)
Equipment,"90,000,000",
Erection,"50,000,000",
Catalyst,"4,000,000",
Total,"144,000,000",
Catalyst,,"900,000"
Ammonia,,"500,000"
Interest,5%,
Years,30,
NOx controlled (tons/yr),"2,000",
"""
MARKDOWN = """\
| Item | Cost ($MM) |
|---|---|
| Total capital cost | 180.5 |
| Annualized capital cost | 14.5 |
| Annual O&M | 3.2 |
| Total annual cost | 17.7 |
| Interest rate | 7% |
| Life | 30 |
| NOx reduction (tpy) | 2,400 |
| Cost effectiveness ($/ton) | 7,375 |
"""


def test_quantities_and_prices_beside_the_amounts():
    answer = of_utility(QUANTITIES)
    check(answer, 103e6, 724_800, 0.0806, 2000)
    assert 'are not counted: "Labor rate".' in answer.warnings[0]


def test_a_column_for_capital_and_another_for_a_year():
    check(of_utility(TWO_COLUMNS), 144e6, 1.4e6, crf(0.05, 30), 2000)


def test_a_summary_in_millions():
    check(of_utility(MARKDOWN), 180.5e6, 3.2e6, crf(0.07, 30), 2400)


def test_amounts_before_their_labels():
    answer = of_utility('Amount,Item\n"$90,000,000",Equipment\n"$800,000",Ammonia\n')
    assert categories(answer) == {"Equipment": "equipment", "Ammonia": "reagent"}


def test_totals_with_no_lines_beside_a_line():
    table = (
        "Total direct capital cost,100000000\nContingency,20000000\nTotal indirect capital cost,35000000\n"
        "Total capital investment,155000000\nTotal fixed O&M,1000000\nTotal variable O&M,2000000\nTotal O&M,3000000\n"
        "Capital recovery (CRF = 0.1098),17019000\nTotal annual cost,20019000\nNOx removed,2500 tpy\n"
    )
    check(of_utility(table), 155e6, 3e6, 0.1098, 2500)


def test_terms_in_a_note_and_lines_under_their_own_heading():
    rows = [
        ("Equipment", "1,000,000"),
        ("Total capital investment", "1,000,000"),
        ("Annual costs", ""),
        ("Maintenance", ""),
        ("Labor", "20,000"),
        ("Materials", "10,000"),
        ("Uncontrolled emissions (tpy)", "400"),
        ("Tons controlled per year", "320"),
        ("Notes: 6% interest, 15 yr life. Catalyst life: 3 years.", ""),
    ]
    answer = of_package(rows)
    check(answer, 1e6, 30_000, crf(0.06, 15), 320)
    assert categories(answer) == {"Equipment": "equipment", "Labor": "maintenance", "Materials": "maintenance"}
