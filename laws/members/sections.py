"""From materials and sections as described to the laws and fibre sections of elements."""

from collections.abc import Iterator
from typing import cast

from ...description.materials import ConcreteMaterial
from ...description.model import Model, concrete_of, steel_of
from ...description.sections import ElasticSection, RCSection, SteelSection, depth_of
from ...elements.members.sections import FibreSection, first_modulus
from ...elements.members.shapes import patch, strip
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.kernels.compiled_law import Elastic
from ...materials.law import Law
from ...materials.members.punching import Punching
from ...materials.members.shear import UNDEGRADED_GAIN, MemberShear, ShearSection
from ...materials.members.steel import Steel
from ..notes import Notes
from .effective_sections import base_section_name, effective_hoops
from .rc_sections import ReinforcedSections, Zone

HELD_STIFF = 300.0  # times the member's own rigidities


def section_doubts(name: str, section: RCSection) -> Iterator[str]:
    name = base_section_name(name)
    if not section.hoops:
        yield Remark("sections.{name}: it has no hoops.", name=name)
    if len({row.at < section.depth / 2 for row in section.rows}) == 1:
        yield Remark(
            "sections.{name}: all its bars lie to one side; `at` is from one face.", name=name
        )


class SectionLaws:
    """Chooses the laws of a model's members, and notes what they assume.

    Equal sections are built once, so that they share their laws.
    """

    def __init__(self, model: Model, notes: Notes) -> None:
        self.model, self.notes = model, notes
        self._uniaxial: dict[str, Law] = {}
        self._fibres: dict[tuple[str, float, bool, bool, Zone], FibreSection] = {}
        self._reinforced = ReinforcedSections(model, notes, self.steel, self.concrete)
        self._stiff: dict[str, FibreSection] = {}
        self._shear: dict[str, ShearSection] = {}

    def steel(self, name: str) -> Law:
        """The law of a steel material."""
        if name not in self._uniaxial:
            steel = steel_of(self.model, name)
            if not steel.law and "hardening" not in steel.model_fields_set:
                self.notes.assume("Steel hardens at E/100, up to fu or else 1.5·fy.")
            rounding = Steel.bauschinger if steel.bauschinger else 0.0
            built_in = Steel(steel.fy, steel.E, steel.hardening, steel.ultimate, rounding)
            self._uniaxial[name] = steel.law.build(1) if steel.law else built_in
        return self._uniaxial[name]

    def fibres(
        self,
        name: str,
        length: float,
        *,
        on_face: bool = False,
        two_way: bool = False,
        zone: Zone = "",
    ) -> FibreSection:
        """A section that stands for ``length``, in which crushing localises, and on a face slip."""
        section = self.model.sections[name]
        key_path = (round(length, 3), on_face) if isinstance(section, RCSection) else (0.0, False)
        key = name, *key_path, two_way, zone
        if key in self._fibres:
            return self._fibres[key]
        if isinstance(section, RCSection):
            for doubt in section_doubts(name, section):
                self.notes.warn(doubt)
            made = self._reinforced.fibres(section, *key[1:])
        elif isinstance(section, SteelSection):
            shape = section.outline
            fibres = shape.two_way_fibres() if two_way else shape.fibres()
            shear = steel_of(self.model, section.steel).E / 2.6 * shape.shear_area
            made = FibreSection(((fibres, self.steel(section.steel)),), shear)
        elif isinstance(section, ElasticSection):
            made = _elastic(section, two_way)
        else:
            raise ModelError(f"sections.{name}: a wall section can only be an upright old member")
        return self._fibres.setdefault(key, made)

    def concrete(self, name: str) -> ConcreteMaterial:
        """A concrete, with a note of what is assumed of it."""
        concrete = concrete_of(self.model, name)
        if concrete.Ec is None:
            self.notes.assume(
                Remark(
                    "materials.{name}: Ec = 21,000·sqrt(fc/20) = {modulus:,.0f} MPa.",
                    name=name,
                    modulus=concrete.modulus,
                )
            )
        if concrete.ft is None:
            self.notes.assume("Concrete cracks at 0.33·sqrt(fc) unless ft is given.")
        self.notes.assume(
            "Concrete crushes with an energy of 8.8·sqrt(fc) N/mm, to 20 % of its strength."
        )
        return concrete

    def stiff(self, name: str) -> FibreSection:
        """A member where a stiff spandrel holds it."""
        if name not in self._stiff:
            virgin = self.fibres(name, depth_of(self.model.sections[name]))
            parts = tuple(
                (fibres, Elastic(HELD_STIFF * first_modulus(law))) for fibres, law in virgin.parts
            )
            self._stiff[name] = FibreSection(parts, HELD_STIFF * virgin.shear_rigidity)
        return self._stiff[name]

    def punching(self, name: str, stiffness: float) -> Law:
        """The direct shear of an RC member's end."""
        level = self.model.analysis.strength
        self.notes.assume(
            Remark(
                "Punching has its {level} strength, from a recalled formula with a/D = 1/3. It "
                "gains 5 % by a slip of 2 % of the depth and falls to 40 % by 15 % of the "
                "depth.",
                level=Remark(level),
            )
        )
        return Punching(self._shear_section(name), stiffness, level)

    def shear(
        self,
        name: str,
        stiffness: float,
        length: float,
        tributary_length: float,
        *,
        upright: bool,
        arching: float | None,
    ) -> Law:
        """The shear of a sublength of an RC member, of ``length``."""
        settings, section = self.model.analysis, self._shear_section(name)
        strength = (
            Remark(
                "Arakawa's mean strength, with its concrete and axial terms × {gain:g}",
                gain=UNDEGRADED_GAIN,
            )
            if settings.strength == "mean"
            else Remark("Arakawa's design strength")
        )
        self.notes.assume(
            Remark(
                "Member shear has {strength}. Beyond a drift that follows its shear span, hoops "
                "and axial force, that strength degrades toward 20 %{when}.",
                strength=strength,
                when="" if settings.shear_fading else Remark(", but only once it has been reached"),
            )
        )
        if fails_axially := settings.axial_failure and upright:
            self.notes.assume(
                "A column whose shear strength has fallen below 80 % of its peak shear bears only "
                "the axial force of Elwood and Moehle's shear friction."
            )
        return MemberShear(
            section,
            stiffness,
            settings.strength,
            max(length, section.depth),
            tributary_length,
            settings.shear_fading,
            fails_axially,
            arching,
        )

    def rc(self, name: str) -> RCSection:
        """A section that is known to be of reinforced concrete."""
        return cast(RCSection, self.model.sections[name])

    def _shear_section(self, name: str) -> ShearSection:
        if name not in self._shear:
            self._shear[name] = shear_section(self.model, self.rc(name))
        return self._shear[name]


def _elastic(section: ElasticSection, two_way: bool) -> FibreSection:
    if section.width and section.depth:
        along, across = ((-side / 2, side / 2, 2) for side in (section.depth, section.width))
        fibres = patch(along, across) if two_way else strip(*along[:2], section.width, 2)
        shear = (section.G or section.E / 2.4) * 5 / 6 * section.width * section.depth
    else:
        shape = section.outline
        fibres = shape.two_way_fibres() if two_way else shape.fibres()
        shear = (section.G or section.E / 2.6) * shape.shear_area
    return FibreSection(((fibres, Elastic(section.E)),), shear)


def shear_section(model: Model, section: RCSection) -> ShearSection:
    """What the shear formulas see. The two faces' tension bars are averaged."""
    section = section.squared()
    depth, outer = section.depth, section.outer_rows
    area = sum(row.area for row in outer)
    return ShearSection(
        section.width,
        depth,
        sum(row.area * max(row.at, depth - row.at) for row in outer) / area,
        concrete_of(model, section.concrete).fc,
        area / 2,
        sum(row.area * steel_of(model, row.steel).fy for row in section.bars),
        *effective_hoops(model, section),
    )
