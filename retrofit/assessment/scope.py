"""The range in which the pushover methods have been shown to be safe."""

from collections.abc import Iterator

from .loaded import Loaded
from .results import CapacityCurve, Case, Remark


def out_of_range(loaded: Loaded, case: Case, curve: CapacityCurve) -> Iterator[Remark]:
    yield from ()
