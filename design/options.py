"""What may be chosen: each candidate in each of its places, and the layouts that those make."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from ..building.part import Part
from ..building.resolve import building_of
from ..description.model import Model
from ..elements.places import Place
from ..elements.remarks import Remark
from ..fem.errors import Fault, ModelError

Choice = frozenset[int]
"""A layout of retrofits, as the numbers of its options."""


class Option(NamedTuple):
    """A candidate, by its index, in one bay or on one line of one storey."""

    candidate: int
    position: int
    storey: int


class _Effect(NamedTuple):
    """What an option does to the building, by itself."""

    parts: list[Part]
    room: set[Hashable]
    removes: set[Place]


class Options:
    """``base`` is the model with its own retrofits and no candidates."""

    def __init__(self, model: Model) -> None:
        if not model.candidates:
            raise ModelError.at("candidates", "there is none to choose among; add [[candidates]]")
        if not (model.frames or model.building):
            message = "a design needs storeys, so give frames or a building"
            raise ModelError.at("candidates", message)
        self.candidates = model.candidates
        self.base = model.replace({"candidates": None, "study": None})
        self._tables = [
            {key: value for key, value in table.items() if key != "cost"}
            for table in model.to_dict()["candidates"]
        ]
        self._retrofits = self.base.replace({"retrofits": self._tables}).retrofits
        self._standing = building_of(self.base)
        self.warnings: list[str] = []
        self.each: list[Option] = []
        self._effects: list[_Effect] = []
        self._under: dict[int, list[int]] = {}
        for option in sorted(self._listed(), key=lambda option: option.storey):
            self._admit(option)
        if not self.each:
            raise ModelError(Fault("candidates", "none of them can be built"), *self.warnings)
        rooms = [effect.room for effect in self._effects]
        self._rivals = [
            {other for other, taken in enumerate(rooms) if other != k and taken & room}
            for k, room in enumerate(rooms)
        ]
        self._removers = {
            k: removers for k in range(len(self.each)) if (removers := self._removers_of(k))
        }

    def cost(self, choice: Iterable[int]) -> float:
        return sum(self.candidates[self.each[k].candidate].cost for k in sorted(choice))

    def retrofit_tables(self, choice: Choice) -> list[dict[str, Any]]:
        """As ``[[retrofits]]``, with the places that have the same storeys together."""
        grouped = self._grouped(self.each[k] for k in choice)
        return [self._tables[number] | where for number, where in grouped]

    def model_of(self, choice: Choice) -> Model:
        return self._with(self.each[k] for k in choice)

    def every_choice(self, most: int) -> list[Choice] | None:
        """None if there are more than so many."""
        choices: list[Choice] = [frozenset()]
        for k in range(len(self.each)):
            choices += [
                c | {k} for c in choices if self._is_borne(k, c) and not self._rivals[k] & c
            ]
            if len(choices) > most:
                return None
        return [choice for choice in choices if choice == self._sound(choice)]

    def fullest(self) -> Choice:
        return self._added(frozenset(), reversed(range(len(self.each))))

    def neighbours(self, choice: Choice) -> list[Choice]:
        """With one option more or less, or with a candidate's whole storey."""
        storeys = defaultdict[tuple[int, int], list[int]](list)
        for k, option in enumerate(self.each):
            storeys[option.candidate, option.storey].append(k)
        moves = [[k] for k in range(len(self.each))] + [*storeys.values()]
        nearby: list[Choice] = []
        for move in moves:
            nearby += self._added(choice, move), self._sound(choice - {*move})
        return [other for other in dict.fromkeys(nearby) if other != choice]

    def _added(self, choice: Choice, wanted: Iterable[int]) -> Choice:
        """With what each must stand on, and without what is in its way."""
        for k in wanted:
            if not self._is_borne(k, choice):
                under = self._under[k]
                alike = [j for j in under if self.each[j].candidate == self.each[k].candidate]
                choice = self._added(choice, (alike or under)[:1])
            choice = self._sound(choice - self._rivals[k] | {k})
        return choice

    def _sound(self, choice: Choice) -> Choice:
        """Without what has nothing to stand on, and without what would act on nothing."""
        kept: set[int] = set()
        for k in sorted(choice):
            if self._is_borne(k, kept):
                kept.add(k)
        idle = (k for k, removers in self._removers.items() if all(r & kept for r in removers))
        return frozenset(kept.difference(idle))

    def _removers_of(self, k: int) -> list[set[int]]:
        """For each old part that an option acts on, the options that would take that part away."""
        targets = (old.place for part in self._effects[k].parts for old in part.acts_on())
        return [
            {other for other, effect in enumerate(self._effects) if target in effect.removes}
            for target in targets
        ]

    def _is_borne(self, k: int, choice: Choice | set[int]) -> bool:
        return k not in self._under or not choice.isdisjoint(self._under[k])

    def _listed(self) -> Iterator[Option]:
        for number, retrofit in enumerate(self._retrofits):
            for position, storey in list(retrofit.grid_indices()) or [(0, 0)]:
                yield Option(number, position, storey)

    def _admit(self, option: Option) -> None:
        """Or else say why it cannot be built."""
        try:
            effect = self._effect_of(option)
        except ModelError as error:
            self._turn_down(option, error.faults[0].message)
            return
        unborne = [part for part in effect.parts if not self._stands(part)]
        if unborne:
            under = [k for k, other in enumerate(self._effects) if _bears(other.parts, unborne)]
            if not under:
                self._turn_down(option, Remark("nothing of its kind can stand under it"))
                return
            self._under[len(self.each)] = under
        self.each.append(option)
        self._effects.append(effect)

    def _turn_down(self, option: Option, why: str) -> None:
        self.warnings.append(
            Remark(
                "candidates[{number}] cannot go at {position} in storey {storey}: {why}.",
                number=option.candidate + 1,
                position=option.position,
                storey=option.storey,
                why=why,
            )
        )

    def _effect_of(self, option: Option) -> _Effect:
        building = building_of(self._with([option]))
        key = f"retrofits[{len(self.base.retrofits) + 1}]"
        if faults := [fault for fault in building.unbuildable if fault.key.startswith(key)]:
            raise ModelError(*faults)
        parts = [part for part in building.parts if part.key == key]
        if not option.position:  # it is on something that is given node by node
            member = getattr(self._retrofits[option.candidate], "member", None)
            return _Effect(parts, {member}, set())
        if not parts:
            raise ModelError(Remark("there is nothing there for it to act on"))
        for part in parts:
            if any(
                o is not part and o.place == part.place for o in part.frame.on(part.place.whole)
            ):
                raise ModelError(Remark("it has one already"))
        room = set[Hashable]().union(*(part.room() for part in parts))
        removed = {old.place for old in building.removed}
        return _Effect(parts, room, removed - {old.place for old in self._standing.removed})

    def _stands(self, part: Part) -> bool:
        """Whether it needs nothing under it, or the building has that already."""
        return not part.is_stacked or part.storey == 1 or _bears(part.frame.fittings, [part])

    def _grouped(self, options: Iterable[Option]) -> Iterator[tuple[int, dict[str, Any]]]:
        storeys_by_position = defaultdict[tuple[int, int], list[int]](list)
        for number, position, storey in sorted(options):
            storeys_by_position[number, position].append(storey)
        positions_by_storeys = defaultdict[tuple[int, tuple[int, ...]], list[int]](list)
        for (number, position), storeys in storeys_by_position.items():
            positions_by_storeys[number, tuple(storeys)].append(position)
        for (number, levels), positions in positions_by_storeys.items():
            retrofit = self._retrofits[number]
            where = {retrofit.position_key: positions, retrofit.level_key: [*levels]}
            yield number, where if all(positions) else {}

    def _with(self, options: Iterable[Option]) -> Model:
        """Its tables have been checked, so it is spared that."""
        added = [self._retrofits[n].model_copy(update=where) for n, where in self._grouped(options)]
        return self.base.model_copy(update={"retrofits": [*self.base.retrofits, *added]})


def _bears(lower: list[Part], upper: list[Part]) -> bool:
    """Whether any of the ``upper`` parts stands on one of the ``lower``."""
    return any(
        (below.frame.name, below.at) == (part.frame.name, (part.at[0], part.storey - 1))
        and part.stands_on(below)
        for part in upper
        for below in lower
    )
