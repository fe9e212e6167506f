"""A mortar layer over a wall: a second sheet of panels, held by bond and by end anchors."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import product

from ...description.model import concrete_of, steel_of
from ...elements.members.shapes import bar_area
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.anchors import dowel_sides
from ...materials.joints.anchors import Dowels
from ...materials.walls.cracked_concrete import FaceBond
from ...meshing.context import MeshContext
from ...meshing.joints import add_spring
from ...meshing.mesh import OffsetNode, Part, Role
from ...meshing.walls.panels import WallMesh, add_wall_mesh
from .table import LayerRetrofit


def add_layer(context: MeshContext, key: str, layer: LayerRetrofit, wall: WallMesh) -> None:
    """Cover ``wall``. The layer bears on nothing at its edges."""
    role, place = Role(layer.installed), wall.place.under("layer")
    points = [wall.nodes.get(k, OffsetNode(0, 0j)).at for k in range(max(wall.nodes) + 1)]
    sheet = add_wall_mesh(
        context,
        place,
        points,
        wall.quads,
        plates=[layer] * len(wall.quads),
        role=role,
        part=Part.LAYER,
        behind=min(plate.thickness for plate in wall.plates),
        crushing_length=wall.crushing_length,
    )
    over = {wall.nodes[k].node: node for k, node in sheet.nodes.items()}
    if layer.bond:
        _add_bond(context, key, layer, wall, over)
    if layer.anchors:
        _add_anchors(context, key, layer, wall, over)


def _add_bond(
    context: MeshContext,
    key: str,
    layer: LayerRetrofit,
    wall: WallMesh,
    over: Mapping[int, OffsetNode],
) -> None:
    """``over`` has the layer's node that lies over each of the wall's."""
    bond = FaceBond(layer.bond)
    context.notes.assume(
        Remark(
            "{key}: the face holds bond = {bond:g} MPa at a slip of {peak_slip:g} mm, and "
            "nothing from {lost_slip:g} mm. The layer does not peel out of its plane.",
            key=key,
            bond=layer.bond,
            peak_slip=bond.peak_slip,
            lost_slip=bond.lost_slip,
        )
    )
    areas: defaultdict[tuple[OffsetNode, OffsetNode], float] = defaultdict(float)
    for quad in wall.quads:
        for corner in (wall.nodes[k] for k in quad):
            areas[corner, over[corner.node]] += wall.area(quad) / 4
    for pairs in wall.ends if layer.lap else ():
        for pair in pairs:
            areas[pair.old, over[pair.new.node]] += pair.length * layer.lap
    place, role = wall.place.under("layer face"), Role(layer.installed)
    for nodes, area in areas.items():
        add_spring(context, place, nodes, (1, 1j), area, {"bond": bond}, role)


def _add_anchors(
    context: MeshContext,
    key: str,
    layer: LayerRetrofit,
    wall: WallMesh,
    over: Mapping[int, OffsetNode],
) -> None:
    anchors, model = layer.anchors, context.model
    assert anchors
    if not wall.ends:
        raise ModelError.at(f"{key}.anchors", f"{wall.place} has no joint along x to anchor beside")
    concretes = (concrete_of(model, plate.concrete) for plate in (wall.plates[0], layer))
    old, new = dowel_sides(model, context.notes, f"{key}.anchors", anchors, *concretes)
    # With a density of one, a point's area is its number of anchors.
    yields = bar_area(anchors.size) * steel_of(model, anchors.steel).fy
    is_thin = layer.thickness < 7 * old.diameter
    fractures = model.analysis.fracture and not is_thin
    law = Dowels(old, new, 1.0, yields, pries_out=is_thin, fractures=fractures)
    if law.pries_out:
        context.notes.assume(
            Remark(
                "{key}: the layer is thinner than 7 diameters of its anchors, so they pry out "
                "between half and one diameter of slip.",
                key=key,
            )
        )
    context.notes.assume("A layer's anchors lie along its ends, and act separately along x and y.")
    place, role = wall.place.under("layer anchors"), Role(layer.installed)
    for pairs in wall.ends:
        per_mm = anchors.count / sum(pair.length for pair in pairs)
        for pair, (axis, way) in product(pairs, (("x", 1), ("y", 1j))):
            nodes, count = (pair.old, over[pair.new.node]), per_mm * pair.length
            add_spring(context, place.at(axis), nodes, (0, way), count, {"anchors": law}, role)
