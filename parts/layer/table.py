"""``[[retrofits]]`` of ``type = "layer"``"""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from ...description.frames import Numbers
from ...description.parsing.quantities import BarSize, Count, Distance, Name, TensileStrength
from ...description.parsing.table import Table
from ...description.retrofits import Installed, Retrofit
from ...description.sections import Plate


class LayerAnchors(Table):
    """The anchors at each end of a layer, set square to its face."""

    count: Count
    """At each end."""
    size: BarSize
    """A JIS name such as "D13", or a diameter."""
    steel: Name
    """The material's name."""


class LayerRetrofit(Retrofit, Plate):
    """Mortar over a wall ``member``, or over a frame's walls (``bays``) or columns (``lines``)."""

    title: ClassVar[str] = "Mortar layers"

    type: Literal["layer"]
    member: Name | None = None
    """A wall member or a panel that is given node by node."""
    frame: Name | None = None
    """The frame that it is in."""
    bays: Numbers | None = None
    """Those whose old walls it covers."""
    lines: Numbers | None = None
    """Those whose columns, of a wall section, it covers."""
    storeys: Numbers | None = None
    """Counted from 1, from the ground."""
    anchors: LayerAnchors | None = None
    """Without them, it adds nothing by the hand formulas."""
    bond: TensileStrength = 1.0
    """The shear strength of its face; assumed if not given."""
    lap: Distance = 0.0
    """How far it is also bonded over the beams at its ends."""
    installed: Installed = "after_gravity"
    """After gravity, it starts free of stress, and the old frame alone carries the weights."""

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        keys = "member", "frame", "bays", "lines", "storeys"
        given = {key for key in keys if getattr(self, key)}
        if given not in ({"member"}, {"frame", "storeys", "bays"}, {"frame", "storeys", "lines"}):
            raise ValueError("give member, or else frame and storeys with either bays or lines")
        if not self.bond and not self.anchors:
            raise ValueError("nothing holds the layer; give it bond or anchors")
        return self
