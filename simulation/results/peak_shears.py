"""The largest shear in the analysis, of each thing that has a hand formula."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from ...building.totals import storey_place
from ...elements.places import Place
from ..mesher.build import MeshedModel
from .damage import failing, worst_first
from .recorder import Recorder


class PeakShear(NamedTuple):
    """The largest shear over a whole run, and the kinds of failure in what carried it."""

    kN: float
    failures: list[str]


def peak_shears(meshed: MeshedModel, recorder: Recorder) -> dict[Place, PeakShear]:
    """Of each member, joint, wall, layer, filled bay and storey."""
    shears = {place: shear / 1e3 for place, shear in recorder.cuts.shears().items()}
    shears |= {member.name: member.max_shear_kN for member in recorder.member_summaries()}
    shears |= {joint.name: joint.max_shear_kN for joint in recorder.joint_summaries()}
    failed: defaultdict[Place, list[str]] = defaultdict(list)
    for event in failing(recorder.events):
        place, storey = event.place, Place("storey", level=event.storey or 0)
        layers = [place.whole.under("layer")] if place.layer else []
        for holder in (place.part, place.whole, storey, *layers):
            failed[holder].append(event.kind)
    if len(recorder.axes) == 1 or not meshed.floors:
        for number, shear in enumerate(recorder.peak_storey_shears(), 1):
            total = storey_place(meshed.building, number, min(recorder.axes, default="x"))
            shears[total], failed[total] = shear, failed[total.part]
    failed.update({alias: failed[place] for alias, place in meshed.aliases.items()})
    for frame in meshed.building.frames:
        for at in product(frame.bays, frame.storeys):
            for member in frame.around(*at).values():
                failed[frame.bay_place(*at)] += failed[member.place]
    return {place: PeakShear(shear, worst_first(failed[place])) for place, shear in shears.items()}
