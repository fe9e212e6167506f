"""From a model to its result."""

import copy
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ...fem.analysis import Step
from ...fem.errors import ModelError, Stopped, few
from ...fem.modes import Mode
from ...fem.structure import ACROSS
from ...materials.anchors import BEYOND_THE_CURVE
from ...materials.buckling import TEARS
from ..description.model import Model
from ..hand.survey import gravity_compressions, survey
from ..hand.terms import Strength
from ..meshing.build import MeshedModel
from ..meshing.mesh import OLD_PARTS
from ..results.cells import Picture
from ..results.forces import member_forces
from ..results.recorder import Recorder
from ..results.result import Columns, Result, Rows
from ..results.solids import picture_of
from ..results.storeys import Storeys
from ..tables.joints import joint_rows
from ..tables.members import MemberTables
from ..tables.reactions import reaction_rows
from .sequence import StageSequence

RESULT_FORMAT = 1


class Run:
    """One analysis of a model. Making it meshes and checks the model, and solves nothing."""

    def __init__(self, model: Model, mass_shift: complex = 0j) -> None:
        self.model = model
        self.meshed = MeshedModel(model, mass_shift)
        self.storeys = storeys = Storeys(self.meshed)
        self.stages = StageSequence(self.meshed, storeys)
        self.recorder = Recorder(self.meshed, storeys, self.stages.gauge)
        self.status, self.reason = "interrupted", "the run was cut short"
        self._seconds = 0.0

    @cached_property
    def picture(self) -> Picture:
        return picture_of(self.meshed)

    def branch(self, steps: Iterable[Step]) -> "Run":
        """A copy that goes on by itself, given the ``steps`` that this one has taken."""
        other = copy.copy(self)
        other.stages = copy.copy(self.stages)
        other.stages.analysis = self.stages.analysis.branch()
        other.recorder = Recorder(self.meshed, self.storeys, self.stages.gauge)
        for step in steps:
            other.recorder.add(step, self.stages.gauge)
        return other

    def require_stages(self) -> None:
        """Refuse a model that asks for nothing to be solved."""
        if not self.model.stages and not self.model.pushoff:
            raise ModelError("stages: there is none, so there is nothing to run")

    def rows(self) -> Iterator[tuple[Step, list[Any]]]:
        """Solve, yielding each step with its row of the curve. Sets ``status`` at the end."""
        started = time.perf_counter()
        try:
            for step in quietly(self.stages.steps()):
                row = self.recorder.add(step, self.stages.gauge)
                self._seconds += time.perf_counter() - started
                yield step, row
                started = time.perf_counter()
            self.status, self.reason = "completed", ""
        except Stopped as stop:
            self.status, self.reason = (
                stop.status,
                f"after step {self.stages.analysis.steps}, {stop}",
            )
        self._seconds += time.perf_counter() - started

    def summary(self) -> dict[str, Any]:
        """The contents of ``summary.json``, as things stand."""
        stages, notes = self.stages, self.meshed.notes
        summary: dict[str, Any] = {
            "format": RESULT_FORMAT,
            "title": self.model.title,
            "status": self.status,
            "reason": self.reason,
            "dofs": stages.unknowns,
            "iterations": stages.analysis.iterations,
            "solve_seconds": self._seconds,
            **self.recorder.figures(),
            "warnings": [*notes.warnings, *self._solver_warnings()],
            "assumptions": list(notes.assumptions),
        }
        for storey, balance in zip(summary["storeys"], stages.balance, strict=False):
            storey |= balance
        if stages.records:
            summary["record"] = stages.records[0]
        for earthquake, record in zip(summary.get("earthquakes", ()), stages.records, strict=False):
            earthquake["record"] = record
        if modes := self.modes():
            summary["modes"] = {
                state: run._described(found) for state, (run, found) in modes.items()
            }
        return summary

    def modes(self) -> dict[str, tuple["Run", list[Mode]]]:
        """Those found so far by state, each with the run whose structure they belong to."""
        found = {state: (self, modes) for state, modes in self.stages.modes.items()}
        if found and "as_built" not in found and any(grid.altered for grid in self.meshed.grids):
            return self._as_built.modes() | found
        return found

    @cached_property
    def _as_built(self) -> "Run":
        """For its modes, where a retrofit cuts or wraps the old structure."""
        stages = self.model.to_dict()["stages"]
        wanted = [
            next((s for s in stages if s["type"] == kind), None) for kind in ("gravity", "modes")
        ]
        run = Run(self.model.as_built().replace({"stages": list(filter(None, wanted))}))
        deque(run.rows(), maxlen=0)
        return run

    def _described(self, modes: list[Mode]) -> list[dict[str, float]]:
        structure, floors = self.meshed.structure, self.meshed.floors
        movements = {"mass_share": structure.shifted("x")}
        if floors:
            movements["mass_share_y"] = structure.shifted(ACROSS)
            movements["mass_share_twist"] = floors.twisting()
        return [
            {"period_s": mode.period}
            | {name: mode.share(self.meshed.mass, movement) for name, movement in movements.items()}
            for mode in modes
        ]

    def _solver_warnings(self) -> Iterator[str]:
        events = self.recorder.events
        if jumps := [event["step"] for event in events if event["kind"] == "jump"]:
            yield (
                f"The response jumps, first at step {jumps[0]}: strength is lost faster than a "
                "static path can follow. The steps on both sides are in equilibrium."
            )
        yield from self._axial_warnings()
        if places := few((e["place"] for e in events if e["kind"] == BEYOND_THE_CURVE), 3):
            yield (
                f"Anchors slip past the 10 mm that Takase's curve was computed to, at {places}. "
                "Their fracture is not modelled."
            )
        if places := few((e["place"] for e in events if e["kind"] == TEARS), 3):
            yield (
                f"A real brace would have torn at {places}. The computed one goes on carrying "
                "force, so the results after that event overstate the strength."
            )
        for event in events:
            if event["kind"] == "part floats":
                yield (
                    f"At step {event['step']} nothing holds {event['place']} in place. No force "
                    "was added; the forces balance, but the position is one of many."
                )

    def _axial_warnings(self) -> Iterator[str]:
        def places(*kinds: str) -> str:
            events = self.recorder.events
            return few(
                (self.recorder.places.part(e["place"]) for e in events if e["kind"] in kinds), 3
            )

        follows = self.model.analysis.axial_failure
        if unfollowed := places("punching failure", *() if follows else ("shear failure",)):
            yield (
                f"A loss of axial capacity is not modelled after the failure of {unfollowed}, "
                "so check that gravity can still be carried."
            )
        if sheared := places("shear failure"):
            yield (
                f"Shear failure of {sheared}. In tests, the drift at which such a member loses "
                "its strength scatters by 45 %, and that at which it loses its axial load by 60 %."
            )

    def fields(self, step: Step | None) -> Columns:
        """The picture at a step, or undeformed."""
        picture = self.picture
        moved = picture.movement(step.trial.displacement) if step else np.zeros_like(picture.points)
        cells = picture.cell_fields(step.trial if step else None)
        return Columns({"points": picture.points, "displacement": moved, **cells})

    def mode_fields(self, state: str, mode: Mode) -> Columns:
        """The picture of a mode, at a size that shows; "as_built" leaves the retrofits out."""
        picture = self.picture
        moved = picture.movement(mode.shape * self.meshed.structure.extent() / 20)
        shown = np.isin(picture.parts, OLD_PARTS) | (state != "as_built")
        corners = np.repeat(shown, picture.corners)
        cells = {name: values[shown] for name, values in picture.cell_fields(None).items()}
        return Columns({"points": picture.points[corners], "displacement": moved[corners], **cells})

    def result(self) -> Result:
        recorder = self.recorder
        peak, last = self.fields(recorder.at_peak), self.fields(recorder.last)
        summary = self.summary()
        return Result(summary, recorder.curve(), peak, last, **self.tables(summary))

    def strengths(self, level: str = "design") -> list[Strength]:
        """The hand formulas, with this run's axial forces under gravity."""
        return survey(self.meshed, self._compressions, level)

    @property
    def _compressions(self) -> dict[str, float] | None:
        if (step := self.recorder.gravity) and step.turning:
            return {n: axial for n, (axial, _) in member_forces(self.meshed, step.trial).items()}
        return gravity_compressions(self.meshed)

    def tables(self, summary: dict[str, Any]) -> dict[str, Rows]:
        """The members, joints, reactions and loads, as things stand."""
        meshed, recorder = self.meshed, self.recorder
        strengths = {strength.subject: strength for strength in self.strengths()}
        members = MemberTables(meshed, recorder)
        return {
            "members": Rows(members.members(summary, strengths)),
            "joints": Rows(joint_rows(meshed, recorder, summary, strengths)),
            "reactions": Rows(reaction_rows(recorder, in_plan=bool(meshed.plan))),
            "loads": Rows(members.loads()),
        }


def quietly(steps: Iterator[Step]) -> Iterator[Step]:
    """Overflow in a trial that is about to be rejected is no news."""
    while True:
        with np.errstate(all="ignore"):
            step = next(steps, None)
        if step is None:
            return
        yield step


def analyse(model: Model, on_step: Callable[[int, int], object] | None = None) -> Result:
    """Run a model in memory. ``on_step`` is told each step's number and the total.

    Bad input raises `ModelError`. A collapse or a failure to converge does not raise: it is the
    result's ``status``, and the converged steps are kept.
    """
    run = Run(model)
    run.require_stages()
    for step, _ in run.rows():
        if on_step:
            on_step(step.number, run.stages.total_steps)
    return run.result()
