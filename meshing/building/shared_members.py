"""Frames in two directions, joined by their columns and their footings."""

from collections.abc import Iterator, Mapping

from ...description.plan import GridPoint, Plan, corners
from ...elements.remarks import Remark
from ...fem.errors import few
from ..frames.grid import Grid
from ..members.shared_columns import add_shared_column
from .footings import add_footings, tie_feet, weigh_down

FramesAtGridPoint = tuple[Grid, int, Grid, int]
"""A frame along X and the number of a line in it; the frame along Y there, and its line."""


def frames_at_grid_points(
    plan: Plan, grids: Mapping[str, Grid]
) -> Iterator[tuple[GridPoint, FramesAtGridPoint]]:
    """Every point at which two grid lines cross."""
    for along in plan.lines.values():
        for across in () if along.across else plan.crossed(along):
            meeting = grids[along.name], across.number, grids[across.name], along.number
            yield along.grid_point(across.number), meeting


def lay_out_building(plan: Plan, grids: Mapping[str, Grid], spacing: float) -> None:
    """Lay out every frame, and add the columns that two of them share."""
    for own in plan.lines.values():
        grid_point = {
            (other.number, floor): point
            for other in (plan.crossed(own) if own.across else ())
            for (number, floor), point in grids[other.name].nodes.items()
            if number == own.number and (floor or not grids[other.name].has_rigid_foundation)
        }
        grids[own.name].lay_out(spacing, grid_point)
    for _, (along, line, across, other_line) in frames_at_grid_points(plan, grids):
        for storey in plan.storeys:
            if (line, storey) in along.columns and (other_line, storey) in across.columns:
                place, alias = (
                    along.column_place(line, storey),
                    across.column_place(other_line, storey),
                )
                contacts = along.contacts[place], across.contacts[alias]
                chains = add_shared_column(
                    (along.context, across.context), contacts, along.context.member_spacing(spacing)
                )
                (along.chains[place], across.chains[alias]), across.aliases[alias] = chains, place
    _add_foundation(plan, grids)
    notes = next(iter(grids.values())).context.notes
    notes.assume(
        "A column has one axial force and bends both ways. Its shear strengths lie on an ellipse, "
        "and what it loses one way it loses the other. No member resists twisting or bending out "
        "of its frame's plane."
    )
    for warning in _unsupported(plan):
        notes.warn(warning)


def _unsupported(plan: Plan) -> Iterator[str]:
    """What hangs on cantilevers, and what is left out with its load."""
    if tips := few(
        Remark("{point} on floor {n}", point=plan.name_of(tip), n=floor)
        for floor, tip in plan.overhangs
    ):
        yield (
            Remark(
                "building: no column stands under {tips}, so cantilevers carry the floor there. "
                "If there is no floor, say so in omit.",
                tips=tips,
            )
        )
    beams, load = [], 0.0
    for floor, (start, end) in plan.dropped_beams:
        line = next(n for n in plan.lines.values() if n.edge(start[n.across]) == (start, end))
        beams.append(_between(plan, start, end, floor))
        if beam_loads := plan.frames[line.name].beam_loads:
            load += float(beam_loads[floor - 1]) * abs(plan.position(end) - plan.position(start))
    if beams:
        with_load = Remark(", with {load:,.0f} kN of beam_loads", load=load / 1e3) if load else ""
        yield Remark(
            "building: these beams lack a support, and are left out{with_load}: {beams}.",
            with_load=with_load,
            beams=few(beams),
        )
    panels, load = [], 0.0
    for floor, panel in plan.dropped_panels:
        (low, high), (first, *_, last) = plan.bounds(panel), corners(panel)
        panels.append(_between(plan, first, last, floor))
        if floor_loads := plan.building.floor_loads:
            load += float(floor_loads[floor - 1]) * (high - low).real * (high - low).imag
    if panels:
        yield (
            Remark(
                "building: nothing holds up the floor from {panels}, so {load:,.0f} kN is left "
                "out. Say so in omit; or, for long cantilevers, list each of their beams.",
                panels=few(panels),
                load=load / 1e3,
            )
        )


def _between(plan: Plan, first: GridPoint, last: GridPoint, floor: int) -> Remark:
    return Remark("{a} to {b} on floor {n}", a=plan.name_of(first), b=plan.name_of(last), n=floor)


def _add_foundation(plan: Plan, grids: Mapping[str, Grid]) -> None:
    """A footing is the building's, unless a line through it has a foundation of its own."""
    usual, every = plan.building.foundation, []
    for _, (along, line, across, other_line) in frames_at_grid_points(plan, grids):
        feet = [(g, n) for g, n in ((along, line), (across, other_line)) if (n, 0) in g.nodes]
        given = [(g, n, g.frame.foundation) for g, n in feet if g.frame.foundation]
        every += [(grid, grid.nodes[number, 0]) for grid, number in feet[:1]]
        if given:
            grid, number, foundation = max(given, key=lambda footing: footing[2] != usual)
            add_footings(grid, foundation, [number])
            if len(feet) == 2 and (along.has_rigid_foundation or across.has_rigid_foundation):
                tie_feet(along, line, across.nodes[other_line, 0])
    if usual:
        weigh_down(every, usual.weight)
    for grid in grids.values():
        if (own := grid.frame.foundation) and own != usual:
            weigh_down([(grid, foot) for foot in grid.nodes_on(0).values()], own.weight)
