"""An earthquake stage's records, scaled and cut, and what the user is told of them."""

from typing import NamedTuple

import numpy as np

from ...description.model import Model
from ...description.stages import MOST_STEPS, EarthquakeStage, MotionComponent, Record
from ...elements.remarks import Remark
from ...fem.errors import Fault, ModelError
from ...laws.notes import Notes
from ...materials.law import Floats
from ..results.summary import RecordSummary, VelocityScaling
from . import motions

DRIFT_FREQUENCY = 0.07
"""In Hz, amid the 0.05 to 0.1 that networks use: below it, a record's velocity is drift."""
STRONGEST_SHAKING = 1e5  # mm/s²
_WEAK_SHAKING = 150.0  # gal: 1,500 gal or 100 kine, typed bare, come out below this


class GroundMotion(NamedTuple):
    """A record after it was multiplied by ``factor``, in mm/s² and s."""

    acceleration: Floats
    across: Floats | None
    dt: float
    factor: float


def peak_velocity(acceleration: Floats, dt: float) -> float:
    """The largest velocity, without the drift that integration makes of a baseline's error.

    The mean is taken off, and a second-order Butterworth high-pass is run forward and back.
    A record shorter than the filter's period is not filtered: that would take from its shaking.
    """
    shaking = acceleration - acceleration.mean()
    period = 1 / DRIFT_FREQUENCY
    if len(shaking) * dt > period:
        shaking = np.pad(shaking, round(4 * period / dt))  # room for the filter to ring out
        power = (np.fft.rfftfreq(len(shaking), dt) * period) ** 4
        shaking = np.fft.irfft(np.fft.rfft(shaking) * power / (1 + power), len(shaking))
    return float(np.abs(np.cumsum(shaking) - shaking / 2).max() * dt)


def _samples(model: Model, shaking: MotionComponent, key_path: str) -> tuple[Floats, float]:
    if shaking.seed is not None and model.assessment and model.assessment.spectrum:
        return motions.fitted_motion(model.assessment.spectrum, shaking.seed), motions.DT
    if not isinstance(shaking.record, Record):
        raise ModelError.at(
            f"{key_path}.record", Remark("files are read by retrofem.app.load_model")
        )
    return np.array(shaking.record.acceleration), shaking.record.dt


def _alongside(ground: Floats, dt: float, other: Floats, other_dt: float) -> tuple[Floats, float]:
    """Two records as the rows of a table, at the finer step and as long as the longer."""
    step = min(dt, other_dt)
    duration = max(len(ground) * dt, len(other) * other_dt)
    times = step * np.arange(1, round(duration / step) + 1)
    rows = [
        np.interp(times, record_dt * np.arange(len(record) + 2), np.pad(record, 1))
        for record, record_dt in ((ground, dt), (other, other_dt))
    ]
    return np.array(rows), step


def ground_motion(model: Model, stage: EarthquakeStage, key_path: str) -> GroundMotion:
    """A stage's records, scaled, and cut or padded to its duration."""
    ground, dt = _samples(model, stage, key_path)
    factor = _scale_factor(stage, ground, dt, key_path)
    if stage.across:
        ground, dt = _alongside(ground, dt, *_samples(model, stage.across, f"{key_path}.across"))
    ground = factor * np.atleast_2d(ground)
    if not np.abs(ground).max() <= STRONGEST_SHAKING:
        cause = Remark("its peak is over 10 g; check its unit and scale")
        fault = Fault(_key_of_strongest(stage, ground), cause, heading="record")
        raise ModelError(fault.under(key_path))
    if stage.duration:
        count = max(round(stage.duration / dt), 1)
        if count > MOST_STEPS:
            cause = Remark(
                "{count:,} steps are over the limit of {most:,}", count=count, most=MOST_STEPS
            )
            raise ModelError.at(f"{key_path}.duration", cause)
        stillness = max(count - ground.shape[1], 0)
        ground = np.pad(ground[:, :count], ((0, 0), (0, stillness)))
    across = ground[1] if stage.across else None
    return GroundMotion(acceleration=ground[0], across=across, dt=dt, factor=factor)


def _scale_factor(stage: EarthquakeStage, ground: Floats, dt: float, key_path: str) -> float:
    if not ground.any() or stage.scale == 0:
        key = "scale" if ground.any() else "record"
        fault = Fault(key, Remark("every sample is zero"), heading="record")
        raise ModelError(fault.under(key_path))
    if stage.peak_acceleration:
        return stage.peak_acceleration / float(np.abs(ground).max())
    if stage.peak_velocity:
        if not np.ptp(ground):
            cause = Remark("the record is constant, so it is all drift")
            raise ModelError.at(f"{key_path}.peak_velocity", cause)
        return stage.peak_velocity / peak_velocity(ground, dt)
    return stage.scale or 1.0


def _key_of_strongest(stage: EarthquakeStage, ground: Floats) -> str:
    if np.abs(ground).max(axis=1).argmax():
        return "across"
    return "record" if stage.seed is None else "scale"


def record_summary(stage: EarthquakeStage, motion: GroundMotion) -> RecordSummary:
    scaling = None
    if stage.peak_velocity:
        wanted = stage.peak_velocity / 10
        scaling = VelocityScaling(
            unscaled_velocity_cm_s=wanted / motion.factor,
            factor=motion.factor,
            peak_velocity_cm_s=wanted,
        )
    return RecordSummary(
        samples=len(motion.acceleration),
        dt_s=motion.dt,
        peak_gal=float(np.abs(motion.acceleration).max()) / 10,
        peak_across_gal=None if motion.across is None else float(np.abs(motion.across).max()) / 10,
        scaling=scaling,
    )


def note_earthquake(
    notes: Notes, stage: EarthquakeStage, record: RecordSummary, key_path: str
) -> None:
    if scaling := record.scaling:
        notes.assume(
            Remark(
                "The record's peak velocity is {unscaled_velocity_cm_s:.3g} cm/s without its "
                "drift, so a factor of {factor:.4g} brings it to {peak_velocity_cm_s:g} cm/s. "
                "The acceleration is scaled as it is, unfiltered.",
                unscaled_velocity_cm_s=scaling.unscaled_velocity_cm_s,
                factor=scaling.factor,
                peak_velocity_cm_s=scaling.peak_velocity_cm_s,
            )
        )
    if stage.seed is not None:
        notes.assume(
            "A seeded motion has random phases, and lasts 24 s of which 11 are strong. It has "
            "neither the pulse of a near fault nor the length of a great earthquake."
        )
    if record.peak_gal < _WEAK_SHAKING and (stage.peak_acceleration or stage.peak_velocity):
        notes.warn(
            Remark(
                "{key}: the scaled record peaks at only {peak_gal:.0f} gal. Bare numbers are "
                'mm/s² and mm/s; write "400 gal" or "50 kine".',
                key=key_path,
                peak_gal=record.peak_gal,
            )
        )
    notes.assume(
        Remark(
            "Damping is {damping:.1%} at the first period along each axis, before any "
            "damage, in proportion to the tangent stiffness.",
            damping=stage.damping,
        )
    )
