"""Constitutive laws on arrays. Units are N, mm and MPa."""

from .contract import check_law
from .joints.anchors import Dowels, HeadedStuds
from .joints.chipping import (
    Interlock,
    chipping_lower_bound,
    chipping_qs1,
    chipping_qs2,
    cone_bearing_area,
)
from .joints.contact import Contact, Friction, ShearSpring, Tie
from .joints.dowel import DowelSide, dowel_shear
from .kernels.compiled_law import Elastic
from .law import Law, drive
from .members.buckling import BucklingStrut
from .members.concrete import Concrete
from .members.steel import Steel
from .plugins import register_law
from .walls.cracked_concrete import CrackedConcrete, FaceBond
from .walls.wall_concrete import WallConcrete

__all__ = [
    "BucklingStrut",
    "Concrete",
    "Contact",
    "CrackedConcrete",
    "DowelSide",
    "Dowels",
    "Elastic",
    "FaceBond",
    "Friction",
    "HeadedStuds",
    "Interlock",
    "Law",
    "ShearSpring",
    "Steel",
    "Tie",
    "WallConcrete",
    "check_law",
    "chipping_lower_bound",
    "chipping_qs1",
    "chipping_qs2",
    "cone_bearing_area",
    "dowel_shear",
    "drive",
    "register_law",
]
