"""From a brace's section to its law."""

from ...description.model import steel_of
from ...description.sections import ElasticSection, SteelSection
from ...elements.members.shapes import Shape
from ...fem.errors import ModelError
from ...materials.kernels.compiled_law import Elastic
from ...materials.law import Law
from ...materials.members.buckling import BucklingStrut
from .sections import SectionLaws

HINGE_SHARE = 1 / 8
"""Tuned: the share of the buckling length over which the hinge's rotation is spread."""


def strut(
    sections: SectionLaws, name: str, length: float | None, key_path: str
) -> tuple[float, Law]:
    """The area and law of a brace, which buckles over ``length`` about its weaker axis, if any."""
    model, notes = sections.model, sections.notes
    section = model.sections[name]
    notes.assume(
        "Braces carry only axial force, and buckle on the AIJ column curve about their weaker axis."
        if length
        else "A restrained brace yields alike both ways over its whole length, and never breaks."
    )
    if isinstance(section, ElasticSection):
        fibres, _ = sections.fibres(name, 0.0).parts[0]
        return float(fibres[:, 1].sum()), Elastic(section.E)
    if not isinstance(section, SteelSection):
        raise ModelError(
            f"{key_path}: a brace needs a steel or elastic section, and {name!r} is not"
        )
    steel = steel_of(model, section.steel)
    shape = min(section.outline, section.outline.turned(), key=lambda way: way.inertia)
    if steel.law or not length:
        return shape.area, sections.steel(section.steel)

    notes.assume(
        "A buckled brace tears by Karamanci and Lignos's fatigue relation, which is recalled and "
        "was checked on two tests. Its gussets and their welds are taken to hold."
    )
    if softens := model.analysis.brace_softening:
        notes.assume(
            "A buckled brace is soft until it is pulled straight. Its hinge weakens with each "
            "reversal, to half by the time that it tears."
        )
    slenderness = length / shape.gyration
    strain = tearing_strain(shape, slenderness, steel.E / steel.fy)
    rotation = strain * HINGE_SHARE * length / (shape.depth / 2)
    return shape.area, BucklingStrut(
        steel.fy,
        slenderness,
        shape.plastic_modulus / shape.area / length,
        steel.E,
        steel.hardening,
        steel.ultimate,
        tearing_kink=rotation**2 / 8,
        softens=softens,
        fractures=model.analysis.fracture,
    )


def tearing_strain(shape: Shape, slenderness: float, E_over_fy: float) -> float:
    """The range of strain at the hinge that tears a brace in one cycle.

    Karamanci and Lignos, Journal of Structural Engineering 140(8), 2014, as it is recalled.
    """
    wall = shape.flange
    if shape.kind == "pipe":
        factor, by_slenderness, by_steel = 0.748 * (shape.depth / wall) ** -0.628, -0.399, 0.201
    elif shape.kind == "box":
        flat = max(shape.width / wall - 3, 1.0)  # between the rounded corners
        factor, by_slenderness, by_steel = 0.291 * flat**-0.613, -0.484, 0.303
    else:
        upright = shape.turned() if shape.weak else shape
        outstand, web = upright.width / (2 * wall), (upright.depth - 2 * wall) / upright.web
        factor, by_slenderness, by_steel = 0.0391 * outstand**-0.169 * web**-0.065, -0.234, 0.351
    return float(factor * slenderness**by_slenderness * E_over_fy**by_steel)
