"""The layers, and the wheel."""

import ast
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = ["materials", "elements", "fem", "retrofit", "app"]
SHIPPED = [*LAYERS, "examples"]


def test_imports_point_one_way_and_only_the_app_prints():
    for level, layer in enumerate(LAYERS):
        for path in (ROOT / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.module:
                    assert not node.module.startswith("retrofem"), path
                    if node.level == len(path.relative_to(ROOT).parts):
                        assert node.module.split(".")[0] in LAYERS[:level], path
                if layer != "app" and isinstance(node, ast.Call):
                    assert getattr(node.func, "id", "") not in ("print", "open"), path


def test_the_wheel_is_whole_and_runs_beside_a_users_own_modules(tmp_path):
    source, site, desk = tmp_path / "source", tmp_path / "site", tmp_path / "desk"
    for folder in SHIPPED:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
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
