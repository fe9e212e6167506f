"""What is measured on a curve of force against displacement, tested or computed alike."""

import csv
import math

import numpy as np


def rows_of(path):
    """A CSV file's rows, with numbers as numbers."""

    def value(text):
        try:
            return float(text)
        except ValueError:
            return text

    with path.open(encoding="utf-8-sig") as file:
        return [{key: value(text) for key, text in row.items()} for row in csv.DictReader(file)]


def turning_points(history):
    """Where a noisy displacement history turns, and its end."""
    noise, turns, extreme, heading = 0.02 * np.abs(history).max(), [], 0, 0.0
    level = 0.0
    for index, value in enumerate(history):
        if (value - level) * heading > 0:
            extreme, level = index, value
        elif abs(value - level) > noise:
            turns += [extreme] * bool(heading)
            extreme, level, heading = index, value, np.sign(value - level)
    return [*turns, extreme]


def curve_of(result):
    return result.curve["displacement_mm"], result.curve["base_shear_kN"]


def forces_at(path, moved, force):
    """The force at each target of a path in turn; one that is not reached has none."""
    found, start = np.zeros(len(path)), 0
    for k, target in enumerate(path):
        hits = np.flatnonzero(np.abs(moved[start:] - target) < 1e-6)
        if not hits.size:
            break
        start += hits[0]
        found[k] = force[start]
    return found


def work(moved, force):
    return (force[1:] + force[:-1]) / 2 @ np.diff(moved)


def peak_of(moved, force):
    """The largest force that resists the push; one that holds the specimen back is no strength."""
    return (force * np.sign(moved)).max()


def stiffness(moved, force):
    """The secant to 70 % of the curve's own peak, in the mean of the directions that reach it."""
    level, secants = 0.7 * peak_of(moved, force), []
    for sign in (1, -1):
        k = int(np.argmax((sign * force >= level) & (sign * moved > 0)))
        if (
            k
            and (
                reached := np.interp(
                    level, sign * force[k - 1 : k + 1], sign * moved[k - 1 : k + 1]
                )
            )
            > 0
        ):
            secants.append(level / reached)
    return np.mean(secants) if secants else math.nan


def drift_at_loss(path, tips, peak):
    """The largest displacement so far, when a tip after the peak first has under 80 % of it."""
    lost = np.abs(tips) < 0.8 * peak
    lost[: np.abs(tips).argmax()] = False
    return np.abs(path[: lost.argmax() + 1]).max() if lost.any() else math.nan


def spread(ratios, centre=np.median):
    """A set's centre, and its coefficient of variation."""
    ratios = np.array([r for r in ratios if np.isfinite(r)])
    return f"{centre(ratios):.3f}, CoV {ratios.std(ddof=1) / ratios.mean():.3f} ({len(ratios)})"


def overlay(axes, title, measured, computed):
    axes.plot(*measured, color="grey", linewidth=0.7, label="measured")
    axes.plot(*computed, linewidth=0.9, label="computed")
    axes.set(title=title, xlabel="mm", ylabel="kN")
    axes.legend(frameon=False)
