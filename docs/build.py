"""Remake the manual's figures and its tables of keys and formulas: python docs/build.py"""

import importlib
import inspect
import pkgutil
import re
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, get_origin

import numpy as np

from retrofem import materials, standards
from retrofem.app.cli.papers import ISO_PEAKS, KANEDA_PEAKS, example
from retrofem.app.report.drawings.charts import from_rest
from retrofem.app.report.drawings.elevations import elevation
from retrofem.app.report.drawings.style import BLUE, ORANGE, new_figure, png, styled
from retrofem.description.parsing.table import Table, keywords_of
from retrofem.retrofit import Model, analyse

DOCS = Path(__file__).parent


class Entry(NamedTuple):
    """A table's part of the page of keys."""

    heading: str
    level: int
    summary: str
    fields: dict


def subclasses(table):
    return [table, *(below for child in table.__subclasses__() for below in subclasses(child))]


@cache
def schemas():
    """Each table's JSON Schema. Unlike annotations, these name the kinds that are registered."""
    schema = Model.model_json_schema()
    by_name = schema["$defs"] | {"Model": schema}
    return {t: by_name[t.__name__] for t in subclasses(Table) if t.__name__ in by_name}


def tables_in(table, key):
    """Each table that a key may hold, how many names lead to it, and whether it is in a list."""
    by_reference = {f"#/$defs/{known.__name__}": known for known in schemas()}

    def search(schema, names, is_listed):
        if "$ref" in schema:
            yield by_reference[schema["$ref"]], names, is_listed
        for option in schema.get("anyOf", []) + schema.get("oneOf", []):
            yield from search(option, names, is_listed)
        if "items" in schema:
            yield from search(schema["items"], names, True)
        if isinstance(schema.get("additionalProperties"), dict):
            yield from search(schema["additionalProperties"], names + 1, is_listed)

    return search(schemas()[table]["properties"][key], 0, False)


def tag_of(table):
    """The key whose one keyword tells it from the other tables in its place, if it has one."""
    for key, field in table.model_fields.items():
        if get_origin(field.annotation) is Literal and len(keywords_of(field.annotation)) == 1:
            return key
    return None


def with_tag(heading, table):
    if key := tag_of(table):
        return f'{heading}, `{key} = "{keywords_of(table.model_fields[key].annotation)[0]}"`'
    return heading


def keys_of(table):
    fields = table.model_fields.items()
    return {key: field for key, field in fields if key != tag_of(table) or field.description}


def summary_of(table):
    return inspect.cleandoc(table.__doc__ or "").replace("``", "`")


def model_tables():
    """The entry of every table that a model can hold, in the order of the keys that lead to it."""
    entries = {Model: Entry("The top level", level=2, summary="", fields=keys_of(Model))}

    def add(table, place, top_heading, inner_keys):
        # A candidate is a retrofit with more keys, and a motion is a stage: list only what is new.
        known = next((base for base in table.__mro__ if base in entries and tag_of(base)), None)
        if known:
            heading = place
            fields = {k: f for k, f in keys_of(table).items() if k not in known.model_fields}
            new_bases = (base for base in table.__mro__ if not issubclass(known, base))
            summary = next(filter(None, map(summary_of, new_bases)), "")
        else:
            heading = with_tag(place, table)
            fields = keys_of(table)
            summary = summary_of(table)
        entries[table] = Entry(
            heading, level=3 if inner_keys else 2, summary=summary, fields=fields
        )
        top_heading = top_heading or heading
        for key in fields:
            for inner, names, _ in tables_in(table, key):
                if inner not in entries:
                    keys = [*inner_keys, key, *["NAME"] * names]
                    add(inner, f"`{'.'.join(keys)}` in {top_heading}", top_heading, keys)

    for key in Model.model_fields:
        for table, names, is_listed in tables_in(Model, key):
            if table not in entries:
                place = f"`[[{key}]]`" if is_listed else f"`[{key}{'.NAME' * names}]`"
                add(table, place, top_heading="", inner_keys=[])
    return entries


def meaning_of(table, key, entries):
    field = table.model_fields[key]
    sentences = [(field.description or "").replace("``", "`")]
    held = {entries[inner].heading for inner, _, _ in tables_in(table, key)}
    keywords = keywords_of(field.annotation)
    if len(held) == 1:
        anchor = re.sub(r"[^\w -]", "", held.pop().lower()).replace(" ", "-")
        sentences.append(f"[Its keys](#{anchor}).")
    elif len(keywords) > 1:
        sentences.append("One of " + ", ".join(f'"{word}"' for word in keywords) + ".")
    return " ".join(" ".join(sentences).split())


def keys_page():
    lines = [
        "# Model keys\n",
        "Every key of the [model file](model-file.md). `python docs/build.py` writes this page",
        "from the code. A key with no default is required; a dash means that it may be left out.",
        "Bare numbers are N, mm, MPa and s. A table that several keys hold is under the first.",
    ]
    entries = model_tables()
    by_heading = {entry.heading: table for table, entry in entries.items()}
    for table in by_heading.values():
        entry = entries[table]
        lines += ["", f"{'#' * entry.level} {entry.heading}"]
        if entry.summary:
            lines += ["", entry.summary]
        if entry.fields:
            lines += ["", "| Key | Default | Meaning |", "|---|---|---|"]
        for key, field in entry.fields.items():
            lines.append(f"| `{key}` | {default_of(field)} | {meaning_of(table, key, entries)} |")
    return "\n".join(lines) + "\n"


def default_of(field):
    if field.is_required():
        return ""
    if isinstance(field.default, bool):
        return str(field.default).lower()
    if isinstance(field.default, int | float):
        return f"{field.default:g}"
    return f'"{field.default}"' if field.default and isinstance(field.default, str) else "–"


def formulas():
    """Each standard's title; and the name, statement and source of each of its functions."""
    for listed in pkgutil.iter_modules(standards.__path__):
        module = importlib.import_module(f"{standards.__name__}.{listed.name}")
        rows = []
        for function in filter(inspect.isfunction, vars(module).values()):
            if function.__module__ == module.__name__:
                statement, *_, source = inspect.getdoc(function).split("\n\n")
                rows.append((function.__name__, statement, source))
        yield module.__doc__.rstrip("."), rows


def formulas_page():
    lines = [
        "# Formulas from standards",
        "",
        "No standard's own text was at hand. **Checked** means seen in a paper or another",
        "secondary source, and **recalled** means not seen at all. Each is the function of this",
        "name in `retrofem/standards`, which `python docs/build.py` reads to make this page.",
    ]
    for title, rows in formulas():
        lines += ["", f"## {title}", "", "| Name | Formula | Source |", "|---|---|---|"]
        lines += (
            f"| {name} | {statement.replace('``', '')} | {source.removeprefix('Source: ')} |"
            for name, statement, source in rows
        )
    return "\n".join(lines) + "\n"


def loops(prefix, peaks):
    figure = new_figure(9, 3)
    for axes, (name, peak) in zip(figure.subplots(1, 3, sharey=True), peaks.items(), strict=True):
        result = analyse(example(f"{prefix}-{name}"))
        drift = 100 * result.curve["displacement_mm"] / result.summary["height_mm"]
        axes.plot(
            from_rest(drift), from_rest(result.curve["base_shear_kN"]), color=BLUE, linewidth=0.8
        )
        axes.axhline(peak, color=ORANGE, linestyle="--", linewidth=1, label="measured peak")
        axes.set(title=name, xlabel="Drift (%)")
    figure.axes[0].set_ylabel("Base shear (kN)")
    figure.axes[0].legend(loc="lower right")
    return figure


def joint_loops():
    old = materials.DowelSide(16, 345, 18, 19_900)
    new = materials.DowelSide(16, 345, 54, 26_000)
    laws = {
        "Friction with bond, at 1 MPa": (materials.Friction(0.6, 80, 33, 0.35), -1 / 80, 0.25),
        "Chipping, r = 0.2": (materials.Interlock(1.36), 0, 1),
        "D16 anchors at 200 mm": (materials.Dowels(old, new, 1 / 40_000, 68_500), 0, 2),
        "Studs": (materials.HeadedStuds(1.3), 0, 1),
    }
    figure = new_figure(10, 2.8)
    for axes, (title, (law, opening, size)) in zip(
        figure.subplots(1, 4, sharey=True), laws.items(), strict=True
    ):
        slip = size * np.interp(np.linspace(0, 7, 2801), range(8), [0, 1, -1, 2, -2, 4, -4, 4])
        shear = materials.drive(law, np.column_stack([np.full_like(slip, opening), slip]))[:, 1]
        axes.plot(slip, shear, color=BLUE, linewidth=0.9)
        axes.set(title=title, xlabel="Slip (mm)")
    figure.axes[0].set_ylabel("Shear stress (MPa)")
    return figure


def main():
    (DOCS / "keys.md").write_text(keys_page(), encoding="utf-8")
    (DOCS / "theory/formulas.md").write_text(formulas_page(), encoding="utf-8")
    with styled():
        figures = {
            "kaneda-loops": loops("kaneda", KANEDA_PEAKS),
            "iso-loops": loops("iso", ISO_PEAKS),
            "joint-laws": joint_loops(),
            "kaneda-contact": elevation(analyse(example("kaneda-s1")).peak, "contact_state"),
            "kaneda-elastic": elevation(analyse(example("kaneda-elastic")).last, "contact_state"),
        }
    for name, figure in figures.items():
        (DOCS / "images" / f"{name}.png").write_bytes(png(figure))


if __name__ == "__main__":
    main()
