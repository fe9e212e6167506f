"""A joint law of your own, in plain NumPy: test it, name it in a model, and run that."""

import numpy as np
from numpy.typing import NDArray

from ..app import load_model
from ..materials import check_law, register_law
from ..retrofit import analyse

Floats = NDArray[np.float64]


class ShearKey:
    """Elastic, then perfectly plastic, in slip. It does not resist opening."""

    components = 2  # opening and slip, in mm; normal and shear stress, in MPa
    state_size = 1  # the plastic slip

    def __init__(self, strength: float, stiffness: float = 20.0) -> None:
        self.strength, self.stiffness = strength, stiffness

    def respond(self, deformation: Floats, state: Floats) -> tuple[Floats, Floats, Floats]:
        slip = deformation[:, 1]
        elastic = self.stiffness * (slip - state[:, 0])
        stress, tangent = np.zeros_like(deformation), np.zeros((len(slip), 2, 2))
        stress[:, 1] = np.clip(elastic, -self.strength, self.strength)
        tangent[:, 1, 1] = np.where(np.abs(elastic) <= self.strength, self.stiffness, 0.0)
        return stress, tangent, (slip - stress[:, 1] / self.stiffness)[:, None]


def main() -> float:
    check_law(ShearKey(strength=1.5), amplitude=(1.0, 2.0))
    register_law("shear-key", ShearKey)
    keys = [{"name": "shear-key", "parameters": {"strength": 1.5}}]
    model = load_model("kaneda-pushoff").replace({"joints.flange.laws": keys, "pushoff.path": [3]})
    shear = float(analyse(model).curve["base_shear_kN"][-1])
    print(f"friction and keys carry {shear:.1f} kN")
    return shear


if __name__ == "__main__":
    main()
