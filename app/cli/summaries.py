"""What ``retrofem run``, ``check``, ``strength`` and ``study`` print."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...capacities.terms import CAVEAT, Strength
from ...elements.remarks import Remark
from ...simulation.results.summary import AsBuiltSummary, EventRecord, Regularity, Summary
from ..report.phrases import (
    as_drift,
    at_what_drift,
    at_what_load,
    ending,
    first_events,
    how_many,
    term_name,
)
from ..report.translation import Translator
from .console import say, say_each, table
from .exits import BY_STATUS

_MOST_PLACES = 3
_MOST_CASES = 10


def say_summary(summary: Summary, words: Translator) -> None:
    """The few lines that end a run."""
    if summary.title:
        say(summary.title, "bold")
    is_sound = summary.status == "completed" and not summary.failures
    say(words(ending(summary)), "green" if is_sound else "red")
    phrase = "peak base shear {kN:,.1f} kN, at step {n}"
    say(words(phrase, kN=summary.peak_base_shear_kN, n=summary.peak_step))
    if as_built := summary.as_built:
        phrase = "as built {kN:,.1f} kN, {ending}"
        say(words(phrase, kN=as_built.peak_base_shear_kN, ending=ending(as_built)))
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
    if as_built:
        _say_failures(words("failed as built"), as_built, "yellow", words)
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
    first_by_terms: dict[tuple[str, ...], Strength] = {}
    for strength in strengths:
        phrase = "{place}: {kN:,.1f} kN, governed by {mode}"
        mode = words(strength.governs)
        say(words(phrase, place=strength.place, kN=strength.kN, mode=mode), "bold")
        terms = tuple(f"{term.name} {term.value:.1f}" for term in strength.terms)
        first = first_by_terms.setdefault(terms, strength)
        if first is strength:
            _say_terms(strength, words)
        else:
            say(words("the same terms as {place}", place=first.place))
        say()
    if strengths:
        phrase = "These are {level} strengths. {caveat}"
        say(words(phrase, level=Remark(level), caveat=Remark(CAVEAT)))
    else:
        say(words("No hand formula applies to this model."))


def say_study(rows: Sequence[Mapping[str, Any]]) -> None:
    """How its cases ended."""
    statuses = _counted((row["status"] for row in rows), "{count} {word}")
    say(f"{len(rows)} cases: {statuses}")
    if verdicts := [row["verdict"] for row in rows if row.get("verdict")]:
        say("verdicts: " + _counted(verdicts, "{count} × {word}"))
    if peaks := [row["peak_base_shear_kN"] for row in rows if is_solved(row)]:
        say(f"peak base shear from {min(peaks):,.1f} to {max(peaks):,.1f} kN")
    if warned := sum(bool(row["warnings"]) for row in rows):
        say(f"warning: {warned} cases have warnings; see that column of study.csv", "yellow")
    unsolved = [row for row in rows if not is_solved(row)]
    for row in unsolved[:_MOST_CASES]:
        say(f"warning: case {row['case']} is {row['status']}: {row['reason']}", "yellow")


def is_solved(row: Mapping[str, Any]) -> bool:
    """Whether a study's case has an answer, as one that collapsed does."""
    return BY_STATUS.get(row["status"]) == 0


def _counted(words: Iterable[str], form: str) -> str:
    return ", ".join(form.format(count=count, word=word) for word, count in Counter(words).items())


def _say_terms(strength: Strength, words: Translator) -> None:
    rows = (
        [term_name(term, words), f"{term.value:,.1f}", term.unit, words(term.source)]
        for term in strength.terms
    )
    table(words.each("term", "value", "unit", "source"), rows)
    say_each("warning", strength.warnings, "yellow", words)


def _say_drifts(summary: Summary, words: Translator) -> None:
    drift, number, axis = max(summary.peak_drifts(), key=lambda peak: peak[0])
    along = " " + words("along {axis}", axis=axis.upper()) if axis else ""
    phrase = "largest storey drift {drift}, in storey {n}{along}"
    say(words(phrase, drift=as_drift(drift), n=number, along=along))
    if summary.frames and summary.storeys[0].regularity:
        drift, name, number = max(
            (storey.peak_drift, frame.name, storey.storey)
            for frame in summary.frames
            for storey in frame.storeys
        )
        phrase = "largest drift of a frame {drift}, in storey {n} of {frame}"
        say(words(phrase, drift=as_drift(drift), n=number, frame=name))


def _say_dynamics(summary: Summary, words: Translator) -> None:
    for state, modes in (summary.modes or {}).items():
        periods = [f"{mode.period_s:.3f} s" for mode in modes]
        phrase = "periods {state}: {periods}"
        say(words(phrase, state=Remark(state.replace("_", " ")), periods=periods))
    if summary.record and (scaling := summary.record.scaling):
        remark = Remark(
            "record velocity {own:.3g} cm/s, scaled by a factor of {factor:.4g} to {peak:g} cm/s",
            own=scaling.unscaled_velocity_cm_s,
            factor=scaling.factor,
            peak=scaling.peak_velocity_cm_s,
        )
        say(words(remark))
    for earthquake in summary.earthquakes or ():
        phrase = "record peak {gal:.0f} gal, energy error {error:.2%}"
        say(words(phrase, gal=earthquake.record.peak_gal, error=earthquake.energy_error))


def _event_row(event: EventRecord, words: Translator) -> list[object]:
    return [
        event.step,
        "" if event.drift is None else as_drift(event.drift),
        f"{event.displacement_mm:.2f}",
        round(event.base_shear_kN),
        words(event.kind),
        words.place(event.place),
    ]


def _say_failures(
    label: str, summary: Summary | AsBuiltSummary, style: str, words: Translator
) -> None:
    for failure in summary.failures:
        places = "; ".join(map(words.place, failure.places[:_MOST_PLACES]))  # names hold commas
        if (more := failure.count - _MOST_PLACES) > 0:
            places += words("; and {n} more in the report", n=more)
        what = words("{kind} at {count}", kind=Remark(failure.kind), count=how_many(failure))
        say(f"{label}: {what}: {places}", style)
        when = Remark(
            "  first in step {n}, at {drift} and {load}",
            n=failure.first.step,
            drift=at_what_drift(failure.first),
            load=at_what_load(failure, summary.peak_step),
        )
        say(words(when))
