"""A pushover's capacity curve against the spectrum: its ratio and its demand."""

from dataclasses import replace

import numpy as np

from ...description.model import steel_of
from ...description.sections import RCSection
from ...elements.remarks import Remark
from ...materials.law import Floats
from ...materials.members.buckling import BucklingStrut
from ...simulation.mesher.build import HEADINGS
from ...standards.building_law import GAMMA, PINCHED_GAMMA
from ..building import BuildingUnderGravity
from ..results import UNSOLVED, CapacityCurve, Case


def gamma_of(building: BuildingUnderGravity, axis: str) -> float:
    """The factor of the limit-strength method's damping."""
    if building.settings.gamma is not None:
        return building.settings.gamma
    model = building.run.model
    meshed = building.run.meshed
    sections = (section for section in model.sections.values() if isinstance(section, RCSection))
    bar_rows = (row for section in sections for row in section.bars)
    slips = any(steel_of(model, row.steel).surface == "plain" for row in bar_rows)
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
    """The case with its ratio and its demand, or with a remark on why it has none."""
    spectrum = building.settings.spectrum
    method = building.settings.demand_method
    if case.status == UNSOLVED:
        return replace(case, remark=Remark("The analysis did not converge, so nothing is shown."))
    if not (spectrum and method):
        return replace(case, remark=Remark("There is no spectrum, so there is no demand."))
    gamma = gamma_of(building, case.axis)
    by_system = [
        method.performance_points(spectrum, displacement, force, gamma)
        for displacement, force in curve.sdof.transpose(1, 2, 0)
    ]
    ratios = [float(np.nanmax(points.factor, initial=0.0)) for points in by_system]
    worst = int(np.argmin(ratios))
    factor, period, ductility = by_system[worst]
    columns = {
        "factor": np.append(0.0, factor),
        **curve_columns(curve),
        **_sdof_columns(curve, worst),
    }
    case = replace(case, curve=columns, gamma=gamma if method.uses_gamma else None)

    demand = _first_meeting(factor, curve.roof)
    if demand is None and np.isnan(factor[np.isfinite(period)]).any():
        remark = Remark("The spectrum's table does not reach the building's periods.")
        return replace(case, remark=remark)

    def at_the_demand(values: Floats) -> float | None:
        """Or, where there is none, at the point that gives the ratio."""
        if demand is not None:
            return _first_meeting(factor, np.append(values[0], values))
        return float(values[np.nanargmax(factor)]) if np.isfinite(factor).any() else None

    falls_short = Remark("The building reaches its limit before it meets the spectrum.")
    return replace(
        case,
        ratio=ratios[worst],
        demand_mm=demand,
        demand_storey_drift=_first_meeting(factor, curve.worst_drift),
        period_s=at_the_demand(period),
        ductility=at_the_demand(ductility),
        meets_spectrum=demand is not None,
        remark=falls_short if demand is None else None,
    )


def _first_meeting(factor: Floats, values: Floats) -> float | None:
    """What ``values`` are, from the origin on, where the ``factor`` first comes to one."""
    factor = np.append(0.0, factor)
    meets = factor >= 1
    first = int(np.argmax(meets))
    if not meets.any() or np.isnan(factor[:first]).any():
        return None
    around = slice(first - 1, first + 1)
    return float(np.interp(1.0, factor[around], values[around]))
