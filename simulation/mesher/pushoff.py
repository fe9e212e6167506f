"""One joint between two rigid blocks."""

from ...description.joints import PushOff
from ...description.model import concrete_of
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.substrates import BLOCK_DEPTH, Substrate
from ...meshing.context import MeshContext
from ...meshing.joints import ContactPair, add_joint
from ...meshing.mesh import OffsetNode, Part, Role, box

SLIDER = "upper block"


def add_pushoff(context: MeshContext, test: PushOff) -> None:
    """The upper block slides and lifts under its normal stress, and does not turn."""
    concrete = concrete_of(context.model, test.concrete)
    faces = context.joints.faces(
        test.joint, Substrate(concrete.modulus, BLOCK_DEPTH, concrete), 0.0
    )
    if len(faces.concrete) == 1:
        raise ModelError(f"pushoff.joint: {test.joint!r} has no mechanism to test in shear")
    context.notes.assume(
        Remark(
            "{block_depth:g} mm of a rigid block gives way with its joint.", block_depth=BLOCK_DEPTH
        )
    )
    lower, upper = (
        context.mesh.add_node(Place.named("lower block"), 0j),
        context.mesh.add_node(Place.named(SLIDER), 0j),
    )
    context.mesh.named[SLIDER] = upper
    context.mesh.structure.fix(lower.node)
    context.mesh.structure.fix(upper.node, ("rotation",))
    add_joint(
        context,
        Place.named(test.joint),
        [ContactPair(lower, upper, test.length, 0j)],
        1j,
        faces,
        Role.BEFORE_GRAVITY,
    )
    context.mesh.add_force(
        context.mesh.gravity, upper, -1j * test.normal_stress * test.length * faces.width
    )
    height = test.length / 2
    context.mesh.draw(
        Part.FRAME, box(OffsetNode(lower.node, -0.5j * height), test.length, height), faces.width
    )
    context.mesh.draw(
        Part.STEEL_FRAME,
        box(OffsetNode(upper.node, 1j * (faces.thickness + height / 2)), test.length, height),
        faces.width,
    )
