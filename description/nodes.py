"""A structure given node by node: members, panels, interfaces, supports and loads."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError, suggestion
from ..fem.structure import PLANE
from .parsing.quantities import Coordinate, Distance, Force, LineLoad, Moment, Name, plain, ranged
from .parsing.table import Table
from .retrofits import BucklingFactor
from .sections import Plate

Point = tuple[Coordinate, Coordinate]
_SUPPORTS = {"fixed": list(PLANE), "pinned": ["x", "y"], "roller": ["y"]}


def _held_directions(support: Any) -> Any:
    if isinstance(support, list):
        return [plain(str(direction)).lower() for direction in support]
    if not isinstance(support, str):
        return support
    if (word := plain(support).lower()) not in _SUPPORTS:
        advice = suggestion(word, _SUPPORTS)
        raise ModelError(
            Remark("unknown support {given!r}; {advice}", given=support, advice=advice)
        )
    return _SUPPORTS[word]


Support = Annotated[
    list[Literal["x", "y", "rotation"]],
    BeforeValidator(_held_directions, json_schema_input_type=str | list[str]),
]


class Member(Table):
    """A beam-column, a wall or a pin-ended brace."""

    nodes: list[Name] = []
    """Its ends, with any nodes that it is joined to between them; or else a geometry file has a
    line of its name."""
    section: Name
    """The name of its section, in ``[sections]``."""
    type: Literal["beam", "brace"] = "beam"
    """A "beam" bends, and is also what a column or a wall is; a "brace" is pin-ended."""
    buckling_factor: BucklingFactor = 1.0
    """For a brace: the buckling length over its length."""
    rigid_ends: tuple[Distance, Distance] | None = None
    """The rigid length at each end, in mm, in place of the zones taken from the members that it
    meets."""
    added: bool = False
    """Whether it is a retrofit, born stress-free after gravity."""


class Panel(Plate):
    """A wall of any outline, as quadrilaterals."""

    points: Annotated[list[Point], Field(repr=False)] = []
    """The corners of its quadrilaterals, each [x, y] in mm; or else a geometry file has a surface
    of its name."""
    quads: Annotated[list[tuple[int, int, int, int]], Field(repr=False)] = []
    """Corners, as positions in ``points`` counted from 0."""
    added: bool = False
    """Whether it is a retrofit, born stress-free after gravity."""

    @model_validator(mode="after")
    def _has_its_points(self) -> Self:
        for number, quad in enumerate(self.quads, 1):
            if not all(0 <= corner < len(self.points) for corner in quad):
                raise ModelError.inside(
                    f"quads[{number}]", Remark("a quad names a point that does not exist")
                )
        return self


class InterfaceTable(Table):
    """A joint along a straight edge of a panel, or along the side of a member."""

    host: Name
    """The old side: a member, or a node that stands for a rigid block."""
    guest: Name
    """The new side: a panel or a member."""
    edge: tuple[Point, Point] | None = None
    """The ends of a panel's edge, unless a geometry file has a line named as this table. For a
    member on a block, the ends of the joint; the member's own if not given."""
    joint: Name
    """The name of its joint, in ``[joints]``; or "rigid"."""
    concrete: Name | None = None
    """The concrete of a host that is a node."""

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.edge and self.edge[0] == self.edge[1]:
            raise ModelError.inside("edge", Remark("the two ends of edge are one point"))
        return self


class Load(Table):
    """Forces on a node, or forces per length along a member."""

    x: Force = 0.0
    """A force on a node, in N; positive to the right."""
    y: Force = 0.0
    """A force on a node, in N; positive upward, so a weight is negative."""
    moment: Moment = 0.0
    """On a node, in N·mm; positive anticlockwise."""
    wx: LineLoad = 0.0
    """A force per length of a member, in N/mm; positive to the right. It acts between the member's
    nodes, rigid zones included."""
    wy: LineLoad = 0.0
    """As ``wx``, but positive upward."""


class Geometry(Table):
    """A mesh file whose named groups give nodes, members, panels and interfaces their places."""

    file: str
    """A Gmsh .msh file, relative to the model file."""
    unit: Annotated[float | str, ranged("length", 0.01, 1e4)] = 1.0
    """The length of one unit of the mesh, such as "1 m"."""
