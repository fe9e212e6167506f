"""Eurocode 8 part 3's checks of a column, worked by hand."""

from math import sqrt

import numpy as np
import pytest
from portals import EUROCODE, JAPAN, portal
from pytest import approx

from retrofem.capacities.eurocode_capacity import MemberCapacity
from retrofem.retrofit import ModelError, assess

B = H = 480.0
D, BAR, HOOP, CF = 425.0, 286.5, 71.33, 1.2
FC, FY = 24 / CF, 345 / CF


def by_hand(N, Lv, rotation):
    """θy, the bound at SD, and VR of the column C: 4 + 2 + 4 D19, in three legs of D10 at 90."""
    nu, rho_w, rho = N / (B * H * FC), 3 * HOOP / (B * 90), 10 * BAR / (B * H)
    core = H - 2 * (55 - 19.1 / 2)
    alpha = (1 - 90 / (2 * core)) ** 2 * (1 - 8 * (core / 2) ** 2 / (6 * core**2))
    ultimate = 0.016 * 0.3**nu * (4 / 6 * FC) ** 0.225 * (Lv / H) ** 0.35
    ultimate *= 25 ** (alpha * rho_w * FY / FC) / 1.5
    cracks = (
        (0.18 * (1 + sqrt(200 / D)) * (400 * BAR / (B * D) * FC) ** (1 / 3) + 0.15 * N / B / H)
        * B
        * D
    )
    yields = (0.8 * 4 * BAR * 345 * H + 0.5 * N * H * (1 - N / (B * H * 24))) / Lv / CF
    phi, z = 2.1 * FY / (205_000 * H), 2 * D - H
    first = (
        phi * (Lv + z * (cracks < yields)) / 3
        + 0.0014 * (1 + 1.5 * H / Lv)
        + phi * 19.1 * FY / (8 * sqrt(FC))
    )
    fc, x = FC / 1.5, (0.25 + 0.85 * nu) * H
    concrete = 0.16 * 100 * rho * (1 - 0.16 * min(5, Lv / H)) * sqrt(fc) * B * D
    worn = 1 - 0.05 * min(5, max(rotation / first - 1, 0))
    shear = (H - x) / (2 * Lv) * min(N, 0.55 * B * D * fc) + worn * (
        concrete + rho_w * B * z * FY / 1.15
    )
    return first, 0.75 * ultimate / 1.2, shear / 1.15


@pytest.mark.parametrize(("axial", "span", "rotation"), [(4e5, 1500, 0.004), (1.6e6, 1000, 0.03)])
def test_a_columns_capacities(axial, span, rotation):
    model = portal()
    own = MemberCapacity(model, model.sections["C"], span, axial, CF)
    found = own.rotation("DL"), own.rotation("SD"), own.shear(rotation)
    assert found == approx(by_hand(axial, span, rotation), rel=0.005)
    assert own.rotation("NC") == approx(found[1] / 0.75)


def test_a_portal_is_checked_at_its_target_displacement():
    """Its columns stand on fixed feet, under a beam that hardly turns."""
    model = portal()
    stiff = {"type": "elastic", "E": 1e7, "width": 350, "depth": 650}
    model = model.replace(
        {"sections.G": stiff, "assessment": {"spectrum": EUROCODE, "confidence": CF}}
    )
    case = assess(model)["cases"][0]
    checks, shear = (
        case["member_checks"],
        np.interp(case["demand_mm"], case["curve"]["roof_mm"], case["curve"]["base_shear_kN"]),
    )
    assert [check["rotation"] for check in checks] == approx(
        [case["demand_mm"] / 2975] * 2, rel=0.03
    )
    assert sum(check["shear_kN"] for check in checks) == approx(shear, rel=0.02)
    swing = shear * 1e3 * 2975 / 2 / 5500
    expected = sorted(by_hand(250e3 + way * swing, 1487.5, 0)[1] for way in (1, -1))
    assert sorted(check["rotation_capacity"] for check in checks) == approx(expected, rel=0.01)
    assert case["meets_member_checks"]


def test_a_member_that_fails_its_check_fails_the_building():
    def verdict(**keys):
        return assess(portal(assessment={"spectrum": EUROCODE} | keys))["verdict"]["as_built"]

    usual, strict = verdict(), verdict(limit_state="DL", confidence=2.0)
    assert (usual["verdict"], strict["verdict"], usual["ratio"]) == (
        "passes",
        "fails",
        strict["ratio"],
    )
    assert "fail in chord rotation" in strict["qualifications"][0]


def test_a_confidence_factor_that_nothing_would_use_is_refused():
    with pytest.raises(ModelError, match="give limit_state"):
        portal(assessment={"spectrum": JAPAN, "confidence": 1.2})
