"""A plane model's mesh as a figure, from its arrays alone."""

import numpy as np
from matplotlib.figure import Figure

from ....building.outline import BuildingOutline
from ...drawings.mesh import Array, Fields, colours_of, deformed_elevations, magnification
from ...drawings.sheets import sheet_of
from ..translation import Translator
from .raster import figure_of

__all__ = ["colours_of", "elevation", "magnification"]


def elevation(fields: Fields, array: Array) -> Figure:
    """All its cells on one sheet, deformed and coloured by an ``array``."""
    in_no_frame = {**fields, "frame": np.zeros_like(fields["frame"])}
    no_building = BuildingOutline(frames=(), floors=())
    views = deformed_elevations(no_building, in_no_frame, array, Translator("en"))
    return figure_of(sheet_of(views))
