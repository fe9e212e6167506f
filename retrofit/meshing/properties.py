"""From materials and sections as described to the laws and fibre sections of elements."""

import math

import numpy as np

from ...elements.panels import PanelSection
from ...elements.sections import Confinement, FibreSection, concrete_law, rc_section
from ...elements.shapes import Shape, bar_diameter, strip
from ...fem.errors import ModelError
from ...materials.buckling import BucklingStrut
from ...materials.concrete import crushing_strain_range
from ...materials.law import Elastic, Law
from ...materials.membrane import CRUSHING_SHARE, CrackedConcrete, wall_strength
from ...materials.shear import ShearSection
from ...materials.steel import Steel
from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..description.sections import ElasticSection, Plate, RCSection, SteelSection
from .mesh import Mesh


def steel_law(mesh: Mesh, name: str) -> Law:
    """The law of a steel material."""
    if ("steel", name) not in mesh.shared:
        steel = steel_of(mesh.model, name)
        if not steel.law and "hardening" not in steel.model_fields_set:
            mesh.assume("Steel hardens at E/100, up to fu or else 1.5·fy.")
        rounding = Steel.bauschinger if steel.bauschinger else 0.0
        built_in = Steel(steel.fy, steel.E, steel.hardening, steel.ultimate, rounding)
        mesh.shared["steel", name] = steel.law.build(1) if steel.law else built_in
    return mesh.shared["steel", name]


def fibre_section(mesh: Mesh, name: str, length: float) -> FibreSection:
    """A section whose concrete softens as it should when crushing localises in ``length``."""
    section = mesh.model.sections[name]
    key = name, round(length, 3) if isinstance(section, RCSection) else None
    if key not in mesh.shared:
        if isinstance(section, RCSection):
            if not section.hoops:
                mesh.warn(f"sections.{name}: it has no hoops.")
            if len({row.at < section.depth / 2 for row in section.bars}) == 1:
                mesh.warn(f"sections.{name}: all its bars lie to one side; `at` is from one face.")
            mesh.shared[key] = _rc(mesh, section, round(length, 3))
        elif isinstance(section, SteelSection):
            shear = steel_of(mesh.model, section.steel).E / 2.6 * section.outline.shear_area
            parts = ((section.outline.fibres(), steel_law(mesh, section.steel)),)
            mesh.shared[key] = FibreSection(parts, shear)
        elif isinstance(section, ElasticSection):
            mesh.shared[key] = _elastic(section)
        else:
            raise ModelError(f"sections.{name}: a wall section can only be an upright old member")
    return mesh.shared[key]


def _rc(mesh: Mesh, section: RCSection, length: float) -> FibreSection:
    concrete, width, depth = _noted_concrete(mesh, section.concrete), section.width, section.depth
    clear = (min(row.at, depth - row.at) - bar_diameter(row.size) / 2 for row in section.bars)
    cover = float(np.clip(min(clear), 0.02 * depth, 0.25 * min(width, depth)))
    confinement = None
    if hoops := section.hoops:
        # The legs across the shear are taken to be as many as those along it.
        sides = width - 2 * cover, depth - 2 * cover
        ratio = hoops.area * sum(sides) / (math.prod(sides) * hoops.spacing)
        fy = steel_of(mesh.model, hoops.steel).fy
        confinement = Confinement(ratio, fy, hoops.spacing, min(sides))
    shell, core = (
        concrete_law(concrete.fc, concrete.modulus, concrete.tensile_strength, length, held)
        for held in (None, confinement)
    )
    own = concrete.law and mesh.shared.setdefault(
        ("concrete", section.concrete), concrete.law.build(1)
    )
    bars = [(depth / 2 - row.at, row.area, steel_law(mesh, row.steel)) for row in section.bars]
    shear = concrete.modulus / 2.4 * 5 / 6 * width * depth
    return rc_section(width, depth, cover, own or shell, own or core, bars, shear)


def _noted_concrete(mesh: Mesh, name: str) -> ConcreteMaterial:
    concrete = concrete_of(mesh.model, name)
    if concrete.Ec is None:
        mesh.assume(f"materials.{name}: Ec = 21,000·sqrt(fc/20) = {concrete.modulus:,.0f} MPa.")
    if concrete.ft is None:
        mesh.assume("Concrete cracks at 0.33·sqrt(fc) unless ft is given.")
    mesh.assume("Concrete crushes with an energy of 8.8·sqrt(fc) N/mm, to 20 % of its strength.")
    return concrete


def _elastic(section: ElasticSection) -> FibreSection:
    if section.width and section.depth:
        fibres = strip(-section.depth / 2, section.depth / 2, section.width, 2)
        shear = (section.G or section.E / 2.4) * 5 / 6 * section.width * section.depth
    else:
        shape = Shape.parse(section.shape or "")
        fibres, shear = shape.fibres(), (section.G or section.E / 2.6) * shape.shear_area
    return FibreSection(((fibres, Elastic(section.E)),), shear)


def shear_section(model: Model, section: RCSection) -> ShearSection:
    """What the shear formulas see. The two faces' tension bars are averaged."""
    depth, hoops, outer = section.depth, section.hoops, section.outer_rows
    area = sum(row.area for row in outer)
    return ShearSection(
        section.width,
        depth,
        sum(row.area * max(row.at, depth - row.at) for row in outer) / area,
        concrete_of(model, section.concrete).fc,
        area / 2,
        sum(row.area * steel_of(model, row.steel).fy for row in section.bars),
        hoops.area / (section.width * hoops.spacing) if hoops else 0.0,
        steel_of(model, hoops.steel).fy if hoops else 0.0,
    )


def strut(model: Model, name: str, buckling_length: float, place: str) -> tuple[float, Law]:
    """The area and law of a brace, which buckles about whichever axis is weaker."""
    section = model.sections[name]
    if isinstance(section, ElasticSection):
        fibres, law = _elastic(section).parts[0]
        return float(fibres[:, 1].sum()), law
    if not isinstance(section, SteelSection):
        raise ModelError(f"{place}: a brace needs a steel or elastic section, and {name!r} is not")
    steel = steel_of(model, section.steel)
    shape = min(section.outline, section.outline.turned(), key=lambda way: way.inertia)
    slenderness = buckling_length / shape.gyration
    lever = shape.plastic_modulus / shape.area / buckling_length
    built_in = BucklingStrut(steel.fy, slenderness, lever, steel.E, steel.hardening, steel.ultimate)
    return shape.area, steel.law.build(1) if steel.law else built_in


def panel_section(mesh: Mesh, plate: Plate, size: float) -> PanelSection:
    """A plate's section, for a panel whose side is ``size``."""
    key = id(plate), round(size, 3)
    if key not in mesh.shared:
        concrete = _noted_concrete(mesh, plate.concrete)
        mesh.assume(
            "Walls have rotating smeared cracks. Their concrete has 0.85·fc, "
            "down to 60 % of that when "
            "cracked across, crushes with half a member's energy, and unloads to the origin."
        )
        softening = CRUSHING_SHARE * crushing_strain_range(concrete.fc, key[1])
        law = CrackedConcrete(
            wall_strength(concrete.fc),
            concrete.modulus,
            max(concrete.tensile_strength, 0.01),
            softening,
        )
        bars = tuple(
            (axis, grid.ratio_in(plate.thickness), steel_law(mesh, grid.steel))
            for axis, grid in enumerate(plate.grid)
            if grid
        )
        mesh.shared[key] = PanelSection(plate.thickness, law, bars)
    return mesh.shared[key]
