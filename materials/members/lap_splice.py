"""A main bar whose lap splits before the bar is spent."""

from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Pair, When, require_positive
from ..kernels.compiler import inlined
from .rebar import Rebar

_bar = Rebar.point


@dataclass(frozen=True)
class LappedBar(CompiledLaw):
    """A ``bar`` that yields at the lap's strength.

    As its largest stretch goes from ``splits_at`` to ``lost_at``, its tension falls in a line to
    the share ``residual``, which friction holds.
    """

    bar: Rebar
    splits_at: float
    lost_at: float
    residual: float

    class Constants(NamedTuple):
        bar: Rebar.Constants
        splits_at: float
        fall: float
        residual: float

    @dataclass
    class State:
        bar: Rebar.State
        split: float  # the largest stretch beyond ``splits_at``

    events = (When(EventKind.LAP_SPLITS, "split"), When(EventKind.LAP_SLIPS, "bar.steel.shrunk"))

    def __post_init__(self) -> None:
        require_positive(self, "splits_at", "lost_at")

    def constants(self) -> Constants:
        fall = (1 - self.residual) / (self.lost_at - self.splits_at)
        return self.Constants(self.bar.constants(), self.splits_at, fall, self.residual)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, strain: float) -> Pair:
        stress, modulus = _bar(c.bar, old.bar, new.bar, strain)
        new.split = max(old.split, strain - c.splits_at)
        if stress <= 0:
            return stress, modulus
        share = max(1 - c.fall * new.split, c.residual)
        rate = -c.fall if new.split > old.split and share > c.residual else 0.0
        return share * stress, share * modulus + rate * stress
