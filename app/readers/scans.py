"""The bearing area of a chipped surface, from a scanned height map."""

import io
from functools import cache
from itertools import dropwhile
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ...fem.errors import ModelError, naming
from ...materials.joints.chipping import flank_ratio
from ...materials.law import Floats
from .cells import cells_of, decimal_marks, is_blank, is_number, number_in, separator_of
from .decoding import plain_lines, read_bytes

_DEEPEST = 200.0
_MOST_MEGABYTES = 250
_MOST_HEIGHTS = 40_000_000
HeightMap = str | PathLike[str] | ArrayLike


def scan_bearing_ratio(
    scan: HeightMap, pitch: float, ratio: float, flat: HeightMap | None = None
) -> float:
    """The bearing area over the joint's area, by Musha's method.

    ``scan`` is an array, or a CSV or .npy file, of heights in mm. Each row runs along the shear,
    with its points ``pitch`` mm apart. ``flat`` is a scan of an unchipped strip; its roughness
    is taken off the share 1 − ``ratio`` that is not chipped.
    """
    if not pitch > 0 or not 0 <= ratio <= 1:
        raise ModelError("a scan needs a positive pitch, and a chipped ratio from 0 to 1")
    noise = 0.0 if flat is None else flank_ratio(_heights(flat), pitch)
    bearing = flank_ratio(_heights(scan), pitch) - (1 - ratio) * noise
    if bearing < 0:
        raise ModelError("the flat strip is rougher than the chipped surface; are the two swapped?")
    return bearing


def _heights(source: HeightMap) -> Floats:
    from_file = isinstance(source, str | PathLike)
    with naming(source if from_file else "the scan"):
        heights = _read(Path(source)) if isinstance(source, str | PathLike) else np.asarray(source)
        if (
            heights.ndim != 2
            or heights.shape[1] < 2
            or not heights.size
            or heights.dtype.kind not in "fiu"
        ):
            raise ModelError(
                f"needs rows of at least two heights, not an array of shape {heights.shape}"
            )
        heights = heights.astype(float, copy=False)
        if (gaps := np.argwhere(~np.isfinite(heights))).size:
            raise ModelError(
                f"row {gaps[0, 0] + 1}, column {gaps[0, 1] + 1} has no height; fill the gaps"
            )
        for what, values in (("row", heights[0]), ("column", heights[:, 0])):
            steps = np.diff(values)
            if len(steps) > 2 and steps[-1] and np.allclose(steps[1:], steps[-1]):
                raise ModelError(
                    f"its first {what} rises evenly, like coordinates; give only heights"
                )
        if np.ptp(heights) > _DEEPEST:
            raise ModelError(
                f"its heights span {np.ptp(heights):g}; they must be in mm, with no marks for gaps"
            )
        return heights


def _read(path: Path) -> Floats:
    if path.suffix.lower() != ".npy":
        return _table(plain_lines(path, _MOST_MEGABYTES))
    stream = io.BytesIO(read_bytes(path, _MOST_MEGABYTES))
    try:
        heights = np.lib.format.read_array(stream, allow_pickle=False)
    except (ValueError, MemoryError) as error:  # a damaged header can claim any size
        raise ModelError(f"is not an array of numbers: {error}") from None
    _require_within_limit(heights.size)
    return heights


def _table(lines: list[str]) -> Floats:
    """Rows of one length, after any titles. Nothing else is passed over."""
    filled = [(number, line) for number, line in enumerate(lines, 1) if not is_blank(line)]
    rows = list(dropwhile(lambda row: _is_title(row[1]), filled))
    if not rows:
        raise ModelError("holds no rows of numbers")
    width, semicolons = len(cells_of(rows[0][1])), separator_of(rows[0][1]) == ";"
    _require_within_limit(len(rows) * width)

    @cache
    def marks() -> str:
        shown = decimal_marks(cell for _, line in rows for cell in cells_of(line))
        return shown or "," * semicolons

    heights = np.empty((len(rows), width))
    for row, (number, line) in zip(heights, rows, strict=True):
        if len(cells := cells_of(line)) != width:
            raise ModelError(
                f"line {number}: has {len(cells)} values, and the lines before it {width}"
            )
        try:
            row[:] = [float(cell) for cell in cells]
        except ValueError:
            row[:] = [number_in(cell, marks(), number) for cell in cells]
    return heights


def _is_title(line: str) -> bool:
    found = [is_number(cell) for cell in cells_of(line) if cell]
    return not found or 2 * sum(found) < len(found) or not (found[0] or separator_of(line) != " ")


def _require_within_limit(count: int) -> None:
    if count > _MOST_HEIGHTS:
        raise ModelError(f"its {count:,} heights are over the limit of {_MOST_HEIGHTS:,}")
