"""ACI 318, Building Code Requirements for Structural Concrete."""


def pry_out_strength(cone_strength: float) -> float:
    """The shear that pries out an anchor: twice its cone's strength in tension.

    Source: ACI 318, chapter 17. Recalled.
    """
    return 2.0 * cone_strength


def development_length(fy: float, diameter: float, fc: float, confinement: float) -> float:
    """ld = ψs·fy·db/(1.1·√fc·(cb + Ktr)/db), with that last ``confinement`` at most 2.5.

    ψs is 0.8 up to 20 mm, and else 1. ASCE 41 doubles it for plain bars.

    Source: ACI 318, chapter 25. Recalled.
    """
    size = 0.8 if diameter <= 20 else 1.0
    return float(size * fy * diameter / (1.1 * fc**0.5 * min(confinement, 2.5)))
