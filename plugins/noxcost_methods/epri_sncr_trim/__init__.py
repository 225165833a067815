from noxcost import Register, hookimpl
from noxcost_methods.epri_sncr_trim.method import sncr

from . import errata, examples  # noqa: F401  # isort: skip  (each adds its part, in the document's order)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(sncr)
