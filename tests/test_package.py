"""The layers, and the wheel."""

import ast
import os
import shutil
import subprocess
import sys
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = [
    "standards",
    "materials",
    "elements",
    "fem",
    "description",
    "laws",
    "meshing",
    "capacities",
    "building",
    "parts",
    "simulation",
    "screening",
    "assessment",
    "design",
    "retrofit",
    "app",
]
SHIPPED = [*LAYERS, "examples"]


ROOMS = {
    "simulation": ["mesher", "results", "stages"],
    "app": ["readers", "editing", "drawings", "report", "results", "studies", "cli"],
}
ORDER = [f"{layer}.{room}" for layer in LAYERS for room in (*ROOMS.get(layer, ()), "")]


def modules():
    """Each module's syntax tree, by its dotted name; a package's name ends in ``__init__``."""
    paths = (path for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
        for path in paths
    }


def names_for_annotations(tree):
    """A part names the frame that it stands in, and a frame its parts. Those stay in one layer."""
    guards = (n for n in tree.body if isinstance(n, ast.If) and "TYPE_CHECKING" in ast.dump(n.test))
    return {node for guard in guards for node in guard.body if getattr(node, "level", 0)}


def imports():
    """What each module imports of the package, anywhere in its text."""
    trees = modules()
    found = {name: set() for name in trees}
    for name, tree in trees.items():
        annotations_only = names_for_annotations(tree) if name.startswith("building.") else ()
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                assert not (node.module or "").startswith("retrofem"), name
                base = ".".join([*name.split(".")[: -node.level], *filter(None, [node.module])])
                named = (base, f"{base}.__init__", *(f"{base}.{a.name}" for a in node.names))
                if node in annotations_only and base.startswith("building."):
                    continue
                found[name] |= trees.keys() & named if node.level else set()
    return found


def rank(name):
    layer, room, *inside = name.split(".")
    assert inside or layer not in ROOMS or room.startswith("__"), f"{name} is in no folder"
    return ORDER.index(f"{layer}.{room if inside and layer in ROOMS else ''}")


def test_imports_point_one_way_between_layers_and_folders():
    for name, used in imports().items():
        assert all(rank(other) <= rank(name) for other in used), name


def test_no_modules_import_each_other_in_a_circle():
    graph = imports()
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_only_the_app_opens_files_or_prints():
    for name, tree in modules().items():
        calls = {getattr(n.func, "id", "") for n in ast.walk(tree) if isinstance(n, ast.Call)}
        assert name.startswith("app.") or not calls & {"print", "open"}, name


def test_the_wheel_is_whole_and_runs_beside_a_users_own_modules(tmp_path):
    source, site, desk = tmp_path / "source", tmp_path / "site", tmp_path / "desk"
    for folder in SHIPPED:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    wanted = {
        f"retrofem/{p.relative_to(source).as_posix()}"
        for f in SHIPPED
        for p in (source / f).rglob("*.*")
    }
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        assert wanted <= set(wheel.namelist())
        wheel.extractall(site)

    desk.mkdir()
    for layer in LAYERS:
        (desk / f"{layer}.py").write_text("raise SystemExit('shadowed')")
    script = "from retrofem import app; print(app.__file__, app.load_model('kaneda-s1').title)"
    environment = os.environ | {"PYTHONPATH": str(site)}
    said = subprocess.run(
        [sys.executable, "-c", script],
        cwd=desk,
        env=environment,
        capture_output=True,
        text=True,
        check=True,
    )
    assert said.stdout.startswith(str(site))
    assert "Kaneda" in said.stdout


def test_no_source_folder_is_crowded():
    folders = {path.parent for layer in LAYERS for path in (ROOT / layer).rglob("*.py")}
    assert max(len(list(folder.glob("[!_]*.py"))) for folder in folders) <= 15


def test_every_package_has_its_place_among_the_layers():
    assert {marker.parent.name for marker in ROOT.glob("*/__init__.py")} == set(SHIPPED)
