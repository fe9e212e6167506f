"""A layer as a part of a frame, and over what is given node by node."""

from collections.abc import Hashable, Iterator
from typing import ClassVar, Self

from ...building.amounts import Amounts, of_a_plate
from ...building.calculation import HandCalculation
from ...building.outline import Look, Prism
from ...building.part import FrameMesh, Part
from ...building.placing.kinds import part_kind, retrofits_listed
from ...building.placing.site import Site
from ...building.ways_to_fail import BY_ANALYSIS, BY_HAND_AND_ANALYSIS, WayToFail
from ...capacities.capacity import Capacity, NoCapacity
from ...capacities.walls import Thickening, panel_shear, thinnest
from ...capacities.wing_walls import core_of, has_wing_walls
from ...description.model import Model, concrete_of
from ...description.sections import Plate, WallSection
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import Fault
from ...laws.anchors import anchor_shear
from ...materials.failures import EventKind
from ...meshing.boxes import Box
from ..old_wall import OldWall
from .mesh import add_layer
from .table import LayerRetrofit


@part_kind(LayerRetrofit)
class Layer(Part[LayerRetrofit]):
    kind = "layer"
    look: ClassVar[Look] = "layer"
    mesh_order = 6
    is_within_its_bay = False

    covers: Part
    """An old wall, or a column of a wall section."""
    old: Plate
    """What its anchors are set in."""
    face: Prism
    is_on_wing_walls: bool = False

    @classmethod
    def placed(cls, site: Site, key: str, table: LayerRetrofit) -> Iterator[Self]:
        frame = site.frame
        for at in table.grid_indices():
            walls = OldWall.among(frame.in_bay(*at))
            column = frame.columns.get(at)
            if table.bays and walls:
                (face,) = walls[0].shapes()
                yield cls(frame, at, key, table, walls[0], walls[0].table, face)
            elif table.lines and column and isinstance(section := column.section, WallSection):
                (low, high), (foot, head) = column.box, column.faces
                face = Prism(Box(low + 1j * foot, high - 1j * head), column.width)
                old = anchored_in(section)
                yield cls(frame, at, key, table, column, old, face, has_wing_walls(section))
            else:
                place = frame.bay_place(*at) if table.bays else frame.column_place(*at)
                why = Remark("{place} has no old wall to cover", place=place)
                site.unbuildable.append(Fault(key, why))

    @property
    def place(self) -> Place:
        return self.counts_with.under("layer")

    @property
    def counts_with(self) -> Place:
        return self.covers.place.whole

    def mesh(self, frame_mesh: FrameMesh) -> None:
        context, walls = frame_mesh.context, frame_mesh.walls
        frame_mesh.at_last(
            lambda: add_layer(context, self.key, self.table, walls[self.counts_with])
        )

    def thickening(self) -> Thickening:
        return thickening(self.frame.model, self.table, self.old, self.face.box.size.real)

    def capacity(self, hand: HandCalculation) -> Capacity | NoCapacity:
        """What it adds to its wall's. A wing-wall column's own working shows that."""
        if self.is_on_wing_walls:
            return NoCapacity.NOT_ITS_OWN
        return self.thickening().capacity(self.counts_with)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield WayToFail(EventKind.LAYER_CRUSHES, BY_HAND_AND_ANALYSIS)
        yield WayToFail(EventKind.BOND_BREAKS, BY_ANALYSIS)
        yield WayToFail(
            Remark("layer peels off"), reason=Remark("Nothing moves out of its frame's plane.")
        )

    def amounts(self) -> Amounts:
        layer, size = self.table, self.face.box.size
        plate = of_a_plate(layer, size.real * (size.imag + 2 * layer.lap))
        return plate._replace(anchors=layer.anchors.count if layer.anchors else 0)

    @property
    def label(self) -> str:
        return Remark("{thickness:g} layer", thickness=self.table.thickness)

    def shapes(self) -> Iterator[Prism]:
        aside = -(self.face.thickness + self.table.thickness) / 2
        yield Prism(self.face.box, self.table.thickness, self.face.holes, aside)

    def room(self) -> set[Hashable]:
        return self.covers.room() or {self.place}


def anchored_in(section: WallSection) -> Plate:
    return core_of(section) if has_wing_walls(section) else thinnest(section)


def thickening(model: Model, layer: LayerRetrofit, old: Plate, length: float) -> Thickening:
    held = 0.0
    if anchors := layer.anchors:
        shears = anchor_shear(model, anchors.size, anchors.steel, concrete_of(model, old.concrete))
        held = anchors.count * min(shears.values())
    return Thickening(layer, panel=panel_shear(model, layer, length), anchors=held)


def layers_on_members(model: Model) -> Iterator[tuple[str, str, LayerRetrofit]]:
    """Those over what is given node by node: its name, the layer's key, and its table."""
    for _, key, table in retrofits_listed(model):
        if isinstance(table, LayerRetrofit) and table.member:
            yield table.member, key, table
