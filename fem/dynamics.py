"""Response to ground motion, by the generalised-α method of Chung and Hulbert.

Viscous damping is proportional to the tangent stiffness: its force is β times the rate of the
restoring force. It therefore acts only on the masses. Every joint and hinge stays in static
equilibrium with its neighbours, and one that is open, sliding or yielding gets no false force.
Each mass may have its own β, and the motion still only loses energy.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..materials.kernels.compiler import compiled
from ..materials.kernels.vectors import dot
from ..materials.law import Floats
from .analysis import Analysis, DynamicState, Energies, Step
from .errors import Stopped
from .modes import sway_mode
from .newton import TOLERANCE, Equation, Solution

_RADIUS = 0.8
"""What is left after a step of a vibration far too fast for it, such as contact chatter."""
_ALPHA_M, _ALPHA_F = (2 * _RADIUS - 1) / (_RADIUS + 1), _RADIUS / (_RADIUS + 1)
_GAMMA, _BETA = 0.5 - _ALPHA_M + _ALPHA_F, (1 - _ALPHA_M + _ALPHA_F) ** 2 / 4
_CUTS = 2
_STEPS_A_PERIOD, _SHORTEST_STEP = (10, 160), 2e-4
"""The fewest and the most steps in the first period, unless Newton's method fails."""
_STEP_ERROR, _LINEAR_STEP_ERROR = 1e-3, 1e-5
"""The error that a step aims for, as a share of the largest movement so far. A linear structure
rings at one period, so its errors add up; it is known by taking no third iteration."""
UNBALANCED = 5 * _STEP_ERROR
"""The residual of a nonlinear time step, over the ground's peak load on the masses; or over the
static loads and reactions, if those are less. What is left unbalanced acts in the next step."""
MOST_ENERGY_ERROR = 0.02
"""The energy that those residuals may leave unexplained, over the input."""


class _Motion(NamedTuple):
    solution: Solution
    velocity: Floats
    acceleration: Floats  # relative to the ground
    absolute: Floats  # the same with the ground's, and for points with no mass too
    work: Floats  # put in by the ground; taken by damping; taken by the structure
    ground: Floats  # its acceleration, at each degree of freedom
    time: float = 0.0
    dt: float = 0.0  # since the instant before
    jerk: float = 0.0  # the masses' mean change of acceleration over a whole sub-step


class Periods(NamedTuple):
    """Those at which damping is set."""

    by_heading: dict[str, float]
    by_dof: Floats


def sway_periods(analysis: Analysis, mass: Floats, headings: Iterable[str]) -> Periods:
    """Each heading has the period of its own sway.

    Twist and rise share them, by how much of each sway's energy they hold.
    """
    modes = {heading: sway_mode(analysis, mass, heading) for heading in headings}
    sways = {heading: analysis.structure.pointing(heading) for heading in modes}
    others = ~np.any([*sways.values()], axis=0)
    energies = [mass * mode.shape**2 for mode in modes.values()]
    shares = [energy[others].sum() / energy.sum() + 1e-6 for energy in energies]
    by_heading = {heading: mode.period for heading, mode in modes.items()}
    periods = [*by_heading.values()]
    shared = np.average(periods, weights=shares)
    return Periods(by_heading, np.select([*sways.values()], periods, shared))


def shake(
    analysis: Analysis,
    mass: Floats,
    ground: Mapping[str, Floats],
    dt: float,
    damping: float,
    periods: Periods,
) -> Iterator[Step]:
    """One step for each sample of the ``ground``'s acceleration by heading, in mm/s², from rest.

    Sample k is at time (k + 1)·``dt``. ``damping`` is the ratio at the ``periods``. A peak may lie
    between samples, in a step's ``substeps``. If the run ends there, the last instant that was
    solved is the last step.
    """
    period = min(periods.by_heading[heading] for heading in ground)
    fewest, most = (math.ceil(min(dt * n / period, dt / _SHORTEST_STEP)) for n in _STEPS_A_PERIOD)
    headings = np.array([analysis.structure.pointing(heading) for heading in ground], float)
    samples = np.column_stack([*ground.values()])
    integrator = _Integrator(analysis, mass, headings.sum(axis=0), damping * periods.by_dof / np.pi)
    peak_load = np.linalg.norm(integrator.mass * (np.abs(samples).max(axis=0) @ headings))
    share = min(float(peak_load) / analysis.force_scale, 1.0)
    integrator.bound = max(UNBALANCED * share, TOLERANCE)
    rest, origin = np.zeros(analysis.structure.size), analysis.trial.displacement
    now = _Motion(Solution(analysis.trial, 0.0), rest, rest, rest, np.zeros(3), rest)
    parts, reach = fewest, max(np.abs(samples).max(), 1e-9) * (period / 2 / np.pi) ** 2 / 2
    linear = True
    for count, sample in enumerate(samples, 1):
        passed, stop, spent = [], None, analysis.iterations
        try:
            for instant in integrator.cross(now, np.einsum("h,hk", sample, headings), dt, parts):
                passed.append(instant)
                if analysis.fallen(instant.solution.trial.displacement):
                    break
            else:
                passed[-1] = passed[-1]._replace(time=count * dt)  # free of the sum's round-off
        except Stopped as error:
            if not passed:
                raise
            stop = error  # what failed on the way here may be its cause, so keep that
        *between, now = passed
        # Zienkiewicz and Xie's estimate of the error, which goes as the cube of the step.
        reach = max(reach, dot(integrator.shares, np.abs(now.solution.trial.displacement - origin)))
        inexact = (_BETA - 1 / 6) * (dt / parts) ** 2 * max(m.jerk for m in passed) / reach
        linear = linear and analysis.iterations - spent <= 2 * parts
        allowed = _LINEAR_STEP_ERROR if linear else _STEP_ERROR
        integrator.newton.tolerance = TOLERANCE if linear else integrator.bound
        wanted = math.ceil(parts * (inexact / allowed) ** (1 / 3))
        parts = min(max(wanted, parts - 1, fewest), most)
        yield analysis.commit(
            "earthquake",
            now.solution,
            analysis.load,
            turning=count == len(samples),
            motion=integrator.readings(now),
            substeps=tuple(
                analysis.substep("earthquake", m.solution, integrator.readings(m)) for m in between
            ),
        )
        if stop:
            raise stop
        analysis.require_standing()


class _Integrator:
    """Turns each time step into a static problem with a spring under every mass."""

    def __init__(self, analysis: Analysis, mass: Floats, sideways: Floats, lag: Floats) -> None:
        self._stepper = analysis.begin()
        self.newton, self.bound = self._stepper.newton, TOLERANCE
        self.mass = mass * ~analysis.structure.fixed()
        self.shares = self.mass * sideways / dot(self.mass, sideways)
        self._points = self.mass, mass, lag, analysis.load

    def cross(self, now: _Motion, sample: Floats, dt: float, parts: int) -> Iterator[_Motion]:
        """Every instant that is solved on the way to the next sample, in equal ``parts``."""
        rise = sample - now.ground
        for left in reversed(range(parts)):
            before, level = now, sample - left / parts * rise
            *halves, now = self._advance(before, level, dt / parts)
            yield from halves
            yield now._replace(
                jerk=dot(self.shares, np.abs(now.acceleration - before.acceleration))
            )

    def readings(self, now: _Motion) -> DynamicState:
        """A step's ``motion``."""
        put_in, damped, absorbed = now.work
        kinetic = dot(now.velocity, self.mass * now.velocity) / 2
        return DynamicState(
            now.time, now.absolute, Energies(put_in, kinetic, damped, absorbed), self.bound
        )

    def _advance(self, now: _Motion, ground: Floats, dt: float, cuts: int = 0) -> list[_Motion]:
        start = now.solution.trial
        equation, coasting = self._equation(now, ground, dt)
        guess = self.newton.predict(equation, start), 0.0
        solution = self.newton.solve(equation, start, guess)
        if solution is None and cuts == _CUTS:
            solution = self._stepper.relax(equation, start)
        if solution is not None:
            return [self._motion(now, solution, coasting, ground, dt)]
        first = self._advance(now, (now.ground + ground) / 2, dt / 2, cuts + 1)
        return first + self._advance(first[-1], ground, dt / 2, cuts + 1)

    def _equation(self, now: _Motion, ground: Floats, dt: float) -> tuple[Equation, Floats]:
        """And where the points would get to with no new acceleration."""
        start, (load, springs, coasting) = now.solution.trial, np.empty((3, len(ground)))
        motion = start.displacement, now.velocity, now.acceleration, start.internal, now.ground
        _as_static(self._points, motion, ground, dt, load, springs, coasting)
        return Equation(load, springs=springs), coasting

    def _motion(
        self, now: _Motion, solution: Solution, coasting: Floats, ground: Floats, dt: float
    ) -> _Motion:
        start, end = now.solution.trial, solution.trial
        before = start.displacement, now.velocity, now.acceleration, start.internal, now.ground
        velocity, acceleration, absolute = np.empty((3, len(ground)))
        after = end.displacement, velocity, acceleration, end.internal, ground
        work = _follow(self._points, before, after, coasting, now.dt, dt, absolute)
        time = now.time + dt
        return _Motion(
            solution, velocity, acceleration, absolute, now.work + work, ground, time, dt
        )


_Instant = tuple[Floats, Floats, Floats, Floats, Floats]
"""Displacement, velocity, acceleration, internal force and the ground's acceleration."""
_Points = tuple[Floats, Floats, Floats, Floats]
"""The mass that is free to move, all of the mass, the damping's lag, and the static load."""


@compiled
def _as_static(
    points: _Points,
    before: _Instant,
    ground: Floats,
    dt: float,
    load: Floats,
    springs: Floats,
    coasting: Floats,
) -> None:
    """Fill in the last three."""
    masses, _, lag, held = points
    displacement, velocity, acceleration, internal, last_ground = before
    for k, mass in enumerate(masses):
        coasting[k] = displacement[k] + dt * velocity[k] + (0.5 - _BETA) * dt**2 * acceleration[k]
        load[k], springs[k] = held[k], 0.0
        if mass > 0:
            weight = 1 - _ALPHA_F + lag[k] / dt  # of the new restoring force
            springs[k] = (1 - _ALPHA_M) * mass / (_BETA * dt**2 * weight)
            known = (
                mass * ((1 - _ALPHA_F) * ground[k] + _ALPHA_F * last_ground[k])
                + _ALPHA_M * mass * acceleration[k]
                + (1 - weight) * (internal[k] - held[k])
            )
            load[k] += springs[k] * coasting[k] - known / weight


@compiled
def _follow(
    points: _Points,
    before: _Instant,
    after: _Instant,
    coasting: Floats,
    last_dt: float,
    dt: float,
    absolute: Floats,
) -> tuple[float, float, float]:
    """Fill in the velocity and acceleration ``after``, and ``absolute``; and return the work."""
    masses, all_masses, lag, held = points
    last_displacement, last_velocity, last_acceleration, last_internal, last_ground = before
    displacement, velocity, acceleration, internal, ground = after
    put_in = damped = absorbed = 0.0
    for k, mass in enumerate(masses):
        moved = displacement[k] - last_displacement[k]
        velocity[k], acceleration[k] = moved / dt, 0.0
        if mass > 0:
            acceleration[k] = (displacement[k] - coasting[k]) / (_BETA * dt**2)
            mean = (1 - _GAMMA) * last_acceleration[k] + _GAMMA * acceleration[k]
            velocity[k] = last_velocity[k] + dt * mean
        absolute[k] = acceleration[k] + ground[k]
        if not all_masses[k]:  # it has no acceleration of its own, so trace it, one instant late
            absolute[k] = (velocity[k] - last_velocity[k]) * (2 / (last_dt + dt)) + last_ground[k]
        put_in -= mass * (last_ground[k] + ground[k]) * moved / 2
        damped += lag[k] * (internal[k] - last_internal[k]) * moved
        absorbed += ((last_internal[k] + internal[k]) / 2 - held[k]) * moved
    return put_in, damped / dt, absorbed
