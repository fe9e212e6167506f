"""Records in no network's format: columns, or cards of several samples, under any titles."""

import re
from dataclasses import replace

import numpy as np

from ...fem.errors import ModelError
from ...materials.law import Floats
from .cards import integer_cards, parted, without_ending
from .cells import cells_of, decimal_marks, is_blank, is_number, number_in
from .channels import Channel
from .sheets import Rows, Sheet, read_sheet, require_within_limit
from .titles import Titles, direction_in, unit_of

_TIME = r"^T\b|^TIME|^SEC|[(\[]M?S(EC)?[)\]]|^時刻|^時間|秒"
_HEADED_G = r"(?:^|[ /]|\w\w_)G$"
"""From a row of units, or as in "NS_g". But "a_g" is the ground's acceleration in any unit."""
_STRONGEST = 5.0
"""In g, beyond any record. A column that exceeds it is in some other unit."""
_WIDEST_CARD = 20
_FEW = 20
"""A number up to this may equal the count of what follows by chance."""
_SMOOTHER = 0.7
"""Samples that follow each other differ by less than this share of what others do."""


def plain_channels(typed: list[str], unit: str | None, dt: float | None) -> list[Channel]:
    """The file's channels. The user's ``unit`` and ``dt`` are only compared with its titles."""
    lines = [parted(line) for line in without_ending(typed)]
    rows = _rows_of_numbers(lines)
    for number, title in _leading_sizes(rows).items():
        lines[number - 1] = title
        del rows[number]
    ragged = len({len(cells) for cells in rows.values()}) > 1
    if ragged and (cards := integer_cards([typed[number - 1] for number in rows])):
        rows = dict(zip(rows, cards, strict=True))
    titles = Titles(lines[: min(rows, default=1) - 1])
    if series := _cards(rows, titles):
        titles.require_acceleration()
        channels = [series]
    else:
        del rows
        sheet = read_sheet(lines)
        titles = Titles(sheet.titles)
        channels = _columns(sheet, titles)
    return [_under(titles, channel, unit, dt) for channel in channels]


def _rows_of_numbers(lines: list[str]) -> Rows:
    """The cells of every line after the titles; or nothing, if there are words among them."""
    rows: Rows = {}
    total = 0
    for number, line in enumerate(lines, 1):
        if is_blank(line):
            continue
        cells = cells_of(line)
        if all(map(is_number, cells)):
            rows[number] = cells
            total += len(cells)
            require_within_limit(max(len(rows), total // 8))
        elif total > 3 or (len(cells) > 4 and sum(map(is_number, cells)) == len(cells) - 1):
            return {}  # notes, or a damaged card that must not pass for a title
        else:
            rows, total = {}, 0
    return rows


def _leading_sizes(rows: Rows) -> dict[int, str]:
    """By line, titles to stand for a bare count, and perhaps a step, before the samples."""
    numbers, widths = list(rows), [len(cells) for cells in rows.values()]
    for lead in range(1, min(len(rows) - 1, 3)):
        cells = [cell for number in numbers[:lead] for cell in rows[number]]
        if len(cells) > 3:
            break
        values = [_roughly(cell) for cell in cells]
        counts = [n for n in values if n in (len(rows) - lead, sum(widths[lead:]))]
        steps = [step for step in values if 1e-5 <= step <= 0.5] if len(values) == 2 else []
        if counts and (
            len(values) == 1
            or (steps and values[0] == counts[0])
            or (counts[0] > _FEW and (steps or lead == 1))
        ):
            title = f"{counts[0]:.0f} samples" + "".join(f", dt = {step}" for step in steps)
            return dict.fromkeys(numbers[:lead], title)
    if len(rows) > 2 and widths[0] == 1 and (first := rows[numbers[0]][0]).isdigit():
        # A count that is wrong: the file was cut short, or it counts itself.
        others = [cell for number in numbers[1:] for cell in rows[number]]
        sizes = np.abs([_roughly(cell) for cell in others])
        towers = np.count_nonzero(sizes) > 1 and float(first) > 3 * sizes.max()
        close = abs(float(first) / len(others) - 1) < 0.1 and "." in others[0]
        if float(first) > _FEW and (towers or close):
            return {numbers[0]: f"{first} samples"}
    return {}


def _roughly(cell: str) -> float:
    """A cell's value where one look is enough to tell a count from a sample."""
    try:
        return number_in(cell, ".", 0)
    except ModelError:
        return np.nan


def _cards(rows: Rows, titles: Titles) -> Channel | None:
    """One series that runs along the rows; or None, if they may be a table of several."""
    cards = _unnumbered(list(rows.values()))
    if not cards or (width := len(cards[0])) < 3:
        return None
    marks = decimal_marks(cell for card in cards for cell in card)
    values = np.array(
        [
            number_in(cell, marks, line)
            for line, card in zip(rows, cards, strict=True)
            for cell in card
        ]
    )
    if not marks and titles.has_implied_point():
        raise ModelError("its Fortran format implies decimal points; write them into the numbers")
    if len(values) % 2 == width % 2 == 0 and len(values) > 4:
        times, samples = values.reshape(-1, 2).T
        if (step := _step(times)) and not _step(samples):
            return Channel(samples, dt=step)
    if values[0] == len(values) - 1 > _FEW:
        return Channel(values[1:])
    count = titles.count() or 0
    if 0 <= len(values) - count < width and not values[count:].any():
        return Channel(values[:count])  # the last card may be filled up with zeros
    if any(len(card) != width for card in cards[:-1]) or len(cards[-1]) > width:
        return None

    table = values[: len(values) // width * width].reshape(-1, width)
    if len(table) < 3:
        return Channel(values) if width > 4 and (width <= _WIDEST_CARD or len(cards) == 1) else None
    if (
        width > _WIDEST_CARD
        or count == len(cards)
        or 0 < sum(bool(_step(c)) for c in table.T) < width
    ):
        return None
    along, down = (np.abs(np.diff(table, axis=axis)).mean() for axis in (1, 0))
    ends_short, like_columns = len(cards[-1]) < width, down < _SMOOTHER * along
    if along < _SMOOTHER * down or (ends_short and width > 4 and not like_columns):
        return Channel(values)
    signs_of_a_table = np.count_nonzero([not ends_short, like_columns, width <= 4])
    if signs_of_a_table > 1:
        return None
    doubt = f"is read along its rows as one series, though it may be a table of {width} columns."
    return Channel(values, warnings=[doubt])


def _unnumbered(cards: list[list[str]]) -> list[list[str]]:
    """Cards without the running number that may end each."""
    lasts = [card[-1] for card in cards]
    whole = len(cards) > 2 and len(cards[0]) > 5 and all(map(str.isdecimal, lasts))
    numbered = whole and "." in cards[0][0] and _step(np.array(lasts, float)) == 1
    return [card[:-1] for card in cards] if numbered else cards


def _uneven(times: Floats) -> np.ndarray:
    steps = np.diff(times)
    return ~((steps > 0) & (np.abs(steps - np.median(steps)) <= 0.1 * steps.mean()))


def _step(times: Floats) -> float | None:
    """The step of a column that rises evenly."""
    if len(times) < 2 or not np.isfinite(times).all() or _uneven(times).any():
        return None
    return float(f"{(times[-1] - times[0]) / (len(times) - 1):.9g}")


def _columns(sheet: Sheet, titles: Titles) -> list[Channel]:
    """A channel for each column that is not the time, a sample's number, or another quantity."""
    table, headings = sheet.table, sheet.headings
    others, dt = _without_time(sheet) if table.shape[1] > 1 else ([0], None)
    only_times = table.shape[1] == 1 and len(table) > 2 and _step(table[:, 0])
    if only_times and (sheet.noted or re.search(_TIME, "".join(titles.lines[-1:]))):
        raise ModelError("has a column of times, but no column of bare numbers beside it")
    doubts = ["rises evenly, like a column of times."] if only_times and len(table) > _FEW else []
    kept = [k for k in others if not Titles([headings[k]]).other_quantity()] or others
    channels = []
    for k in kept:
        heading = Titles([headings[k]])
        Titles([*titles.lines, headings[k]]).require_acceleration()
        direction, name = direction_in(headings[k]), re.split(r" ?[(\[]", headings[k])[0]
        names = (name, direction, f"COLUMN {sheet.columns[k] + 1}")
        channels.append(
            Channel(
                values=table[:, k],
                unit=heading.unit() or next(iter(heading.units_mentioned()), None),
                dt=dt,
                names=tuple(dict.fromkeys(filter(None, names))),
                headed_g=bool(re.search(_HEADED_G, headings[k])),
                vertical=direction == "UD" if direction else titles.vertical(),
                underground=heading.underground(),
                warnings=doubts,
            )
        )
    return channels


def _without_time(sheet: Sheet) -> tuple[list[int], float | None]:
    """The columns that neither tell the time nor count the samples, and the step if one does."""
    columns = list(sheet.table.T)
    steps = {k: step for k, column in enumerate(columns) if (step := _step(column))}
    headed = [k for k, heading in enumerate(sheet.headings) if re.search(_TIME, heading)]
    timing = [k for k, step in steps.items() if step != 1 or len(columns) == 2]
    if not headed and not steps:
        rising = [
            float(np.mean(np.diff(column) > 0)) if len(column) > 1 else 1 for column in columns
        ]
        if len(columns) > 2 and max(rising) < 0.9:
            return list(range(len(columns))), None
        headed = [int(np.argmax(rising))]
    time = (headed or timing or list(steps))[0]
    if time not in steps:
        times = columns[time]
        if not (finite := np.isfinite(times)).all():
            raise ModelError(f"the time of sample {finite.argmin() + 1} is not a finite number")
        since = f", from {times[_uneven(times).argmax()]:g} s" if len(times) > 1 else ""
        raise ModelError(
            f"its times do not rise evenly{since}, in column {sheet.columns[time] + 1}"
        )
    others = [k for k in range(len(columns)) if k != time]
    others = [k for k in others if steps.get(k) != 1] or others[-1:]
    if re.search(r"\bMS(EC)?\b|ミリ秒", sheet.headings[time]):
        return others, steps[time] / 1000
    return others, None if steps[time] == 1 else steps[time]


def _under(titles: Titles, channel: Channel, unit: str | None, dt: float | None) -> Channel:
    """A channel with what its titles add. They yield to a column of times, and to the user."""
    own_unit = channel.unit or titles.unit()
    warnings = list(channel.warnings)
    if unit and own_unit and not np.isclose(unit_of(own_unit), unit_of(unit)):
        raise ModelError(f"its heading says {own_unit}, which is not the unit given")
    mentioned = [] if own_unit else ["g"] if channel.headed_g else titles.units_mentioned()
    values = channel.values
    if channel.headed_g and not own_unit and np.abs(values).max() <= _STRONGEST:
        own_unit = unit or "g"
        if (ratio := unit_of("g") / unit_of(own_unit)) != 1:
            values, mentioned = values * ratio, []
            warnings.append(f"is read in g, as its heading says, and not in {unit}.")
    if unit and mentioned and not np.isclose([*map(unit_of, mentioned)], unit_of(unit)).any():
        warnings.append(f"is read in {unit}, though its titles speak of {mentioned[0]}.")
    if titles.has_multiplier():
        warnings.append("gives its unit with a multiplier, which is not applied; use scale.")
    step, stated = channel.dt or dt, titles.dt()
    if step and stated and not np.isclose(step, stated, rtol=1e-2):
        warnings.append(f"is read at a step of {step:g} s, though its header says {stated:g} s.")
    if (count := titles.count()) and count != len(channel.values):
        warnings.append(f"has {len(channel.values):,} samples, and its header says {count:,}.")
    return replace(
        channel,
        values=values,
        unit=own_unit,
        dt=step or stated,
        vertical=channel.vertical or (not channel.names and titles.vertical()),
        underground=channel.underground or titles.underground(),
        warnings=warnings,
    )
