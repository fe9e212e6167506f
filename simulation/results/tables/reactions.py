"""``reactions.csv``"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....materials.law import Floats
from ..recorder import Recorder
from .rows import Reaction, ReactionRow


def reaction_rows(recorder: Recorder, *, in_plan: bool) -> Iterator[ReactionRow]:
    """What the ground gives the structure."""
    supports, extremes = recorder.supports, recorder.supports.extremes
    gravity, peak = (
        supports.forces(step) if step else np.zeros(extremes.low.shape)
        for step in (recorder.gravity, recorder.at_peak)
    )
    low, high = (np.where(np.isfinite(e), e, 0.0) for e in (extremes.low, extremes.high))
    for place, k in supports.rows.items():
        if place.kind != "ground" or np.abs([low[k], high[k]]).max() > 1e-9:
            at_rest, *others = (
                _reaction(table[k], in_plan) for table in (gravity, low, high, peak)
            )
            sideways = replace(at_rest, upward_kN=None)
            yield ReactionRow(place, float(gravity[k, 0]), sideways, *others)


def _reaction(forces: Floats, in_plan: bool) -> Reaction:
    upward, x, y, moment_x, moment_y = forces.tolist()
    in_plane = Reaction(upward_kN=upward, x_kN=x, moment_x_kNm=moment_x)
    return replace(in_plane, y_kN=y, moment_y_kNm=moment_y) if in_plan else in_plane
