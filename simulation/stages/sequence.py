"""The model's stages, checked before any of them runs, as one stream of converged steps."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...description.parsing.quantities import target_in_mm
from ...description.stages import (
    EarthquakeStage,
    GravityStage,
    LoadStage,
    ModesStage,
    PushoverStage,
    Stage,
)
from ...elements.remarks import Remark
from ...fem.analysis import Analysis, Step
from ...fem.dynamics import Periods, shake, sway_periods
from ...fem.errors import Collapsed, ModelError, blaming
from ...fem.modes import Mode, natural_modes, sway_mode
from ...fem.newton import Control
from ...fem.stages import apply_load, equilibrate, follow_path, require_controllable
from ...materials.kernels.vectors import dot
from ...materials.law import Floats
from ..mesher.build import HEADINGS, MeshedModel
from ..mesher.pushoff import SLIDER
from ..results.gauges import Gauge, gauge_at
from ..results.regularity import irregularities, storey_regularity
from ..results.storeys import Storeys
from ..results.summary import RecordSummary, Regularity
from .load_patterns import lateral_pattern, off_centre
from .records import ground_motion, note_earthquake, record_summary

_HELD_BACK = 0.02
"""A push has become a prop once its load is reversed by this share of its peak."""


class StageSequence:
    """Building one refuses whatever can be refused without solving."""

    def __init__(self, meshed: MeshedModel, storeys: Storeys) -> None:
        self._meshed = meshed
        self._storeys = storeys
        model = meshed.model
        fallen = storeys.fallen if storeys.count else None
        self.total_steps = 0
        self.modes: dict[str, list[Mode]] = {}
        """By state: "as_built", "retrofitted", or for a later modes stage "stage_5" and so on."""
        self.records: list[RecordSummary] = []
        self._gauges: dict[int, Gauge] = {}  # by the number of the stage that brings it
        self._is_shaken = False
        self._periods: Periods | None = None

        kinds = [stage.type for stage in model.stages]
        self._install_before = kinds.index("gravity") + 1 if "gravity" in kinds else 0
        self.analysis = Analysis(meshed.structure, fallen, install=not self._install_before)
        self._complete = self.analysis
        if self._install_before and meshed.structure.added_later:
            self._complete = Analysis(meshed.structure, install=True)
        for name in model.loads:
            meshed.load_case(name)
        self._stages = [
            self._prepare(stage, number) for number, stage in enumerate(model.stages, 1)
        ]
        if model.pushoff:
            self._prepare_pushoff()
        if meshed.gravity.any() and kinds and "gravity" not in kinds and not model.pushoff:
            meshed.notes.warn("There is no gravity stage, so the weights act only as masses.")
        self.gauge = next(iter(self._gauges.values()), None) or gauge_at(meshed, None, "")
        """What reads the steps: the first that a stage brings, or in a building the latest."""
        self.regularity = list(self._regularity())
        state = "Retrofitted" if model.retrofits else "As built"
        for text in irregularities(self.regularity[: meshed.roof]):
            meshed.notes.warn(Remark("{state}, {text}", state=Remark(state), text=text))
        self.unknowns = len(self._complete.assembly.free)
        del self._complete

    def steps(self) -> Iterator[Step]:
        """Run the stages. Raises `Stopped` if they end early."""
        analysis = self.analysis
        equilibrate(analysis)
        for index, stage in enumerate(self._stages, 1):
            if self._meshed.floors:
                self.gauge = self._gauges.get(index, self.gauge)
            if self._is_shaken:  # let it come to rest
                equilibrate(analysis)
            self._is_shaken = False
            yield from stage()
            if index == self._install_before and analysis.structure.added_later:
                self._find_as_built_modes()
                analysis.install()
                equilibrate(analysis)

    def _find_as_built_modes(self) -> None:
        """Just before the retrofits go in, unless slits or jackets have changed the frames."""
        meshed = self._meshed
        counts = [stage.count for stage in meshed.model.stages if isinstance(stage, ModesStage)]
        if counts and not meshed.building.is_altered:
            self.modes["as_built"] = natural_modes(self.analysis, meshed.mass, max(counts))

    def _regularity(self) -> Iterator[Regularity]:
        meshed = self._meshed
        if meshed.floors and meshed.floors.each[-1].weight:
            loads = {axis: lateral_pattern(meshed, "Ai", "building", axis) for axis in HEADINGS}
            assembly = self._complete.assembly
            yield from storey_regularity(
                meshed.floors, meshed.grids, self._storeys, assembly, loads
            )

    def _prepare(self, stage: Stage, number: int) -> Callable[[], Iterator[Step]]:
        meshed = self._meshed
        key_path = f"stages[{number}]"
        checked = self._complete if number > self._install_before else self.analysis
        if isinstance(stage, GravityStage | LoadStage):
            load = meshed.load_case(stage.load) if isinstance(stage, LoadStage) else meshed.gravity
            if not load.any():
                meshed.notes.warn(Remark("{key}: there is no load to apply.", key=key_path))
            with blaming(key_path):
                checked.require_carried(load)
            self.total_steps += stage.steps
            return partial(apply_load, self.analysis, load, stage.steps, stage.type)
        if isinstance(stage, PushoverStage):
            return self._prepare_pushover(stage, number, checked)
        if not meshed.mass[checked.assembly.free].any():
            cause = Remark("the structure has no mass that can move; give it weights")
            raise ModelError.at(key_path, cause)
        if isinstance(stage, EarthquakeStage):
            return self._prepare_earthquake(stage, number)
        return partial(self._find_modes, stage.count, number)

    def _prepare_earthquake(
        self, stage: EarthquakeStage, number: int
    ) -> Callable[[], Iterator[Step]]:
        meshed = self._meshed
        key_path = f"stages[{number}]"
        if meshed.floors:
            self._gauges[number] = gauge_at(meshed, None, key_path, stage.direction)
        lateral_pattern(meshed, "uniform", key_path)  # refuses a structure with no mass to shake
        motion = ground_motion(meshed.model, stage, key_path)
        self.total_steps += len(motion.acceleration)
        record = record_summary(stage, motion)
        self.records.append(record)
        note_earthquake(meshed.notes, stage, record, key_path)
        by_heading = {HEADINGS[stage.direction]: motion.acceleration}
        if motion.across is not None:
            by_heading[HEADINGS["x" if stage.direction == "y" else "y"]] = motion.across
        return partial(self._shake, by_heading, motion.dt, stage.damping)

    def _shake(self, ground: dict[str, Floats], dt: float, damping: float) -> Iterator[Step]:
        self._is_shaken = True
        return shake(self.analysis, self._meshed.mass, ground, dt, damping, self.periods())

    def periods(self) -> Periods:
        """Those that set the damping. They are found once, before any damage lengthens them."""
        if self._periods is None:
            headings = (HEADINGS[axis] for axis in self._storeys.axes)
            self._periods = sway_periods(self.analysis, self._meshed.mass, headings)
        return self._periods

    def _prepare_pushover(
        self, stage: PushoverStage, number: int, checked: Analysis
    ) -> Callable[[], Iterator[Step]]:
        meshed = self._meshed
        key_path = f"stages[{number}]"
        gauge = gauge_at(meshed, stage.control, key_path, stage.direction)
        if gauge.height <= 0 and any(isinstance(target, str) for target in stage.path):
            cause = Remark("the control point has no height, so give targets in mm")
            raise ModelError.at(f"{key_path}.path", cause)
        path = [target_in_mm(target, gauge.height) for target in stage.path]
        if 0 < max(map(abs, path)) < 1e-4 * gauge.height and not isinstance(stage.path[0], str):
            meshed.notes.warn(
                Remark('{key}.path: bare numbers are mm; write a drift as "1/100".', key=key_path)
            )
        # The mode is found only as the push begins. Until then, the masses stand in for it.
        pattern_name = "uniform" if stage.pattern == "mode" else stage.pattern or "Ai"
        pattern = (
            meshed.load_case(stage.load)
            if stage.load
            else lateral_pattern(meshed, pattern_name, key_path, stage.direction)
        )
        with blaming(key_path):
            require_controllable(checked, Control(pattern, gauge.weights))
        self._gauges[number] = gauge
        self.total_steps += max(stage.steps, len(path))
        return partial(self._push, stage, pattern, gauge, path)

    def _prepare_pushoff(self) -> None:
        meshed = self._meshed
        test = meshed.model.pushoff
        assert test
        weights = np.zeros(meshed.structure.size)
        weights[meshed.structure.dofs(meshed.mesh.named[SLIDER].node, ("x",))] = 1.0
        self._gauges[1] = Gauge(weights, 0.0)
        self.analysis.load = meshed.gravity
        self.total_steps = max(test.steps, len(test.path))
        path = [float(target) for target in test.path]
        control = Control(weights, weights)
        self._stages = [partial(follow_path, self.analysis, control, path, test.steps, "pushoff")]

    def _find_modes(self, count: int, number: int) -> Iterator[Step]:
        standing = self.analysis.trial.responses
        pools = (pool for pool, batch in self._meshed.batches.items() if batch in standing)
        altered = self._meshed.building.is_altered
        is_retrofitted = altered or any(any(pool.retrofit) for pool in pools)
        state = "retrofitted" if is_retrofitted else "as_built"
        earlier = self._meshed.model.stages[: number - 1]
        if state in self.modes and any(isinstance(stage, ModesStage) for stage in earlier):
            state = f"stage_{number}"
        self.modes[state] = natural_modes(self.analysis, self._meshed.mass, count)
        return iter(())

    def _push(
        self, stage: PushoverStage, pattern: Floats, gauge: Gauge, path: list[float]
    ) -> Iterator[Step]:
        analysis = self.analysis
        mass = self._meshed.mass
        sideways = analysis.structure.pointing(HEADINGS[stage.direction])
        if self.records:
            self.periods()  # for a later earthquake, before this push does damage
        if stage.pattern == "mode":
            pattern = mass * sideways * sway_mode(analysis, mass, HEADINGS[stage.direction]).shape
        if stage.eccentricity:
            pattern = off_centre(self._meshed, pattern, stage.direction, stage.eccentricity)
        if self._meshed.floors and not stage.load:
            pattern = self._meshed.floors.onto_the_roof(pattern)
        total = pattern[sideways].sum()
        # Only a loaded structure that is pushed sideways can come to hang on the push.
        can_be_propped = total and analysis.load.any() and gauge.weights[sideways].any()
        origin = dot(gauge.weights, analysis.trial.displacement)
        held = analysis.load[sideways].sum()
        furthest = strongest = 0.0
        for step in follow_path(analysis, Control(pattern, gauge.weights), path, stage.steps):
            yield step
            moved = dot(gauge.weights, step.trial.displacement)
            shear = held + step.trial.factor * total
            outward = abs(moved) > max(furthest, 2 * abs(origin))
            resisting = shear if moved > 0 else -shear
            furthest = max(furthest, abs(moved))
            strongest = max(strongest, resisting)
            if can_be_propped and outward and strongest and resisting < -_HELD_BACK * strongest:
                where = self._worst_storey(step)
                raise Collapsed(
                    Remark(
                        "no lateral strength is left{where}; only the push holds it up", where=where
                    )
                )

    def _worst_storey(self, step: Step) -> str:
        drifts = np.abs(self._storeys.drifts(step.trial.displacement, self.gauge.axis))
        return Remark(" in storey {n}", n=int(drifts.argmax()) + 1) if drifts.size else ""
