"""The screening's pages: those of its own report, and its part of an assessment's."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...description.model import Model
from ...elements.places import Place
from ...screening.results import ScreenedMember, ScreenedStorey, ScreeningResult
from ...screening.screen import Screening
from ...standards.screening_index import BASIC_DEMAND_INDEX
from .html import render
from .schedules import schedules
from .sketches.axonometric import RETROFIT_LEGEND, axonometric
from .sketches.classes import CLASS_COLOURS, class_elevation
from .sketches.indices import c_f_diagram, index_chart
from .sketches.sketch import AMBER, RED, STATE_COLOURS, Legend, Sketch
from .translation import Translator


class Alike(NamedTuple):
    """Members of a storey that have the same figures."""

    member: ScreenedMember
    places: list[Place]
    prime: bool


class ScreeningPages:
    """What the templates show of each state's screening."""

    def __init__(self, screenings: Mapping[str, Screening], say: Translator) -> None:
        self._screenings, self._say = screenings, say
        self.storeys = {state: own.storeys for state, own in screenings.items()}
        *_, self._last = screenings.values()
        self.axes = list(dict.fromkeys(storey.axis for storey in self._last.storeys))
        self._demand = BASIC_DEMAND_INDEX * self._last.settings.demand_index
        self.state_legend: Legend = [(say.state(s), STATE_COLOURS[s]) for s in screenings]
        self.class_legend: Legend = [(say.failure_class(k), c) for k, c in CLASS_COLOURS.items()]

    def index_charts(self) -> Iterator[Sketch]:
        for axis in self.axes:
            indices = {
                s: [own.Is for own in each.along(axis)] for s, each in self._screenings.items()
            }
            yield index_chart(
                indices, self._demand, self._say("Is by storey, along {axis}", axis=axis.upper())
            )

    def c_f_diagrams(self) -> Iterator[Sketch]:
        for number, last in enumerate(self._last.storeys):
            states = {state: storeys[number] for state, storeys in self.storeys.items()}
            yield c_f_diagram(states, self._demand, self._say.storey(last))

    def elevations(self, state: str) -> Iterator[Sketch]:
        members = {m.place: m for storey in self.storeys[state] for m in storey.members}
        prime = {place for storey in self.storeys[state] for place in storey.prime_elements}
        for layout in self._screenings[state].layouts:
            yield class_elevation(
                layout, members, prime, self._say("Frame {name}", name=layout.name)
            )

    def pictures(self, colours: Mapping[str, Mapping[Place, str]]) -> Iterator[Sketch]:
        """Of each state in three dimensions, with some of its parts in ``colours``."""
        room = complex(176 / len(colours) - 3, 58)
        for state, own in colours.items():
            yield axonometric(self._screenings[state].layouts, own, room, self._say.state(state))

    def picture_legend(self, *entries: tuple[str, str]) -> Legend:
        added = RETROFIT_LEGEND * (len(self._screenings) > 1)
        return [(self._say(phrase), colour) for phrase, colour in (*added, *entries)]

    @staticmethod
    def alike(storey: ScreenedStorey) -> list[Alike]:
        found: dict[object, Alike] = {}
        for member in storey.members:
            is_prime = member.place in storey.prime_elements
            figures = (
                round(x) for x in (member.N_kN, member.Qmu_kN, member.Qsu_kN, 100 * member.F)
            )
            key = member.place.frame, member.kind, member.failure_class, is_prime, *figures
            found.setdefault(key, Alike(member, [], is_prime)).places.append(member.place)
        return list(found.values())

    def examples(self) -> list[tuple[str, ScreenedMember]]:
        """The first member of each kind and class, with its state."""
        firsts: dict[tuple[str, str], tuple[str, ScreenedMember]] = {}
        for state, storeys in self.storeys.items():
            for member in (member for storey in storeys for member in storey.members):
                firsts.setdefault((member.kind, member.failure_class), (state, member))
        return list(firsts.values())


def screening_html(
    model: Model, screenings: Mapping[str, Screening], found: ScreeningResult, say: Translator
) -> str:
    """The page of ``retrofem screen``."""
    pages, brittle = ScreeningPages(screenings, say), {"extremely brittle": RED, "shear": AMBER}
    colours = {
        state: {
            member.place: brittle[member.failure_class]
            for storey in storeys
            for member in storey.members
            if member.failure_class in brittle and member.place.kind == "column"
        }
        for state, storeys in found.storeys.items()
    }
    legend = ("extremely brittle column", RED), ("shear column", AMBER)
    return render(
        "screening.html",
        say,
        found=found,
        screening=pages,
        views=list(pages.pictures(colours)),
        view_legend=pages.picture_legend(*legend),
        schedules=list(schedules(model, say)),
    )
