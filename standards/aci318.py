"""ACI 318, Building Code Requirements for Structural Concrete."""


def pry_out_strength(cone_strength: float) -> float:
    """The shear that pries out an anchor: twice its cone's strength in tension.

    Source: ACI 318, chapter 17. Recalled.
    """
    return 2.0 * cone_strength
