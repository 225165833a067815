from noxcost import Register, hookimpl
from noxcost_methods.ccm_sncr.method import sncr

from . import design, costs, rules, errata, examples  # noqa: F401  # isort: skip  (each adds its part, in the document's order)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(sncr)
