"""The top-level tables of a model, before the checks across them."""

from typing import Annotated, Literal, TypeVar

from pydantic import BeforeValidator, Field

from ..assessment import Assessment
from ..building import Building
from ..candidates import Candidate
from ..frames import Frame
from ..joints import Joint, PushOff
from ..materials import Material
from ..nodes import Geometry, InterfaceTable, Load, Member, Panel, Point, Support
from ..retrofits import Retrofit
from ..sections import Section
from ..settings import AnalysisSettings, OutputSettings, Study
from ..stages import Stage
from .quantities import Name, Weight
from .table import Table, distinct_names

Entry = TypeVar("Entry")
Named = Annotated[dict[Name, Entry], BeforeValidator(distinct_names)]


class Contents(Table):
    """What a model holds."""

    format: Literal[1] = 1
    """The version of the file format."""
    title: str = ""
    materials: Named[Material] = {}
    sections: Named[Section] = {}
    joints: Named[Joint] = {}
    building: Building | None = None
    frames: Named[Frame] = {}
    """Parallel frames, tied by rigid floors; or what differs on the lines of a building."""
    retrofits: list[Retrofit] = []
    candidates: list[Candidate] = []
    """For ``retrofem design``. Nothing else heeds them."""
    nodes: Named[Point] = {}
    """Each is [x, y]."""
    supports: Named[Support] = {}
    """By node: "fixed", "pinned", "roller", or a list of "x", "y" and "rotation"."""
    members: Named[Member] = {}
    panels: Named[Panel] = {}
    interfaces: Named[InterfaceTable] = {}
    geometry: Geometry | None = None
    weights: Named[Weight] = {}
    """By node: a gravity load and its mass."""
    loads: Named[Named[Load]] = {}
    """By load case, then by node or member."""
    stages: Annotated[list[Stage], Field(max_length=1000)] = []
    pushoff: PushOff | None = None
    assessment: Assessment | None = None
    analysis: AnalysisSettings = AnalysisSettings()
    output: OutputSettings = OutputSettings()
    study: Study | None = None
    warnings: list[str] = []
    """What was doubtful in the files that were read into it. Every run repeats them."""
