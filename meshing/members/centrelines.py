"""A member before it is meshed."""

from dataclasses import dataclass

from ...description.model import Model
from ...elements.places import Place
from ...fem.errors import ModelError
from ..mesh import OffsetNode, Point, Role, dot, xy


@dataclass(frozen=True)
class Centreline:
    """It runs to the right, or upward if it is steeper than 45°."""

    place: Place
    start: OffsetNode
    end: OffsetNode
    section: str
    zones: tuple[float, float] = (0.0, 0.0)
    """The lengths of its rigid ends."""
    role: Role = Role.EXISTING
    has_line_load: bool = False
    """Whether a load acts along it."""

    @property
    def name(self) -> str:
        return str(self.place)

    @property
    def ends(self) -> tuple[OffsetNode, OffsetNode]:
        return self.start, self.end

    @property
    def length(self) -> float:
        return abs(self.end.at - self.start.at)

    @property
    def axis(self) -> Point:
        return (self.end.at - self.start.at) / self.length

    @property
    def clear(self) -> float:
        """The flexible length."""
        return self.length - sum(self.zones)

    @property
    def faces(self) -> tuple[float, float]:
        """Where the flexible length begins and ends, as distances from the start."""
        return self.zones[0], self.length - self.zones[1]

    @property
    def upright(self) -> bool:
        return abs(self.axis.imag) > abs(self.axis.real)

    def at(self, distance: float) -> Point:
        """The point on the axis at a distance from the start."""
        return self.start.at + distance * self.axis

    def along(self, point: Point) -> float:
        """The distance from the start to a point's foot on the axis."""
        return dot(point - self.start.at, self.axis)

    def require_flexible(self) -> None:
        if self.clear < 1:
            raise ModelError(
                f"{self.place}: rigid ends of {self.zones[0]:g} and {self.zones[1]:g} mm "
                f"leave nothing of its {self.length:g} mm"
            )


def runs_backward(start: Point, end: Point) -> bool:
    """Whether a member between these points must be turned round to be a `Centreline`."""
    x, y = xy(end - start)
    return (y if abs(y) > abs(x) else x) < 0


def is_loaded_along(model: Model, name: str) -> bool:
    """Whether any load case acts along the member of this name."""
    loads = (case[name] for case in model.loads.values() if name in case)
    return any(load.wx or load.wy for load in loads)
