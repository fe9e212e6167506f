"""How evenly a building's stiffness lies in plan and in height: 偏心率 and 剛性率."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...fem.assembly import Assembly
from ...fem.errors import few
from ...materials.law import Floats, Ints
from ..meshing.floors import Floors
from ..meshing.grid import Grid
from .storeys import Storeys

MOST_ECCENTRICITY, LEAST_STIFFNESS = 0.15, 0.6
"""Japan's Building Standard Law counts a storey as regular within these ratios."""
_HELD = 1e4  # times the floors' own stiffness


def storey_balance(
    floors: Floors,
    grids: list[Grid],
    storeys: Storeys,
    assembly: Assembly,
    loads: Mapping[str, Floats],
) -> Iterator[dict[str, Any]]:
    """Each storey's centres and ratios, uncracked and with every joint stuck.

    A frame's stiffness is its shear while that storey alone drifts, so that no other storey pulls
    it back. The stiffness ratio comes from the drifts under ``loads``. No floor turns in either.
    """
    offsets = np.array([grid.plane.z for grid in grids])[:, None]
    sways = np.array([floor.dofs for floor in floors.each])
    stiffness, centre, evenness, torsion = {}, {}, {}, np.zeros(storeys.count)
    for axis, load in loads.items():
        along, each = storeys.along[axis][:-1], []
        for k in range(storeys.count):
            shifted = np.zeros(len(load))
            shifted[sways[k:, int(axis == "y")]] = 1.0
            displacement = _deflection(assembly, sways.ravel(), shifted, 0 * load)
            shears = storeys.shears(assembly.elastic_responses(displacement))
            each.append(shears[:-1, :, k].sum(axis=1)[along])
        frames = np.transpose(each)
        stiffness[axis] = frames.sum(axis=0)
        centre[axis] = (frames * offsets[along]).sum(axis=0) / stiffness[axis]
        torsion += (frames * (offsets[along] - centre[axis]) ** 2).sum(axis=0)
        drifts = storeys.drifts(_deflection(assembly, sways[:, 2], 0 * load, load), axis)
        evenness[axis] = 1 / drifts / np.mean(1 / drifts)
    for k in range(storeys.count):
        above = floors.each[k:]
        weight = complex(np.average([f.centre for f in above], weights=[f.weight for f in above]))
        apart = {"x": centre["x"][k] - weight.imag, "y": centre["y"][k] - weight.real}
        radii = {axis: np.sqrt(max(torsion[k], 1e-9) / abs(stiffness[axis][k])) for axis in loads}
        yield {
            "centre_of_mass_mm": [weight.real, weight.imag],
            "centre_of_stiffness_mm": [float(centre["y"][k]), float(centre["x"][k])],
            "eccentricity_ratio": {axis: float(abs(apart[axis]) / radii[axis]) for axis in loads},
            "stiffness_ratio": {axis: float(evenness[axis][k]) for axis in loads},
        }


def _deflection(assembly: Assembly, held: Ints, held_at: Floats, load: Floats) -> Floats:
    values, free = assembly.elastic.copy(), assembly.free
    springs = _HELD * values[: len(free)] * np.isin(free, held)
    values[: len(free)] += springs
    displacement = np.zeros(len(load))
    displacement[free] = assembly.pattern.solve(
        values, (load[free] + springs * held_at[free])[None]
    )[0]
    return displacement


def irregularities(balance: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """A warning for each ratio that some storey has beyond its bound."""
    for key, bound, sense in (
        ("eccentricity_ratio", MOST_ECCENTRICITY, "over"),
        ("stiffness_ratio", LEAST_STIFFNESS, "under"),
    ):
        if beyond := few(
            f"{ratio:.2f} in storey {number} along {axis.upper()}"
            for number, storey in enumerate(balance, 1)
            for axis, ratio in storey[key].items()
            if (ratio > bound) == (sense == "over")
        ):
            yield f"the {key.replace('_', ' ')} is {sense} {bound}: {beyond}."
