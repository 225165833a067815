"""What these tools need of the core, and its public API lacks."""

from noxcost._cases.records import AnyScenario, AnyUnit
from noxcost._engine.inputs import Input
from noxcost._registry import AnyMethodology
from noxcost._version import FORMAT

__all__ = ["FORMAT", "AnyMethodology", "AnyScenario", "AnyUnit", "Input"]
