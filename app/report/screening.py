"""The screening's pages: those of its own report, and its part of an assessment's."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...elements.places import Place
from ...screening.results import ScreenedMember, ScreenedStorey
from ..drawings.axonometric import axonometric
from ..drawings.elevation import elevations
from ..drawings.overlays import Overlay, by_brittleness, by_class
from ..drawings.sketch import Sketch
from .contents.screening import Outlines, Schedules, ScreeningContents
from .html import render
from .schedules import Schedule
from .translation import Translator
from .verdict_charts import c_f_diagram, index_chart

_PAGE_WIDTH = 176.0  # mm
_VIEW_HEIGHT = 58.0
_GAP = 3.0


class Alike(NamedTuple):
    """Members of a storey that have the same figures."""

    member: ScreenedMember
    places: list[Place]
    is_prime: bool


class ScreeningPages:
    """What the templates show of each state's ``storeys``."""

    def __init__(
        self,
        storeys: Mapping[str, list[ScreenedStorey]],
        outlines: Outlines,
        Iso: float,
        say: Translator,
    ) -> None:
        self.storeys = storeys
        self._outlines = outlines
        self._Iso = Iso
        self._say = say
        self._last = list(storeys.values())[-1]
        self.axes = list(dict.fromkeys(storey.axis for storey in self._last))

    def index_charts(self) -> Iterator[Sketch]:
        for axis in self.axes:
            indices = {
                state: [s.Is for s in storeys if s.axis == axis and not s.in_penthouse]
                for state, storeys in self.storeys.items()
            }
            yield index_chart(indices, self._Iso, axis, self._say)

    def c_f_diagrams(self) -> Iterator[Sketch]:
        for number in range(len(self._last)):
            states = {state: storeys[number] for state, storeys in self.storeys.items()}
            yield c_f_diagram(states, self._Iso, self._say)

    def elevations(self, state: str) -> list[Sketch]:
        return elevations(self._outlines[state], self._say, by_class(self.storeys[state]))

    def views(self, overlays: Mapping[str, Overlay]) -> list[Sketch]:
        """Of each state in three dimensions, side by side."""
        say = self._say
        room = complex(_PAGE_WIDTH / len(overlays) - _GAP, _VIEW_HEIGHT)
        return [
            axonometric(self._outlines[state], say, overlay, room=room, caption=say.state(state))
            for state, overlay in overlays.items()
        ]

    @staticmethod
    def alike(storey: ScreenedStorey) -> list[Alike]:
        groups: dict[object, Alike] = {}
        for member in storey.members:
            is_prime = member.place in storey.prime_elements
            figures = map(round, (member.N_kN, member.Qmu_kN, member.Qsu_kN, 100 * member.F))
            key = member.place.frame, member.kind, member.failure_class, is_prime, *figures
            group = groups.setdefault(key, Alike(member, places=[], is_prime=is_prime))
            group.places.append(member.place)
        return list(groups.values())

    def examples(self) -> list[tuple[str, ScreenedMember]]:
        """The first member of each kind and class, with its state."""
        firsts: dict[tuple[str, str], tuple[str, ScreenedMember]] = {}
        for state, storeys in self.storeys.items():
            for member in (member for storey in storeys for member in storey.members):
                firsts.setdefault((member.kind, member.failure_class), (state, member))
        return list(firsts.values())


def in_language(schedules: Schedules, say: Translator) -> list[Schedule]:
    """In English, if they were saved before the program had the reader's language."""
    return schedules.get(say.language, schedules["en"])


def screening_html(contents: ScreeningContents, say: Translator) -> str:
    """The page of ``retrofem screen``."""
    result = contents.result
    pages = ScreeningPages(result.storeys, contents.outlines, result.Iso, say)
    overlays = {state: by_brittleness(storeys) for state, storeys in result.storeys.items()}
    return render(
        "screening.html",
        say,
        result=result,
        screening=pages,
        views=pages.views(overlays),
        schedules=in_language(contents.schedules, say),
    )
