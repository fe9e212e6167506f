"""Remake the manual's figures and its tables of keys and formulas: python docs/build.py"""

import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import numpy as np

from retrofem import materials, standards
from retrofem.app.cli.papers import ISO_PEAKS, KANEDA_PEAKS, example
from retrofem.app.report.drawings.charts import from_rest
from retrofem.app.report.drawings.elevations import elevation
from retrofem.app.report.drawings.style import BLUE, ORANGE, new_figure, png, styled
from retrofem.description.parsing.table import Table
from retrofem.retrofit import Model, analyse

DOCS = Path(__file__).parent
TABLES = {
    "Model": "The top level",
    "ConcreteMaterial": '`[materials.NAME]`, `type = "concrete"`',
    "SteelMaterial": '`[materials.NAME]`, `type = "steel"`',
    "MasonryMaterial": '`[materials.NAME]`, `type = "masonry"`',
    "RCSection": '`[sections.NAME]`, `type = "rc"`',
    "BarRow": "A row of `bars`",
    "Hoops": "`hoops`",
    "SteelSection": '`[sections.NAME]`, `type = "steel"`',
    "ElasticSection": '`[sections.NAME]`, `type = "elastic"`',
    "WallSection": '`[sections.NAME]`, `type = "wall"`',
    "WallPart": "One of its `parts`",
    "WallBars": "A wall's `bars`, `horizontal` or `vertical`",
    "Joint": "`[joints.NAME]`",
    "FrictionTable": "`friction`",
    "Chipping": "`chipping`",
    "Scan": "`chipping.scan`",
    "Anchors": "A joint's `anchors`",
    "Studs": "`studs`",
    "Spring": "`spring`",
    "PlugIn": "One of a joint's `laws`, or a material's `law`",
    "Building": "`[building]`",
    "Beams": "Its `beams`, as a table",
    "PointWeight": "One of its `weights`",
    "Omitted": "One of `omit`",
    "Slab": "`slab`",
    "Frame": "`[frames.NAME]`",
    "ExistingWall": "One of a frame's `walls`",
    "MasonryInfill": "One of a frame's `infills`",
    "Opening": "`opening`",
    "Spandrel": "One of `spandrels`",
    "Foundation": "`foundation`",
    "BraceRetrofit": '`[[retrofits]]`, `type = "brace"`',
    "Rods": "`rods`",
    "Outside": "`outside`",
    "WallRetrofit": '`[[retrofits]]`, `type = "wall"`',
    "Edges": "A retrofit's `joint`, as a table",
    "WingWallRetrofit": '`[[retrofits]]`, `type = "wing_wall"`',
    "LayerRetrofit": '`[[retrofits]]`, `type = "layer"`',
    "LayerAnchors": "A layer's `anchors`",
    "SlitRetrofit": '`[[retrofits]]`, `type = "slit"`',
    "JacketRetrofit": '`[[retrofits]]`, `type = "jacket"`',
    "JacketBars": "An RC jacket's `bars`",
    "FibreSheet": "`fibre`",
    "Priced": "`[[candidates]]`",
    "Member": "`[members.NAME]`",
    "Panel": "`[panels.NAME]`",
    "InterfaceTable": "`[interfaces.NAME]`",
    "Geometry": "`[geometry]`",
    "Load": "`[loads.CASE]`, for each node or member",
    "GravityStage": '`[[stages]]`, `type = "gravity"`',
    "LoadStage": '`[[stages]]`, `type = "load"`',
    "PushoverStage": '`[[stages]]`, `type = "pushover"`',
    "ControlPoint": "`control`",
    "ModesStage": '`[[stages]]`, `type = "modes"`',
    "EarthquakeStage": '`[[stages]]`, `type = "earthquake"`',
    "MotionComponent": "`across`",
    "Record": "A `record`, as a table",
    "Assessment": "`[assessment]`",
    "JapanSpectrum": '`spectrum`, `code = "japan"`',
    "Eurocode8Spectrum": '`spectrum`, `code = "ec8"`',
    "TabulatedSpectrum": "`spectrum`, as a table of periods",
    "ByAxis": "`SD` or `T`, as a table",
    "Motion": "One of `motions`",
    "PushOff": "`[pushoff]`",
    "AnalysisSettings": "`[analysis]`",
    "OutputSettings": "`[output]`",
    "Study": "`[study]`",
    "Distribution": "One of `[study.sample]`",
}


def keys_page():
    def subclasses(kind):
        return {sub.__name__: sub for sub in kind.__subclasses__()} | {
            name: found for sub in kind.__subclasses__() for name, found in subclasses(sub).items()
        }

    classes, schema = subclasses(Table), Model.model_json_schema()["$defs"]
    assert {"Model", "Priced", *(n for n in schema if not n.endswith("Candidate"))} == TABLES.keys()
    lines = [
        "# Model keys\n",
        "Every key of the [model file](model-file.md). `python docs/build.py` writes this page",
        "from the code. A key with no default is required; a dash means that it may be left out.",
        "Bare numbers are N, mm, MPa and s. Keys such as `steel` and `joint` take a name.",
    ]
    for name, heading in TABLES.items():
        lines += [f"\n## {heading}\n"]
        if name != "Model" and classes[name].__doc__:
            lines += [inspect.cleandoc(classes[name].__doc__).replace("``", "`") + "\n"]
        if name == "Motion":  # its keys are an earthquake stage's
            continue
        lines += ["| Key | Default | Meaning |", "|---|---|---|"]
        for key, field in classes[name].model_fields.items():
            words = re.findall(r"Literal\[(.*?)\]", str(field.annotation))
            choices = (
                f" One of {words[0]}.".replace("'", '"')
                if words and "," in words[0] and name != "Model"
                else ""
            )
            meaning = " ".join(f"{field.description or ''}{choices}".split()).replace("``", "`")
            if key != "type" or choices or isinstance(field.default, int):
                lines += [f"| `{key}` | {default_of(field)} | {meaning} |"]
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
    for found in pkgutil.iter_modules(standards.__path__):
        module = importlib.import_module(f"{standards.__name__}.{found.name}")
        own = (f for f in vars(module).values() if inspect.isfunction(f))
        rows = []
        for function in (f for f in own if f.__module__ == module.__name__):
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
    old, new = materials.DowelSide(16, 345, 18, 19_900), materials.DowelSide(16, 345, 54, 26_000)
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
