"""The screening of a model, before and after its retrofit."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..building.calculation import HandCalculation
from ..building.doubts import doubts_about, qualifications_of
from ..building.plain import plain
from ..building.resolve import building_of
from ..description.assessment import Assessment
from ..description.model import Model
from ..description.standards.standard import SCREENING
from ..elements.places import Place
from ..elements.remarks import Qualification, Remark
from ..fem.errors import ModelError, few
from ..laws.notes import Notes
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .frames import StoreyOfFrame
from .irregularity import Irregularities
from .judgement import (
    AS_BUILT,
    RETROFITTED,
    STATE_NAMES,
    VERDICTS,
    all_of,
    built_states,
    unless_obstructed,
)
from .margins import index_setbacks, screening_margin
from .overstated import overstated
from .results import ScreenedStorey, ScreeningResult, Unchecked
from .storeys import StoreyJudge
from .unchecked import Coverage, unchecked_in

FORMAT = 1
SCREENING_CAVEAT = Remark(
    "Is follows the second-level screening, much of it as recalled and not as read. Check each "
    "formula against the standard; nothing here shows compliance with it."
)
_ASSUMPTIONS = (
    Remark(
        "The screening takes axial forces by tributary areas. A wall or a brace that stops adds "
        "its overturning to the columns under it, and 0.3 of that across its plane. The shears of "
        "the beams at a frame's end count only in a column's drift limit."
    ),
    Remark(
        "In the screening, beams and beam-column joints never fail and footings never turn. Each "
        "member counts with the weaker of its two directions, and with design strengths."
    ),
    Remark(
        "A failed column hands its load to its neighbours through the beams of every floor above. "
        "A column that bounds a wall or a steel frame is no second-class prime element."
    ),
)
_COMPUTED_SD = Remark(
    "Where SD is not given, it is computed with no basement and no expansion joint, and for plane "
    "frames with a regular plan."
)


class Screening:
    """One state of a building. Making one screens it."""

    def __init__(self, model: Model) -> None:
        self.building = building_of(model)
        self.settings = model.assessment or Assessment()
        self._hand = HandCalculation(self.building)
        self.storeys = list(self._storeys()) if self.building.frames else []

    def along(self, axis: str) -> list[ScreenedStorey]:
        """Without the penthouse."""
        return [s for s in self.storeys if s.axis == axis and not s.in_penthouse]

    @property
    def penthouse(self) -> list[ScreenedStorey]:
        return [storey for storey in self.reported_storeys if storey.in_penthouse]

    @property
    def named_places(self) -> list[Place]:
        """What is given node by node, and so has no hand formula."""
        return [Place.named(name) for name in self.building.node_by_node]

    @property
    def margin(self) -> float | None:
        return screening_margin(_under_the_roof(self.storeys), self.settings.demand_index)

    def unchecked(self) -> list[Unchecked]:
        """Where it is the only check that is made."""
        storeys = _under_the_roof(self.storeys)
        places = [place for storey in storeys for place in storey.without_formula]
        coverage = Coverage(counts=True, without_formula=places)
        return unchecked_in(self.building, {SCREENING: coverage})

    def setbacks(self, as_built: "Screening") -> Iterator[Remark]:
        """Where its margin is less than it was before its retrofit, and why."""
        return index_setbacks(as_built.storeys, self.storeys, self.settings.demand_index)

    def overstatements(self, state: str) -> Iterator[Remark]:
        """Where its own assumptions may give a storey too much strength."""
        return overstated(self._hand, self.storeys, STATE_NAMES[state])

    @cached_property
    def qualifications(self) -> list[Remark]:
        """The doubts that stand beside any verdict on this state."""
        remarks = (remark for storey in self.storeys for remark in storey.remarks)
        of_the_storeys = (remark for remark in remarks if isinstance(remark, Qualification))
        hand = self._hand if self.storeys else None
        return [*qualifications_of(self.building, hand), *of_the_storeys]

    @cached_property
    def reported_storeys(self) -> list[ScreenedStorey]:
        """With no pass, where there is an obstacle."""
        return [
            replace(storey, passes=unless_obstructed(storey.passes, self.qualifications))
            for storey in self.storeys
        ]

    @cached_property
    def notes(self) -> Notes:
        notes = Notes()
        for doubt in doubts_about(self.building):
            notes.warn(doubt)
        assumptions = list(self.building.assumptions)
        if self.storeys:
            assumptions += filter(None, (part.screening_assumption for part in self.building.parts))
            assumptions += _ASSUMPTIONS
        if any(storey.irregularity for storey in self.storeys):
            assumptions.append(_COMPUTED_SD)
        for assumption in assumptions:
            notes.assume(assumption)
        return notes

    def _storeys(self) -> Iterator[ScreenedStorey]:
        building = self.building
        if weightless := [n for n in building.storeys if not building.gravity.weight_above(n)]:
            if building.node_by_node:
                return
            message = f"no weight stands on storey {weightless[0]}, so it has no Is"
            raise ModelError.at("assessment", message)
        hand = self._hand
        irregularities = Irregularities(building)
        frames_by_storey = {
            storey: [
                StoreyOfFrame.of(hand, f, storey) for f in building.frames if storey in f.storeys
            ]
            for storey in reversed(building.storeys)
        }
        for direction in building.axes:
            for storey in building.storeys:
                frames = frames_by_storey[storey]
                judge = StoreyJudge(self.settings, hand, irregularities, frames, direction, storey)
                yield self._with_what_has_no_formula(judge.screened())

    def _with_what_has_no_formula(self, storey: ScreenedStorey) -> ScreenedStorey:
        places = [*storey.without_formula, *self.named_places]
        if not places:
            return storey
        why = Remark("No hand formula applies to {places}.", places=few(places))
        return replace(
            storey,
            passes=None,
            high_risk=False,
            without_formula=places,
            remarks=[*storey.remarks, why],
        )


def screenings_of(model: Model) -> dict[str, Screening]:
    """As built, and retrofitted if there is a retrofit."""
    screenings = {state: Screening(variant) for state, variant in built_states(model).items()}
    if not all(screening.storeys for screening in screenings.values()):
        raise ModelError("the screening needs storeys: give frames or a building, with weights")
    return screenings


def screening_result(model: Model, screenings: dict[str, Screening]) -> ScreeningResult:
    demand = (model.assessment or Assessment()).demand_index
    notes = [screening.notes for screening in screenings.values()]
    verdict = {}
    penthouse = {}
    for state, screening in screenings.items():
        storeys = _under_the_roof(screening.reported_storeys)
        verdict[state] = VERDICTS[all_of(storey.passes for storey in storeys)]
        if screening.penthouse:
            penthouse[state] = VERDICTS[all_of(storey.passes for storey in screening.penthouse)]
    qualifications = {state: list(s.qualifications) for state, s in screenings.items()}
    if RETROFITTED in screenings:
        qualifications[RETROFITTED] += screenings[RETROFITTED].setbacks(screenings[AS_BUILT])
    warnings = [text for noted in notes for text in noted.warnings]
    warnings += (text for state, s in screenings.items() for text in s.overstatements(state))
    assumptions = dict.fromkeys(text for noted in notes for text in noted.assumptions)
    return ScreeningResult(
        format=FORMAT,
        title=model.title,
        Iso=BASIC_DEMAND_INDEX * demand,
        least_CT_SD=LEAST_STRENGTH_INDEX * demand,
        verdict=verdict,
        penthouse=penthouse,
        storeys={state: screening.reported_storeys for state, screening in screenings.items()},
        warnings=list(dict.fromkeys(warnings)),
        assumptions=[SCREENING_CAVEAT, *assumptions],
        qualifications=qualifications,
        margin={state: screening.margin for state, screening in screenings.items()},
        unchecked={state: screening.unchecked() for state, screening in screenings.items()},
    )


def _under_the_roof(storeys: Iterable[ScreenedStorey]) -> list[ScreenedStorey]:
    return [storey for storey in storeys if not storey.in_penthouse]


def screen(model: Model) -> dict[str, Any]:
    """The second-level screening alone: the contents of ``screening.json``."""
    return dict(plain(screening_result(model, screenings_of(model))))
