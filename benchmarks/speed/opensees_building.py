"""The building of shared_model.py in three-dimensional OpenSeesPy, in N and m.

Members are force-based elements on patches of OpenSees's own fibres, under rigid diaphragms. A
diaphragm would keep a cracked beam from lengthening, so each beam slides at one end. Only the
material constants and the sections' places along a member are taken from retrofem.
"""

from itertools import count

import numpy as np
import openseespy.opensees as ops
from opensees_model import solve_with

from retrofem.elements.members.quadrature import plastic_hinge_quadrature
from retrofem.elements.members.shapes import bar_area
from retrofem.simulation.mesher.build import MeshedModel

COVER, GRAVITY, NO_TORSION, STIFF = 49.0, 9.80665, 1e3, 1e13


class PeerBuilding:
    def __init__(self, model):
        self.model, self.meshed, self.tags = model, MeshedModel(model), count(1)
        plan, self.levels = self.meshed.building.plan, np.array(self.meshed.levels) / 1e3
        self.xs, self.ys = np.array(plan.xs) / 1e3, np.array(plan.ys) / 1e3
        self.nodes, self.rules, self.masters, self.loads = {}, {}, [], []
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        # A column's local y is the plan's X; a beam's is upward.
        ops.geomTransf("PDelta", upright := next(self.tags), 0, 1, 0)
        ops.geomTransf("Linear", along_x := next(self.tags), 0, -1, 0)
        ops.geomTransf("Linear", along_y := next(self.tags), 1, 0, 0)
        ops.uniaxialMaterial("Elastic", stiff := next(self.tags), STIFF)
        for storey in plan.storeys:
            for at, name in plan.columns[storey].items():
                self.member(name, self.node(at, storey - 1), self.node(at, storey), upright)
            for (start, end), name in plan.beams[storey].items():
                held, is_along_x = self.node(end, storey), start[1] == end[1]
                ops.node(sliding := next(self.tags), *ops.nodeCoord(held))
                ways = [1 + is_along_x, 3, 4, 5, 6]
                ops.element(
                    "zeroLength",
                    next(self.tags),
                    held,
                    sliding,
                    "-mat",
                    *[stiff] * 5,
                    "-dir",
                    *ways,
                )
                self.member(
                    name, self.node(start, storey), sliding, along_x if is_along_x else along_y
                )
            self.floor(storey, list(plan.columns[storey]))

    def node(self, at, floor):
        if (at, floor) not in self.nodes:
            self.nodes[at, floor] = tag = next(self.tags)
            ops.node(tag, self.xs[at[0] - 1], self.ys[at[1] - 1], self.levels[floor])
            if not floor:
                ops.fix(tag, *[1] * 6)
        return self.nodes[at, floor]

    def floor(self, floor, crossings):
        wide, deep = np.ptp(self.xs), np.ptp(self.ys)
        load = 1e6 * self.model.building.floor_loads[floor - 1]
        mass = load * wide * deep / GRAVITY
        ops.node(master := next(self.tags), self.xs.mean(), self.ys.mean(), self.levels[floor])
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.mass(master, mass, mass, 0, 0, 0, mass * (wide**2 + deep**2) / 12)
        ops.rigidDiaphragm(3, master, *(self.node(at, floor) for at in crossings))
        self.masters.append(master)
        carried = [np.convolve(np.diff(lines), [0.5, 0.5]) for lines in (self.xs, self.ys)]
        for i, j in crossings:
            weight = load * carried[0][i - 1] * carried[1][j - 1]
            ops.mass(self.node((i, j), floor), 0, 0, weight / GRAVITY, 0, 0, 0)
            self.loads.append((self.node((i, j), floor), weight))

    def member(self, name, start, end, transform):
        length = round(1e3 * np.linalg.norm(np.subtract(ops.nodeCoord(end), ops.nodeCoord(start))))
        if (name, length) not in self.rules:
            positions, weights = plastic_hinge_quadrature(
                length, self.model.sections[name].depth / 2, 5
            )
            sections = [self.section(name, weight) for weight in weights.tolist()]
            self.rules[name, length] = rule = next(self.tags)
            places = *(positions / length), *(weights / length)
            ops.beamIntegration("UserDefined", rule, 5, *sections, *places)
        ops.element(
            "forceBeamColumn", next(self.tags), start, end, transform, self.rules[name, length]
        )

    def section(self, name, length):
        given, laws = (
            self.model.sections[name],
            self.meshed.context.sections.fibres(name, length).parts,
        )
        shell, core, bar = (next(self.tags) for _ in range(3))
        for tag, (_, law) in zip((shell, core), laws, strict=False):
            crushed = -2e5 * law.fc, -law.peak_strain - law.softening_strain
            ops.uniaxialMaterial("Concrete01", tag, -1e6 * law.fc, -law.peak_strain, *crushed)
        steel = laws[-1][1]
        ops.uniaxialMaterial("Steel01", bar, 1e6 * steel.fy, 1e6 * steel.E, steel.hardening)
        y, z = given.depth / 2e3, given.width / 2e3
        y_in, z_in = y - COVER / 1e3, z - COVER / 1e3
        # A beam bends one way, so it needs as few fibres across as will keep it regular.
        across = 2 if name == "beam" else 10
        ops.section("Fiber", tag := next(self.tags), "-GJ", NO_TORSION)
        ops.patch("rect", core, 10, across, -y_in, -z_in, y_in, z_in)
        for low, high in ((-y, -y_in), (y_in, y)):
            ops.patch("rect", shell, 2, across, low, -z, high, z)
        for low, high in ((-z, -z_in), (z_in, z)):
            ops.patch("rect", shell, 8, 1, -y_in, low, y_in, high)
        for row in given.bars:
            level, side = y - row.at / 1e3, z - 0.06
            ops.layer(
                "straight", bar, int(row.count), bar_area(row.size) / 1e6, level, -side, level, side
            )
        return tag

    def prepare(self, system="UmfPack"):
        ops.constraints("Transformation")
        solve_with(system)
        ops.test("NormDispIncr", 1e-8, 50)
        ops.algorithm("Newton")

    def periods(self):
        self.prepare("BandGeneral")
        return 2 * np.pi / np.sqrt(ops.eigen(3))

    def apply_gravity(self, system="UmfPack"):
        ops.wipeAnalysis()
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for tag, weight in self.loads:
            ops.load(tag, 0, 0, -weight, 0, 0, 0)
        self.prepare(system)
        ops.integrator("LoadControl", 0.25)
        ops.analysis("Static")
        if ops.analyze(4):
            raise RuntimeError("OpenSees did not carry the gravity load")
        ops.loadConst("-time", 0)

    def push(self, increments):
        """Yield the base shear along Y in kN and the roof's turn, for each increment in mm."""
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        for master, level in zip(self.masters, self.levels[1:], strict=True):
            ops.load(master, 0, 1e3 * level / self.levels.sum(), 0, 0, 0, 0)
        for increment in increments:
            ops.integrator("DisplacementControl", self.masters[-1], 2, increment / 1e3)
            if not _step(1):
                return
            yield ops.getLoadFactor(2), ops.nodeDisp(self.masters[-1], 6)

    def shake(self, grounds, dt, damping, period, parts=4, system="UmfPack"):
        """Yield each floor's X and Y in mm and its turn, for records along X and Y in mm/s²."""
        ops.rayleigh(0, 0, 0, damping * period / np.pi)
        for way, ground in enumerate(grounds, 1):
            ops.timeSeries("Path", 2 + way, "-dt", dt, "-values", 0.0, *(ground / 1e3))
            ops.pattern("UniformExcitation", 2 + way, way, "-accel", 2 + way)
        ops.wipeAnalysis()
        self.prepare(system)
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        for _ in grounds[0]:
            if not all(_step(1, dt / parts) for _ in range(parts)):
                raise RuntimeError("OpenSees did not converge")
            moved = np.array([ops.nodeDisp(master) for master in self.masters])
            yield moved[:, [0, 1, 5]] * [1e3, 1e3, 1]


def _step(*arguments):
    for algorithm in ("Newton", "NewtonLineSearch", "KrylovNewton"):
        ops.algorithm(algorithm)
        if not ops.analyze(*arguments):
            return True
    return False
