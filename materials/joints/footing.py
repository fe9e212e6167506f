"""A footing on piles or on the ground, with a strength each way."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, When, require_positive
from ..kernels.compiler import inlined
from ..law import ROUND_OFF
from .contact import NOTICEABLE


@dataclass(frozen=True)
class Footing(CompiledLaw):
    """Elastic up to ``pull_out`` in tension and ``bearing`` in compression, and level beyond.

    What it has been pulled out or pressed down is slack afterwards.
    """

    stiffness: float
    pull_out: float = 0.0
    bearing: float = math.inf

    components = 2

    class Constants(NamedTuple):
        stiffness: float
        pull_out: float
        bearing: float

    @dataclass
    class State:
        drawn: float  # how far its piles have come out
        lifted: float  # the same, where it has none
        settled: float

    events = (
        When(EventKind.PILE_PULLS_OUT, "drawn", NOTICEABLE),
        When(EventKind.FOOTING_LIFTS, "lifted", NOTICEABLE),
        When(EventKind.BEARING_FAILURE, "settled", NOTICEABLE),
    )

    def __post_init__(self) -> None:
        require_positive(self, "stiffness", "bearing")

    def constants(self) -> Constants:
        return self.Constants(self.stiffness, self.pull_out, self.bearing)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, rise: float, slip: float) -> JointAnswer:
        slack, new.settled = old.drawn + old.lifted, old.settled
        force, slope = 0.0, 0.0
        if rise <= -old.settled:
            force, slope = c.stiffness * (rise + old.settled), c.stiffness
            if -force > c.bearing * (1 + ROUND_OFF):
                force, slope, new.settled = -c.bearing, 0.0, -rise - c.bearing / c.stiffness
        elif rise > slack:
            force, slope = c.stiffness * (rise - slack), c.stiffness
            if force > c.pull_out * (1 + ROUND_OFF):
                force, slope, slack = c.pull_out, 0.0, rise - c.pull_out / c.stiffness
        new.drawn, new.lifted = (slack, 0.0) if c.pull_out > 0 else (0.0, slack)
        return (force, 0.0), ((slope, 0.0), (0.0, 0.0))
