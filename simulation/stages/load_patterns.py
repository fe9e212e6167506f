"""The lateral load patterns of pushovers."""

from collections.abc import Mapping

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
    forces = patterns[pattern](Masses(mass=mass, height=heights, building_height=meshed.levels[-1]))
    if not forces.sum() > 0:
        raise ModelError.at(key_path, Remark("the weights are not above the supports"))
    return forces / forces.sum()


def off_centre(meshed: MeshedModel, pattern: Floats, axis: str, share: float) -> Floats:
    """The same forces, each moved across by a share of its floor's width."""
    moved = pattern.copy()
    for (x, y, turn), *_, size in meshed.floors.each if meshed.floors else ():
        moved[turn] = share * (pattern[y] * size.real if axis == "y" else -pattern[x] * size.imag)
    return moved
