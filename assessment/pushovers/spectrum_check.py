"""A pushover's capacity curve against the spectrum: its ratio and its demand."""

from dataclasses import replace

import numpy as np

from ...description.model import steel_of
from ...description.sections import RCSection
from ...materials.law import Floats
from ...materials.members.buckling import BucklingStrut
from ...meshing.build import HEADINGS
from ...standards.building_law import GAMMA, PINCHED_GAMMA
from ..building import BuildingUnderGravity
from ..results import UNSOLVED, CapacityCurve, Case
from .demand import first_meeting, performance_points


def gamma_of(building: BuildingUnderGravity, axis: str) -> float:
    """The factor of the limit-strength method's damping."""
    if building.settings.gamma is not None:
        return building.settings.gamma
    model, meshed = building.run.model, building.run.meshed
    rows = (row for s in model.sections.values() if isinstance(s, RCSection) for row in s.bars)
    slips = any(steel_of(model, row.steel).surface == "plain" for row in rows)
    along = meshed.structure.pointing(HEADINGS[axis])
    buckles = any(
        getattr(group.law, "kind", None) is BucklingStrut and along[batch.dofs[group.owners]].any()
        for batch in meshed.batches.values()
        for group in batch.groups
    )
    return PINCHED_GAMMA if slips or buckles else GAMMA


def curve_columns(curve: CapacityCurve) -> dict[str, Floats]:
    return {
        "roof_mm": curve.roof,
        "base_shear_kN": curve.base_shear / 1e3,
        **_sdof_columns(curve, 0),
        **{f"drift_{n}": row for n, row in enumerate(curve.drifts.T, 1)},
        **{f"shear_{n}_kN": row for n, row in enumerate(curve.shears.T / 1e3, 1)},
    }


def _sdof_columns(curve: CapacityCurve, system: int) -> dict[str, Floats]:
    return {"Sd_mm": curve.sdof[:, system, 0], "Sa_gal": curve.sdof[:, system, 1] / 10}


def against_the_spectrum(building: BuildingUnderGravity, case: Case, curve: CapacityCurve) -> Case:
    spectrum, method = building.settings.spectrum, building.settings.chosen_method
    if case.status == UNSOLVED:
        return replace(case, remark="The analysis did not converge, so nothing is shown.")
    if not (spectrum and method):
        return replace(case, remark="There is no spectrum, so there is no demand.")
    gamma = gamma_of(building, case.direction[1])
    reaches = [
        performance_points(method, spectrum, gamma, *system)
        for system in curve.sdof.transpose(1, 2, 0)
    ]
    worst = int(np.argmin([np.nanmax(points.factor, initial=0.0) for points in reaches]))
    factor, period, ductility = reaches[worst]
    case = replace(
        case,
        curve={"factor": np.append(0.0, factor)}
        | curve_columns(curve)
        | _sdof_columns(curve, worst),
        gamma=gamma if method == "limit-strength" else None,
    )
    demand = first_meeting(factor, curve.roof)
    if np.isnan(factor[np.isfinite(period)]).any() and demand is None:
        return replace(case, remark="The spectrum's table does not reach the building's periods.")

    def at_the_demand(values: Floats) -> float | None:
        """Or, where there is none, at the point that gives the ratio."""
        if demand is not None:
            return first_meeting(factor, np.append(values[0], values))
        return float(values[np.nanargmax(factor)]) if np.isfinite(factor).any() else None

    short = "The building reaches its limit before it meets the spectrum."
    return replace(
        case,
        ratio=float(np.nanmax(factor, initial=0.0)),
        demand_mm=demand,
        demand_storey_drift=first_meeting(factor, curve.worst_drift),
        period_s=at_the_demand(period),
        ductility=at_the_demand(ductility),
        meets_spectrum=demand is not None,
        remark=short if demand is None else None,
    )
