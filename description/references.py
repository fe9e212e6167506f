"""Checks across tables: that every name is defined, and every bay and storey exists."""

from collections.abc import Iterator

from ..fem.errors import ModelError, unknown
from .assessment import ByAxis
from .building import Beams
from .frames import MISSING, Frame
from .joints import RIGID
from .parsing.contents import Contents
from .parsing.table import KeyPath, Table, leaves, spell
from .plan import Plan
from .retrofits import BraceRetrofit
from .stages import EarthquakeStage, MotionComponent, PushoverStage

_REFERS_TO = {
    **dict.fromkeys(("concrete", "grout"), "concrete"),
    "steel": "steel",
    "masonry": "masonry",
    **dict.fromkeys(("section", "columns", "beams", "beam", "frame_section"), "section"),
    "brace_section": "section",
    **dict.fromkeys(("joint", "top", "bottom", "left", "right"), "joint"),
    "frame": "frame",
    "load": "load case",
}


def broken_references(model: Contents) -> Iterator[str]:
    """One line for each fault."""
    if missing := [*_missing_keys(model)]:
        yield from missing
        return
    try:
        frames = Plan(model.building, model.frames).frames if model.building else model.frames
    except ModelError as error:
        yield str(error)
        return
    known = {
        kind: [name for name, material in model.materials.items() if material.type == kind]
        for kind in ("concrete", "steel", "masonry")
    } | {
        "section": [*model.sections],
        "joint": [*model.joints, RIGID],
        "frame": [*frames],
        "load case": [*model.loads],
    }
    for key_path, table in model.tables():
        for key in type(table).model_fields:
            role = "beams" if isinstance(table, Beams) else key
            kind = _REFERS_TO.get(role)
            for inner, name in leaves(getattr(table, key), (*key_path, key)) if kind else ():
                if kind and isinstance(name, str) and not _resolves(name, role, known[kind]):
                    yield f"{spell(inner)}: {unknown(kind, name, known[kind])}"
        owner = key_path[1] if key_path[:1] == ("frames",) else getattr(table, "frame", None)
        if owner in frames:
            yield from _outside_grid(key_path, table, frames[str(owner)])
    if RIGID in map(str.lower, model.joints):
        yield f"joints: the name {RIGID!r} is kept for the built-in joint; choose another"
    yield from _misplaced_in_plan(model)
    yield from _miscounted_indices(model, max((len(f.heights) for f in frames.values()), default=0))
    yield from _missing_parts(model)


def _misplaced_in_plan(model: Contents) -> Iterator[str]:
    for name, frame in model.frames.items():
        if frame.slab and frame.slab.spans:
            yield f"frames.{name}.slab.spans: only a building's own slab spans; give beam_loads"
    for key_path, retrofit in model.tables():
        if (
            (building := model.building)
            and isinstance(retrofit, BraceRetrofit)
            and (outside := retrofit.outside)
        ):
            axis = "x" if retrofit.frame in building.x else "y"
            if outside.side not in (f"-{axis}", f"+{axis}"):
                yield (
                    f"{spell(key_path)}.outside.side: the faces of {retrofit.frame} look to "
                    f'"-{axis}" and "+{axis}"; give one'
                )


def _miscounted_indices(model: Contents, storeys: int) -> Iterator[str]:
    for key in ("SD", "T"):
        table = getattr(model.assessment, key, None)
        for axis, values in table if isinstance(table, ByAxis) else ():
            if axis == "y" and values and not model.building:
                yield f"assessment.{key}.y: plane frames move along x only; give a [building]"
            below = storeys - (model.building.penthouse if model.building else 0)
            if isinstance(values, list) and len(values) not in (storeys, below):
                yield f"assessment.{key}.{axis}: it has {len(values)} entries for {below} storeys"


def _missing_keys(model: Contents) -> Iterator[str]:
    for name, frame in () if model.building else model.frames.items():
        for key in ("spans", "heights", "columns"):
            if key not in frame.model_fields_set:
                yield f"frames.{name}.{key}: is required"


def _resolves(name: str, key: str, known: list[str]) -> bool:
    keywords = MISSING if key in ("columns", "beams") else (RIGID,) if RIGID in known else ()
    return name in known or name.lower() in keywords


def _outside_grid(key_path: KeyPath, table: Table, frame: Frame) -> Iterator[str]:
    bays = len(frame.spans)
    for key, count in (("bays", bays), ("lines", bays + 1), ("storeys", len(frame.heights))):
        numbers = getattr(table, key, None) or []
        if numbers and max(numbers) > count:
            has = f"{count} {key[:-1] if count == 1 else key}"
            yield f"{spell((*key_path, key))}: the frame has {has}, not {max(numbers)}"
        if len(set(numbers)) < len(numbers):
            yield f"{spell((*key_path, key))}: a number is repeated"


def _missing_parts(model: Contents) -> Iterator[str]:
    structure = model.building or model.frames or model.members or model.panels
    if model.pushoff and (structure or model.stages):
        yield "pushoff: a push-off stands alone, with no frames, members or stages"
    if not model.pushoff and not structure:
        yield "the model has no structure; give it a building, frames, members or pushoff"
    kinds = [stage.type for stage in model.stages]
    if kinds.count("gravity") > 1:
        yield "stages: a model has at most one gravity stage"
    if "gravity" in kinds and {"pushover", "earthquake"} & {*kinds[: kinds.index("gravity")]}:
        yield "stages: gravity must come first, since the retrofits go in after it"
    for key_path, table in model.tables():
        drawn = isinstance(table, MotionComponent) and table.seed is not None
        if drawn and not (model.assessment and model.assessment.spectrum):
            yield f"{spell(key_path)}.seed: there is no spectrum to fit; give assessment.spectrum"
    if model.building:
        for key in ("nodes", "members", "panels", "interfaces", "geometry"):
            if getattr(model, key):
                yield f"{key}: they lie in one plane, so a building cannot have them"
        return
    for key_path, table in model.tables():
        is_lateral = isinstance(table, PushoverStage | EarthquakeStage)
        for key, usual in (("direction", "x"), ("eccentricity", 0), ("across", None)):
            if is_lateral and getattr(table, key, usual) != usual:
                yield f"{spell(key_path)}.{key}: plane frames move along x only; give a [building]"
    if model.assessment and model.assessment.eccentricity:
        yield "assessment.eccentricity: plane frames do not twist; give a [building]"
    levels = [frame.heights for frame in model.frames.values()]
    for name, frame in model.frames.items():
        if frame.heights != max(levels, key=len)[: len(frame.heights)]:
            yield f"frames.{name}.heights: rigid floors tie the frames, so their heights must agree"
