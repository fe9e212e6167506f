"""One joint between two rigid blocks."""

from ...fem.errors import ModelError
from ..description.joints import PushOff
from ..description.model import concrete_of
from .freeform import BLOCK_DEPTH
from .joint_laws import Substrate, joint_faces
from .joints import Touch, add_joint
from .mesh import Mesh, Part, Role, Spot, box

SLIDER = "upper block"


def add_pushoff(mesh: Mesh, test: PushOff) -> None:
    """The upper block slides and lifts under its normal stress, and does not turn."""
    concrete = concrete_of(mesh.model, test.concrete)
    faces = joint_faces(mesh, test.joint, Substrate(concrete.modulus, BLOCK_DEPTH, concrete), 0.0)
    if len(faces.concrete) == 1:
        raise ModelError(f"pushoff.joint: {test.joint!r} has no mechanism to test in shear")
    mesh.assume(f"{BLOCK_DEPTH:g} mm of a rigid block gives way with its joint.")
    lower, upper = mesh.add_node("lower block", 0j), mesh.add_node(SLIDER, 0j)
    mesh.named[SLIDER] = upper
    mesh.structure.fix(lower.node)
    mesh.structure.fix(upper.node, ("rotation",))
    add_joint(
        mesh, test.joint, [Touch(lower, upper, test.length, 0j)], 1j, faces, Role.BEFORE_GRAVITY
    )
    mesh.add_force(mesh.gravity, upper, -1j * test.normal_stress * test.length * faces.width)
    height = test.length / 2
    mesh.draw(Part.FRAME, box(Spot(lower.node, -0.5j * height), test.length, height))
    mesh.draw(
        Part.STEEL_FRAME,
        box(Spot(upper.node, 1j * (faces.thickness + height / 2)), test.length, height),
    )
