"""How evenly a building's stiffness lies in plan and in height: 偏心率 and 剛性率."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...elements.remarks import Remark
from ...fem.assembly import Assembly
from ...fem.errors import few
from ...materials.law import Floats, Ints
from ...standards.building_law import LEAST_STIFFNESS_RATIO, MOST_ECCENTRICITY_RATIO
from ..mesher.floors import Floors
from ..mesher.grid import Grid
from .storeys import Storeys
from .summary import Regularity

_HELD = 1e4  # times the floors' own stiffness


def storey_regularity(
    floors: Floors,
    grids: list[Grid],
    storeys: Storeys,
    assembly: Assembly,
    loads: Mapping[str, Floats],
) -> Iterator[Regularity]:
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
        evenness[axis] = 1 / drifts / np.mean(1 / drifts[: floors.roof])
    for k in range(storeys.count):
        above = floors.each[k:]
        weight = complex(np.average([f.centre for f in above], weights=[f.weight for f in above]))
        apart = {"x": centre["x"][k] - weight.imag, "y": centre["y"][k] - weight.real}
        radii = {axis: np.sqrt(max(torsion[k], 1e-9) / abs(stiffness[axis][k])) for axis in loads}
        yield Regularity(
            (weight.real, weight.imag),
            (float(centre["y"][k]), float(centre["x"][k])),
            {axis: float(abs(apart[axis]) / radii[axis]) for axis in loads},
            {axis: float(evenness[axis][k]) for axis in loads},
        )


def _deflection(assembly: Assembly, held: Ints, held_at: Floats, load: Floats) -> Floats:
    values, free = assembly.elastic.copy(), assembly.free
    springs = _HELD * values[: len(free)] * np.isin(free, held)
    values[: len(free)] += springs
    displacement = np.zeros(len(load))
    displacement[free] = assembly.pattern.solve(
        values, (load[free] + springs * held_at[free])[None]
    )[0]
    return displacement


def irregularities(storeys: Sequence[Regularity]) -> Iterator[str]:
    """A warning for each ratio that some storey has beyond its bound."""
    for name, ratios, bound, sense in (
        ("eccentricity", [s.eccentricity_ratio for s in storeys], MOST_ECCENTRICITY_RATIO, "over"),
        ("stiffness", [s.stiffness_ratio for s in storeys], LEAST_STIFFNESS_RATIO, "under"),
    ):
        beyond = [
            Remark(
                "{ratio:.2f} in storey {n} along {axis}", ratio=ratio, n=number, axis=axis.upper()
            )
            for number, by_axis in enumerate(ratios, 1)
            for axis, ratio in by_axis.items()
            if (ratio > bound) == (sense == "over")
        ]
        if beyond:
            yield Remark(
                "the {name} ratio is {sense} {bound}: {beyond}.",
                name=Remark(name),
                sense=Remark(sense),
                bound=bound,
                beyond=few(beyond),
            )
