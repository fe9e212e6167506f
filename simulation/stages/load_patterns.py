"""The lateral load patterns of pushovers."""

from collections.abc import Mapping
from itertools import pairwise

from ...description.sections import ElasticSection, Section, SteelSection
from ...description.standards.patterns import LOAD_PATTERNS, LoadPattern, Masses
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Floats
from ..mesher.build import HEADINGS, MeshedModel
from ..results.gauges import ground_level


def lateral_pattern(
    meshed: MeshedModel,
    pattern: str,
    key_path: str,
    axis: str = "x",
    patterns: Mapping[str, LoadPattern] = LOAD_PATTERNS,
) -> Floats:
    """Horizontal forces on the masses, which sum to one."""
    structure = meshed.structure
    mass = meshed.mass * structure.pointing(HEADINGS[axis]) * ~structure.fixed()
    if not mass.any():
        cause = Remark("a pattern follows the weights, and there are none; give weights or a load")
        raise ModelError.at(key_path, cause)
    heights = structure.dof_positions()[:, 1] - ground_level(meshed)
    masses = Masses(
        mass=mass,
        height=heights,
        building_height=meshed.levels[-1],
        steel_share=_steel_share(meshed),
    )
    forces = patterns[pattern](masses)
    if not forces.sum() > 0:
        raise ModelError.at(key_path, Remark("the weights are not above the supports"))
    return forces / forces.sum()


def _steel_share(meshed: MeshedModel) -> float:
    """Of the height over which columns stand, that where most of them are of steel."""
    levels = meshed.levels
    columns = [
        (levels[column.storey - 1], levels[column.storey], _is_steel(column.section))
        for frame in meshed.building.frames
        for column in frame.columns.values()
    ]
    model = meshed.building.model
    for name, parts in meshed.freeform.parts.items():
        member = model.members[name]
        if member.type == "beam" and not member.added:
            is_steel = _is_steel(model.sections[member.section])
            lines = (meshed.freeform.lines[part] for part in parts)
            columns += ((c.start.at.imag, c.end.at.imag, is_steel) for c in lines if c.upright)
    ends = sorted({end for foot, head, _ in columns for end in (foot, head)})
    of_steel = 0.0
    for low, high in pairwise(ends):
        standing = [steel for foot, head, steel in columns if foot <= low and head >= high]
        if 2 * sum(standing) > len(standing):
            of_steel += high - low
    return of_steel / (ends[-1] - ends[0]) if of_steel else 0.0


def _is_steel(section: Section) -> bool:
    """An elastic section is, if it has a steel shape."""
    return isinstance(section, SteelSection | ElasticSection) and bool(section.shape)


def off_centre(meshed: MeshedModel, pattern: Floats, axis: str, share: float) -> Floats:
    """The same forces, each moved across by a share of its floor's width."""
    moved = pattern.copy()
    for (x, y, turn), *_, size in meshed.floors.each if meshed.floors else ():
        moved[turn] = share * (pattern[y] * size.real if axis == "y" else -pattern[x] * size.imag)
    return moved
