"""The year's reagent, under the names from which a filing tabulates impacts."""

from noxcost import Methodology


def over_a_year(what: str) -> str:
    """The source of a yearly amount that a document gives only by the hour."""
    return f"its hourly {what} times the full-load hours"


def add_urea_use(method: Methodology) -> None:
    """For a method that knows no other reagent. It supplies `urea_lb_per_hr`."""

    @method.equation(unit="-", source="the only reagent that it costs")
    def reagent_used() -> str:
        """Reagent used."""
        return "urea"

    @method.equation(unit="ton/yr", source=over_a_year("urea"), basis="assumed")
    def reagent_tons_per_yr(urea_lb_per_hr: float, full_load_hours_per_yr: float) -> float:
        """Urea a year, as 100 %."""
        return urea_lb_per_hr * full_load_hours_per_yr / 2000
