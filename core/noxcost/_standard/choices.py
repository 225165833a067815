"""What a plugin registers to add a fuel or a kind of unit."""

from collections.abc import Sequence

import attrs


@attrs.frozen(kw_only=True, slots=False)
class Fuel:
    """A choice for `fuel`. `label` is as it stands in the middle of a sentence."""

    name: str
    label: str = ""
    spellings: Sequence[str] = ()  # case, spaces and punctuation do not matter
    dry_f_factor: float | None = None  # dscf/MMBtu; without one, a rate in ppm needs the user's own
    costed_like: Sequence[str] = ()  # the fuels that an engineer might cost it as


@attrs.frozen(kw_only=True, slots=False)
class SourceType:
    """A choice for `source_type`. `label` is as it stands in the middle of a sentence."""

    name: str
    label: str = ""
    spellings: Sequence[str] = ()
    reference_o2_pct: float | None = None  # at which its limits in ppm are customarily stated
    high_nox_lb_per_mmbtu: float = 6  # a rate above this is doubted, and one above 2.5 times this is refused
