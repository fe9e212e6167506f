"""Time the same jobs in retrofem and in OpenSeesPy, on one thread each.

    python benchmarks/speed/against_opensees.py push 1x1 5x6 [--joint spring] [--steps 200]
    python benchmarks/speed/against_opensees.py earthquake 3x3 --record NIS090.AT2
    python benchmarks/speed/against_opensees.py plan 5x6x2

A size is storeys x bays. With ``--joint ""`` the frame is bare. ``--solvers`` names those
that OpenSees tries; the fastest counts.
Needs ``pip install ".[peer]"`` and OpenBLAS as the system's BLAS. Building the model is not timed
in either program, and retrofem's kernels are already compiled.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import argparse
import time

import numpy as np
import openseespy.opensees as ops
from opensees_building import PeerBuilding
from opensees_model import PeerModel
from shared_model import building, frame

from retrofem.app import read_record
from retrofem.description.parsing.quantities import GRAVITY
from retrofem.fem.dynamics import UNBALANCED
from retrofem.simulation.stages.run import Run

SYMMETRIC, GENERAL = ("BandSPD", "ProfileSPD", "SparseSYM"), ("BandGeneral", "UmfPack", "Mumps")
GRAVITY_STEPS, STRONG_SECONDS = 4, (4, 14)


def ours(model, repeats):
    """The least time, the run, and each step's force scale and number of sub-steps."""

    def once():
        run, started = Run(model), time.perf_counter()
        steps = [
            (run.stages.analysis.force_scale, len(step.substeps) + 1) for step, _ in run.rows()
        ]
        return time.perf_counter() - started, run, *zip(*steps, strict=True)

    return min((once() for _ in range(repeats + 1)), key=lambda timed: timed[0])


def push(options, storeys, bays):
    control = {"node": f"X line 1 floor {storeys}"}
    model = frame(storeys, bays, options.joint, f"{options.steps}/20000", options.steps)
    model = model.replace({"stages.2.control": control})
    seconds, run, scales, _ = ours(model, 25 if storeys * bays == 1 else 2)
    curve = run.recorder.curve()
    increments = np.diff(curve["displacement_mm"][GRAVITY_STEPS - 1 :])

    def theirs(peer, system):
        if not peer.apply_gravity(system, scales[GRAVITY_STEPS - 1]):
            return []
        steps = peer.push(peer.cross(1, storeys), increments, scales[GRAVITY_STEPS:])
        return [shear for shear, _ in steps]

    return seconds, run, "base_shear_kN", PeerModel, theirs


def earthquake(options, storeys, bays):
    record = read_record(options.record)
    ground = np.array(record.acceleration[slice(*(round(t / record.dt) for t in STRONG_SECONDS))])
    given = {"dt": record.dt, "acceleration": ground.tolist()}
    model = frame(storeys, bays, options.joint).replace(
        {"stages.2": {"type": "earthquake", "record": given}}
    )
    seconds, run, scales, parts = ours(model, 1)

    def theirs(peer, system):
        if not peer.apply_gravity(system, scales[GRAVITY_STEPS - 1]):
            return []
        masses = [weight / GRAVITY for _, _, weight in peer.floor_nodes()]
        peak_load = np.linalg.norm(masses) * np.abs(ground).max()
        allowed = UNBALANCED * min(peak_load, scales[GRAVITY_STEPS - 1])
        shaken = parts[GRAVITY_STEPS:], system, allowed
        return list(peer.shake(ground, record.dt, model.stages[1].damping, *shaken))

    return seconds, run, "displacement_mm", PeerModel, theirs


def plan(options, storeys, x_bays, y_bays):
    model = building(storeys, x_bays, y_bays, steps=options.steps)
    model = model.replace({"stages": model.to_dict()["stages"][1:]})
    seconds, run, _, _ = ours(model, 2)
    increments = np.diff(run.recorder.curve()["displacement_mm"][GRAVITY_STEPS - 1 :])

    def theirs(peer, system):
        peer.apply_gravity(system)
        return [shear for shear, _ in peer.push(increments)]

    return seconds, run, "base_shear_kN", PeerBuilding, theirs


def compare(options, size):
    job = {"push": push, "earthquake": earthquake, "plan": plan}[options.job]
    seconds, run, column, peer_of, theirs = job(options, *map(int, size.split("x")))
    summary, curve = run.summary(), run.recorder.curve()[column][GRAVITY_STEPS:]
    print(
        f"{options.job} {size}: retrofem {summary.status}, {summary.dofs} unknowns, "
        f"{summary.iterations} iterations, {seconds:.3f} s",
        flush=True,
    )

    def timed(system):
        peer, started = peer_of(run.model), time.perf_counter()
        found = theirs(peer, system)
        return time.perf_counter() - started, np.array(found), system

    # Every solver runs the whole job, and the fastest of those that get furthest counts.
    systems = options.solvers or GENERAL + SYMMETRIC * (options.joint != "friction")
    runs = map(timed, systems * (4 if size == "1x1" else 1))
    peer_seconds, found, system = min(runs, key=lambda one: (-len(one[1]), one[0]))
    gap = np.abs(found - curve[: len(found)]).max(initial=0) / np.abs(curve).max()
    print(
        f"  OpenSeesPy with {system}: {len(found)} of {len(curve)} steps, {peer_seconds:.3f} s; "
        f"peaks within {abs(np.abs(found).max(initial=0) / np.abs(curve).max() - 1):.2%}, "
        f"curves within {gap:.2%}; {peer_seconds / seconds:.1f} times as long",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["push", "earthquake", "plan"])
    parser.add_argument("sizes", nargs="+")
    parser.add_argument("--joint", choices=["spring", "friction", ""], default="spring")
    parser.add_argument("--steps", type=int, default=200)
    parser.add_argument("--record", help="its seconds 4 to 14 are used")
    parser.add_argument("--solvers", nargs="+", help="all of them if not given, which is slow")
    options = parser.parse_args()
    ops.logFile(os.devnull, "-noEcho")
    for size in options.sizes:
        compare(options, size)


if __name__ == "__main__":
    main()
