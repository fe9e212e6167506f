"""What ``retrofem run``, ``check`` and ``strength`` print."""

from collections.abc import Sequence

from ...capacities.survey import CAVEAT
from ...capacities.terms import Strength
from ...elements.remarks import Remark
from ...simulation.results.summary import AsBuiltSummary, EventRecord, Regularity, Summary
from ..report.phrases import as_drift, at_what_drift, at_what_load, ending, first_events, how_many
from ..report.translation import Translator
from .console import say, say_each, table

_MOST_PLACES = 3


def say_summary(summary: Summary, words: Translator) -> None:
    """The few lines that end a run."""
    if summary.title:
        say(summary.title, "bold")
    is_sound = summary.status == "completed" and not summary.failures
    say(words(ending(summary)), "green" if is_sound else "red")
    peak = summary.peak_base_shear_kN
    say(words("peak base shear {kN:,.1f} kN, at step {n}", kN=peak, n=summary.peak_step))
    if before := summary.as_built:
        peak = before.peak_base_shear_kN
        say(words("as built {kN:,.1f} kN, {ending}", kN=peak, ending=ending(before)))
    if summary.storeys and summary.steps:
        _say_drifts(summary, words)
    _say_dynamics(summary, words)
    effort = Remark(
        "{steps:,} steps, {iterations:,} iterations, {dofs:,} unknowns, {seconds:.1f} s, largest "
        "residual {residual:.0e}",
        steps=summary.steps,
        iterations=summary.iterations,
        dofs=summary.dofs,
        seconds=summary.solve_seconds,
        residual=summary.max_residual,
    )
    say(words(effort))
    if firsts := first_events(summary.events):
        say()
        heads = words.each("step", "drift", "mm", "kN", "first", "where")
        table(heads, (_event_row(event, words) for event in firsts))
        say()
    _say_failures(words("failed"), summary, "red", words)
    if before:
        _say_failures(words("failed as built"), before, "yellow", words)
    say_each("warning", summary.warnings, "yellow", words)


def say_regularity(storeys: Sequence[Regularity], words: Translator) -> None:
    """A building's centres and ratios."""

    def row(number: int, storey: Regularity) -> list[object]:
        centres = storey.centre_of_mass_mm, storey.centre_of_stiffness_mm
        ratios = storey.eccentricity_ratio, storey.stiffness_ratio
        return [
            number,
            *(f"{x / 1e3:.2f}, {y / 1e3:.2f}" for x, y in centres),
            *("{x:.2f}; {y:.2f}".format(**by_axis) for by_axis in ratios),
        ]

    heads = words.each(
        "storey", "centre of mass, m", "of stiffness", "eccentricity X; Y", "stiffness X; Y"
    )
    if storeys:
        table(heads, (row(number, storey) for number, storey in enumerate(storeys, 1)))


def say_strengths(strengths: Sequence[Strength], level: str, words: Translator) -> None:
    """Each with its terms, unless an earlier one has the same."""
    shown: dict[tuple[str, ...], Strength] = {}
    for item in strengths:
        mode = words.listed(item.governs)
        say(
            words(
                "{place}: {kN:,.1f} kN, governed by {mode}", place=item.place, kN=item.kN, mode=mode
            ),
            "bold",
        )
        first = shown.setdefault(tuple(f"{t.name} {t.value:.1f}" for t in item.terms), item)
        if first is item:
            rows = (
                [words.term(t), f"{t.value:,.1f}", t.unit, words.listed(t.source)]
                for t in item.terms
            )
            table(words.each("term", "value", "unit", "source"), rows)
            say_each("warning", item.warnings, "yellow", words)
        else:
            say(words("the same terms as {place}", place=first.place))
        say()
    if strengths:
        say(
            words(
                "These are {level} strengths. {caveat}", level=Remark(level), caveat=Remark(CAVEAT)
            )
        )
    else:
        say(words("No hand formula applies to this model."))


def _say_drifts(summary: Summary, words: Translator) -> None:
    drift, storey, axis = max(summary.peak_drifts(), key=lambda peak: peak[0])
    along = f" {words(f'along {axis.upper()}')}" if axis else ""
    say(
        words(
            "largest storey drift {drift}, in storey {n}{along}",
            drift=as_drift(drift),
            n=storey,
            along=along,
        )
    )
    if summary.frames and summary.storeys[0].regularity:
        peaks = ((s.peak_drift, f.name, s.storey) for f in summary.frames for s in f.storeys)
        drift, frame, storey = max(peaks)
        phrase = "largest drift of a frame {drift}, in storey {n} of {frame}"
        say(words(phrase, drift=as_drift(drift), n=storey, frame=frame))


def _say_dynamics(summary: Summary, words: Translator) -> None:
    for state, modes in (summary.modes or {}).items():
        periods = [f"{mode.period_s:.3f} s" for mode in modes]
        say(
            words(
                "periods {state}: {periods}", state=Remark(state.replace("_", " ")), periods=periods
            )
        )
    if summary.record and (scaling := summary.record.scaling):
        phrase = (
            "record velocity {own:.3g} cm/s, scaled by a factor of {factor:.4g} to {peak:g} cm/s"
        )
        own, peak = scaling.unscaled_velocity_cm_s, scaling.peak_velocity_cm_s
        say(words(phrase, own=own, factor=scaling.factor, peak=peak))
    for earthquake in summary.earthquakes or ():
        peak, error = earthquake.record.peak_gal, earthquake.energy_error
        say(words("record peak {gal:.0f} gal, energy error {error:.2%}", gal=peak, error=error))


def _event_row(event: EventRecord, words: Translator) -> list[object]:
    drift = "" if event.drift is None else as_drift(event.drift)
    load = f"{event.displacement_mm:.2f}", round(event.base_shear_kN)
    return [event.step, drift, *load, words(event.kind), words.place(event.place)]


def _say_failures(
    label: str, summary: Summary | AsBuiltSummary, style: str, words: Translator
) -> None:
    for failure in summary.failures:
        places = "; ".join(map(words.place, failure.places[:_MOST_PLACES]))  # names hold commas
        if (more := failure.count - _MOST_PLACES) > 0:
            places += words("; and {n} more in the report", n=more)
        what = words("{kind} at {count}", kind=Remark(failure.kind), count=how_many(failure))
        say(f"{label}: {what}: {places}", style)
        drift, load = at_what_drift(failure.first), at_what_load(failure, summary.peak_step)
        say(
            words(
                "  first in step {n}, at {drift} and {load}",
                n=failure.first.step,
                drift=drift,
                load=load,
            )
        )
