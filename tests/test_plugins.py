"""Other people's laws in our solver, and our elements in theirs."""

import numpy as np
import pytest
from models import pushoff, rc_column
from pytest import approx

from retrofem.app import run_study
from retrofem.examples import join_scikit_fem, own_law
from retrofem.materials import register_law
from retrofem.retrofit import ModelError, analyse


def test_a_law_from_a_script():
    assert own_law.main() == approx(100 * (0.86 + 1.5))


def test_a_law_from_a_script_reaches_a_studys_workers(tmp_path):
    register_law("key", own_law.ShearKey)
    register_law("unused, and not picklable", lambda: None)
    vary = {"joints.joint.laws[1].parameters.strength": [1, 2]}
    model = pushoff([1], 2, laws=[{"name": "key", "parameters": {"strength": 1}}]).replace(
        {"study": {"vary": vary}}
    )
    assert [row["peak_base_shear_kN"] for row in run_study(model, tmp_path, workers=1)] == approx(
        [100, 200]
    )


def test_a_law_from_an_installed_package(tmp_path, monkeypatch):
    (installed := tmp_path / "keys-1.0.dist-info").mkdir()
    (installed / "METADATA").write_text("Metadata-Version: 2.1\nName: keys\nVersion: 1.0\n")
    (installed / "entry_points.txt").write_text(
        "[retrofem.laws]\nbought = retrofem.examples.own_law:ShearKey\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    result = analyse(pushoff([1], 4, laws=[{"name": "bought", "parameters": {"strength": 0.8}}]))
    assert result.curve["bought_kN"][-1] == approx(80)
    with pytest.raises(ModelError, match="does not take these parameters"):
        pushoff([1], 4, laws=[{"name": "bought", "parameters": {"strenth": 0.8}}])


class Linear:
    components, state_size = 1, 0

    def __init__(self, modulus):
        self.modulus = modulus

    def respond(self, strain, state):
        return self.modulus * strain, np.full((len(strain), 1, 1), self.modulus), state


def test_a_uniaxial_law_replaces_a_materials_fibres():
    register_law("linear", Linear)
    moduli = {"concrete": 20_000, "steel": 200_000}
    changes = {
        f"materials.{name}.law": {"name": "linear", "parameters": {"modulus": e}}
        for name, e in moduli.items()
    }
    model = rc_column(
        path=[50],
        steps=1,
        analysis={"p_delta": False, "shear_deformation": False, "shear_failure": False},
    )
    rigidity = 20_000 * 400**4 / 12 + 200_000 * 6 * 286.5 * 145**2
    assert analyse(model.replace(changes)).peak_base_shear_kN == approx(
        3 * rigidity * 50 / 1500**3 / 1e3, rel=1e-4
    )
    with pytest.raises(ModelError, match="here it needs 2"):
        pushoff([1], 1, laws=[{"name": "linear", "parameters": {"modulus": 1}}])


def test_our_interface_joins_two_scikit_fem_meshes():
    assert join_scikit_fem.main() == approx(0.6, rel=1e-4)
