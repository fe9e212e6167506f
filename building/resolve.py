"""From a model's tables to its building."""

from collections.abc import Iterator

from ..description.model import Model
from ..description.plan import GridLine, Plan
from ..laws.notes import Notes
from .building import Building
from .directions import X, Y
from .floors import Floor, floors_of
from .frame import Crossing
from .placing.kinds import retrofits_listed
from .placing.sections import StandingSections
from .placing.site import Site

FRAME_GAP = 6000.0
"""Between plane frames that do not say where they stand."""


def building_of(model: Model) -> Building:
    """Raises `ModelError` if its parts do not fit together."""
    notes = Notes()
    plan = Plan(model.building, model.frames) if model.building else None
    sections = StandingSections(model, plan, notes)
    for kind, key, table in retrofits_listed(model):
        kind.alter_sections(sections, key, table)
    whole = sections.whole_model()
    floors = tuple(floors_of(plan)) if plan else ()
    sites = list(_on_a_grid(whole, notes, plan, floors) if plan else _side_by_side(whole, notes))
    for site in sites:
        site.build()
    return Building(
        as_typed=model,
        model=whole,
        frames=tuple(site.frame for site in sites),
        floors=floors,
        plan=plan,
        removed=tuple(old for site in sites for old, _ in site.removed),
        unbuildable=tuple(fault for site in sites for fault in site.unbuildable),
        warnings=tuple(notes.warnings),
        assumptions=tuple(notes.assumptions),
    )


def _on_a_grid(model: Model, notes: Notes, plan: Plan, floors: tuple[Floor, ...]) -> Iterator[Site]:
    for line in plan.lines.values():
        yield Site(
            model,
            line.name,
            notes,
            origin=complex(line.offset, 0.0) if line.across else complex(0.0, line.offset),
            direction=Y if line.across else X,
            crossings=tuple(_crossing(line, other) for other in plan.crossed(line)),
            floors=floors,
        )


def _crossing(line: GridLine, other: GridLine) -> Crossing:
    earlier = (other.name, line.number) if line.across else None
    return Crossing(other.name, line.grid_point(other.number), earlier)


def _side_by_side(model: Model, notes: Notes) -> Iterator[Site]:
    offset = -FRAME_GAP
    for name, table in model.frames.items():
        offset = offset + FRAME_GAP if table.z is None else table.z
        lines = range(1, len(table.spans) + 2)
        yield Site(
            model,
            name,
            notes,
            origin=complex(0.0, offset),
            direction=X,
            crossings=tuple(Crossing(str(line), (name, line)) for line in lines),
            floors=(),
        )
