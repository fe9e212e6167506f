"""Artificial ground motions that fit a spectrum."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...description.standards.spectrum import Spectrum
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Floats, Ints

DT, SECONDS, DAMPING = 0.01, 24.0, 0.05
FITTED = 0.1, 3.0
"""The periods between which a motion lies within 10 % of its spectrum."""
_RISE, _STRONG_UNTIL, _LEFT = 3.0, 14.0, 0.05
_ROOM = 8192  # samples, for the slowest oscillator to ring out
_AT_ONCE = 4  # oscillators, whose responses stay in the cache
_SCALINGS, _CORRECTIONS, _CLOSE = 8, 80, 0.025


def can_be_fitted(spectrum: Spectrum) -> bool:
    return not np.isnan(spectrum.acceleration(FITTED)).any()


def require_span(spectrum: Spectrum) -> None:
    """Refuse a table that is too short to fit a motion to."""
    if not can_be_fitted(spectrum):
        raise ModelError.at(
            "assessment.spectrum", Remark("to fit a motion, its periods must span 0.1 to 3 s")
        )


def response_spectrum(ground: Floats, dt: float, periods: Floats) -> Floats:
    """A record's pseudo-accelerations at 5 % damping."""
    size = 2 * (len(ground) + round(10 * periods.max() / dt))
    waves, frequencies = np.fft.rfft(ground, size), np.fft.rfftfreq(size, dt)
    responses = (np.fft.irfft(waves * _gains(frequencies, dt, period)) for period in periods)
    return np.array([np.abs(response).max() for response in responses])


def _gains(frequencies: NDArray[Any], dt: float, period: Floats | float) -> NDArray[Any]:
    ratios = frequencies * period
    # A record is straight between its samples, which takes a little from its fastest waves.
    return np.sinc(frequencies * dt) ** 2 / (1 - ratios**2 + 2j * DAMPING * ratios)


def fitted_motion(spectrum: Spectrum, seed: int) -> Floats:
    """Random phases under Jennings's envelope, in mm/s².

    Scaling by frequency comes within about a quarter. The rest is done in time, by adding the
    waves that most raise or lower each oscillator's own peak.
    """
    require_span(spectrum)
    periods = np.geomspace(0.06, 3.6, 190)
    periods = periods[np.isfinite(spectrum.acceleration(periods))]
    target = spectrum.acceleration(periods)
    time = DT * np.arange(round(SECONDS / DT))
    decay = np.maximum(time - _STRONG_UNTIL, 0) / (SECONDS - _STRONG_UNTIL)
    envelope = np.minimum(time / _RISE, 1) ** 2 * _LEFT**decay
    frequencies = np.fft.rfftfreq(_ROOM, DT)
    gains = _gains(frequencies, DT, periods[:, None])
    pulses = np.tile(np.fft.irfft(gains), 2)
    drifts = np.linalg.qr(np.column_stack([envelope * time**power for power in (0, 1)]))[0]
    moments = np.array([np.ones(len(time)), time])

    def at_rest(ground: Floats) -> Floats:
        """With no velocity and no displacement left at its end."""
        return ground - drifts @ np.linalg.solve(moments @ drifts, (moments * ground).sum(axis=1))

    def peaks(ground: Floats) -> tuple[Ints, Floats]:
        waves = np.fft.rfft(ground, _ROOM)
        largest = []
        for first in range(0, len(periods), _AT_ONCE):
            for response in np.fft.irfft(waves * gains[first : first + _AT_ONCE]):
                when = np.abs(response).argmax()
                largest.append((when, response[when]))
        whens, reached = map(np.array, zip(*largest, strict=True))
        return whens, reached

    def over_frequency(values: Floats) -> Floats:
        return np.interp(frequencies, 1 / periods[::-1], values[::-1])

    band = (frequencies > 0.6 / periods[-1]) & (frequencies < 1.3 / periods[0])
    waves = band * over_frequency(target * np.sqrt(periods))
    waves = waves * np.exp(2j * np.pi * np.random.default_rng(seed).random(len(waves)))
    for _ in range(_SCALINGS):
        ground = at_rest(envelope * np.fft.irfft(waves)[: len(time)])
        waves *= over_frequency(target / np.abs(peaks(ground)[1]))

    best = np.inf, ground
    for _ in range(_CORRECTIONS):
        when, reached = peaks(ground)
        best = min(best, (np.abs(np.abs(reached) / target - 1).max(), ground), key=lambda b: b[0])
        if best[0] < _CLOSE:
            break
        effects = np.array(
            [pulse[k + _ROOM :: -1][: len(time)] for pulse, k in zip(pulses, when, strict=True)]
        )
        coupling = effects @ (effects * envelope).T
        coupling += 0.05 * np.diag(np.diag(coupling))  # neighbours peak together
        amounts = np.linalg.solve(coupling, np.copysign(target, reached) - reached)
        ground = at_rest(ground + 0.7 * envelope * (amounts[:, None] * effects).sum(axis=0))
    return best[1].round(3)  # so that no library's round-off shows in a result
