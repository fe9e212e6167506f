"""Where a joint or an added wall does not fit its members, or breaks the detailing limits."""

import math
from collections.abc import Iterable, Iterator

from ..description.joints import Joint
from ..description.model import Model, concrete_of
from ..description.sections import Plate, RCSection
from ..elements.members.shapes import bar_diameter
from ..elements.remarks import Remark
from ..standards.retrofit_guideline import (
    anchor_detailing_faults,
    stud_detailing_faults,
    wall_detailing_faults,
)

_BACK_COVER = 30.0  # mm that a drilled hole should leave


def joint_detailing(model: Model, joint: Joint, width: float, depth: float) -> Iterator[str]:
    """Where a joint does not fit a member of ``width`` and ``depth``, or breaks the limits."""
    if joint.width > width:
        yield Remark(
            "It is {width:g} mm wide on a member of {width_2:g} mm; only that much counts.",
            width=joint.width,
            width_2=width,
        )
    if joint.anchors and joint.anchors.embedment > depth - _BACK_COVER:
        yield (
            Remark(
                "An embedment of {embedment:g} mm reaches the back of a member {depth:g} mm "
                "deep; only what lies inside counts.",
                embedment=joint.anchors.embedment,
                depth=depth,
            )
        )
    if anchors := joint.anchors:
        layout = anchors.spacing, anchors.rows, min(joint.width, width), anchors.embedment
        yield from _marked(anchor_detailing_faults(bar_diameter(anchors.size), *layout))
    if studs := joint.studs:
        mortar = concrete_of(model, joint.grout).fc
        yield from _marked(stud_detailing_faults(bar_diameter(studs.size), studs.spacing, mortar))


def wider_than_its_wall(joint: str, width: float, thickness: float) -> Iterator[str]:
    if width > thickness:
        yield Remark(
            "joints.{joint}: it is {width:g} mm wide on a wall of {thickness:g} mm.",
            joint=joint,
            width=width,
            thickness=thickness,
        )


def wall_detailing(model: Model, wall: Plate, column: str, beam: str) -> Iterator[str]:
    """Where an added wall between members of these sections departs from the limits."""

    def width(name: str, otherwise: float) -> float:
        section = model.sections[name]
        return section.width if isinstance(section, RCSection) else otherwise

    ratios = [bars.ratio_in(wall.thickness) for bars in wall.grid if bars]
    widths = width(column, 0.0), width(beam, math.inf)
    return _marked(wall_detailing_faults(wall.thickness, ratios, *widths))


def _marked(faults: Iterable[str]) -> Iterator[str]:
    return (Remark("Detailing (recalled): {fault}.", fault=Remark(fault)) for fault in faults)
