"""Checks across tables: that every name is defined, and every bay and storey exists."""

from collections.abc import Iterator, Mapping

from ..fem.errors import Fault, ModelError, unknown
from .assessment import ByAxis
from .building import Beams
from .frames import MISSING, Frame
from .joints import RIGID
from .parsing.contents import Contents
from .parsing.table import KeyPath, Table, leaves, spell
from .plan import Plan
from .retrofits import Retrofit
from .stages import EarthquakeStage, MotionComponent, PushoverStage

_REFERS_TO = {
    **dict.fromkeys(("concrete", "grout"), "concrete"),
    "steel": "steel",
    "masonry": "masonry",
    **dict.fromkeys(("section", "columns", "beams", "beam"), "section"),
    **dict.fromkeys(("joint", "top", "bottom", "left", "right"), "joint"),
    "frame": "frame",
    "load": "load case",
}
"""What the name under a key must be the name of. Any key that ends in _section names a section."""
_IN_PLAN_ONLY = "plane frames move along x only; give a [building]"


def broken_references(model: Contents) -> Iterator[Fault]:
    if missing := list(_missing_keys(model)):
        yield from missing
        return
    try:
        frames = Plan(model.building, model.frames).frames if model.building else model.frames
    except ModelError as error:
        yield from error.faults
        return
    defined = _defined_names(model, frames)
    for key_path, table in model.tables():
        yield from _unknown_names(key_path, table, defined)
        owner = key_path[1] if key_path[:1] == ("frames",) else getattr(table, "frame", None)
        if owner in frames:
            yield from _outside_grid(key_path, table, frames[str(owner)])
    if RIGID in map(str.lower, model.joints):
        yield Fault("joints", f"the name {RIGID!r} is kept for the built-in joint; choose another")
    yield from _misplaced_in_plan(model)
    storeys = max((len(frame.heights) for frame in frames.values()), default=0)
    yield from _miscounted_indices(model, storeys)
    yield from _missing_parts(model)
    yield from _node_by_node_in_plan(model) if model.building else _out_of_plane(model)


def _defined_names(model: Contents, frames: Mapping[str, Frame]) -> dict[str, list[str]]:
    materials = {
        kind: [name for name, material in model.materials.items() if material.type == kind]
        for kind in ("concrete", "steel", "masonry")
    }
    return materials | {
        "section": [*model.sections],
        "joint": [*model.joints, RIGID],
        "frame": [*frames],
        "load case": [*model.loads],
    }


def _unknown_names(
    key_path: KeyPath, table: Table, defined: Mapping[str, list[str]]
) -> Iterator[Fault]:
    for key in type(table).model_fields:
        role = "beams" if isinstance(table, Beams) else key
        kind = "section" if role.endswith("_section") else _REFERS_TO.get(role)
        if kind is None:
            continue
        for inner_path, name in leaves(getattr(table, key), (*key_path, key)):
            if isinstance(name, str) and not _resolves(name, role, defined[kind]):
                yield Fault(spell(inner_path), unknown(kind, name, defined[kind]))


def _resolves(name: str, key: str, known: list[str]) -> bool:
    keywords = MISSING if key in ("columns", "beams") else (RIGID,) if RIGID in known else ()
    return name in known or name.lower() in keywords


def _misplaced_in_plan(model: Contents) -> Iterator[Fault]:
    for name, frame in model.frames.items():
        if frame.slab and frame.slab.spans:
            message = "only a building's own slab spans; give beam_loads"
            yield Fault(f"frames.{name}.slab.spans", message)
    for key_path, table in model.tables():
        if model.building and isinstance(table, Retrofit):
            for fault in table.faults_in(model.building):
                yield fault._replace(key=f"{spell(key_path)}.{fault.key}")


def _miscounted_indices(model: Contents, storeys: int) -> Iterator[Fault]:
    under_the_roof = storeys - (model.building.penthouse if model.building else 0)
    for key in ("SD", "T"):
        table = getattr(model.assessment, key, None)
        for axis, values in table if isinstance(table, ByAxis) else ():
            if axis == "y" and values and not model.building:
                yield Fault(f"assessment.{key}.y", _IN_PLAN_ONLY)
            if isinstance(values, list) and len(values) not in (storeys, under_the_roof):
                message = f"it has {len(values)} entries for {under_the_roof} storeys"
                yield Fault(f"assessment.{key}.{axis}", message)


def _missing_keys(model: Contents) -> Iterator[Fault]:
    for name, frame in () if model.building else model.frames.items():
        for key in ("spans", "heights", "columns"):
            if key not in frame.model_fields_set:
                yield Fault(f"frames.{name}.{key}", "is required")


def _outside_grid(key_path: KeyPath, table: Table, frame: Frame) -> Iterator[Fault]:
    bays, storeys = len(frame.spans), len(frame.heights)
    counts = {"bays": bays, "lines": bays + 1, "storeys": storeys, "floors": storeys}
    for key, count in counts.items():
        numbers = getattr(table, key, None) or []
        if numbers and max(numbers) > count:
            has = f"{count} {key[:-1] if count == 1 else key}"
            yield Fault(spell((*key_path, key)), f"the frame has {has}, not {max(numbers)}")
        if len(set(numbers)) < len(numbers):
            yield Fault(spell((*key_path, key)), "a number is repeated")


def _missing_parts(model: Contents) -> Iterator[Fault]:
    structure = model.building or model.frames or model.members or model.panels
    if model.pushoff and (structure or model.stages):
        yield Fault("pushoff", "a push-off stands alone, with no frames, members or stages")
    if not model.pushoff and not structure:
        message = "the model has no structure; give it a building, frames, members or pushoff"
        yield Fault("", message)
    kinds = [stage.type for stage in model.stages]
    if kinds.count("gravity") > 1:
        yield Fault("stages", "a model has at most one gravity stage")
    if "gravity" in kinds and {"pushover", "earthquake"} & {*kinds[: kinds.index("gravity")]}:
        yield Fault("stages", "gravity must come first, since the retrofits go in after it")
    has_spectrum = model.assessment and model.assessment.spectrum
    for key_path, table in model.tables():
        if isinstance(table, MotionComponent) and table.seed is not None and not has_spectrum:
            message = "there is no spectrum to fit; give assessment.spectrum"
            yield Fault(f"{spell(key_path)}.seed", message)


def _node_by_node_in_plan(model: Contents) -> Iterator[Fault]:
    for key in ("nodes", "members", "panels", "interfaces", "geometry"):
        if getattr(model, key):
            yield Fault(key, "they lie in one plane, so a building cannot have them")


def _out_of_plane(model: Contents) -> Iterator[Fault]:
    for key_path, table in model.tables():
        is_lateral = isinstance(table, PushoverStage | EarthquakeStage)
        for key, usual in (("direction", "x"), ("eccentricity", 0), ("across", None)):
            if is_lateral and getattr(table, key, usual) != usual:
                yield Fault(f"{spell(key_path)}.{key}", _IN_PLAN_ONLY)
    if model.assessment and model.assessment.eccentricity:
        yield Fault("assessment.eccentricity", "plane frames do not twist; give a [building]")
    tallest = max((frame.heights for frame in model.frames.values()), key=len, default=[])
    for name, frame in model.frames.items():
        if frame.heights != tallest[: len(frame.heights)]:
            message = "rigid floors tie the frames, so their heights must agree"
            yield Fault(f"frames.{name}.heights", message)
