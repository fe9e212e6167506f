"""The source papers' results, recomputed from the bundled examples."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...description.model import Model
from ...elements.places import Place
from ...materials.joints import chipping
from ...materials.joints.contact import BOND_BREAKS, Friction
from ...materials.joints.dowel import DowelSide, dowel_shear
from ...simulation.results.result import Result, RunOutput
from ...simulation.results.strengths import strengths
from ...simulation.stages.run import Run, analyse, solve
from ...standards.aij import concrete_modulus
from ...standards.retrofit_guideline import anchor_shear_strengths
from ..readers.model_file import example_files, load_model
from ..report.phrases import as_drift

KANEDA_PEAKS = {"S1": 1089.0, "S2": 1345.0, "S3": 965.0}
ISO_PEAKS = {"2-1": 240.0, "2-2": 321.5, "2-3": 326.0}
ISO_TABLE_4 = {
    "Qsu1 both wings": (201.1, 310.6, 341.9),
    "Qsu2": (198.3, 330.1, 366.3),
    "Qmu": (284.1, 399.4, 408.6),
    "wQ'su": (None, 232.8, 251.8),
    "Qj": (None, 577.1, 577.1),
}
TAKASE_GRID = {12.0: 5.0, 18.0: 4.0, 24.0: 3.0, 30.0: 2.5}
"""The old concrete's strengths, each with its largest ratio of mortar to concrete."""
TAKASE_AREA = 197.0
"""The bar area that reproduces the paper's Table 3; it is inferred."""
Row = tuple[str, str, str, str]


class Comparison(NamedTuple):
    """Rows of (what, published, computed, ratio), and how far to trust them."""

    title: str
    rows: list[Row]
    remark: str


def comparisons() -> Iterator[Comparison]:
    """One comparison for each paper."""
    for compare in (_kaneda, _iso, _takase, _musha):
        yield compare()


def example(name: str) -> Model:
    """A bundled model, whatever is in the working folder."""
    return load_model(example_files()[name.lower()])


def _figures(what: str, published: float, computed: float) -> Row:
    return what, f"{published:.1f}", f"{computed:.1f}", f"{computed / published:.3f}"


def first_event(result: RunOutput, *kinds: str) -> str:
    """The first event of one of these kinds, in words."""
    for event in result.summary.events:
        if event.kind in kinds:
            place, drift = event.place, as_drift(abs(event.drift or 0.0))
            member = place.name or f"{place.kind} {place.line}"
            where = ", ".join([member, *place.details])
            return f"{event.kind}, {where}, at {drift} and {abs(event.base_shear_kN):.0f} kN"
    return "none"


def bond_lost_at(model: Model) -> float:
    """The largest load before the joint under the beam has lost all its bond."""
    run = Run(model)
    for step, _ in run.rows():
        for batch, response in step.trial.responses.items():
            for group, state in zip(batch.groups, response.state, strict=False):
                if group.subject != "friction":
                    continue
                on_top = [_is_top_joint(batch.places[point]) for point in group.owners]
                if (state[on_top, Friction.column(BOND_BREAKS.state)] > BOND_BREAKS.exceeds).all():
                    return run.recorder.peak_shear
    return math.nan


def _is_top_joint(place: Place) -> bool:
    return (place.component, place.side, place.details) == ("joint", "top", ())


def strength_left(result: Result | RunOutput) -> float:
    """The load at the furthest push, over the peak."""
    shear, furthest = result.curve["base_shear_kN"], result.curve["displacement_mm"].argmax()
    return float(shear[furthest] / np.abs(shear).max())


def hysteretic_damping(result: Result | RunOutput) -> list[float]:
    """For each cycle: the work from its positive tip to its negative one, as a damping ratio."""
    moved, force = result.curve["displacement_mm"], result.curve["base_shear_kN"]
    heading = np.sign(np.diff(moved)) * (result.curve["stage"][1:] == "pushover")
    tips = np.flatnonzero(heading[:-1] * heading[1:] < 0) + 1
    ratios = []
    for top, bottom in zip(tips[::2], tips[1::2], strict=False):
        x, y = moved[top : bottom + 1], force[top : bottom + 1]
        half_loop = (y[1:] + y[:-1]) / 2 @ np.diff(x) - (y[0] + y[-1]) / 2 * (x[-1] - x[0])
        ratios.append(float(2 * half_loop / (np.pi * (x[0] * y[0] + x[-1] * y[-1]))))
    return ratios


def _kaneda() -> Comparison:
    s1, s2, s3 = results = [solve(example(f"kaneda-{name}")) for name in KANEDA_PEAKS]
    rows = [
        _figures(f"{name} peak, kN", peak, result.summary.peak_base_shear_kN)
        for (name, peak), result in zip(KANEDA_PEAKS.items(), results, strict=True)
    ]
    bond = [bond_lost_at(example(f"kaneda-{name}")) for name in KANEDA_PEAKS]
    failures = "punching failure", "shear failure"
    rows += [
        _figures("S1 bond lost, kN", 412, bond[0]),
        ("S3 bond lost, over S1", "about 1", f"{bond[2] / bond[0]:.2f}", ""),
        ("S2 bond lost, over S1", "over 2", f"{bond[1] / bond[0]:.2f}", ""),
        (
            "S1 yields first",
            "beam bottom bars; columns after 1/100",
            first_event(s1, "bar yields"),
            "",
        ),
        ("S1 governed by", "punching, column head", first_event(s1, *failures), ""),
        ("S2 governed by", "shear cracks, column ends", first_event(s2, *failures), ""),
        ("S3 governed by", "punching, at about 1/160", first_event(s3, *failures), ""),
        _figures("S1 left at 1/55, % of the peak", 80, 100 * strength_left(s1)),
    ]
    for name, other in (("S1", s1), ("S3", s3)):
        ratios = np.divide(hysteretic_damping(s2), hysteretic_damping(other))[1:]
        rows.append(
            (f"damping of S2 over {name}", "1.2 to 2", ", ".join(f"{r:.2f}" for r in ratios), "")
        )
    return Comparison(
        "Kaneda and Kikuchi: braced frames on friction joints",
        rows,
        "Assumed: the columns and their height, all bars' layout, the span, the steel frame and "
        "its V layout, Ec, the grout, friction and bond, the rods' places and the cycles. This is "
        "a reconstruction, not a blind prediction. Damping is by cycle, from 1/400 to 1/55.",
    )


def _iso() -> Comparison:
    rows: list[Row] = []
    for index, (name, peak) in enumerate(ISO_PEAKS.items()):
        model = example(f"iso-{name}")
        result, (hand,) = solve(model), strengths(model)
        rows.append(_figures(f"{name} peak, kN", peak, result.summary.peak_base_shear_kN))
        rows.append(
            (f"{name} fails by", "crushing at the toe", first_event(result, "wall crushes"), "")
        )
        for term, printed in ISO_TABLE_4.items():
            if value := printed[index]:
                rows.append(_figures(f"{name} {term}, kN", value, hand[term]))
    return Comparison(
        "Iso and Ogawa: a wing-wall column thickened with mortar",
        rows,
        "Assumed: the bars' places, rigid beams, the face bond and one cycle at each drift. "
        "The shear "
        "span and the formulas' definitions are inferred from the same table, so those rows are a "
        "check of arithmetic only.",
    )


def takase_design_shear(fc: float) -> dict[str, float]:
    """Qa1 and Qa2 of the paper's anchor."""
    return anchor_shear_strengths(TAKASE_AREA, 345, fc, concrete_modulus(fc))


def takase_ratios(slip: float) -> tuple[float, float]:
    """The least and greatest q/Qa over the paper's grid."""

    def side(fc: float) -> DowelSide:
        return DowelSide(16, 345, fc, concrete_modulus(fc))

    ratios = [
        float(dowel_shear(side(fc), side(fc * times), slip)) / min(takase_design_shear(fc).values())
        for fc, most in TAKASE_GRID.items()
        for times in (1, most)
    ]
    return min(ratios), max(ratios)


def _takase() -> Comparison:
    rows = [_figures("Qa1, kN", 47.58, takase_design_shear(18)["steel"] / 1e3)]
    for fc, printed in zip(TAKASE_GRID, (34.81, 47.19, 58.55, 69.22), strict=True):
        rows.append(
            _figures(f"Qa2 at fc {fc:g}, kN", printed, takase_design_shear(fc)["bearing"] / 1e3)
        )
    for slip, (low, high) in ((2, (0.47, 0.61)), (5, (0.67, 0.90))):
        least, most = takase_ratios(slip)
        differs = f"differs by {least - low:+.2f}, {most - high:+.2f}"
        rows.append(
            (
                f"q/Qa at {slip} mm",
                f"{low:.2f} to {high:.2f}",
                f"{least:.2f} to {most:.2f}",
                differs,
            )
        )
    return Comparison(
        "Takase, Wada and Shinohara: anchors as dowels",
        rows,
        "Checked against the paper's equations only: its measured curves are not at hand. It does "
        "not give the mortar's modulus, which is assumed; the difference is not tuned away.",
    )


def _musha() -> Comparison:
    rows = []
    for ratio, fc in ((0.099, 17.1), (0.297, 31.7)):
        changes = {"joints.chipped.chipping.ratio": ratio, "materials.old.fc": fc}
        peak = analyse(example("musha-chipping").replace(changes)).peak_base_shear_kN
        formula = chipping.chipping_qs2(fc, chipping.cone_bearing_area(ratio, 10, 75_000)) / 1e3
        rows.append(_figures(f"Qs2 at r {ratio}, fc {fc}, kN", formula, peak))
    return Comparison(
        "Musha, Takase, Abe and Hiwatashi: chipping",
        rows,
        "Checked against the paper's equation only: its measured curves are not at hand. The paper "
        "says that its twelve peaks lie within 20 % of that equation.",
    )
