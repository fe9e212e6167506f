"""Seible, Priestley, Hegemier and Innamorato: the retrofit of RC columns with jackets."""

DILATION_STRAIN = 0.001
"""Recalled: the strain of a wrap at which a lap starts to slip."""


def lap_clamping_needed(
    bar_force: float, diameter: float, pitch: float, cover: float, lap: float
) -> float:
    """fl = As·fy/((p/(2·n) + 2·(db + c))·lb), the pressure under which a lapped bar yields.

    The ``pitch`` p/n is that of the bars round the column, and c their clear ``cover``.

    Source: Seible and others, 1997. Recalled.
    """
    return bar_force / ((pitch / 2 + 2 * (diameter + cover)) * lap)
