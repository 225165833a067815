"""The keys, and where each default comes from. No one document stands behind this method, so none is `printed`."""

from noxcost import Document, Methodology, finance, not_, one_of, where

THE_CASE = "the case"
CUSTOM = "the customary build-up"
NOTHING = "nothing unless given"
TEXTBOOK = "factor from Wang, Pereira and Hung (eds.), Air Pollution Control Engineering, Humana Press, 2004"
CEMENT_REPORT = "factor from US EPA's report on NOx emissions from cement manufacturing, page 6-8"

factored = Methodology(
    id="factored",
    technology="other",
    dollar_year=2016,
    title="Factored estimate from a vendor's price",
    scope="Any control on any unit and fuel, from a vendor's price for the equipment, a target and a life. "
    "Installation and any contingency "
    "are added by factors, unless a quote for the whole capital takes their place. Each of a year's costs is nothing "
    "unless given. The default factors are general ones for air pollution control equipment, and are not taken from "
    "the Cost Manual.",
    document=Document(title="Factored estimate from the price of equipment", short="Factored estimate"),
    on_request=True,
    source_types="any",
    fuels="any",
)
factored.default(
    "dollar_year", 2016, source="which has no dollar-year of its own; this is the common basis", basis="assumed"
)


def share(name: str, label: str, *, high: float, default: float = 0, source: str = NOTHING) -> None:
    """Declare a percentage. The floor refuses most fractions, such as 0.05 written for 5 %."""
    smallest = 0.1 if high <= 30 else 1
    factored.input(
        name, label, unit="%", low=0, high=high, smallest=smallest, default=default, source=source, basis="assumed"
    )


# fmt: off
factored.input("equipment_quote_usd", "Vendor's price for the equipment alone", unit="$", low=100, high=1e10)
share("instruments_pct", "Instruments and controls, share of the equipment", high=100, default=10, source=TEXTBOOK)
share("sales_tax_pct", "Sales tax, share of the equipment", high=30, default=3, source=TEXTBOOK)
share("freight_pct", "Freight, share of the equipment", high=100, default=5, source=TEXTBOOK)

share("direct_installation_pct", "Direct installation, share of the purchased cost", high=500, default=45,
      source=CEMENT_REPORT)
share("foundations_pct", "Foundations and supports, share of the purchased cost", high=200)
share("erection_pct", "Handling and erection, share of the purchased cost", high=200)
share("electrical_pct", "Electrical work, share of the purchased cost", high=200)
share("piping_pct", "Piping, share of the purchased cost", high=200)
share("insulation_pct", "Insulation, share of the purchased cost", high=200)
share("painting_pct", "Painting, share of the purchased cost", high=30)
factored.input("site_work_usd", "Site work and buildings", unit="$", low=0, high=1e10, smallest=100, default=0,
               source=NOTHING, basis="assumed")

share("indirect_installation_pct", "Indirect installation, share of the purchased cost", high=500, default=33,
      source=CEMENT_REPORT)
factored.input("engineering_pct", "Engineering", unit="%", low=0, high=100, smallest=1, default=0, source=NOTHING,
               basis="assumed")
share("field_costs_pct", "Construction and field costs, share of the purchased cost", high=200)
share("contractor_fee_pct", "Contractor's fee, share of the purchased cost", high=200)
share("startup_pct", "Start-up, share of the purchased cost", high=30)
share("performance_tests_pct", "Performance tests, share of the purchased cost", high=30)
factored.input("contingency_pct", "Contingency", unit="%", low=0, high=100, smallest=1, default=0, source=NOTHING,
               basis="assumed")

factored.input("operator_hr_per_day", "Operator time", unit="hr/day", low=0, high=96)
share("supervision_pct", "Supervision, share of operating labor", high=100)
share("maintenance_pct", "Maintenance, a yearly share of capital", high=30)
factored.input("stoichiometric_ratio", "Moles of NH3 per mole of NOx removed (urea counts as its NH3)", low=0.1,
               high=20)
factored.input("reagent", "Reagent", choices=("urea", "ammonia"), default="ammonia", source="the usual one for SCR",
               basis="assumed")
factored.input("power_use_kw", "Electric power that the control draws at full load", unit="kW", low=0, high=100_000)
factored.input("catalyst_volume_ft3", "Catalyst volume", unit="ft3", low=1, high=500_000)
factored.default("catalyst_usd_per_ft3", 227, source="price from the Cost Manual's SCR spreadsheet", basis="assumed")
factored.input("catalyst_replacement_usd", "Cost of replacing all the catalyst once", unit="$", low=0, high=1e9,
               smallest=100)
factored.input("catalyst_life_yr", "Years between replacements of the catalyst", unit="yr", low=0.1, high=50)
factored.input("reheat_mmbtu_per_hr", "Fuel to reheat the gas, at full load", unit="MMBtu/hr", low=0, high=5000)
factored.input("reheat_fuel_usd_per_mmbtu", "Price of the fuel for reheating", unit="$/MMBtu", low=0, high=100)
share("overhead_pct", "Overhead, share of labor and maintenance", high=200)
share("administration_pct", "Administration, a yearly share of capital", high=30)
# fmt: on

LINKED_YEARS = sorted(finance.CEPCI_LINKED.values.keys() - finance.CEPCI.values.keys())

factored.default(
    "cost_index",
    lambda dollar_year, cost_index_value_given, quote_year_given, quote_year: where(
        (one_of(dollar_year, *LINKED_YEARS) & not_(cost_index_value_given))
        | (quote_year_given & one_of(quote_year, *LINKED_YEARS)),
        "cepci_linked",
        "cepci",
    ),
    source="CEPCI, linked to a later index where a year needs it",
    basis="assumed",
)
