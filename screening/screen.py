"""The screening of a model, before and after its retrofit."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..building.plain import plain
from ..capacities.bays import joint_substrate
from ..description.assessment import Assessment
from ..description.model import Model
from ..description.retrofits import BraceRetrofit, WallRetrofit
from ..elements.places import Place
from ..elements.remarks import Remark, remark_on
from ..fem.errors import ModelError, few
from ..laws.detailing import joint_detailing, wall_detailing
from ..laws.joints import is_rigid
from ..laws.suspect_input import suspect_input
from ..meshing.context import MeshContext
from ..meshing.frames.brace_geometry import slender_braces
from ..meshing.frames.layout import Layout
from ..standards.screening import LEAST_CONCRETE_STRENGTH
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .frames import ScreenedFrame
from .gravity import Gravity
from .irregularity import Irregularities
from .judgement import VERDICTS, all_of, built_states
from .results import ScreenedStorey, ScreeningResult
from .storeys import StoreyJudge

FORMAT = 1
SCREENING_CAVEAT = Remark(
    "Is follows the second-level screening, much of it as recalled and not as read. Check each "
    "formula against the standard; nothing here shows compliance with it."
)
_ASSUMPTIONS = (
    Remark(
        "The screening takes axial forces by tributary areas. Only a column's drift limit also "
        "feels an earthquake's: the shears of the beams at a frame's end, and the overturning of "
        "a wall that stops above it."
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
_OF_FILLINGS = {
    "masonry": Remark(
        "The screening counts no strength for masonry. It shortens a column where it is of part "
        "height or leaves no pier, and its stiffness counts in SD."
    ),
    "wing wall": Remark(
        "In the screening, a column with added wing walls has 0.8 of the strengths of one that was "
        "cast with them. A wing on a column that bounds a wall or a brace is not counted."
    ),
}
_COMPUTED_SD = Remark(
    "Where SD is not given, it is computed with no basement and no expansion joint, and for plane "
    "frames with a regular plan."
)


class Screening:
    """One state of a building. Making one screens it."""

    def __init__(self, model: Model) -> None:
        context = MeshContext.of(model)
        self.notes, self.settings = context.notes, model.assessment or Assessment()
        self.layouts = [
            Layout(context.model, name, self.notes, context.plan) for name in context.model.frames
        ]
        self.storeys = list(self._storeys(model)) if self.layouts else []

    def along(self, axis: str) -> list[ScreenedStorey]:
        """Without the penthouse."""
        return [own for own in self.storeys if own.axis == axis and not own.in_penthouse]

    @property
    def penthouse(self) -> list[ScreenedStorey]:
        return [own for own in self.storeys if own.in_penthouse]

    def _storeys(self, model: Model) -> Iterator[ScreenedStorey]:
        gravity = Gravity(self.layouts)
        numbers = range(1, gravity.storeys + 1)
        free = [Place.named(name) for name in (*model.members, *model.panels, *model.weights)]
        if not gravity.weight_above(numbers[-1]):
            if free:
                return
            storey = next(n for n in numbers if not gravity.weight_above(n))
            raise ModelError(f"assessment: no weight stands on storey {storey}, so it has no Is")
        standing = {own.kind for layout in self.layouts for own in layout.fillings()}
        for kind, assumption in _OF_FILLINGS.items():
            if kind in standing:
                self.notes.assume(assumption)
        frames = [ScreenedFrame(layout, gravity).storeys for layout in self.layouts]
        irregularities = Irregularities(self.layouts, gravity)
        for axis in "xy" if model.building else "x":
            for number in numbers:
                own = [frame[number] for frame in frames if number in frame]
                judge = StoreyJudge(self.settings, own, gravity, irregularities, axis, number)
                yield self._noted(judge.screened(), free)

    def _noted(self, storey: ScreenedStorey, free: list[Place]) -> ScreenedStorey:
        """With what is given node by node, which has no formula either."""
        for text in (*_ASSUMPTIONS, *[_COMPUTED_SD] * bool(storey.irregularity)):
            self.notes.assume(text)
        fc = min((m.working.values.get("fc", 99.0) for m in storey.members), default=99.0)
        if fc < LEAST_CONCRETE_STRENGTH:
            self.notes.warn(
                Remark(
                    "Concrete of {fc:.3g} MPa is under the screening's range of 13.5, so its shear "
                    "strengths are reduced as review boards do.",
                    fc=fc,
                )
            )
        if not (unknown := [*storey.without_formula, *free]):
            return storey
        why = Remark("No hand formula applies to {places}.", places=few(unknown))
        return replace(
            storey,
            passes=None,
            high_risk=False,
            without_formula=unknown,
            remarks=[*storey.remarks, why],
        )


def screenings_of(model: Model) -> dict[str, Screening]:
    """As built, and retrofitted if there is a retrofit."""
    screenings = {state: Screening(variant) for state, variant in built_states(model).items()}
    if not all(screening.storeys for screening in screenings.values()):
        raise ModelError("the screening needs storeys: give frames or a building, with weights")
    return screenings


def screening_result(model: Model, screenings: dict[str, Screening]) -> ScreeningResult:
    demand, notes = (
        (model.assessment or Assessment()).demand_index,
        [s.notes for s in screenings.values()],
    )
    warnings = [*suspect_input(model), *(text for own in notes for text in own.warnings)]
    for layouts in (screening.layouts for screening in screenings.values()):
        warnings += (*slender_braces(layouts), *detailing_faults(layouts))
    return ScreeningResult(
        FORMAT,
        model.title,
        BASIC_DEMAND_INDEX * demand,
        LEAST_STRENGTH_INDEX * demand,
        {
            state: VERDICTS[all_of(s.passes for s in own.storeys if not s.in_penthouse)]
            for state, own in screenings.items()
        },
        {
            state: VERDICTS[all_of(s.passes for s in own.penthouse)]
            for state, own in screenings.items()
            if own.penthouse
        },
        {state: own.storeys for state, own in screenings.items()},
        list(dict.fromkeys(warnings)),
        [SCREENING_CAVEAT, *dict.fromkeys(text for own in notes for text in own.assumptions)],
    )


def detailing_faults(layouts: list[Layout]) -> Iterator[str]:
    """Of the retrofits' top joints and of added walls, as meshing would find them."""
    for layout in layouts:
        model = layout.model
        for at, (_, infill) in layout.infills.items():
            if isinstance(infill, WallRetrofit):
                faults = wall_detailing(model, infill, layout.columns[at], layout.beams[at])
                yield from (
                    remark_on(layout.bay_place(*at).holding("added wall"), f) for f in faults
                )
            if isinstance(infill, BraceRetrofit | WallRetrofit):
                name, old = infill.joint_on("top"), joint_substrate(layout, at, "top")
                if not is_rigid(model, name):
                    faults = joint_detailing(model, model.joints[name], old.width, old.back)
                    yield from (remark_on(f"joints.{name}", fault) for fault in faults)


def screen(model: Model) -> dict[str, Any]:
    """The second-level screening alone: the contents of ``screening.json``."""
    return dict(plain(screening_result(model, screenings_of(model))))
