"""Every phrase that the source, the templates and the schedules may put to a reader."""

import ast
import re
from pathlib import Path

from retrofem.app.report import schedules
from retrofem.description.kinds import PartTable, part_tables
from retrofem.description.parsing.table import Table, keywords_of
from retrofem.materials.failures import EventKind

ROOT = Path(__file__).parents[1]
SPEAKERS = {
    "Remark",
    "Qualification",
    "Obstacle",
    "warn",
    "assume",
    "words",
    "_say",
    "each",
    "say_each",
}
SPEAKERS |= {"Qualification", "Obstacle"}
NOT_SCHEDULED = ("stages", "contents", "model")
NOT_SHOWN = {"Study", "Distribution", "OutputSettings", "PushOff", "Geometry", "Load"}


def _texts(node):
    if isinstance(node, ast.IfExp):
        return [*_texts(node.body), *_texts(node.orelse)]
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def in_the_source():
    packages = {marker.parent for marker in ROOT.glob("*/__init__.py")}
    packages -= {ROOT / name for name in ("standards", "materials", "elements", "examples")}
    for path in sorted(path for package in packages for path in package.rglob("*.py")):
        speakers = SPEAKERS | ({"say", "self"} if "report" in path.parts else set())
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in ("phrase", "note"):
                yield from _texts(node.value)
            if isinstance(node, ast.Call):
                name = ast.unparse(node.func).rpartition(".")[2]
                said = node.args[: None if name == "each" else 1] if name in speakers else []
                said += node.args[4:] if name == "step" else []
                said += node.args[:1] + node.args[3:] if name == "term" else []
                named = ("note", "name", "source") if name in ("step", "term") else ("note",)
                said += [keyword.value for keyword in node.keywords if keyword.arg in named]
                yield from (text for argument in said for text in _texts(argument))


def in_the_templates():
    for path in (ROOT / "app/report/templates").glob("*.html"):
        text = path.read_text("utf-8")
        yield from re.findall(r'(?:\b_\(|(?:picture|drawing)\("[^"]*", )"([^"]*)"', text)
        for names in re.findall(r"heads\(\[(.*?)\]", text):
            yield from re.findall(r'"([^"]*)"', names)


def in_the_schedules(kind=Table):
    for table in kind.__subclasses__():
        module = table.__module__.rpartition(".")[2]
        is_shown = module not in NOT_SCHEDULED or table.__name__ in ("Record", "MotionComponent")
        is_shown &= table.__module__.startswith("retrofem")
        if is_shown and table.__name__ not in NOT_SHOWN and module != "effective_sections":
            for key, field in table.model_fields.items():
                yield from [label for label in [schedules.label_of(key)] if len(label) > 2]
                yield from (word for word in keywords_of(field.annotation) if len(word) > 2)
        yield from in_the_schedules(table)


def every_phrase():
    titles = [table.title for table in part_tables(PartTable)]
    listed = [*EventKind, *schedules._TITLES.values(), *titles]
    found = [*in_the_source(), *in_the_templates(), *in_the_schedules(), *listed]
    return list(dict.fromkeys(filter(None, found)))
