"""``[[stages]]``"""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from ..elements.remarks import Remark
from ..fem.errors import ModelError
from .parsing.quantities import (
    Acceleration,
    Duration,
    Name,
    Target,
    Velocity,
    Whole,
    ranged,
    unit_size,
)
from .parsing.table import Table, by_type, text_or

MOST_STEPS = 1_000_000
FILE_READING_KEYS = ("unit", "dt", "component")
Steps = Annotated[Whole, Field(ge=1, le=MOST_STEPS)]
Path = Annotated[list[Target], Field(min_length=1, max_length=10_000)]


class GravityStage(Table):
    """Applies the weights and the beam loads."""

    type: Literal["gravity"]
    steps: Steps = 4
    """In how many equal increments the load goes on."""


class LoadStage(Table):
    """Applies a load case, which then stays on."""

    type: Literal["load"]
    load: Name
    """The name of the load case, in ``[loads]``."""
    steps: Steps = 10
    """In how many equal increments the load goes on."""


class ControlPoint(Table):
    """The displacement that a path sets."""

    node: Name
    """The name of a node, or of a point of a grid such as "X1 line 2 floor 1"."""
    direction: Literal["x", "y"] = "x"
    """Which of its displacements: x is positive to the right, and y upward."""


class PushoverStage(Table):
    """Scales a lateral load so that a displacement follows a path."""

    type: Literal["pushover"]
    pattern: Literal["Ai", "triangular", "uniform", "mode"] | None = None
    """How the weights share the load; "Ai" if no ``load`` is named."""
    load: Name | None = None
    """A load case to scale, in place of ``pattern``."""
    control: ControlPoint | None = None
    """The mean of the roof, if not given."""
    direction: Literal["x", "y"] = "x"
    """In a building: the axis of the pushover. Negative targets push the other way."""
    eccentricity: Annotated[float, ranged("ratio", -0.5, 0.5)] = 0.0
    """In a building: moves each floor's force by this share of its width, toward +Y or +X."""
    path: Path
    """Targets: a number is mm, and "1/100" a drift over the control point's height."""
    steps: Steps = 200
    """Increments over the whole path; at least one is taken to each target."""

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        if self.pattern and self.load:
            raise ModelError.inside("pattern", Remark("give pattern or load, not both"))
        if self.eccentricity and self.load:
            raise ModelError.inside(
                "eccentricity", Remark("eccentricity moves a pattern, and not a load")
            )
        return self


class ModesStage(Table):
    """Finds periods and shapes, with and without the retrofits."""

    type: Literal["modes"]
    count: Annotated[Whole, Field(ge=1, le=100)] = 3
    """How many modes to find, from the longest period down."""


class Record(Table):
    """A ground motion given in place."""

    dt: Duration
    """The time between samples, in s."""
    acceleration: Annotated[
        list[Annotated[float, Field(allow_inf_nan=False)]],
        Field(min_length=2, max_length=MOST_STEPS, repr=False),
    ]
    """The ground's, in mm/s²; positive along the stage's ``direction``."""
    name: str = ""
    """A label for the record, such as the name of its file."""
    warnings: list[str] = []
    """What was doubtful in its file. Every run repeats them."""


if TYPE_CHECKING:
    RecordOrFile = str | Record
else:
    RecordOrFile = text_or(Record, str)


class MotionComponent(Table):
    """A record, and how to read its file."""

    record: RecordOrFile | None = None
    """A PEER, K-NET, KiK-net, JMA, ESM, CSMIP or plain text file, relative to the model file."""
    seed: Annotated[Whole, Field(ge=0)] | None = None
    """In place of ``record``: draws a motion that fits the assessment's spectrum."""
    unit: str | None = None
    """Of a record that states none, such as "gal", "m/s2" or "g"."""
    dt: Duration | None = None
    """The time step of a record that states none."""
    component: Literal["NS", "EW", "UD"] | Name | Whole | None = None
    """Which of a file's several: a heading, a channel's number, or a direction."""

    @model_validator(mode="after")
    def _is_read_once(self) -> Self:
        if (self.record is None) == (self.seed is None):
            key = "record" if self.seed is None else "seed"
            raise ModelError.inside(key, Remark("give a record, or else a seed"))
        for_files = [key for key in FILE_READING_KEYS if getattr(self, key)]
        if for_files and not isinstance(self.record, str):
            cause = Remark("unit, dt and component are for files; a table is in mm/s² and s")
            raise ModelError.inside(for_files[0], cause)
        if self.unit is not None:
            try:
                unit_size(self.unit, "acceleration")
            except ModelError as error:
                raise ModelError.inside("unit", error.faults[0].message) from None
        return self


class EarthquakeStage(MotionComponent):
    """Shakes the supports. Each earthquake starts from rest, with the damage so far."""

    type: Literal["earthquake"]
    direction: Literal["x", "y"] = "x"
    """In a building: the axis of ``record``."""
    across: MotionComponent | None = None
    """In a building: a second record, along the other axis, scaled by the same factor."""
    scale: Annotated[float, ranged("ratio", -100, 100)] | None = None
    """A factor on the record."""
    peak_acceleration: Acceleration | None = None
    """Scales the record to this peak, such as "400 gal"."""
    peak_velocity: Velocity | None = None
    """Scales the record to this peak, such as "50 cm/s", measured without its drift."""
    duration: Duration | None = None
    """Cuts the record short, or follows it with stillness."""
    damping: Annotated[float, ranged("ratio", 0, 0.3)] = 0.03
    """The share of critical damping at the first period."""

    @model_validator(mode="after")
    def _is_scaled_once(self) -> Self:
        scalings = ("scale", "peak_acceleration", "peak_velocity")
        given = [key for key in scalings if getattr(self, key) is not None]
        if len(given) > 1:
            raise ModelError.inside(
                given[-1], Remark("give one of scale, peak_acceleration and peak_velocity")
            )
        return self


if TYPE_CHECKING:
    Stage = GravityStage | LoadStage | PushoverStage | ModesStage | EarthquakeStage
else:
    Stage = by_type(GravityStage, LoadStage, PushoverStage, ModesStage, EarthquakeStage)
