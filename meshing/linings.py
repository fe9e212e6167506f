"""A new member that lies along an old one, on a joint."""

from ..description.sections import RCSection, depth_of
from ..elements.places import Place
from .context import MeshContext
from .joints import ContactPair, ExistingSide, add_joint
from .members.centrelines import Centreline
from .members.segments import MeshedMember, add_lining
from .mesh import OffsetNode, Point, dot


def add_lined_joint(
    context: MeshContext,
    place: Place,
    line: Centreline,
    through: list[OffsetNode],
    host: ExistingSide,
    stations: list[tuple[Point, float]],
    joint: str,
) -> MeshedMember:
    """Mesh the member ``line``, and join it to its host at ``stations`` on the host's face."""
    chain = add_lining(context, line, [at for at, _ in stations], through)
    section = context.model.sections[line.section]
    faces = context.joints.faces(
        joint, host.substrate, depth_of(section), holds_steel=not isinstance(section, RCSection)
    )
    side = 1j * line.axis
    normal = side if dot(line.start.at - stations[0][0], side) > 0 else -side
    pairs = []
    for at, length in stations:
        # Both sides act at one point, in the middle of the grout, so that moments balance.
        shared = at + normal * faces.thickness / 2
        pairs.append(
            ContactPair(host.carrier.offset_node(shared), chain.offset_node(shared), length, at)
        )
    add_joint(context, place, pairs, normal, faces, line.role)
    return chain
