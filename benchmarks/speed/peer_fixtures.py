"""Write the test fixtures that come from other programs: OpenSeesPy's curves and Gmsh's meshes.

python benchmarks/speed/peer_fixtures.py        (needs pip install ".[peer]")
"""

import itertools
from pathlib import Path

import gmsh
import numpy as np
from opensees_building import PeerBuilding
from opensees_model import PeerModel
from shared_model import HEIGHT, building, frame

from retrofem.app import save_model

FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures"


def bare_frame_push():
    control = {"node": "X line 1 floor 3"}
    model = frame(3, 2, None, "1/50", 100).replace({"stages.2.control": control})
    save_model(model, FIXTURES / "opensees-frame.toml")
    peer = PeerModel(model)
    peer.apply_gravity("BandGeneral", 1e6)
    shears = [shear for shear, _ in peer.push(peer.cross(1, 3), [2.16] * 100, [1e6] * 100)]
    np.savetxt(FIXTURES / "opensees-push.txt", shears, "%.2f", header="OpenSeesPy: base shear, kN")


def bare_frame_earthquake():
    time = np.arange(1, 601) * 0.01
    ground = 6000 * np.sin(np.pi * time / 6) ** 2 * (np.sin(7 * time) + 0.6 * np.sin(16 * time + 1))
    peer = PeerModel(frame(3, 2, None))
    peer.apply_gravity("BandGeneral", 1e6)
    table = np.column_stack([ground, list(peer.shake(ground, 0.01, 0.03))])
    np.savetxt(
        FIXTURES / "opensees-quake.txt", table, "%.3f", header="ground, mm/s2; OpenSeesPy: roof, mm"
    )


def eccentric_building():
    model, time = building(), np.arange(1, 401) * 0.01
    save_model(model, FIXTURES / "opensees-building.toml")
    peer = PeerBuilding(model)
    periods = peer.periods()
    peer.apply_gravity()
    np.savetxt(
        FIXTURES / "opensees-building-push.txt",
        list(peer.push([1.08] * 100)),
        "%.5g",
        header="OpenSeesPy: base shear, kN; the roof's turn. "
        f"Periods: {' '.join(map(str, periods.round(5)))}",
    )
    waves = (
        np.sin(9 * time) + 0.6 * np.sin(19 * time + 1),
        np.sin(11 * time + 2) + 0.5 * np.sin(23 * time),
    )
    grounds = [2500 * np.sin(np.pi * time / 4) ** 2 * wave for wave in waves]
    peer = PeerBuilding(model)
    peer.apply_gravity()
    moved = np.array(list(peer.shake(grounds, 0.01, 0.0, 1.0)))
    drifts = np.abs(np.diff(moved[:, :, 1], axis=1, prepend=0)).max(axis=0) / HEIGHT
    np.savetxt(
        FIXTURES / "opensees-building-quake.txt",
        np.column_stack([*grounds, moved[:, -1]]),
        "%.6g",
        header="ground along X and Y, mm/s2; OpenSeesPy, undamped: the roof's X and Y in mm, "
        f"and its turn. Peak drifts along Y: {' '.join(map(str, drifts.round(6)))}",
    )


class Sketch:
    """The frame of the examples added-wall and anchored-bay, in metres."""

    def __init__(self):
        gmsh.clear()
        self.points, self.groups = {}, []
        self.line("left", (0, 0), (0, 3.5))
        self.line("right", (6, 0), (6, 3.5))
        self.line("beam", (0, 3.5), (6, 3.5))
        self.point((3, -0.35))
        for name, at in {
            "A": (0, 0),
            "B": (6, 0),
            "C": (0, 3.5),
            "D": (6, 3.5),
            "ground": (3, -0.35),
        }.items():
            self.groups.append((0, [self.point(at)], name))

    def point(self, at):
        if at not in self.points:
            self.points[at] = gmsh.model.geo.addPoint(*at, 0, 0.3)
        return self.points[at]

    def line(self, name, *corners):
        curves = [
            gmsh.model.geo.addLine(*map(self.point, ends)) for ends in itertools.pairwise(corners)
        ]
        self.groups.append((1, curves, name))
        return curves

    def write(self, name, version):
        gmsh.model.geo.synchronize()
        for dimension, tags, group in self.groups:
            gmsh.model.addPhysicalGroup(dimension, tags, name=group)
        gmsh.model.mesh.generate(2)
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.write(str(FIXTURES / name))


def wall_mesh():
    sketch, corners = Sketch(), [(0.3, 0), (5.7, 0), (5.7, 3.15), (0.3, 3.15), (0.3, 0)]
    sides = zip(("foot", "east", "head", "west"), itertools.pairwise(corners), strict=True)
    loop = gmsh.model.geo.addCurveLoop([sketch.line(name, *ends)[0] for name, ends in sides])
    surface = gmsh.model.geo.addPlaneSurface([loop])
    gmsh.model.geo.mesh.setRecombine(2, surface)
    sketch.groups.append((2, [surface], "wall"))
    sketch.write("wall-bay.msh", 4.1)


def brace_mesh():
    sketch, (left, right, low, high) = Sketch(), (0.575, 5.425, 0.275, 2.875)
    sketch.line("sill", (left, low), (3, low), (right, low))
    sketch.line("lintel", (left, high), (right, high))
    for name, x in (("west", left), ("east", right)):
        sketch.line(f"{name} post", (x, low), (x, high))
        sketch.line(f"{name} brace", (3, low), (x, high))
    sketch.write("braced-bay.msh", 2.2)


if __name__ == "__main__":
    bare_frame_push()
    bare_frame_earthquake()
    eccentric_building()
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    wall_mesh()
    brace_mesh()
