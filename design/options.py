"""What may be chosen: each candidate in each of its places, and the layouts that those make."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

from ..description.model import Model
from ..description.retrofits import Retrofit
from ..elements.remarks import Remark
from ..fem.errors import ModelError
from ..meshing.context import MeshContext
from ..meshing.frames.layout import Layout, layers_of

Choice = frozenset[int]
"""A layout of retrofits, as the numbers of its options."""
_STACKED = ("brace", "wall", "wing_wall")


class Option(NamedTuple):
    """A candidate, by its index, in one bay or on one line of one storey."""

    candidate: int
    position: int
    storey: int


class Options:
    """``base`` is the model with its own retrofits and no candidates."""

    def __init__(self, model: Model) -> None:
        if not model.candidates:
            raise ModelError("candidates: there is none to choose among; add [[candidates]]")
        if not (model.frames or model.building):
            raise ModelError("candidates: a design needs storeys, so give frames or a building")
        self.candidates, self.base = (
            model.candidates,
            model.replace({"candidates": None, "study": None}),
        )
        self._tables = [
            {key: value for key, value in table.items() if key != "cost"}
            for table in model.to_dict()["candidates"]
        ]
        self._retrofits = self.base.replace({"retrofits": self._tables}).retrofits
        self._standing = {layout.name: layout for layout in layouts_of(self.base)}
        self.warnings: list[str] = []
        self.each: list[Option] = []
        self._under: dict[int, list[int]] = {}
        for option in sorted(self._listed(), key=lambda option: option.storey):
            self._admit(option)
        if not self.each:
            raise ModelError("\n".join(["candidates: none of them can be built", *self.warnings]))
        spots = [self._spots(option) for option in self.each]
        self._rivals = [
            {other for other, taken in enumerate(spots) if other != k and taken & own}
            for k, own in enumerate(spots)
        ]
        self._in_vain = {
            k: self._removers(o)
            for k, o in enumerate(self.each)
            if self._retrofits[o.candidate].type == "slit"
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
        found: list[Choice] = [frozenset()]
        for k in range(len(self.each)):
            found += [c | {k} for c in found if self._is_borne(k, c) and not self._rivals[k] & c]
            if len(found) > most:
                return None
        return [choice for choice in found if choice == self._sound(choice)]

    def fullest(self) -> Choice:
        return self._added(frozenset(), reversed(range(len(self.each))))

    def neighbours(self, choice: Choice) -> list[Choice]:
        """With one option more or less, or with a candidate's whole storey."""
        storeys = defaultdict[tuple[int, int], list[int]](list)
        for k, option in enumerate(self.each):
            storeys[option.candidate, option.storey].append(k)
        moves = [[k] for k in range(len(self.each))] + [*storeys.values()]
        found = (
            c for move in moves for c in (self._added(choice, move), self._sound(choice - {*move}))
        )
        return [other for other in dict.fromkeys(found) if other != choice]

    def _added(self, choice: Choice, wanted: Iterable[int]) -> Choice:
        """With what each must stand on, and without what is in its way."""
        for k in wanted:
            if not self._is_borne(k, choice):
                under = self._under[k]
                own = [j for j in under if self.each[j].candidate == self.each[k].candidate]
                choice = self._added(choice, (own or under)[:1])
            choice = self._sound(choice - self._rivals[k] | {k})
        return choice

    def _sound(self, choice: Choice) -> Choice:
        """Without what has nothing to stand on, and without slits that would cut nothing."""
        kept: set[int] = set()
        for k in sorted(choice):
            kept |= {k} if self._is_borne(k, kept) else set()
        idle = (k for k, bays in self._in_vain.items() if all(bay & kept for bay in bays))
        return frozenset(kept.difference(idle))

    def _removers(self, slit: Option) -> list[set[int]]:
        """For each spandrel that a slit cuts, the options that would take that spandrel away."""
        (_, line, storey), frame = slit, self._retrofits[slit.candidate].frame
        spandrels = self._standing[frame or ""].spandrels
        held = (
            b
            for b in {0, line - 1, line}
            for s in spandrels.get((b, storey), {}).values()
            if line in s.holds
        )
        return [
            {
                k
                for k, other in enumerate(self.each)
                if other[1:] == (bay, storey)
                and (own := self._retrofits[other.candidate]).frame == frame
                and _kind(own) in (("brace", False), ("wall", False))
            }
            for bay in held
        ]

    def _is_borne(self, k: int, choice: Choice | set[int]) -> bool:
        return k not in self._under or not choice.isdisjoint(self._under[k])

    def _listed(self) -> Iterator[Option]:
        for number, own in enumerate(self._retrofits):
            positions = getattr(own, _position_key(own)) or [0]
            for position, storey in product(positions, own.storeys or [0]):
                yield Option(number, position, storey)

    def _admit(self, option: Option) -> None:
        """Or else say why it cannot be built."""
        is_upper = self._retrofits[option.candidate].type in _STACKED and option.storey > 1
        needs_one = is_upper and not self._stands_on_what_is_there(option)
        under = [k for k, other in enumerate(self.each) if self._bears(other, option)]
        why = self._obstacle(option)
        if not why and needs_one and not under:
            why = Remark("nothing of its kind can stand under it")
        if why:
            self.warnings.append(
                Remark(
                    "candidates[{number}] cannot go at {position} in storey {storey}: {why}.",
                    number=option.candidate + 1,
                    position=option.position,
                    storey=option.storey,
                    why=why,
                )
            )
            return
        if needs_one:
            self._under[len(self.each)] = under
        self.each.append(option)

    def _obstacle(self, option: Option) -> str:
        own, at = self._retrofits[option.candidate], (option.position, option.storey)
        try:
            layout = next(
                (f for f in layouts_of(self._with([option])) if f.name == own.frame), None
            )
        except ModelError as error:
            return str(error).partition(": ")[2]
        before = self._standing.get(own.frame or "")
        if own.type == "slit" and layout and before and at not in layout.slits - before.slits:
            return Remark("no spandrel holds that column")
        if own.type == "layer" and before and at in layers_of(before, _position_key(own)):
            return Remark("it has a layer already")
        return ""

    def _bears(self, lower: Option, upper: Option) -> bool:
        below, above = (self._retrofits[option.candidate] for option in (lower, upper))
        is_under = (lower.position, lower.storey + 1) == (upper.position, upper.storey)
        return is_under and below.frame == above.frame and _kind(below) == _kind(above)

    def _stands_on_what_is_there(self, option: Option) -> bool:
        own, at = self._retrofits[option.candidate], (option.position, option.storey - 1)
        layout = self._standing[own.frame or ""]
        if own.type == "wall" and any(f.kind == "wall" for f in layout.fillings_at.get(at, ())):
            return True
        return any(
            _kind(other) == _kind(own)
            and at in product(getattr(other, _position_key(other)), other.storeys or ())
            for _, other in layout.retrofits()
        )

    def _spots(self, option: Option) -> set[tuple[object, ...]]:
        """What it takes up, which no other can then have."""
        own, (_, position, storey) = self._retrofits[option.candidate], option
        if own.type == "jacket":
            return {("jacket", self._standing[own.frame].column_line(position), storey)}
        if own.type == "wing_wall":
            sides = (own.left, position - 1, "right"), (own.right, position, "left")
            return {(own.frame, bay, storey, side) for length, bay, side in sides if length}
        if _position_key(own) == "bays":
            return {(own.frame, position, storey, side) for side in ("left", "right")}
        return {(own.type, own.frame or getattr(own, "member", ""), position, storey)}

    def _grouped(self, options: Iterable[Option]) -> Iterator[tuple[int, dict[str, Any]]]:
        storeys = defaultdict[tuple[int, int], list[int]](list)
        for number, position, storey in sorted(options):
            storeys[number, position].append(storey)
        positions = defaultdict[tuple[int, tuple[int, ...]], list[int]](list)
        for (number, position), own in storeys.items():
            positions[number, tuple(own)].append(position)
        for (number, own_storeys), places in positions.items():
            where = {_position_key(self._retrofits[number]): places, "storeys": [*own_storeys]}
            yield number, where if all(places) else {}

    def _with(self, options: Iterable[Option]) -> Model:
        """Its tables have been checked, so it is spared that."""
        added = [self._retrofits[n].model_copy(update=where) for n, where in self._grouped(options)]
        return self.base.model_copy(update={"retrofits": [*self.base.retrofits, *added]})


def layouts_of(model: Model) -> list[Layout]:
    context = MeshContext.of(model)
    return [
        Layout(context.model, name, context.notes, context.plan) for name in context.model.frames
    ]


def _position_key(retrofit: Retrofit) -> str:
    return "bays" if getattr(retrofit, "bays", None) else "lines"


def _kind(retrofit: Retrofit) -> tuple[str, bool]:
    return retrofit.type, bool(getattr(retrofit, "outside", None))
