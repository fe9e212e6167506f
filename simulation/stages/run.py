"""From a model to its result."""

import copy
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ...capacities.terms import Strength
from ...description.model import Model
from ...elements.remarks import Remark
from ...fem.analysis import Step
from ...fem.dynamics import MOST_ENERGY_ERROR
from ...fem.errors import ModelError, Stopped
from ...fem.modes import Mode
from ...fem.structure import ACROSS
from ...meshing.mesh import OLD_PARTS
from ...standards.retrofit_guideline import ALLOWED_SLIP
from ..mesher.build import MeshedModel
from ..results.damage import failure_summaries
from ..results.event_warnings import energy_remark, event_warnings, outside_slip_remark
from ..results.pictures.cells import Picture
from ..results.pictures.solids import picture_of
from ..results.recorder import Recorder
from ..results.result import Columns, Result, RunOutput
from ..results.storeys import Storeys
from ..results.strengths import strengths_in_a_run
from ..results.summary import ModeSummary, Summary
from ..results.tables.end_forces import EndForces
from ..results.tables.joints import joint_rows
from ..results.tables.loads import load_rows
from ..results.tables.members import MemberTable
from ..results.tables.reactions import reaction_rows
from ..results.tables.rows import Tables
from .sequence import StageSequence


class Run:
    """One analysis of a model. Making it meshes and checks the model, and solves nothing."""

    def __init__(self, model: Model, mass_shift: complex = 0j) -> None:
        self.model = model
        self.meshed = MeshedModel(model, mass_shift)
        self.storeys = storeys = Storeys(self.meshed)
        self.stages = StageSequence(self.meshed, storeys)
        self.recorder = Recorder(self.meshed, storeys, self.stages.gauge)
        self.status = "interrupted"
        self.reason: str = Remark("the run was cut short")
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
                Remark(
                    "after step {n}, {reason}", n=self.stages.analysis.steps, reason=stop.reason
                ),
            )
        self._seconds += time.perf_counter() - started

    def summary(self) -> Summary:
        """As things stand."""
        stages, notes, recorder = self.stages, self.meshed.notes, self.recorder
        earthquakes = list(recorder.earthquake_summaries(stages.records))
        modes = {state: run._described(found) for state, (run, found) in self.modes().items()}
        joints, warnings = (
            recorder.joint_summaries(),
            list(event_warnings(self.model, recorder.events)),
        )
        outside = (j.max_slip_mm for j in joints if j.name in self.meshed.context.outside_joints)
        if (slip := max(outside, default=0.0)) > ALLOWED_SLIP:
            warnings.append(outside_slip_remark(slip))
        if (
            error := max((own.energy_error for own in earthquakes), default=0.0)
        ) > MOST_ENERGY_ERROR:
            warnings.append(energy_remark(error))
        return Summary(
            title=self.model.title,
            status=self.status,
            reason=self.reason,
            dofs=stages.unknowns,
            iterations=stages.analysis.iterations,
            solve_seconds=self._seconds,
            peak_base_shear_kN=recorder.peak_shear,
            peak_step=recorder.peak.number if recorder.peak else 0,
            peak_displacement_mm=recorder.largest("displacement_mm"),
            height_mm=recorder.gauge.height,
            steps=recorder.steps,
            max_residual=recorder.max_residual,
            failures=list(failure_summaries(recorder.events, recorder.peak_shear)),
            storeys=list(recorder.storey_summaries(stages.regularity)),
            members=recorder.member_summaries(),
            joints=joints,
            events=recorder.events,
            frames=list(recorder.frames.summaries()) or None,
            earthquake=next(iter(earthquakes), None),
            earthquakes=earthquakes or None,
            warnings=[*notes.warnings, *warnings],
            assumptions=list(notes.assumptions),
            record=next(iter(stages.records), None),
            modes=modes or None,
        )

    def modes(self) -> dict[str, tuple["Run", list[Mode]]]:
        """Those found so far by state, each with the run whose structure they belong to."""
        found = {state: (self, modes) for state, modes in self.stages.modes.items()}
        if found and "as_built" not in found and self.meshed.building.is_altered:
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

    def _described(self, modes: list[Mode]) -> list[ModeSummary]:
        structure, floors, mass = self.meshed.structure, self.meshed.floors, self.meshed.mass
        movements = [structure.shifted("x")]
        if floors:
            movements += [structure.shifted(ACROSS), floors.twisting()]
        return [
            ModeSummary(mode.period, *(mode.share(mass, movement) for movement in movements))
            for mode in modes
        ]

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

    def output(self) -> RunOutput:
        recorder = self.recorder
        peak, last = self.fields(recorder.at_peak), self.fields(recorder.last)
        return RunOutput(self.summary(), recorder.curve(), peak, last, self.tables())

    def strengths(self, level: str = "design", *, storeys: bool = False) -> list[Strength]:
        """The hand formulas."""
        step = self.recorder.gravity
        gravity = step.trial if step and step.turning else None
        return strengths_in_a_run(self.meshed, gravity, level, storeys=storeys)

    def tables(self) -> Tables:
        """As things stand."""
        meshed, recorder, ends = self.meshed, self.recorder, EndForces(self.meshed)
        strengths = {strength.place: strength for strength in self.strengths()}
        return Tables(
            members=list(MemberTable(meshed, recorder, ends).rows(strengths)),
            joints=list(joint_rows(meshed, recorder, strengths)),
            reactions=list(reaction_rows(recorder, in_plan=bool(meshed.floors))),
            loads=list(load_rows(meshed, recorder, ends)),
        )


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
    return solve(model, on_step).published()


def solve(model: Model, on_step: Callable[[int, int], object] | None = None) -> RunOutput:
    """The same, with a typed result."""
    run = Run(model)
    run.require_stages()
    for step, _ in run.rows():
        if on_step:
            on_step(step.number, run.stages.total_steps)
    return run.output()
