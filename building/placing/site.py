"""A frame while its parts are being put in. Nothing else can change one."""

from collections import defaultdict
from collections.abc import Iterable
from types import MappingProxyType
from typing import Any

from ...description.model import Model
from ...description.sections import WallSection
from ...elements.places import Place
from ...elements.remarks import Remark
from ...fem.errors import Fault, ModelError, blaming, few
from ...laws.notes import Notes
from ...meshing.mesh import Point
from ..directions import Direction
from ..floors import Floor
from ..frame import Crossing, Frame
from ..members import HorizontalMember, Member, VerticalMember
from ..part import GridIndex, Part, Phase
from .kinds import listed_in


class Site:
    """``frame`` shows what has been placed so far."""

    def __init__(
        self,
        model: Model,
        name: str,
        notes: Notes,
        *,
        origin: Point,
        direction: Direction,
        crossings: tuple[Crossing, ...],
        floors: tuple[Floor, ...],
    ) -> None:
        self.notes = notes
        self.removed: list[tuple[Part, str]] = []
        """Each old part that had to go, with the key of the retrofit that took its place."""
        self.unbuildable: list[Fault] = []
        """Parts that cannot be meshed, as with nothing to go on. The hand formulas go on."""
        self._columns: dict[GridIndex, VerticalMember] = {}
        self._beams: dict[GridIndex, HorizontalMember] = {}
        self._fittings: dict[Place, tuple[Part, ...]] = {}
        self._as_placed: dict[Part, None] = {}
        self.frame = Frame(
            name=name,
            origin=origin,
            direction=direction,
            model=model,
            crossings=crossings,
            floors=floors,
            columns=MappingProxyType(self._columns),
            beams=MappingProxyType(self._beams),
            _fittings=MappingProxyType(self._fittings),
            _as_placed=self._as_placed.keys(),
        )

    def build(self) -> None:
        for kind, key, table in listed_in(self.frame.model, self.frame.name):
            for part in kind.placed(self, key, table):
                self._add(part)
        for part in self.frame.fittings:
            with blaming(part.key):
                part.require_fit()
        self._warn_of_removals()

    def discard(self, part: Part) -> None:
        whole = part.place.whole
        self._fittings[whole] = tuple(other for other in self._fittings[whole] if other is not part)
        del self._as_placed[part]

    def remove(self, old: Part, *, key: str) -> None:
        """Take an old part out, to make room for a retrofit."""
        self.discard(old)
        self.removed.append((old, key))

    def require_members_around(self, key: str, bay: int, storey: int) -> None:
        around = self.frame.around(bay, storey)
        sides = around.keys()
        if not sides >= {"left", "right", "top"}:
            lack = "a column or a beam to bear on"
        elif storey > 1 and "bottom" not in sides:
            lack = "a beam to stand on"
        else:
            self._note_wall_sections(key, around.values())
            return
        raise ModelError.at(key, f"bay {bay} of storey {storey} lacks {lack}")

    def _note_wall_sections(self, key: str, hosts: Iterable[Member]) -> None:
        for host in (host for host in hosts if isinstance(host.section, WallSection)):
            why = Remark(
                "it bears on {place}, whose section {name} is a wall, and the analysis can join "
                "nothing to one",
                place=host.place,
                name=host.section_name,
            )
            self.unbuildable.append(Fault(key, why))

    def _add(self, part: Part) -> None:
        if part.phase is Phase.MEMBERS:
            members: dict[GridIndex, Any] = (
                self._beams if part.place.kind == "beam" else self._columns
            )
            members[part.at] = part
        else:
            whole = part.place.whole
            self._fittings[whole] = (*self.frame.on(whole), part)
            self._as_placed[part] = None

    def _warn_of_removals(self) -> None:
        bays = defaultdict[tuple[str, str], list[Place]](list)
        for old, key in self.removed:
            what = "old wall" if old.phase is Phase.OLD_WALLS else "spandrels"
            bays[key, what].append(old.place.whole)
        for (key, what), places in bays.items():
            self.notes.warn(
                Remark(
                    '{key}: it removes the {what} of {bays}; "as built" does not.',
                    key=key,
                    what=Remark(what),
                    bays=few(places),
                )
            )
