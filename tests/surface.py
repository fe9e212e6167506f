"""The public surface of whichever retrofem is imported. Run this file to record a release's."""

import dis
import inspect
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import tomli_w

from retrofem import examples
from retrofem.app.cli import execute
from retrofem.description.parsing.quantities import UNITS
from retrofem.retrofit import Model

PACKAGES = ("materials", "elements", "fem", "retrofit", "app")
# What the solver needs of public classes, and the manual does not offer.
INTERNAL = {
    "constants",
    "evaluate",
    "by_name",
    "tables",
    "add_forces",
    "add_stiffness",
    "respond_within",
}
INTERNAL |= {"point", "by_name", "column", "events", "Constants", "State"}
OFFERED = {
    "Interface": "between dofs areas initial_state respond shares",
    "BatchResponse": "force stiffness state deformation stress",
}


def arguments(function):
    """A signature without its annotations."""
    parameters = [
        p.replace(annotation=p.empty)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(parameters))


def members(kind):
    """The public methods and attributes that retrofem itself gives a class."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("retrofem")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    codes = (getattr(vars(base).get("__init__"), "__code__", None) for base in ours)
    steps = (step for code in codes if code for step in dis.get_instructions(code))
    names |= {step.argval for step in steps if step.opname == "STORE_ATTR"}
    if kind.__name__ in OFFERED:
        names &= set(OFFERED[kind.__name__].split())
    return sorted(name for name in names - INTERNAL if not name.startswith(("_", "model_")))


def python_surface():
    """The arguments of all that can be called, and the attributes of each class."""
    calls, attributes = {}, {}
    for package in PACKAGES:
        module = import_module(f"retrofem.{package}")
        for name in module.__all__:
            value, place = getattr(module, name), f"{package}.{name}"
            if not inspect.isclass(value):
                calls[place] = arguments(value)
                continue
            made_by_users = inspect.isfunction(value.__init__) and name not in (*OFFERED, "Law")
            calls[place] = arguments(value.__init__) if made_by_users else "a class"
            methods = [m for m in members(value) if callable(getattr(value, m, None))]
            calls |= {f"{place}.{m}": arguments(getattr(value, m)) for m in methods}
            if others := [m for m in members(value) if m not in methods]:
                attributes[place] = " ".join(others)
    return calls, attributes


def commands():
    """Each verb's arguments, and the spellings and keywords of its flags."""
    app = inspect.getmodule(execute).app
    verbs = {verb: app[verb] for verb in app if not verb.startswith("-")}
    calls = {f"retrofem {verb}": arguments(v.default_command) for verb, v in verbs.items()}
    flags = {
        verb: " ".join(
            entry(name, get_args(flag.hint) if get_origin(flag.hint) is Literal else ())
            for flag in command.assemble_argument_collection(
                default_parameter=app.default_parameter
            )
            for name in flag.names
            if name.startswith("-")
        )
        for verb, command in verbs.items()
    }
    return calls, flags


def entry(name, keywords, required=False):
    return name + "!" * required + (f"={'|'.join(keywords)}" if keywords else "")


def model_keys():
    """By table: each key, with ! if it is required, and =a|b for its keywords."""
    schema, tables = Model.model_json_schema(), defaultdict(list)

    def options(node):
        if "$ref" in node:
            yield from options(schema["$defs"][node["$ref"].rpartition("/")[2]])
        for part in (*node.get("anyOf", ()), *node.get("oneOf", ())):
            yield from options(part)
        yield node

    def contents(node):
        inside = node.get("items"), node.get("additionalProperties")
        return [part for part in inside if isinstance(part, dict)]

    def keywords(node):
        found = (word for o in options(node) for word in o.get("enum", [o.get("const")]))
        inner = (word for o in options(node) for part in contents(o) for word in keywords(part))
        return list(dict.fromkeys(word for word in (*found, *inner) if isinstance(word, str)))

    def walk(node, place):
        for option in options(node):
            for inner in contents(option):
                walk(inner, f"{place}.*")
            keys = option.get("properties", {})
            kind = keys.get("type", {}).get("const")
            table = f"{place}({kind})" if kind else place
            for key, value in keys.items():
                tables[table].append(entry(key, keywords(value), key in option.get("required", ())))
                walk(value, f"{table}.{key}")

    walk(schema, "model")
    return {table: " ".join(keys) for table, keys in tables.items()}


def surface():
    (calls, attributes), (verbs, flags) = python_surface(), commands()
    bundled = sorted(path.stem for path in Path(examples.__file__).parent.glob("*.toml"))
    return {
        "examples": " ".join(bundled),
        "calls": calls | verbs,
        "attributes": attributes,
        "flags": flags,
        "keys": model_keys(),
        "units": {quantity: " ".join(units) for quantity, units in UNITS.items()},
    }


if __name__ == "__main__":
    sys.stdout.write(tomli_w.dumps(surface()))
