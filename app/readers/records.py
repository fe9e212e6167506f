"""Ground motions: a file's format is told, a channel chosen, and its unit and step settled."""

import re
from os import PathLike
from pathlib import Path

import numpy as np

from ...description.parsing.quantities import plain
from ...description.stages import MOST_STEPS, Record
from ...elements.remarks import Remark
from ...fem.errors import ModelError, few, naming
from .channels import Channel
from .decoding import plain_lines
from .networks import format_not_read, network_channels
from .plain_records import plain_channels
from .titles import likely_units, unit_of

_NAMED_VERTICAL = r"(?i)(?<![A-Z])(U-?D[12]?|[HBE][NHLG]Z)(?![A-Z])|(UP|DWN|-V)\.AT2$|上下"
_NAMED_UNDERGROUND = r"(?i)\.(NS|EW|UD)1\b"


def read_record(
    path: str | PathLike[str],
    *,
    unit: str | None = None,
    dt: float | None = None,
    component: str | int | None = None,
) -> Record:
    """Read an accelerogram into ``dt`` (s), ``acceleration`` (mm/s²) and ``warnings``.

    The format is told from the contents. ``unit`` and ``dt`` give what the file does not state.
    A file of several channels needs ``component``, such as "NS", "EW" or "UD".
    """
    with naming(path):
        if unit is not None:
            unit_of(unit)
        channel = _chosen(_channels(plain_lines(Path(path)), unit, dt), component)
        size = _unit(channel, unit)
        step = _step(channel, dt)
        values = channel.values
        if len(values) > MOST_STEPS:
            raise ModelError(f"has more samples than the limit of {MOST_STEPS:,}")
        if len(values) < 2 or not 1e-5 <= step <= 1:
            raise ModelError(f"{len(values):,} samples at {step:g} s cannot be a record")
        if not (finite := np.abs(values) < 1e300).all():
            raise ModelError(f"sample {finite.argmin() + 1} is not a finite number")
    name = Path(path).name
    warnings = [f"{name} {text}" for text in (*channel.warnings, *_misplaced(channel, name))]
    if_any = {"warnings": warnings} if warnings else {}
    return Record(dt=step, acceleration=(values * size).tolist(), name=name, **if_any)


def _channels(lines: list[str], unit: str | None, dt: float | None) -> list[Channel]:
    if channels := network_channels(lines):
        return channels
    try:
        return plain_channels(lines, unit, dt)
    except ModelError:
        if known := format_not_read(lines):
            raise ModelError(
                f"looks like the {known} format, which is not read; save one channel as plain text"
            ) from None
        raise


def _chosen(channels: list[Channel], component: str | int | None) -> Channel:
    if component is None and len(channels) == 1:
        return channels[0]
    wanted = re.sub("[- ]", "", plain(str(component)).upper())
    named = [c for c in channels if wanted in (re.sub("[- ]", "", name) for name in c.names)]
    if len(named) == 1:
        return named[0]
    if len(channels) == 1:
        raise ModelError("holds one component; leave component out")
    firsts = [channel.names[0] for channel in channels]
    distinct = firsts if len(set(firsts)) == len(firsts) else [c.names[-1] for c in channels]
    raise ModelError(f"holds {few(distinct, 12)}; say which with component")


def _unit(channel: Channel, given: str | None) -> float:
    if not (name := channel.unit or given):
        phrase = "does not state its unit; give one: its values suggest unit = {units}"
        raise ModelError(Remark(phrase, units=likely_units(channel.values)))
    if given and not np.isclose(unit_of(given), unit_of(name)):
        raise ModelError(f"states its own unit, {name}, which is not {given!r}; leave unit out")
    return unit_of(name)


def _step(channel: Channel, given: float | None) -> float:
    if not (step := channel.dt or given):
        raise ModelError(
            "gives no step, in a header or a column of times (one that rises by 1 counts samples); "
            "give dt"
        )
    if given and not np.isclose(given, step, rtol=1e-3):
        if not channel.dt_prevails:
            raise ModelError(f"has a step of {step:g} s, not {given:g}; leave dt out")
        channel.warnings.append(
            f"is read at its header's step of {step:g} s, and not at dt = {given:g}."
        )
    return step


def _misplaced(channel: Channel, file_name: str) -> list[str]:
    """Why a channel may not be the sideways motion at a building's foot."""
    sideways = {"NS", "EW", "NS1", "EW1"} & {*channel.names}
    doubts = []
    if channel.vertical or (not sideways and re.search(_NAMED_VERTICAL, file_name)):
        doubts.append("is a vertical component, but it shakes the supports along x.")
    if channel.underground or re.search(_NAMED_UNDERGROUND, file_name):
        doubts.append(
            "was recorded underground, as in a borehole; the surface usually shakes more."
        )
    return doubts
