"""Natural periods and mode shapes of the structure as it stands."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from ..materials.kernels.vectors import dot
from ..materials.law import Floats
from .analysis import Analysis
from .errors import Collapsed, ModelError

_DENSE_UP_TO = 60


@dataclass(frozen=True)
class Mode:
    """A period in seconds, and a shape whose largest translation is +1."""

    period: float
    shape: Floats

    def share(self, mass: Floats, movement: Floats) -> float:
        """The share of the mass, in a rigid ``movement`` of the ground, that this mode moves."""
        moved, whole = dot(mass * movement, self.shape), dot(mass * movement, movement)
        return moved**2 / dot(mass * self.shape, self.shape) / max(whole, 1e-300)


def natural_modes(analysis: Analysis, mass: Floats, count: int) -> list[Mode]:
    """The longest modes for small vibration: cracks and open joints stay, but nothing flows."""
    assembly, now = analysis.assembly, analysis.trial
    heavy = np.flatnonzero(mass[assembly.free])
    if not heavy.size:
        raise ModelError("the structure has no mass that can move; give it weights")
    # At a zero increment every law answers with its unloading stiffness.
    responses = assembly.evaluate(now.displacement, now.responses).responses
    matrix = assembly.pattern.matrix(assembly.tangent(responses, 1e-10 * assembly.elastic))
    factors = splu(matrix)
    root = np.sqrt(mass[assembly.free][heavy])

    def deflect(vector: Floats) -> Floats:
        load = np.zeros(len(assembly.free))
        load[heavy] = root * vector
        # P-delta makes the matrix unsymmetric. Averaging would mix axial stiffness into the sway.
        return (factors.solve(load) + factors.solve(load, "T")) / 2

    def flexibility(vector: Floats) -> Floats:
        return root * deflect(vector.ravel())[heavy]

    size = len(heavy)
    if size <= max(_DENSE_UP_TO, 2 * count):
        values, vectors = eigh(np.array([flexibility(row) for row in np.eye(size)]))
    else:
        first = np.random.default_rng(0).normal(size=size)
        values, vectors = eigsh(LinearOperator((size, size), flexibility), count, v0=first)

    moves = ~analysis.structure.pointing("rotation")
    modes = []
    for index in np.argsort(-np.abs(values))[:count]:
        if values[index] <= 0:
            raise Collapsed("the structure is unstable under its load, so it has no period")
        shape = np.zeros(analysis.structure.size)
        shape[assembly.free] = deflect(vectors[:, index])
        shape /= shape[np.argmax(np.abs(shape) * moves)]
        modes.append(Mode(float(2 * np.pi * np.sqrt(values[index])), shape))
    return modes


def sway_mode(analysis: Analysis, mass: Floats, heading: str = "x") -> Mode:
    """The mode that moves the most mass that way."""
    sideways = analysis.structure.shifted(heading)
    for count in (4, 16, 64):
        modes = natural_modes(analysis, mass, count)
        shares = [mode.share(mass, sideways) for mode in modes]
        if max(shares) > min(1 - sum(shares), 0.3):
            break
    return modes[int(np.argmax(shares))]
