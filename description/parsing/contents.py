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
from ..retrofits import AnyRetrofit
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
    """The heading of its reports."""
    materials: Named[Material] = {}
    """By name: concretes, mortars, steels and masonry."""
    sections: Named[Section] = {}
    """By name: the cross-sections of columns, beams, walls and braces."""
    joints: Named[Joint] = {}
    """By name: the joints between old and new."""
    building: Building | None = None
    """A grid in plan, whose lines are frames. Without it, all frames run along X."""
    frames: Named[Frame] = {}
    """Parallel frames, tied by rigid floors; or what differs on the lines of a building."""
    retrofits: list[AnyRetrofit] = []
    """What is added to the old structure, or done to it. "As built" is the model without them."""
    candidates: list[Candidate] = []
    """For ``retrofem design``. Nothing else heeds them."""
    nodes: Named[Point] = {}
    """Each is [x, y]."""
    supports: Named[Support] = {}
    """By node: "fixed", "pinned", "roller", or a list of "x", "y" and "rotation"."""
    members: Named[Member] = {}
    """By name: beams, columns and braces that are given node by node."""
    panels: Named[Panel] = {}
    """By name: walls of any outline."""
    interfaces: Named[InterfaceTable] = {}
    """By name: the joints of those panels and members."""
    geometry: Geometry | None = None
    """A Gmsh file that places them."""
    weights: Named[Weight] = {}
    """By node: a gravity load and its mass."""
    loads: Named[Named[Load]] = {}
    """By load case, then by node or member."""
    stages: Annotated[list[Stage], Field(max_length=1000)] = []
    """What ``retrofem run`` does, in order."""
    pushoff: PushOff | None = None
    """In place of a structure: one joint, sheared by itself."""
    assessment: Assessment | None = None
    """The demand and the limits, for ``screen``, ``assess`` and ``design``."""
    analysis: AnalysisSettings = AnalysisSettings()
    """What is modelled, and how finely."""
    output: OutputSettings = OutputSettings()
    """What is saved."""
    study: Study | None = None
    """The variations that ``retrofem study`` runs."""
    warnings: list[str] = []
    """What was doubtful in the files that were read into it. Every run repeats them."""
