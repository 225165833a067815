"""Any control, built up by factors from a vendor's price for the equipment."""

from noxcost import Register, hookimpl
from noxcost_methods.factored.method import factored

from . import capital, annual, rules, examples  # noqa: F401  # isort: skip  (each adds its part, in the table's order)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(factored)
