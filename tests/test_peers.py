"""Against OpenSeesPy's curves and Gmsh's meshes, which benchmarks/speed/peer_fixtures.py writes."""

from pathlib import Path

import meshio
import numpy as np
import pytest
from models import pushed
from pytest import approx

from retrofem.app import load_model, save_model
from retrofem.app.cli import execute
from retrofem.retrofit import Model, ModelError, analyse

FIXTURES = Path(__file__).parent / "fixtures"


def test_a_bare_frame_agrees_with_opensees():
    ours = analyse(load_model(FIXTURES / "opensees-frame.toml")).curve["base_shear_kN"][4:]
    assert ours == approx(np.loadtxt(FIXTURES / "opensees-push.txt"), rel=0.02)


def test_its_earthquake_response_agrees_with_opensees():
    ground, roof = np.loadtxt(FIXTURES / "opensees-quake.txt").T
    stage = {"type": "earthquake", "record": {"dt": 0.01, "acceleration": ground.tolist()}}
    result = analyse(load_model(FIXTURES / "opensees-frame.toml").replace({"stages.2": stage}))
    assert any(event["kind"] == "bar yields" for event in result.summary["events"])
    assert result.summary["peak_displacement_mm"] == approx(np.abs(roof).max(), rel=0.03)


def from_gmsh(grid, mesh, folder, **tables):
    """The grid model's frame, with its places taken from a mesh file."""
    given = grid.to_dict()
    frame = {
        "left": {"section": "column"},
        "right": {"section": "column"},
        "beam": {"section": "beam"},
    }
    model = Model(
        **{key: given[key] for key in ("materials", "sections", "joints")},
        geometry={"file": str(mesh), "unit": "1 m"},
        supports=dict.fromkeys(("A", "B", "ground"), "fixed"),
        weights={"C": 750e3, "D": 750e3},
        stages=given["stages"],
        **tables | {"members": frame | tables.get("members", {})},
    )
    save_model(model, folder / "bay.toml")
    return load_model(folder / "bay.toml")


def walled(folder, mesh=FIXTURES / "wall-bay.msh", name="wall"):
    grid = pushed("added-wall", "1/100", 100)
    wall = {key: grid.to_dict()["retrofits"][0][key] for key in ("thickness", "concrete", "bars")}
    hosts = {"foot": "ground", "head": "beam", "west": "left", "east": "right"}
    interfaces = {
        edge: {"host": host, "guest": name, "joint": "edge", "concrete": "old"}
        for edge, host in hosts.items()
    }
    return grid, from_gmsh(
        grid, mesh, folder, panels={name: wall | {"added": True}}, interfaces=interfaces
    )


def test_a_wall_meshed_freely_by_gmsh_matches_the_grid(tmp_path):
    grid, meshed = (analyse(model) for model in walled(tmp_path))
    assert meshed.status == "completed"
    assert meshed.peak_base_shear_kN == approx(grid.peak_base_shear_kN, rel=0.03)


def test_a_braced_bay_drawn_in_gmsh_matches_the_grid(tmp_path):
    grid = pushed("anchored-bay", "1/100", 100).replace({"analysis.spacing": 300})
    steel = {"section": "H250", "added": True}
    hosts = {"sill": "ground", "lintel": "beam", "west post": "left", "east post": "right"}
    members = dict.fromkeys(hosts, steel) | {
        f"{side} brace": steel | {"type": "brace"} for side in ("west", "east")
    }
    interfaces = {
        f"{guest} joint": {"host": host, "guest": guest, "joint": "anchored", "concrete": "old"}
        for guest, host in hosts.items()
    }
    interfaces["sill joint"]["edge"] = [[300, 0], [5700, 0]]
    meshed = from_gmsh(
        grid, FIXTURES / "braced-bay.msh", tmp_path, members=members, interfaces=interfaces
    )
    wanted = analyse(grid).curve["base_shear_kN"]
    assert analyse(meshed).curve["base_shear_kN"] == approx(wanted, abs=0.02 * wanted.max())
    assert analyse(meshed.as_built()).peak_base_shear_kN == approx(
        analyse(grid.as_built()).peak_base_shear_kN, rel=1e-3
    )


def test_a_damaged_mesh_or_a_missing_group_is_refused(tmp_path):
    (cut := tmp_path / "cut.msh").write_bytes((FIXTURES / "wall-bay.msh").read_bytes()[:3000])
    with pytest.raises(ModelError, match=r"cut\.msh: is not a Gmsh mesh"):
        walled(tmp_path, cut)
    with pytest.raises(ModelError, match="no group named 'wal'; did you mean 'wall'"):
        walled(tmp_path, name="wal")


@pytest.mark.parametrize("suffix", ["vtu", "msh", "inp"])
def test_the_mesh_is_exported(suffix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert execute(["check", "kaneda-s1", "--export", f"mesh.{suffix}"]) == 0
    mesh = meshio.read(f"mesh.{suffix}", "gmsh" if suffix == "msh" else None)
    assert [block.type for block in mesh.cells] == ["line", "quad"]
    assert mesh.points[:, 1].max() == approx(1890)


def noted(name):
    """A table, and the three figures that end its heading."""
    heading = (FIXTURES / name).read_text("utf-8").splitlines()[0]
    return np.loadtxt(FIXTURES / name).T, [float(word) for word in heading.split()[-3:]]


def test_an_eccentric_building_agrees_with_opensees_in_three_dimensions():
    (shears, twists), periods = noted("opensees-building-push.txt")
    result = analyse(load_model(FIXTURES / "opensees-building.toml"))
    assert [m["period_s"] for m in result.summary["modes"]["as_built"]] == approx(periods, rel=0.02)
    assert result.curve["base_shear_kN"][4:] == approx(shears, abs=0.03 * shears.max())
    assert result.curve["twist_3"][4:] == approx(twists, abs=0.03 * twists.max())


def test_so_does_its_response_to_two_records_at_once():
    (along_x, along_y, *roof), drifts = noted("opensees-building-quake.txt")
    first, second = (
        {"record": {"dt": 0.01, "acceleration": g.tolist()}} for g in (along_y, along_x)
    )
    stage = {"type": "earthquake", "direction": "y", "damping": 0, "across": second} | first
    result = analyse(load_model(FIXTURES / "opensees-building.toml").replace({"stages.3": stage}))
    assert any(event["kind"] == "bar yields" for event in result.summary["events"])
    assert result.summary["earthquake"]["peak_drifts"] == approx(drifts, rel=0.05)
    ours = [np.abs(result.curve[name]).max() for name in ("roof_x_mm", "roof_y_mm", "twist_3")]
    assert ours == approx(np.abs(roof).max(axis=1), rel=0.05)
