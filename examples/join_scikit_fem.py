"""retrofem's interface elements in someone else's solver: two scikit-fem blocks that rub.

The upper block is pressed down and then dragged along by its top edge, so in the end the joint
carries μ times the pressing force. Needs ``pip install scikit-fem``.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from skfem import Basis, ElementQuad1, ElementVector, MeshQuad, condense, solve
from skfem.models.elasticity import lame_parameters, linear_elasticity

from ..elements import Interface
from ..materials import Contact, Friction

LENGTH, HEIGHT, THICKNESS, PRESSING, MU = 1000.0, 200.0, 200.0, 200e3, 0.6


def block(bottom: float) -> Basis:
    mesh = MeshQuad.init_tensor(np.linspace(0, LENGTH, 21), np.linspace(bottom, bottom + HEIGHT, 5))
    return Basis(mesh, ElementVector(ElementQuad1()))


def edge(basis: Basis, y: float) -> NDArray[np.int64]:
    """The (x, y) degrees of freedom of the nodes at a height, from left to right."""
    nodes = np.flatnonzero(np.isclose(basis.mesh.p[1], y))
    return basis.nodal_dofs.T[nodes[np.argsort(basis.mesh.p[0, nodes])]]


def main() -> float:
    lower, upper = block(-HEIGHT), block(0.0)
    elasticity = linear_elasticity(*lame_parameters(22_000, 0.2))
    blocks = THICKNESS * sparse.block_diag([elasticity.assemble(b) for b in (lower, upper)], "csr")
    size, top = blocks.shape[0], edge(upper, HEIGHT) + lower.N
    shares = np.r_[0.5, np.ones(19), 0.5] / 20
    load = np.zeros(size)
    load[top[:, 1]] = -PRESSING * shares
    held = np.r_[edge(lower, -HEIGHT).ravel(), top[:, 0]]

    joint = Interface.between(
        edge(lower, 0.0),
        edge(upper, 0.0) + lower.N,
        normals=(0, 1),
        areas=LENGTH * THICKNESS * shares,
        mechanisms={"contact": Contact(100.0), "friction": Friction(MU, 100.0, 40.0)},
    )
    rows, columns = np.repeat(joint.dofs, 4, axis=1).ravel(), np.tile(joint.dofs, 4).ravel()

    displacement, state = np.zeros(size), joint.initial_state()
    for drag in np.linspace(0, 0.2, 21):
        displacement[top[:, 0]] = drag
        for _ in range(30):
            response = joint.respond(displacement[joint.dofs], state)
            internal = blocks @ displacement + np.bincount(
                joint.dofs.ravel(), response.force.ravel(), size
            )
            if np.abs(np.delete(load - internal, held)).max() < 1e-6 * PRESSING:
                break
            tangent = blocks + sparse.csr_matrix(
                (response.stiffness.ravel(), (rows, columns)), blocks.shape
            )
            displacement += solve(*condense(tangent, load - internal, D=held))
        else:
            raise RuntimeError(f"no equilibrium at a drag of {drag} mm")
        state = response.state  # commit

    ratio = float(internal[top[:, 0]].sum()) / PRESSING
    print(f"drag over pressing force: {ratio:.4f}")
    return ratio


if __name__ == "__main__":
    main()
