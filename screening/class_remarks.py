"""Where a member's class would puzzle whoever reads the table."""

from collections.abc import Iterator, Sequence

from ..elements.remarks import Remark
from ..fem.errors import few
from ..standards.screening_ductility import EXTREMELY_BRITTLE_F
from .results import ScreenedMember

_NEARLY = 0.95  # Qsu/Qmu


def remarks_on_classes(members: Sequence[ScreenedMember], used: float) -> Iterator[Remark]:
    """``used`` is the storey's F."""
    brittle = [m for m in members if m.failure_class in ("shear", "extremely brittle")]
    if seeming_flexural := [m.place for m in brittle if m.Qmu_kN < m.Qsu_kN]:
        yield Remark(
            "{places}: the class and F are those of the most brittle case, such as when pressed, "
            "while Qmu allows for the weakest. So Qmu is under Qsu, though the class is not "
            "flexural.",
            places=few(seeming_flexural),
        )
    in_full = (m for m in brittle if m.F == used == EXTREMELY_BRITTLE_F)
    if nearly_flexural := [m.place for m in in_full if _NEARLY * m.Qmu_kN < m.Qsu_kN < m.Qmu_kN]:
        yield Remark(
            "{places}: extremely brittle by under 5 %, and so counted in full at F = 0.8. As "
            "flexural columns they would count with 0.65 at most, so better concrete or hoops "
            "could lower Is.",
            places=few(nearly_flexural),
        )
