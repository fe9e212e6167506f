"""The demands on a column or a beam."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....capacities.eurocode.sections import CheckedSection
from ....description.model import Model
from ....laws.joints import is_rigid
from ....materials.law import Floats
from ....meshing.members.integration_points import Span
from ....simulation.results.free_lengths import FreeRun
from ....simulation.results.tables.end_forces import MemberInFrame
from ....standards.eurocode2 import Figures, share_near_a_support
from .history import History

_LEAST_LOAD = 100.0  # N along a beam; less is round-off


class Demand(NamedTuple):
    """At each step."""

    rotation: Floats
    shear: Floats
    compression: Floats
    span: Figures
    """Lv."""
    local_span: Floats | None = None
    """M/V, where a load or a bearing along it changes that."""
    counted_share: Floats | None = None
    """Of its shear, where the rest goes straight into a node."""
    is_loaded: bool = False
    """Whether a beam's load sets its ``local_span``, and not a bearing that shortens it."""


class Bearing(NamedTuple):
    """The lengths of a member on which something bears."""

    covered: Sequence[Span] = ()
    joined: Sequence[Span] = ()
    """Without masonry, whose strut counts in full, as part 1 has it in 5.9."""
    tied: Sequence[Span] = ()
    stiff: Sequence[Span] = ()
    """Of a beam: where a stiff spandrel is one with it, and so takes an unknown share."""

    @property
    def may_share_gravity(self) -> bool:
        """Whether it is masonry or one piece with the member, and not just joined to it."""
        return bool(self.tied or self.stiff or not self.joined)

    def stiff_at(self, distances: Floats) -> np.ndarray:
        return _within(distances, self.stiff)


def bearing_on(model: Model, member: MemberInFrame, joints: Sequence[str]) -> Bearing:
    """``joints`` are those of the interfaces, given node by node, that lie along it."""
    if member.grid:
        contacts = member.grid.contacts[member.line.place]
        stiff = () if member.line.upright else contacts.stiff
        return Bearing(contacts.covered, joined=contacts.confined, tied=contacts.tied, stiff=stiff)
    whole = [member.free_span()] if joints else []
    is_tied = all(is_rigid(model, joint) for joint in joints)
    return Bearing(covered=whole, joined=whole, tied=whole if is_tied else [])


def member_demands(
    history: History,
    member: MemberInFrame,
    run: FreeRun,
    section: CheckedSection,
    bearing: Bearing,
    added_shears: Figures = 0.0,
    added_moment: float = 0.0,
) -> list[Demand]:
    """One, with the shear of the section where the most counts; or one for each end of a beam
    that is loaded along its length, since each has its own M/V.

    The analysis does not have the ``added_shears`` at its sections, nor the ``added_moment`` at
    its ends.
    """
    assert member.chain
    distances = np.array(member.chain.sections)
    low, high = member.free_span()
    from_a_face = np.minimum(distances - low, high - distances)
    middle = from_a_face.argmax()
    share = np.asarray(share_near_a_support(from_a_face, section.effective_depth))
    share[~_within(distances, bearing.joined)] = share[middle] = 1.0
    # Near a node, a tied wall leads its forces straight in; the wall's own check has them.
    is_checked = (from_a_face > -1) & ~(_within(distances, bearing.tied) & (share < 1))
    is_checked[middle] = True
    is_checked &= ~bearing.stiff_at(distances)

    compression, moments, shears = history.forces(member)
    is_loaded = added_moment > 0 or np.ptp(shears[0, is_checked]) > _LEAST_LOAD
    moments = np.abs(moments) + added_moment
    shears = (np.abs(shears) + added_shears) * is_checked
    demand = Demand(
        rotation=history.chord_rotation(run.ends),
        shear=shears.max(axis=1),
        compression=compression[:, middle],
        span=run.free.shear_span,
    )
    if not any(start < high - 1 and end > low + 1 for start, end in bearing.covered):
        if member.line.upright or not is_loaded:
            return [demand]
        checked = np.flatnonzero(is_checked)
        ends = []
        for half in (checked[checked <= middle], checked[checked >= middle][::-1]):
            if not half.size:
                continue
            shear, outermost = shears[:, half].max(axis=1), half[0]
            at_the_face = moments[:, outermost] / np.maximum(shear, 1.0) + from_a_face[outermost]
            span = np.minimum(np.maximum(at_the_face, section.depth), demand.span)
            ends.append(demand._replace(shear=shear, local_span=span, is_loaded=True))
        return ends
    worst = (share * shears).argmax(axis=1)
    moment = moments[:, is_checked].max(axis=1)
    local_span = np.maximum(moment / np.maximum(demand.shear, 1.0), section.depth)
    borne = demand._replace(
        shear=shears[np.arange(len(worst)), worst],
        local_span=np.minimum(local_span, demand.span),
        counted_share=share[worst],
    )
    return [borne]


def static_demand(
    history: History,
    member: MemberInFrame,
    run: FreeRun,
    section: CheckedSection,
    bearing: Bearing,
    face_shear: float,
) -> Demand:
    """On a beam under gravity alone, with the M/V of a fixed end."""
    assert member.chain
    low, high = member.free_span()
    rotation = history.chord_rotation(run.ends)
    compression = history.forces(member)[0][:, len(member.chain.sections) // 2]
    if bearing.stiff:
        rotation = compression = np.zeros_like(rotation)
    span = min(max((high - low) / 6, section.depth), run.free.shear_span)
    return Demand(
        rotation=rotation,
        shear=np.full_like(rotation, face_shear),
        compression=compression,
        span=run.free.shear_span,
        local_span=np.full_like(rotation, span),
        is_loaded=True,
    )


def at_the_worse_end(ends: Sequence[Demand], ratios: Sequence[Floats]) -> Demand:
    """At each step, the end whose shear has the larger of these ``ratios`` to its capacity."""
    worse = np.argmax(ratios, axis=0)
    return ends[0]._replace(
        shear=np.choose(worse, [end.shear for end in ends]),
        local_span=np.choose(worse, [np.asarray(end.local_span) for end in ends]),
    )


def _within(distances: Floats, spans: Sequence[Span]) -> np.ndarray:
    inside = np.zeros(len(distances), bool)
    for low, high in spans:
        inside |= (distances > low - 1) & (distances < high + 1)
    return inside
