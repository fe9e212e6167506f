"""The analyses that an assessment is made of. Each can be sent to a worker by itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .building import BuildingUnderGravity
from .pushovers.cases import push_cases
from .pushovers.mirrors import EarlierPushovers
from .pushovers.past_the_limit import failures_past_the_limit, hides_failures, pushed_again
from .results import Case, Failure
from .time_histories import Earthquake, Response, time_history


@dataclass(frozen=True)
class Analysis(ABC):
    """Of one ``state`` of the building."""

    state: str

    @property
    def mass_shift(self) -> complex:
        """That with which its building must be made."""
        return 0j

    @abstractmethod
    def run(self, building: BuildingUnderGravity) -> Any:
        """What it finds."""


@dataclass(frozen=True)
class Push(Analysis):
    """The pushovers along one direction, or along two that are each other's mirror images."""

    directions: list[str]

    def run(self, building: BuildingUnderGravity) -> list[Case]:
        cases = []
        for case, pushover, _ in push_cases(building, self.state, self.directions):
            cases.append(case)
            if hides_failures(case):
                building.cut_short[case.direction] = pushover
        return cases


@dataclass(frozen=True)
class PushPastTheLimit(Analysis):
    """The worst pushover of each of such cases, on to the demand, to list all that fails."""

    cases: list[Case]

    def run(self, building: BuildingUnderGravity) -> list[list[Failure]]:
        earlier = EarlierPushovers(list(building.mirrors.values()))
        listed = []
        for case in self.cases:
            kept = building.cut_short.pop(case.direction, None)
            pushover = kept or pushed_again(building, case, earlier)
            listed.append(failures_past_the_limit(building, case, pushover))
        return listed


@dataclass(frozen=True)
class Shake(Analysis):
    """One time history."""

    earthquake: Earthquake
    on_step: Callable[[int, int], object] | None = None

    @property
    def mass_shift(self) -> complex:
        return self.earthquake.mass_shift

    def run(self, building: BuildingUnderGravity) -> Response:
        return time_history(building, self.earthquake, self.on_step)
