"""Static stages. Each is a generator of converged steps."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..elements.places import Place
from ..materials.failures import EventKind
from ..materials.kernels.vectors import dot
from ..materials.law import Floats
from .analysis import Analysis, Step
from .assembly import Assembly
from .errors import ModelError
from .events import Event
from .newton import Control, Equation
from .retracing import Journal
from .workspace import Trial

_SUDDEN_DROP = 0.05
"""A loss of this share of the peak load, within a small part of a step, is a jump."""


def equilibrate(analysis: Analysis) -> None:
    """Find equilibrium under the present loads without recording a step, as after prestressing."""
    stepper, equation = analysis.begin(), Equation(analysis.load)
    solution = stepper.newton.solve(equation, analysis.trial)
    analysis.trial = (solution or stepper.relax(equation, analysis.trial)).trial


def apply_load(analysis: Analysis, load: Floats, steps: int, name: str = "load") -> Iterator[Step]:
    """Add ``load`` in equal steps."""
    analysis.require_carried(load)
    stepper, held, origin = analysis.begin(), analysis.load, analysis.trial.displacement

    def equation_at(share: float) -> Equation:
        return Equation(held + share * load)

    def abrupt(before: Trial, after: Trial) -> bool:
        so_far, now = (abs(dot(load, trial.displacement - origin)) for trial in (before, after))
        return bool(now > 3 * so_far > 0)

    for count in range(1, steps + 1):
        stepper.jumped, span = False, ((count - 1) / steps, count / steps)
        solution = stepper.advance(analysis.trial, equation_at, span, abrupt)
        solution = stepper.require_stable(equation_at(span[1]), solution)
        analysis.load = equation_at(span[1]).load
        last = count == steps
        step = analysis.commit(name, solution, analysis.load, jumped=stepper.jumped, turning=last)
        yield _with_floating_parts(analysis.assembly, step) if last else step
        analysis.require_standing()


def follow_path(
    analysis: Analysis,
    control: Control,
    path: Sequence[float],
    steps: int,
    name: str = "pushover",
    journal: Journal | None = None,
) -> Iterator[Step]:
    """Scale a load pattern so that the controlled displacement visits each target of ``path``."""
    require_controllable(analysis, control)
    stepper, held = analysis.begin(control, journal), analysis.load
    position, peak = dot(control.weights, analysis.trial.displacement), 0.0
    # A push across a structure tilts it, and so finds its weakness. One along it may not.
    upright = analysis.structure.pointing("y")
    presses = control.pattern[upright].any() or not control.pattern[~upright].sum()
    sense = float(np.sign(_flexibility(analysis.assembly, control)[0]))

    def equation_at(target: float) -> Equation:
        return Equation(held, target)

    def abrupt(before: Trial, after: Trial) -> bool:
        loss = sense * (before.factor - after.factor)
        if not abs(loss) > _SUDDEN_DROP * peak > 0:
            return False
        return loss * dot(control.weights, after.displacement - before.displacement) > 0

    for target, turning in path_targets(position, path, steps):
        stepper.jumped = False
        solution = stepper.advance(analysis.trial, equation_at, (position, target), abrupt)
        if presses and abs(solution.trial.factor) > peak:
            solution = stepper.require_stable(equation_at(target), solution)
        position, peak = target, max(peak, abs(solution.trial.factor))
        analysis.load = held + solution.trial.factor * control.pattern
        step = analysis.commit(
            name, solution, analysis.load, jumped=stepper.jumped, turning=turning
        )
        yield step._replace(highest_factor=max(peak, stepper.highest_factor))
        analysis.require_standing()


def path_targets(start: float, path: Sequence[float], steps: int) -> Iterator[tuple[float, bool]]:
    """``steps`` nearly equal increments that land on every target, which is marked."""
    corners = np.array([start, *path])
    travel = np.abs(np.diff(corners))
    wanted = (
        steps * travel / travel.sum() if travel.any() else np.full(len(path), steps / len(path))
    )
    counts = np.maximum(np.floor(wanted + 1e-9), 1).astype(int)
    while counts.sum() < steps:
        counts[np.argmax(wanted - counts)] += 1
    while counts.sum() > max(steps, len(path)):
        counts[np.argmax(np.where(counts > 1, counts - wanted, -np.inf))] -= 1
    for low, high, count in zip(corners, corners[1:], counts, strict=False):
        for k, target in enumerate(np.linspace(low, high, count + 1)[1:], 1):
            yield float(target), k == count


def require_controllable(analysis: Analysis, control: Control) -> None:
    """Refuse a pattern that cannot move the controlled displacement."""
    analysis.require_carried(control.pattern)
    at_control, largest = _flexibility(analysis.assembly, control)
    if abs(at_control) <= 1e-9 * largest:
        where = analysis.structure.describe(np.flatnonzero(control.weights))
        raise ModelError(f"the load does not move the control point {where} in its direction")


def _flexibility(assembly: Assembly, control: Control) -> tuple[float, float]:
    """How far the pattern moves the virgin structure: at the control, and at most."""
    shape = assembly.pattern.solve(assembly.elastic, control.pattern[assembly.free][None])[0]
    return float(control.weights[assembly.free] @ shape), float(np.abs(shape).max())


def _with_floating_parts(assembly: Assembly, step: Step) -> Step:
    """Declare a part that is in equilibrium, but could be so anywhere nearby."""
    loose = assembly.loose(assembly.tangent(step.trial.responses, np.zeros_like(assembly.elastic)))
    if not loose.size:
        return step
    floats = Event(
        step.number, EventKind.PART_FLOATS, Place.named(assembly.structure.describe(loose))
    )
    return step._replace(events=(*step.events, floats))
