"""``[[candidates]]``: retrofits that ``retrofem design`` may choose among."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from .parsing.table import Table, by_type
from .retrofits import (
    BraceRetrofit,
    JacketRetrofit,
    LayerRetrofit,
    SlitRetrofit,
    WallRetrofit,
    WingWallRetrofit,
)


class Priced(Table):
    """Any retrofit's own keys, whose bays or lines and storeys are where it may go; and this."""

    cost: Annotated[float, Field(gt=0, le=1e15, allow_inf_nan=False, strict=True)]
    """Of each bay or column in each storey, in any one currency."""


class BraceCandidate(Priced, BraceRetrofit): ...


class WallCandidate(Priced, WallRetrofit): ...


class WingWallCandidate(Priced, WingWallRetrofit): ...


class LayerCandidate(Priced, LayerRetrofit): ...


class SlitCandidate(Priced, SlitRetrofit): ...


class JacketCandidate(Priced, JacketRetrofit): ...


if TYPE_CHECKING:
    Candidate = (
        BraceCandidate
        | WallCandidate
        | WingWallCandidate
        | LayerCandidate
        | SlitCandidate
        | JacketCandidate
    )
else:
    Candidate = by_type(*Priced.__subclasses__())
