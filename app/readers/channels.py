"""What every reader of records returns."""

from dataclasses import dataclass, field

from ...materials.law import Floats


@dataclass
class Channel:
    """One series of accelerations, with as much as its file says about it."""

    values: Floats
    unit: str | None = None
    dt: float | None = None
    names: tuple[str, ...] = ()
    """What ``component`` may call it, in capitals; the first is shown."""
    vertical: bool = False
    underground: bool = False
    warnings: list[str] = field(default_factory=list)
    dt_prevails: bool = False
    """Whether another ``dt`` from the user is overruled with a warning, and not refused."""
    headed_g: bool = False
    """Whether its heading ends in a lone g, which may be its unit."""
