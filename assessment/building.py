"""A state of a building under its gravity, from which each pushover and each earthquake starts."""

from functools import cached_property
from itertools import takewhile

import numpy as np

from ..building.loads.demand_doubts import doubts_about_the_demand
from ..capacities.terms import Strength
from ..description.assessment import Assessment
from ..description.model import Model
from ..description.parsing.quantities import GRAVITY, target_in_mm
from ..elements.remarks import Qualification, Remark, not_among
from ..fem.analysis import Step
from ..fem.errors import ModelError
from ..fem.modes import Mode, natural_modes
from ..materials.law import Floats
from ..screening.screen import Screening
from ..simulation.mesher.build import HEADINGS
from ..simulation.results.gauges import gauge_at
from ..simulation.stages.load_patterns import lateral_pattern, off_centre
from ..simulation.stages.run import Run
from .brittle import BrittleFailures
from .drifts import DriftGauges
from .outside_slip import OutsideSlip
from .pushovers.mirrors import Mirror, mirror_of


def gravity_stages_only(model: Model) -> Model:
    """With gravity, and with those of its load stages that come before it is pushed or shaken."""
    if model.pushoff:
        raise ModelError.at("pushoff", Remark("a joint by itself cannot be assessed"))
    stages = model.to_dict().get("stages", [])
    early = takewhile(lambda stage: stage["type"] not in ("pushover", "earthquake"), stages)
    kept = [stage for stage in early if stage["type"] != "modes"]
    if not any(stage["type"] == "gravity" for stage in kept):
        kept.insert(0, {"type": "gravity", "steps": 2})
    return model.replace({"stages": kept, "study": None})


class BuildingUnderGravity:
    """Making one refuses what cannot be assessed, and solves nothing."""

    def __init__(self, model: Model, mass_shift: complex = 0j) -> None:
        self.settings = settings = model.assessment or Assessment()
        self.run = run = Run(gravity_stages_only(model), mass_shift)
        for axis in run.storeys.axes:
            self.pattern(settings.patterns[0], axis)
        if gauge_at(run.meshed, None, "assessment").height <= 0:
            raise ModelError.at(
                "assessment", Remark("nothing stands above the supports, so there is no drift")
            )
        storeys = run.storeys
        self.cuts = storeys.cuts[: run.meshed.roof] if storeys.count else self._under_each_mass()
        """The heights at which shears are taken: one in each storey under any penthouse."""
        self.weights = GRAVITY * self.above_each_cut(run.meshed.mass, "x")[: run.storeys.count]
        if not self.weights.all():
            storey = int(np.argmin(self.weights)) + 1
            raise ModelError.at(
                "assessment",
                Remark("no weight stands on storey {storey}, so it has no Is", storey=storey),
            )
        self.drift_limit = target_in_mm(settings.chosen_drift, 1.0)
        counted = range(1, max(run.meshed.roof, 1) + 1)
        self.drifts = DriftGauges(run.meshed, storeys, counted)
        self.brittle = BrittleFailures(run.meshed, settings.tolerate, counted)
        self.outside_slip = OutsideSlip(run.meshed)

    def pattern(self, name: str, axis: str, eccentricity: float = 0.0) -> Floats:
        """Forces that sum to one."""
        meshed = self.run.meshed
        forces = lateral_pattern(meshed, name, "assessment", axis, self.settings.standard.patterns)
        forces = off_centre(meshed, forces, axis, eccentricity)
        return meshed.floors.onto_the_roof(forces) if meshed.floors else forces

    def above_each_cut(self, vector: Floats, axis: str) -> Floats:
        """Sums of masses or of horizontal forces."""
        structure = self.run.meshed.structure
        along = vector * structure.pointing(HEADINGS[axis])
        heights = structure.dof_positions()[:, 1]
        return np.array([along[heights > cut].sum() for cut in self.cuts])

    def _under_each_mass(self) -> Floats:
        structure = self.run.meshed.structure
        shaken = self.run.meshed.mass * structure.shifted("x")
        return np.unique(structure.dof_positions()[shaken > 0, 1]) - 1.0

    @cached_property
    def mirrors(self) -> dict[str, Mirror]:
        """By the axes that each reverses."""
        axes = self.run.storeys.axes
        choices = dict.fromkeys((*axes, axes))  # each axis, and then all at once
        mirrors = {choice: mirror_of(self.run.meshed, choice) for choice in choices}
        return {choice: mirror for choice, mirror in mirrors.items() if mirror}

    @cached_property
    def screening(self) -> Screening:
        return Screening(self.run.model)

    @cached_property
    def qualifications(self) -> list[Remark]:
        """The doubts about its structure that stand beside its verdict."""
        of_the_mesh = not_among(self.run.meshed.notes.warnings, self.screening.notes.warnings)
        grave = (doubt for doubt in of_the_mesh if isinstance(doubt, Qualification))
        return [*self.screening.qualifications, *grave]

    @cached_property
    def demand_qualifications(self) -> list[Remark]:
        """The same about its spectrum."""
        doubts = doubts_about_the_demand(self.run.model)
        return [doubt for doubt in doubts if isinstance(doubt, Qualification)]

    @cached_property
    def mean_strengths(self) -> list[Strength]:
        """By the hand formulas."""
        return self.start().strengths("mean", storeys=True)

    @cached_property
    def modes(self) -> list[Mode]:
        """Under gravity: enough for four along each axis and in twist, and a few vertical ones."""
        count = min(len(self.cuts), 4) * (3 if self.run.meshed.floors else 1) + 3
        count += 3 * (self.run.storeys.count - self.run.meshed.roof)
        return natural_modes(self.start().stages.analysis, self.run.meshed.mass, count)

    @cached_property
    def _gravity_steps(self) -> list[Step]:
        return [step for step, _ in self.run.rows()]

    def start(self) -> Run:
        """A run that has carried its gravity, or has said why not."""
        return self.run.branch(self._gravity_steps)
