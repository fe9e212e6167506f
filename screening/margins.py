"""The screening's margin, and what lowers it in a retrofit."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from ..elements.remarks import Remark
from ..fem.errors import few
from ..standards.screening_index import BASIC_DEMAND_INDEX, LEAST_STRENGTH_INDEX
from .judgement import NOTABLY_LESS, agreeing, all_of, least_margin
from .results import ScreenedStorey


class HasIndex(Protocol):
    @property
    def Is(self) -> float: ...
    @property
    def CT_SD(self) -> float: ...
    @property
    def margin(self) -> float | None: ...


class Margin(NamedTuple):
    factor: float
    term: str


def best_margin(points: Iterable[tuple[float, float]], demand: float) -> Margin:
    """The most by which Z·G·U could grow and leave one of these (Is, CTU·SD) that passes."""
    return max(
        min(
            Margin(index / (BASIC_DEMAND_INDEX * demand), "Is"),
            Margin(strength / (LEAST_STRENGTH_INDEX * demand), "CTU·SD"),
        )
        for index, strength in points
    )


def index_margin(storey: HasIndex, demand: float) -> float:
    """That of its best point; or of its Is, if it has no other. ``demand`` is Z·G·U."""
    if storey.margin is not None:
        return storey.margin
    return best_margin([(storey.Is, storey.CT_SD)], demand).factor


def screening_margin(storeys: Sequence[ScreenedStorey], demand: float) -> float | None:
    """A storey that is not shown has none."""
    margins = (None if s.passes is None else index_margin(s, demand) for s in storeys)
    return agreeing(least_margin(margins), all_of(storey.passes for storey in storeys))


def index_setbacks(
    as_built: Iterable[ScreenedStorey], retrofitted: Iterable[ScreenedStorey], demand: float
) -> Iterator[Remark]:
    """Each axis along which the retrofit lowers the margin, with the terms that fell."""
    before = _judged(as_built)
    after = _judged(retrofitted)
    for axis in dict.fromkeys(axis for axis, _ in after):
        along = [key for key in after if key[0] == axis and key in before]
        if not along:
            continue
        weakest = min(along, key=lambda key: index_margin(after[key], demand))
        old_margin = min(index_margin(before[key], demand) for key in along)
        new_margin = index_margin(after[weakest], demand)
        if new_margin < NOTABLY_LESS * old_margin:
            yield Remark(
                "Along {axis} the retrofit lowers the screening's margin from {before:.2f} to "
                "{after:.2f}. In storey {n}: {causes}.",
                axis=axis.upper(),
                before=old_margin,
                after=new_margin,
                n=after[weakest].storey,
                causes=list(_causes(before[weakest], after[weakest])),
            )


def _judged(storeys: Iterable[ScreenedStorey]) -> dict[tuple[str, int], ScreenedStorey]:
    return {
        (storey.axis, storey.storey): storey
        for storey in storeys
        if not (storey.without_formula or storey.in_penthouse)
    }


def _causes(before: ScreenedStorey, after: ScreenedStorey) -> Iterator[Remark]:
    old_terms = _terms(before)
    for term, value in _terms(after).items():
        if round(value, 2) < round(old_terms[term], 2):
            phrase = "{term} falls from {before:.2f} to {after:.2f}"
            yield Remark(phrase, term=term, before=old_terms[term], after=value)
    if prime := [place for place in after.prime_elements if place not in before.prime_elements]:
        yield Remark("it has new second-class prime elements, {places}", places=few(prime, 2))
    if after.eccentricity > before.eccentricity + 0.01:
        yield Remark("it is more eccentric")


def _terms(storey: ScreenedStorey) -> dict[str, float]:
    return {"C": storey.ultimate.C, "F": storey.ultimate.F, "E0": storey.E0, "SD": storey.SD}
