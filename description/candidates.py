"""``[[candidates]]``: retrofits that ``retrofem design`` may choose among."""

from functools import cache
from typing import Annotated

from pydantic import Field

from .kinds import Registered, part_tables
from .parsing.table import Table, by_type
from .retrofits import Retrofit


class Priced(Table):
    """Any retrofit's own keys, whose bays or lines and storeys are where it may go; and this."""

    cost: Annotated[float, Field(gt=0, le=1e15, allow_inf_nan=False, strict=True)]
    """Of each bay or column in each storey, in any one currency."""


@cache
def _with_a_cost(retrofit: type[Retrofit]) -> type[Priced]:
    name = retrofit.__name__.removesuffix("Retrofit") + "Candidate"
    return type(name, (Priced, retrofit), {"__module__": __name__})


def _candidates() -> list[type[Priced]]:
    return [_with_a_cost(retrofit) for retrofit in part_tables(Retrofit)]


def __getattr__(name: str) -> type[Priced]:
    # Pickle finds a class by its name.
    for candidate in _candidates() if name.endswith("Candidate") else ():
        if candidate.__name__ == name:
            return candidate
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


Candidate = Annotated[Priced, Registered(lambda: by_type(*_candidates()))]
