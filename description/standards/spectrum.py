"""What every standard's ``spectrum`` table shares."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_serializer, model_validator

from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Floats
from ..parsing.quantities import is_bare, ranged, read_quantity
from ..parsing.table import Table, fold
from .usual_values import Usual

Factor = Annotated[float, ranged("ratio", 0.1, 3)]
IN_DOUBT = "The spectrum is in doubt: "
"""Begins each warning that a file may not hold the elastic accelerations at 5 % damping."""
PERHAPS_REDUCED = "The spectrum may be reduced: "
"""Begins the warning about a title that means the elastic spectrum in some countries only."""
LESSER_EARTHQUAKE = "The spectrum is for a lesser earthquake: "
"""Begins the warning about a file that says it is for a limit on damage."""
WEAKEST_PEAK = 0.03  # g, which is under half of any that a code designs for


class Spectrum(Table):
    """The demand, at 5 % damping."""

    code: str

    needs: ClassVar[tuple[str, ...]] = ()
    """The keys that must be given."""
    size_key: ClassVar[str | None] = None
    """The key of the acceleration, or of the list of them, that gives the spectrum its size."""
    weak_below: ClassVar[float] = 0.0
    """Real values of that key lie below this in gal, and seldom do in mm/s²."""
    usual_values: ClassVar[Mapping[str, Usual]] = {}
    """By key. A value outside them is doubted."""

    _typed_bare: bool = False

    @abstractmethod
    def ordinates(self, periods: Floats) -> Floats:
        """Sa in mm/s², or NaN where the spectrum has no value."""

    def acceleration(self, period: ArrayLike) -> Floats:
        """The ordinate at a period, or at each of several."""
        return self.ordinates(np.asarray(period, float))

    @property
    def span(self) -> tuple[float, float]:
        """The shortest and the longest period at which it has a value."""
        return 0.0, math.inf

    @property
    def corner_period(self) -> float:
        """Tc, where constant acceleration gives way to constant velocity."""
        return self._corner_among(np.arange(0, 4, 0.01))

    @property
    def peak(self) -> float:
        """Its largest ordinate."""
        shortest, longest = self.span
        periods = np.linspace(shortest, min(longest, shortest + 4), 401)
        return float(self.ordinates(periods).max())

    @property
    def lacks_its_corner(self) -> bool:
        """Whether it stops while Sa·T still rises, so that it understates Tc."""
        return False

    @property
    def zone_index(self) -> float | None:
        """Z, if the spectrum has one."""
        return None

    @property
    def is_perhaps_in_gal(self) -> bool:
        """Whether its accelerations came with no unit, and are too weak to be likely in mm/s²."""
        return self._typed_bare

    def corner_doubts(self) -> Iterator[Remark]:
        """About a corner period that is given apart from the ordinates."""
        yield from ()

    def _corner_among(self, periods: Floats) -> float:
        ordinates = self.ordinates(periods)
        return float((ordinates * periods).max() / ordinates.max())

    def _missing_keys(self) -> list[str]:
        return sorted(key for key in self.needs if getattr(self, key) is None)

    def __getattr__(self, name: str) -> Any:
        """A key of another standard reads as its default, so that a script may ask any spectrum."""
        for sibling in Spectrum.__subclasses__():
            if name in sibling.model_fields:
                return sibling.model_fields[name].default
        return super().__getattr__(name)  # type: ignore[misc]

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        if missing := self._missing_keys():
            cause = Remark('code = "{code}" needs {keys}', code=self.code, keys=missing)
            raise ModelError.inside(missing[0], cause)
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _notes_bare_numbers(cls, data: Any, build: Callable[[Any], Self]) -> Self:
        spectrum = build(data)
        if cls.size_key and isinstance(data, Mapping):
            typed = {fold(str(key)): value for key, value in data.items()}
            sizes = _as_list(typed.get(fold(cls.size_key)))
            bare = [read_quantity(size, "acceleration") for size in sizes if is_bare(size)]
            spectrum._typed_bare = max(bare, default=math.inf) < cls.weak_below
        return spectrum

    @model_serializer(mode="wrap")
    def _keeps_its_units(self, dump: Any) -> Any:
        """So that a copy is doubted where this one is, and nowhere else."""
        keys = dump(self)
        if not self.size_key:
            return keys
        given = getattr(self, self.size_key)
        sizes = _as_list(given)
        if self._typed_bare or max(sizes, default=math.inf) < self.weak_below:
            written = [
                size if self._typed_bare and size < self.weak_below else f"{size!r} mm/s2"
                for size in sizes
            ]
            keys[self.size_key] = written if isinstance(given, list) else written[0]
        return keys


def _as_list(value: Any) -> list[Any]:
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple | np.ndarray) else [value]
