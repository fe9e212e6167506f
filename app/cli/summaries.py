"""What ``retrofem run`` and ``retrofem check`` print of a summary."""

from collections.abc import Sequence

from ...retrofit.results.summary import AsBuiltSummary, EventRecord, Regularity, Summary
from ..report.phrases import as_drift, at_what_drift, at_what_load, ending, first_events, how_many
from .console import say, say_each, table

_MOST_PLACES = 3


def say_summary(summary: Summary) -> None:
    """The few lines that end a run."""
    if summary.title:
        say(summary.title, "bold")
    is_sound = summary.status == "completed" and not summary.failures
    say(ending(summary), "green" if is_sound else "red")
    say(f"peak base shear {summary.peak_base_shear_kN:,.1f} kN, at step {summary.peak_step}")
    if before := summary.as_built:
        say(f"as built {before.peak_base_shear_kN:,.1f} kN, {ending(before)}")
    if summary.storeys and summary.steps:
        _say_drifts(summary)
    _say_dynamics(summary)
    say(
        f"{summary.steps:,} steps, {summary.iterations:,} iterations, {summary.dofs:,} unknowns, "
        f"{summary.solve_seconds:.1f} s, largest residual {summary.max_residual:.0e}"
    )
    if firsts := first_events(summary.events):
        say()
        table(["step", "drift", "mm", "kN", "first", "where"], map(_event_row, firsts))
        say()
    _say_failures("failed", summary, "red")
    if before:
        _say_failures("failed as built", before, "yellow")
    say_each("warning", summary.warnings, "yellow")


def say_regularity(storeys: Sequence[Regularity]) -> None:
    """A building's centres and ratios."""

    def row(number: int, storey: Regularity) -> list[object]:
        centres = storey.centre_of_mass_mm, storey.centre_of_stiffness_mm
        ratios = storey.eccentricity_ratio, storey.stiffness_ratio
        return [
            number,
            *(f"{x / 1e3:.2f}, {y / 1e3:.2f}" for x, y in centres),
            *("{x:.2f}; {y:.2f}".format(**by_axis) for by_axis in ratios),
        ]

    header = ["storey", "centre of mass, m", "of stiffness", "eccentricity X; Y", "stiffness X; Y"]
    if storeys:
        table(header, (row(number, storey) for number, storey in enumerate(storeys, 1)))


def _say_drifts(summary: Summary) -> None:
    drift, storey, axis = max(summary.peak_drifts(), key=lambda peak: peak[0])
    along = f" along {axis.upper()}" if axis else ""
    say(f"largest storey drift {as_drift(drift)}, in storey {storey}{along}")
    if summary.frames and summary.storeys[0].regularity:
        peaks = ((s.peak_drift, f.name, s.storey) for f in summary.frames for s in f.storeys)
        drift, frame, storey = max(peaks)
        say(f"largest drift of a frame {as_drift(drift)}, in storey {storey} of {frame}")


def _say_dynamics(summary: Summary) -> None:
    for state, modes in (summary.modes or {}).items():
        periods = ", ".join(f"{mode.period_s:.3f} s" for mode in modes)
        say(f"periods {state.replace('_', ' ')}: {periods}")
    if summary.record and (scaling := summary.record.scaling):
        say(
            f"record velocity {scaling.unscaled_velocity_cm_s:.3g} cm/s, scaled by a factor of "
            f"{scaling.factor:.4g} to {scaling.peak_velocity_cm_s:g} cm/s"
        )
    for earthquake in summary.earthquakes or ():
        peak, error = earthquake.record.peak_gal, earthquake.energy_error
        say(f"record peak {peak:.0f} gal, energy error {error:.2%}")


def _event_row(event: EventRecord) -> list[object]:
    drift = "" if event.drift is None else as_drift(event.drift)
    load = f"{event.displacement_mm:.2f}", round(event.base_shear_kN)
    return [event.step, drift, *load, event.kind, event.place]


def _say_failures(label: str, summary: Summary | AsBuiltSummary, style: str) -> None:
    for failure in summary.failures:
        places = "; ".join(map(str, failure.places[:_MOST_PLACES]))  # names hold commas
        if (more := failure.count - _MOST_PLACES) > 0:
            places += f"; and {more} more in the report"
        say(f"{label}: {failure.kind} at {how_many(failure)}: {places}", style)
        drift, load = at_what_drift(failure.first), at_what_load(failure, summary.peak_step)
        say(f"  first in step {failure.first.step}, at {drift} and {load}")
