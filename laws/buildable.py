"""Joints and walls that cannot be built as they are described. Each limit is assumed, and wide."""

from collections.abc import Iterator

from ..description.joints import Joint
from ..description.sections import Plate
from ..elements.members.shapes import bar_diameter
from ..elements.remarks import Obstacle, remark_on
from .substrates import Substrate

LEAST_PITCH = 2.0
"""In diameters: closer holes break into each other, and no concrete passes between closer bars."""
_MOST_WALL_BARS = 0.06


def unbuildable_joint(name: str, joint: Joint, old: Substrate) -> Iterator[str]:
    for key, bars in (("anchors", joint.anchors), ("studs", joint.studs)):
        if not bars:
            continue
        least = LEAST_PITCH * bar_diameter(bars.size)
        width = min(joint.width, old.width) if key == "anchors" else joint.width
        if bars.spacing < least:
            yield remark_on(f"joints.{name}.{key}.spacing", _too_close(bars.spacing))
        if bars.rows * least > width:
            cause = Obstacle(
                "{rows:g} rows of {diameter:g} mm cannot be built in a width of {width:g} mm.",
                rows=bars.rows,
                diameter=bar_diameter(bars.size),
                width=width,
            )
            yield remark_on(f"joints.{name}.{key}.rows", cause)
    if joint.anchors and joint.anchors.embedment > old.back:
        cause = Obstacle(
            "{embedment:g} mm goes right through a member of {depth:g} mm.",
            embedment=joint.anchors.embedment,
            depth=old.back,
        )
        yield remark_on(f"joints.{name}.anchors.embedment", cause)


def unbuildable_plate(key: str, plate: Plate) -> Iterator[str]:
    """Of the bars of a wall or a layer, whose table has this ``key``."""
    for name in ("bars", "horizontal", "vertical"):
        if not (bars := getattr(plate, name)):
            continue
        diameter = bar_diameter(bars.size) if bars.size else 0.0
        ratio = bars.ratio_in(plate.thickness)
        if bars.spacing and bars.spacing < LEAST_PITCH * diameter:
            yield remark_on(f"{key}.{name}.spacing", _too_close(bars.spacing))
        elif ratio > _MOST_WALL_BARS or LEAST_PITCH * diameter * bars.layers > plate.thickness:
            cause = Obstacle(
                "These bars, {ratio:.1%} of the section, cannot be built in {thickness:g} mm.",
                ratio=ratio,
                thickness=plate.thickness,
            )
            yield remark_on(f"{key}.{name}", cause)


def thicker_than_its_frame(key: str, thickness: float, width: float) -> Iterator[str]:
    """``width`` is that of the widest member round a wall."""
    if thickness > width:
        cause = Obstacle(
            "{thickness:g} mm is thicker than the members round it, which have {width:g} mm.",
            thickness=thickness,
            width=width,
        )
        yield remark_on(f"{key}.thickness", cause)


def _too_close(spacing: float) -> Obstacle:
    return Obstacle("At {spacing:g} mm they are too close to be built.", spacing=spacing)
