"""A slit, which frees a column from the spandrels and hanging walls beside it."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from ..building.amounts import Amounts
from ..building.outline import Prism
from ..building.part import Phase
from ..building.placing.kinds import part_kind
from ..building.placing.site import Site
from ..building.ways_to_fail import WayToFail
from ..description.retrofits import OnColumns
from ..elements.remarks import Remark
from ..fem.errors import few
from ..meshing.boxes import Box
from .common.on_column import OnColumn
from .spandrel import SpandrelWall

_DRAWN_WIDTH, _DRAWN_THICKNESS = 80.0, 250.0  # so that it shows
_STAYS_OPEN = Remark(
    "A slit never closes. A computed spandrel stays on its beam; a stiff one goes."
)


class SlitRetrofit(OnColumns):
    """Cuts that free columns from the spandrels and hanging walls of one frame."""

    title: ClassVar[str] = "Slits"

    type: Literal["slit"]


@part_kind(SlitRetrofit)
class Slit(OnColumn[SlitRetrofit]):
    kind = "slit"
    phase = Phase.CUTS

    @classmethod
    def placed(cls, site: Site, key: str, table: SlitRetrofit) -> Iterator[Self]:
        site.notes.assume(_STAYS_OPEN)
        uncut = []
        for at in table.grid_indices():
            slit, column = cls(site.frame, at, key, table), site.frame.column_place(*at)
            if not slit.acts_on():
                uncut.append(column)
            elif not cls.among(site.frame.on(column)):
                yield slit
        if uncut:
            site.notes.warn(
                Remark(
                    "{key}: no spandrel holds {names}, so nothing is cut there.",
                    key=key,
                    names=few(uncut),
                )
            )

    def acts_on(self) -> list[SpandrelWall]:
        line = self.at[0]
        spandrels = SpandrelWall.among(self.frame.beside(*self.at))
        return [spandrel for spandrel in spandrels if line in spandrel.cast_against]

    def clearance(self, line: int) -> float:
        return 0.0

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield WayToFail(Remark("slit closes"), reason=_STAYS_OPEN)

    def amounts(self) -> Amounts:
        return Amounts(slit_m=sum(spandrel.height for spandrel in self.acts_on()) / 1e3)

    def shapes(self) -> Iterator[Prism]:
        left, right = (corner.real for corner in self.column.box)
        for spandrel in self.acts_on():
            start = right if spandrel.bay == self.column.line else left - _DRAWN_WIDTH
            low, high = (corner.imag for corner in spandrel.box)
            cut = Box(complex(start, low), complex(start + _DRAWN_WIDTH, high))
            yield Prism(cut, _DRAWN_THICKNESS)
