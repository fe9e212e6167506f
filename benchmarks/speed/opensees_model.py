"""The model of shared_model.py in OpenSeesPy, as an analyst would build it there.

It works in N and m, so that the norm of its residual weighs moments as retrofem's does. Free
members are force-based elements, and members along a joint are displacement-based pieces between
the joint's points, with a force-based piece at each end. Only the fibres and
the material constants are taken from retrofem.
"""

from itertools import count, pairwise, product

import numpy as np
import openseespy.opensees as ops
from shared_model import SPACING

from retrofem.elements.members.quadrature import plastic_hinge_quadrature
from retrofem.laws.members.braces import strut
from retrofem.materials import Concrete
from retrofem.meshing.boxes import INWARD
from retrofem.meshing.members.integration_points import odd_pieces
from retrofem.simulation.mesher.build import MeshedModel

HALF, INSET = 350, 150  # half an RC depth; to the steel axis


def metres(*points):
    return [part / 1000 for point in points for part in (point.real, point.imag)]


class PeerModel:
    """Points are complex numbers in mm."""

    def __init__(self, model):
        self.model, self.meshed, self.tags, self.made = model, MeshedModel(model), count(1), {}
        (self.frame,) = (grid.frame for grid in self.meshed.grids)
        self.joint = model.retrofits[0].joint if model.retrofits else None
        self.nodes, self.fixed = {}, []
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for line, storey in self.frame.columns:
            self.rc_member(
                "column", self.cross(line, storey - 1), self.cross(line, storey), storey > 1
            )
        for bay, floor in self.frame.beams:
            self.rc_member("beam", self.cross(bay, floor), self.cross(bay + 1, floor), True)
        for at in product(self.frame.bays, self.frame.storeys):
            if self.frame.filling(*at):
                self.braced_bay(*self.frame.opening(*at))

    def cross(self, line, floor):
        return complex(self.frame.stations[line - 1], self.frame.levels[floor])

    def once(self, key, make):
        if key not in self.made:
            self.made[key] = next(self.tags)
            make(self.made[key])
        return self.made[key]

    def node(self, at, whose="old"):
        def make(tag):
            ops.node(tag, *metres(at))
            if whose == "old" and at.imag == 0:
                ops.fix(tag, 1, 1, 1)
                self.fixed.append(tag)

        return self.once((whose, round(at.real, 3), round(at.imag, 3)), make)

    def material(self, law):
        def make(tag):
            if isinstance(law, Concrete):
                end = law.peak_strain + law.softening_strain
                ops.uniaxialMaterial(
                    "Concrete01", tag, -1e6 * law.fc, -law.peak_strain, -2e5 * law.fc, -end
                )
            else:
                ops.uniaxialMaterial("Steel01", tag, 1e6 * law.fy, 1e6 * law.E, law.hardening)

        return self.once(law, make)

    def section(self, name, length):
        section = self.meshed.context.sections.fibres(name, length)
        materials = [self.material(law) for _, law in section.parts]

        def make(tag):
            ops.section("Fiber", tag)
            for (fibres, _), material in zip(section.parts, materials, strict=True):
                for position, area in fibres.tolist():
                    ops.fiber(position / 1e3, 0, area / 1e6, material)

        return self.once(section, make)

    def transform(self, start=0j, end=0j):
        kind = "PDelta" if self.model.analysis.p_delta else "Linear"
        offsets = ["-jntOffset", *metres(start, end)] if start or end else []
        return self.once((kind, start, end), lambda tag: ops.geomTransf(kind, tag, *offsets))

    def pieces(self, name, points, whose, zones=(0j, 0j)):
        section = self.section(name, SPACING)
        rule = self.once(
            ("Gauss", section), lambda tag: ops.beamIntegration("Legendre", tag, section, 2)
        )
        for k, (a, b) in enumerate(pairwise(points)):
            first, last = k == 0, k == len(points) - 2
            kind, own = "dispBeamColumn", rule
            if whose == "old" and (first or last):
                # As in retrofem, the section on the face stands for the whole end piece.
                kind, own, half = (
                    "forceBeamColumn",
                    next(self.tags),
                    self.section(name, SPACING / 2),
                )
                ops.beamIntegration(
                    "UserDefined", own, 2, half, half, float(last), float(first), 0.99, 0.01
                )
            ends, transform = (
                (self.node(a, whose), self.node(b, whose)),
                self.transform(zones[0] * first, zones[1] * last),
            )
            ops.element(kind, next(self.tags), *ends, transform, own)

    def rc_member(self, name, start, end, zone_at_start):
        axis = (end - start) / abs(end - start)
        zones = HALF * axis * zone_at_start, -HALF * axis
        first, last = start + zones[0], end + zones[1]
        if self.joint:
            self.pieces(name, [start, *stations(first, last), end], "old", zones)
            return
        clear = abs(last - first)
        positions, weights = plastic_hinge_quadrature(clear, HALF, 5)
        sections, rule = (
            [self.section(name, weight) for weight in weights.tolist()],
            next(self.tags),
        )
        ops.beamIntegration(
            "UserDefined", rule, 5, *sections, *(positions / clear), *(weights / clear)
        )
        ends = self.node(start), self.node(end)
        ops.element("forceBeamColumn", next(self.tags), *ends, self.transform(*zones), rule)

    def braced_bay(self, low, high):
        a, b, c, d = low, complex(high.real, low.imag), high, complex(low.real, high.imag)
        inner = {
            a: a + INSET * (1 + 1j),
            b: b + INSET * (-1 + 1j),
            c: c - INSET * (1 + 1j),
            d: d + INSET * (1 - 1j),
        }
        for side, (start, end) in {
            "bottom": (a, b),
            "top": (d, c),
            "left": (a, d),
            "right": (b, c),
        }.items():
            normal, points = INWARD[side], stations(start, end)
            self.pieces(
                "H",
                [inner[start], *(p + INSET * normal for p in points[1:-1]), inner[end]],
                "steel",
            )
            for k, point in enumerate(points):
                on_steel = (
                    inner[start]
                    if k == 0
                    else inner[end]
                    if k == len(points) - 1
                    else point + INSET * normal
                )
                on_old = point if point.imag == 0 else point - HALF * normal
                self.joint_point(point, normal, on_old, on_steel, abs(end - start) / len(points))
        area, law = strut(self.meshed.context.sections, "brace", 1.0, "")
        elastic = self.once(
            "brace", lambda tag: ops.uniaxialMaterial("Elastic", tag, 1e6 * law.modulus)
        )
        for top in (c, d):
            ends = self.node((inner[a] + inner[b]) / 2, "steel"), self.node(inner[top], "steel")
            ops.element("Truss", next(self.tags), *ends, area / 1e6, elastic, "-doRayleigh", 1)

    def carried(self, carrier, at):
        """A new node on a rigid arm."""
        ops.node(tag := next(self.tags), *metres(at))
        ops.rigidLink("beam", carrier, tag)
        return tag

    def joint_point(self, face, normal, on_old, on_steel, length):
        joint, old, new = (
            self.model.joints[self.joint],
            self.node(on_old),
            self.node(on_steel, "steel"),
        )
        area, middle = length * joint.width, face + joint.thickness / 2 * normal
        contact = 1e3 * area * self.model.materials["old"].modulus / (joint.thickness + HALF)
        if joint.friction:
            ends = self.carried(old, middle), self.carried(new, middle)
            ops.element(
                "zeroLengthContactASDimplex",
                next(self.tags),
                *ends,
                contact,
                contact / 2.4,
                joint.friction.mu,
                "-orient",
                normal.real,
                normal.imag,
                0,
            )
            return
        opposite = face + INSET * normal
        if abs(opposite - on_steel) > 1e-6:
            stub = self.node(opposite, "stub")
            ops.element(
                "elasticBeamColumn", next(self.tags), new, stub, 0.1, 2e12, 1e-3, self.transform()
            )
            new = stub
        strength, slip = joint.spring.strength * area, joint.spring.yield_slip / 1e3
        laws = (
            self.once(
                ("ENT", round(contact)), lambda tag: ops.uniaxialMaterial("ENT", tag, contact)
            ),
            self.once(
                ("shear", round(strength)),
                lambda tag: ops.uniaxialMaterial(
                    "Steel01", tag, strength, strength / slip, joint.spring.hardening
                ),
            ),
        )
        along = abs(middle - on_old) / abs(opposite - on_old)
        ops.element(
            "twoNodeLink",
            next(self.tags),
            old,
            new,
            "-mat",
            *laws,
            "-dir",
            1,
            2,
            "-shearDist",
            along,
            "-doRayleigh",  # links and trusses are undamped without it
        )

    def floor_nodes(self):
        """Each floor node's tag, height and weight."""
        structure = self.meshed.structure
        for node, weight in self.meshed.mesh.weights.items():
            at = complex(*structure.positions[node])
            yield self.node(at), at.imag, weight

    def apply_gravity(self, system, force_scale):
        """Residuals are held to what retrofem allows: 1e-7 of the norm of loads and reactions."""
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for tag, _, weight in self.floor_nodes():
            ops.load(tag, 0, -weight, 0)
        ops.constraints("Transformation" if self.joint == "friction" else "Plain")
        solve_with(system)
        ops.test("NormUnbalance", 1e-7 * force_scale, 40)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.25)
        ops.analysis("Static")
        done = ops.analyze(4) == 0
        ops.loadConst("-time", 0)
        return done

    def push(self, control, increments, force_scales):
        """Yield the base shear in kN and the iterations of each step that converges."""
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        total = sum(height * weight for _, height, weight in self.floor_nodes())
        for tag, height, weight in self.floor_nodes():
            ops.load(tag, 1e3 * height * weight / total, 0, 0)
        for increment, force_scale in zip(increments, force_scales, strict=False):
            ops.test("NormUnbalance", 1e-7 * force_scale, 40)
            if not (iterations := advance(self.node(control), increment / 1e3)):
                return
            yield ops.getLoadFactor(2), iterations

    def shake(self, ground, dt, damping, parts=None, system="BandGeneral", allowed=None):
        """Yield the mean roof displacement in mm at each sample.

        ``parts`` gives each sample's sub-steps, and ``allowed`` the norm of the residual.
        """
        for tag, _, weight in self.floor_nodes():
            ops.mass(tag, weight / 9.80665, weight / 9.80665, 0)
        ops.wipeAnalysis()  # the eigensolver works with few of the systems
        ops.rayleigh(0, 0, 0, 2 * damping / ops.eigen(1)[0] ** 0.5)
        ops.timeSeries("Path", 3, "-dt", dt, "-values", 0.0, *(ground / 1e3))
        ops.pattern("UniformExcitation", 3, 1, "-accel", 3)
        ops.wipeAnalysis()
        ops.constraints("Plain")
        solve_with(system)
        ops.test(*("NormUnbalance", allowed) if allowed else ("NormDispIncr", 1e-10), 50)
        ops.algorithm("Newton")
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        roof = [
            (tag, weight)
            for tag, height, weight in self.floor_nodes()
            if height == self.frame.levels[-1]
        ]
        for pieces in parts or [10] * len(ground):
            if not all(_wait(dt / pieces) for _ in range(pieces)):
                return
            yield 1e3 * np.average(
                [ops.nodeDisp(tag, 1) for tag, _ in roof], weights=[w for _, w in roof]
            )


def solve_with(system):
    """The sparse solvers order the unknowns themselves."""
    ops.numberer("Plain" if system in ("SparseSYM", "UmfPack", "Mumps") else "RCM")
    ops.system(system)


def _wait(dt, halvings=4):
    for algorithm in ("Newton", "NewtonLineSearch", "KrylovNewton"):
        ops.algorithm(algorithm)
        if not ops.analyze(1, dt):
            return True
    return halvings and _wait(dt / 2, halvings - 1) and _wait(dt / 2, halvings - 1)


def stations(start, end):
    pieces = odd_pieces(abs(end - start), SPACING)
    return [start + (k + 0.5) / pieces * (end - start) for k in range(pieces)]


def advance(node, increment, halvings=5):
    """One step by Newton, then a line search, Krylov and halves. Returns its iterations, or 0."""
    iterations = 0
    for algorithm in ("Newton", "NewtonLineSearch", "KrylovNewton"):
        ops.integrator("DisplacementControl", node, 1, increment)
        ops.algorithm(algorithm)
        failed = ops.analyze(1)
        iterations += ops.testIter()
        if not failed:
            return iterations
    first = halvings and advance(node, increment / 2, halvings - 1)
    second = first and advance(node, increment / 2, halvings - 1)
    return second and iterations + first + second
