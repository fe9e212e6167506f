"""The test that every law must pass, the user's own included."""

from collections.abc import Sequence

import numpy as np

from .law import Floats, Law

_POINTS = 12


def check_law(
    law: Law,
    amplitude: float | Sequence[float],
    *,
    seed: int = 0,
    step_tolerance: float = 0.02,
) -> None:
    """Drive ``law`` along random cycles, and raise AssertionError at the first broken promise.

    The promises: it is born stress-free; it leaves its arguments alone and keeps no memory of
    rejected trials; its tangent matches finite differences; the step size does not change the
    path; and a closed cycle creates no energy.

    ``amplitude`` is the largest deformation of each component, well past yield.
    ``step_tolerance`` bounds the change of force, over the peak, when steps are four times finer.
    """
    rng = np.random.default_rng(seed)
    size = np.broadcast_to(np.asarray(amplitude, dtype=float), law.components)
    corners = rng.uniform(-1, 1, (7, _POINTS, law.components)) * size
    corners *= np.geomspace(0.03, 1, _POINTS)[:, None]  # from nearly elastic to far beyond
    corners[0] = corners[-1] = 0.0

    _check_birth(law)
    coarse, fine = _subdivide(corners, 50), _subdivide(corners, 200)
    forces, states = _follow(law, coarse)
    fine_forces, _ = _follow(law, fine)
    _require(np.isfinite(fine_forces).all(), "a force is not finite")
    _check_purity(law, coarse, forces, states, size * rng.normal(0, 5, coarse.shape))
    _check_tangent(law, coarse, states, size)

    work_scale = np.abs(fine_forces * size).max()
    change = np.abs((fine_forces[::4] - forces) * size).max()
    _require(change <= step_tolerance * work_scale, "the step size changes the path")
    work = ((fine_forces[1:] + fine_forces[:-1]) / 2 * np.diff(fine, axis=0)).sum(axis=(0, 2))
    # The trapezoid rule can be out by up to this much at each kink.
    slack = np.abs(np.diff(fine_forces, axis=0) * np.diff(fine, axis=0)).max(axis=(0, 2))
    _require((work >= -slack).all(), "a closed cycle creates energy")


def _require(holds: bool | np.bool_, broken: str) -> None:
    if not holds:
        raise AssertionError(broken)


def _subdivide(corners: Floats, steps: int) -> Floats:
    shares = np.arange(1, steps + 1)[:, None, None] / steps
    legs = [corners[k] + shares * (corners[k + 1] - corners[k]) for k in range(len(corners) - 1)]
    return np.concatenate([corners[:1], *legs])


def _follow(law: Law, path: Floats) -> tuple[Floats, list[Floats]]:
    """The force at each step, and the state from which the step was taken."""
    states, forces = [np.zeros((_POINTS, law.state_size))], []
    for deformation in path:
        force, _, trial = law.respond(deformation.copy(), states[-1].copy())
        forces.append(np.array(force))
        states.append(np.array(trial))
    return np.array(forces), states


def _check_birth(law: Law) -> None:
    count, components = _POINTS, law.components
    response = law.respond(np.zeros((count, components)), np.zeros((count, law.state_size)))
    wanted = (count, components), (count, components, components), (count, law.state_size)
    shapes = tuple(np.shape(part) for part in response)
    _require(shapes == wanted, f"force, tangent and state have shapes {shapes}, not {wanted}")
    force, tangent, _ = response
    _require(not force.any(), "it carries force before it is deformed")
    _require(np.isfinite(tangent).all(), "its first tangent is not finite")
    _require((np.einsum("nii->ni", tangent) >= 0).all(), "its first tangent is negative")


def _check_purity(
    law: Law, path: Floats, forces: Floats, states: list[Floats], wild: Floats
) -> None:
    for step in range(0, len(path), 5):
        deformation, state = path[step].copy(), states[step].copy()
        law.respond(wild[step], state)
        force, _, trial = law.respond(deformation, state)
        untouched = np.array_equal(deformation, path[step]) and np.array_equal(state, states[step])
        _require(untouched, "it writes to its arguments")
        same = np.array_equal(force, forces[step]) and np.array_equal(trial, states[step + 1])
        _require(same, "a rejected trial leaves a trace")


def _check_tangent(law: Law, path: Floats, states: list[Floats], size: Floats) -> None:
    for step in range(1, len(path) - 1, 7):
        force, tangent, _ = law.respond(path[step], states[step])
        for column, nudge in enumerate(np.diag(1e-8 * size)):
            ahead = law.respond(path[step] + nudge, states[step])[0] - force
            behind = force - law.respond(path[step] - nudge, states[step])[0]
            predicted = tangent[:, :, column] * nudge[column]
            # At a kink either one-sided slope is right.
            error = np.minimum(np.abs(ahead - predicted), np.abs(behind - predicted))
            noise = 1e-12 * np.abs(force).max() + 1e-6 * np.abs(predicted).max()
            _require(
                (error <= 1e-3 * np.abs(predicted) + noise).all(),
                f"column {column} of the tangent does not match finite differences",
            )
