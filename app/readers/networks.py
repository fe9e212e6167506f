"""The record formats of strong-motion networks: PEER, NIED, JMA, ESM, CSMIP and ASA."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...materials.law import Floats
from .cards import card_words, counted_series, numbers_on, without_ending
from .cells import NUMBER, cells_of, is_blank, is_number
from .channels import Channel
from .sheets import read_sheet
from .titles import Titles, direction_in, normalised

_HEADER_LINES = 70
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
"""KiK-net's channels: the first sensor is down a borehole, and the second at the surface."""
_AZIMUTHS = {"0": "NS", "180": "NS", "360": "NS", "90": "EW", "270": "EW"}
_CSMIP_BLOCK = r"^(\d+) POINTS OF ACCEL DATA EQUALLY SPACED AT"
_ASA_HEADER_LINES = 300
_PLAIN = r"\d+\.?\d*|\.\d+"
_ASA_DIRECTIONS = {r"[NS]0+[EW]?|[NS]|N-?S": "NS", r"[NS]90[EW]|[EW]|E-?W": "EW", r"[-+]?V.*": "UD"}
_NOT_READ = {
    r"\(FORMAT V\d": "COSMOS",
    r"^\d (UN)?CORRECTED ACCELEROGRAM": "USGS SMC",
    r"^UNCORRECTED ACCELEROGRAM": "CSMIP or GeoNet V1",
    r"^CORRECTED ACCELEROGRAM": "GeoNet V2A",
    r"^RESPONSE AND FOURIER": "CSMIP V3",
}


def header_of(lines: list[str]) -> list[str]:
    return [normalised(line) for line in lines[:_HEADER_LINES]]


def network_channels(lines: list[str]) -> list[Channel] | None:
    """A file's channels, if its header has every mark of one network's format."""
    readers: dict[tuple[str, ...], Callable[[list[str], list[str]], list[Channel] | None]] = {
        (r"\bNPTS\b.*\bDT\b",): _peer,
        ("^SCALE FACTOR", "^(SAMPLING FREQ|DURATION TIME|MEMO)"): _nied,
        ("^#K-NET CSV",): _nied_csv,
        ("^SAMPLING RATE ?=", "^UNIT ?=", r"^NS\b"): _jma,
        ("^SAMPLING_INTERVAL_S ?:", "^NDATA ?:", "^UNITS ?:"): _esm,
        (_CSMIP_BLOCK,): _csmip,
        ("^ARCHIVO EST.NDAR DE ACELERACI",): _asa,
    }
    header = header_of(lines)
    for marks, reader in readers.items():
        if all(_line_with(header, mark) is not None for mark in marks):
            return reader(lines, header)
    return None


def format_not_read(lines: list[str]) -> str | None:
    """The name of a well-known format that has no reader here, if the first line shows one."""
    return next(
        (name for mark, name in _NOT_READ.items() if re.search(mark, normalised(lines[0]))), None
    )


def _line_with(header: list[str], pattern: str) -> int | None:
    return next((k for k, line in enumerate(header) if re.search(pattern, line)), None)


def _stated(header: list[str], pattern: str, what: str) -> list[float]:
    """The positive numbers that ``pattern`` captures, with <N> standing for a number."""
    for line in header:
        if match := re.search(pattern.replace("<N>", f"({NUMBER})"), line):
            numbers = [float(number.replace("D", "E")) for number in match.groups()]
            if 0 < min(numbers) <= max(numbers) < 1e15:
                return numbers
    raise ModelError(f"its header does not give {what}")


def _word_after(header: list[str], key: str) -> str:
    return next((m[1].strip(" ,;") for line in header if (m := re.match(f"{key}(.*)", line))), "")


def _peer(lines: list[str], header: list[str]) -> list[Channel] | None:
    sizes = _line_with(header, r"\bNPTS\b.*\bDT\b") or 0
    if re.search(r"DT ?= ?\d*,\d|^\d+ \d*,\d", header[sizes]):
        raise ModelError(
            f"line {sizes + 1}: decimal commas cannot be told from separators; use points"
        )
    counts_first = re.match(r"\d", header[sizes]) and "=" not in header[sizes]
    form = "^<N>[ ,;]+<N>" if counts_first else r"NPTS ?[=:]? ?<N>.*?\bDT ?[=:]? ?<N>"
    count, dt = _stated([header[sizes]], form, "NPTS and DT")
    first = sizes + 1
    while first < len(header) and not any(map(is_number, card_words(header[first])[:1])):
        first += 1
    lines = without_ending(lines)
    rows = [line for line in lines[first:] if not is_blank(line)]
    if len(rows) == count and len(card_words(rows[0])) > 1:
        return None  # a row for each sample: a sheet under a borrowed header
    titles = Titles(header[:first])
    Titles(line for line in titles.lines if "TIME" in line or "UNIT" in line).require_acceleration()
    values = counted_series(lines, first, int(count))
    channel = Channel(values, titles.unit(), dt, (), titles.vertical(), titles.underground())
    if titles.has_multiplier():
        channel.warnings.append(
            "gives its unit with a multiplier, which is not applied; use scale."
        )
    return [channel]


def _nied(lines: list[str], header: list[str]) -> list[Channel]:
    """Counts about an offset, which is taken to be their mean, as the network itself does."""
    Titles([_word_after(header, "SCALE FACTOR")]).require_acceleration()
    (rate,) = _stated(header, r"^SAMPLING FREQ ?\(HZ\) ?<N>", "the sampling frequency")
    (duration,) = _stated(header, r"^DURATION TIME ?\(S\) ?<N>", "the duration")
    gal, counts = _stated(header, r"^SCALE FACTOR ?<N> ?\(GAL\) ?/ ?<N>", "a scale factor in gal")
    if (memo := _line_with(header, "^MEMO")) is None or not round(rate * duration):
        raise ModelError("its header is incomplete")
    values = counted_series(lines, memo + 1, round(rate * duration))
    channel = Channel((values - values.mean()) * gal / counts, "gal", 1 / rate)
    return [_nied_named(channel, _word_after(header, r"DIR\."))]


def _nied_csv(lines: list[str], header: list[str]) -> list[Channel]:
    """Each value of the header stands under its key. The samples still hold their offsets."""
    joined = [" ".join(line.rstrip(",;") for line in header)]
    (rate,) = _stated(joined, r"#SAMPLING ?FREQUENCY\(HZ\) #?<N>", "the sampling frequency")
    (duration,) = _stated(joined, r"#DURATION ?TIME\(S\) #?<N>", "the duration")
    if (headings := _line_with(header, r"^#TIME\b")) is None:
        raise ModelError("its header lacks the line #Time,RelativeTime(s),...")
    sheet = read_sheet(lines, headings)
    if len(sheet.table) < (count := round(rate * duration)):
        raise ModelError(
            f"has {len(sheet.table):,} samples and its header says {count:,}: it is cut short"
        )
    channels = [
        _nied_named(Channel(values - values.mean(), "gal", 1 / rate), heading.partition("(")[0])
        for heading, values in zip(sheet.headings, sheet.table.T, strict=True)
        if "(GAL)" in heading
    ]
    if not channels:
        raise ModelError("is not a record of acceleration: no column is headed (gal)")
    return channels


def _nied_named(channel: Channel, label: str) -> Channel:
    """A plain direction names the sensor at the surface."""
    name = _KIK_NET.get(label, label.replace("-", ""))
    underground = name.endswith("1")
    names = dict.fromkeys([name, label] if underground else [name[:2], name, label])
    return replace(channel, names=(*names,), vertical=name[:2] == "UD", underground=underground)


def _jma(lines: list[str], header: list[str]) -> list[Channel]:
    (rate,) = _stated(header, r"^SAMPLING RATE ?= ?<N>", "the sampling rate")
    unit = _word_after(header, "UNIT ?=")
    Titles([unit]).require_acceleration()
    headings = _line_with(header, r"^NS\b") or 0
    names, table = cells_of(header[headings]), read_sheet(lines, headings).table
    if table.shape[1] != len(names):
        raise ModelError(f"has {table.shape[1]} columns under {len(names)} headings")
    if len(table) % max(round(rate), 1):
        raise ModelError(f"ends within a second, after {len(table):,} samples: it is cut short")
    return [
        Channel(values, re.split(r"[(,;]", unit)[0].lower(), 1 / rate, (name,), name == "UD")
        for name, values in zip(names, table.T, strict=True)
    ]


def _esm(lines: list[str], header: list[str]) -> list[Channel]:
    """The European and Italian databases' keys and values, over one column."""
    unit, stream = _word_after(header, "UNITS ?:"), _word_after(header, "STREAM ?:")
    kind = _word_after(header, "DATA_TYPE ?:")
    if kind and not re.fullmatch("ACC[A-Z]*", kind):
        raise ModelError(f"is not a record of acceleration: it says {kind[:60]!r}")
    Titles([unit]).require_acceleration()
    (dt,) = _stated(header, "^SAMPLING_INTERVAL_S ?: ?<N>", "the sampling interval")
    (count,) = _stated(header, "^NDATA ?: ?<N>", "the number of samples")
    values = read_sheet(lines).table[:, -1]
    depth = re.match(NUMBER, _word_after(header, "SENSOR_DEPTH_M ?:"))
    channel = Channel(
        values,
        unit.lower() or None,
        dt,
        tuple(filter(None, [direction_in(stream), stream])),
        vertical=stream.endswith("Z") or direction_in(stream) == "UD",
        underground=bool(depth and float(depth[0])),
        dt_prevails=True,
    )
    if len(values) != count:
        channel.warnings.append(f"has {len(values):,} samples, and its header says {count:,.0f}.")
    return [channel]


def _csmip(lines: list[str], header: list[str]) -> list[Channel]:
    """Volume 2: for each channel, a header and then acceleration, velocity and displacement."""
    worded = {k: normalised(line) for k, line in enumerate(lines) if re.search("[A-Za-z]{3}", line)}
    channels: list[Channel] = []
    start = 0
    for index, end in zip(worded, [*list(worded)[1:], len(lines)], strict=True):
        if worded[index].startswith("/&"):
            start = index + 1
        elif re.search(_CSMIP_BLOCK, worded[index]):
            count, dt = _stated([worded[index]], r"^<N> POINTS.* AT ?<N>", "a count and a step")
            above = Titles(lines[start:index])
            label = re.search(r"CHAN ?(\d+): ?(\w+)", " ".join(above.lines))
            number, way = label.groups() if label else (str(len(channels) + 1), "")
            direction = _AZIMUTHS.get(way) or direction_in(way)
            channels.append(
                Channel(
                    counted_series(lines[:end], index + 1, int(count)),
                    Titles([worded[index]]).unit(),
                    dt,
                    (direction, number) if direction else (number,),
                    direction == "UD",
                    above.underground()
                    or bool(re.search(r"LOCATION:.*DEPTH", " ".join(above.lines))),
                )
            )
    return channels


def _asa(lines: list[str], _: list[str]) -> list[Channel]:
    """Mexico's Archivo Estándar de Aceleración: keys, and then a column for each channel."""
    header = [normalised(line) for line in lines[:_ASA_HEADER_LINES]]
    orientations = _by_channel(header, "ORIENTACI")
    steps = _asa_steps(header, len(orientations))
    counts = _by_channel(header, r"NUM\. TOTAL DE MUESTRAS")
    unit = _word_after(header, "UNIDADES DE LOS DATOS[^:]*:").partition("(")[0].strip()
    Titles([unit]).require_acceleration()
    rows = _asa_rows(lines, header, len(orientations))
    channels = []
    for column, orientation in enumerate(orientations):
        ways = (way for form, way in _ASA_DIRECTIONS.items() if re.fullmatch(form, orientation))
        direction = next(ways, None)
        names = filter(None, [direction, orientation, str(column + 1)])
        channel = Channel(
            values=rows[:, column],
            unit=unit.lower() or None,
            dt=steps[column],
            names=tuple(dict.fromkeys(names)),
            vertical=direction == "UD",
        )
        count = counts[column] if column < len(counts) else ""
        if count.isdecimal() and int(count) != len(rows):
            channel.warnings.append(
                f"has {len(rows):,} samples, and its header says {int(count):,}."
            )
        channels.append(channel)
    return channels


def _by_channel(header: list[str], key: str) -> list[str]:
    """One line has the values of channels 1 to 6 between slashes, and the next of 7 to 12."""
    listed = (line.partition(":")[2] for line in header if re.match(key, line))
    return [value.strip() for line in listed for value in line.split("/") if value.strip(" ,;")]


def _asa_steps(header: list[str], channels: int) -> list[float]:
    """By the rate if there is one, since the interval is rounded."""
    for key, power in ((r"VEL\. DE MUESTREO", -1), ("INTERVALO DE MUESTREO", 1)):
        stated = [float(text) for text in _by_channel(header, key) if re.fullmatch(_PLAIN, text)]
        if len(stated) == channels > 0 and all(stated):
            return [value**power for value in stated]
    raise ModelError(Remark("its header does not give each channel's orientation and sampling"))


def _asa_rows(lines: list[str], header: list[str], channels: int) -> Floats:
    """They follow the second rule under the title of the data."""
    title = _line_with(header, "^DATOS DE ACELERACI") or len(header)
    rules = [k for k in range(title, len(header)) if header[k].startswith("---")]
    if len(rules) < 2:
        raise ModelError(Remark("has no table under the line DATOS DE ACELERACION"))
    rows = []
    for number, line in enumerate(without_ending(lines)[rules[1] + 1 :], rules[1] + 2):
        if row := numbers_on(line, number):
            if len(row) != channels:
                phrase = "line {line}: has {count} values, and the header {channels} channels"
                raise ModelError(Remark(phrase, line=number, count=len(row), channels=channels))
            rows.append(row)
    return np.reshape(rows, (-1, channels))
