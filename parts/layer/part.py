"""A layer as a part of a frame, and over what is given node by node."""

from collections.abc import Hashable, Iterator
from typing import ClassVar, Self, cast

from ...building.amounts import Amounts, of_a_plate
from ...building.calculation import HandCalculation
from ...building.members import Member
from ...building.outline import Look, Prism
from ...building.part import FrameMesh, Part
from ...building.placing.kinds import part_kind, retrofits_listed
from ...building.placing.site import Site
from ...building.ways_to_fail import BY_ANALYSIS, BY_EVERY_CHECK, BY_HAND_AND_ANALYSIS, WayToFail
from ...capacities.capacity import Capacity, NoCapacity
from ...capacities.walls import LayerFigures, Thickening, horizontal_bars, panel_shear, thinnest
from ...capacities.wing_walls import core_of, has_wing_walls
from ...description.model import Model, concrete_of
from ...description.sections import Plate, WallSection
from ...elements.members.shapes import bar_diameter
from ...elements.places import Place
from ...elements.remarks import Obstacle, Remark, remark_on
from ...fem.errors import Fault
from ...laws.anchors import anchor_shear
from ...laws.buildable import thicker_than_its_frame, unbuildable_plate
from ...materials.failures import EventKind
from ...meshing.boxes import Box
from ...standards.screening import MOST_HOOP_RATIO
from ..old_wall import OldWall
from .mesh import add_layer
from .table import LayerRetrofit

_ANCHOR_PITCH = 5.0  # assumed: the least, each way, in diameters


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

    def doubts(self) -> Iterator[str]:
        layer = self.table
        yield from unbuildable_plate(self.key, layer)
        members = self.frame.around(*self.at).values() if layer.bays else [self.covers]
        widest = max(cast(Member, member).width for member in members)
        yield from thicker_than_its_frame(self.key, layer.thickness, widest)
        beside = self.frame.in_bay(*self.at) if layer.bays else self.frame.on(self.covers.place)
        if self not in self.among(beside)[:2]:
            yield remark_on(self.key, Obstacle("It is a third layer on a wall with two faces."))
        if anchors := layer.anchors:
            each = (_ANCHOR_PITCH * bar_diameter(anchors.size)) ** 2
            if anchors.count * each > self.face.box.area / 2:
                cause = Obstacle(
                    "{count} at each end find no room on the wall.", count=anchors.count
                )
                yield remark_on(f"{self.key}.anchors.count", cause)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        is_on_a_whole_wall = self.covers.fills_its_bay or self.covers.place.kind == "column"
        seen_by = BY_EVERY_CHECK if is_on_a_whole_wall else BY_HAND_AND_ANALYSIS
        yield WayToFail(EventKind.LAYER_CRUSHES, seen_by)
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
    count = one_anchor = 0.0
    if anchors := layer.anchors:
        shears = anchor_shear(model, anchors.size, anchors.steel, concrete_of(model, old.concrete))
        count, one_anchor = anchors.count, min(shears.values())
    ratio, fy = horizontal_bars(model, layer)
    figures = LayerFigures(
        plate=layer,
        length=length,
        fc=concrete_of(model, layer.concrete).fc,
        bar_stress=min(ratio, MOST_HOOP_RATIO) * fy,
        panel=panel_shear(model, layer, length),
        anchor_count=count,
        one_anchor=one_anchor,
    )
    return Thickening((figures,))


def layers_on_members(model: Model) -> Iterator[tuple[str, str, LayerRetrofit]]:
    """Those over what is given node by node: its name, the layer's key, and its table."""
    for _, key, table in retrofits_listed(model):
        if isinstance(table, LayerRetrofit) and table.member:
            yield table.member, key, table
