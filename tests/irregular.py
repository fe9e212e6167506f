"""Random irregular buildings with every kind of part, which can be written in several ways."""

from itertools import product
from typing import NamedTuple

import numpy as np
from schools import ADDED_WALL, BRACE, GRID, LAYER, OLD_WALL, school

from retrofem.retrofit import Model

SHEET = {"thickness": 0.2, "fibre": {"E": 230e3, "strength": 3400}}
PLATE = {"thickness": 2.0, "steel": "bar"}
CASING = {
    "thickness": 90,
    "concrete": "new",
    "bars": {"count": 8, "size": "D16", "steel": "bar"},
    "hoops": {"size": "D10", "spacing": 100, "steel": "bar"},
}
_OLD = "bare", "bare", "wall", "window", "sill", "stiff sill", "masonry", "low masonry"
_ADDED = "brace", "outside", "added wall", "wing", "slit", "layer", *["nothing"] * 5


class Bay(NamedTuple):
    """``line`` is that of its frame, across the ``axis`` along which it runs. All count from 1."""

    axis: int
    line: int
    number: int
    storey: int
    old: str
    added: str


class Irregular:
    """In plan for an even seed, and else one plane frame. Axis 0 is its length."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.is_plane = bool(seed % 2)
        counts = int(rng.integers(3, 5)), 0 if self.is_plane else int(rng.integers(1, 3))
        self.spans = [rng.uniform(3800, 6500, count).round(-1).tolist() for count in counts]
        self.heights = rng.uniform(3200, 4000, rng.integers(2, 4)).round(-1).tolist()
        self.load = rng.uniform(9, 14)
        self.bars = int(rng.integers(3, 6))
        self.hoops = float(rng.choice([90, 150, 250]))
        self.lap = float(rng.choice([300, 600, 1200]))
        self.fc = rng.uniform(14, 27)
        self.has_a_setback = rng.random() < 0.5
        self.lacks = int(rng.choice([0, 1, 2])), 1, 1  # under a cantilever or a transfer beam
        self.bays = [
            Bay(*at, str(rng.choice(_OLD)), str(rng.choice(_ADDED)))
            for at in self._places()
            if all(map(self._stands, self._ends(*at)))
        ]
        points = product(*(range(1, count + 2) for count in counts), self._storeys)
        jackets = SHEET, PLATE, CASING
        self.jackets = {
            at: jackets[rng.integers(3)] for at in points if rng.random() < 0.2 and self._stands(at)
        }

    def model(self, *, mirrored=False, swapped=False, split=False):
        """``split`` gives a column's row of bars, and each retrofit's storeys, in two tables."""
        self._mirrored, self._swapped = mirrored, swapped
        given = school().to_dict()
        materials, sections = given["materials"], given["sections"]
        materials["old"]["fc"] = self.fc
        sections["C"] = self._column(split)
        frames, retrofits = {}, []
        for bay in self.bays:
            frame = frames.setdefault(self._frame(bay.axis, bay.line), {})
            for key, table in self._old_part(bay):
                frame.setdefault(key, []).append(table)
            retrofits += self._retrofit(bay)
        for (i, j, storey), jacket in self.jackets.items():
            place = {"frame": self._frame(0, j), "lines": [self._line(0, i)], "storeys": [storey]}
            retrofits.append({"type": "jacket"} | place | jacket)
        tables = self._plane(frames) if self.is_plane else self._plan(frames)
        return Model(
            materials=materials,
            sections=sections,
            joints=given["joints"],
            retrofits=retrofits[::-1] if split else _gathered(retrofits),
            **tables,
        )

    @property
    def _storeys(self):
        return range(1, len(self.heights) + 1)

    def _places(self):
        for axis in (0, 1):
            lines, bays = len(self.spans[1 - axis]) + 1, len(self.spans[axis])
            yield from product([axis], range(1, lines + 1), range(1, bays + 1), self._storeys)

    def _ends(self, axis, line, number, storey):
        return [(line, n, storey) if axis else (n, line, storey) for n in (number, number + 1)]

    def _stands(self, column):
        i, _, storey = column
        is_set_back = self.has_a_setback and i > len(self.spans[0]) and storey == len(self.heights)
        return column != self.lacks and not is_set_back

    def _line(self, axis, number):
        return len(self.spans[0]) + 2 - number if self._mirrored and not axis else number

    def _bay(self, axis, number):
        return min(self._line(axis, number), self._line(axis, number + 1))

    def _frame(self, axis, line):
        return f"{'YX'[axis ^ self._swapped]}{self._line(1 - axis, line)}"

    def _column(self, split):
        """Oblong, with more bars in the faces across its length."""
        depth, width, abreast, deep = (550, 450, self.bars, 3)
        if self._swapped:
            depth, width, abreast, deep = width, depth, deep, abreast
        counts = [abreast, *[2] * (deep - 2), abreast]
        rows = list(zip(counts, np.linspace(55, depth - 55, deep).tolist(), strict=True))
        if split:
            rows = [*rows[1:], (1, 55.0), (abreast - 1, 55.0)]
        return {
            "type": "rc",
            "width": width,
            "depth": depth,
            "concrete": "old",
            "bars": [{"count": n, "size": "D22", "at": at, "steel": "bar"} for n, at in rows],
            "hoops": GRID | {"spacing": self.hoops},
            "lap": self.lap,
        }

    def _old_part(self, bay):
        place = {"bays": [self._bay(bay.axis, bay.number)], "storeys": [bay.storey]}
        masonry = place | {"thickness": 150, "masonry": "brick"}
        window = {"width": 900 * (1 + bay.number % 3), "height": 1300, "sill": 800}
        tables = {
            "wall": ("walls", OLD_WALL | place),
            "window": ("walls", OLD_WALL | place | {"opening": window}),
            "sill": ("spandrels", OLD_WALL | place | {"below": 900}),
            "stiff sill": ("spandrels", place | {"below": 1100, "above": 600}),
            "masonry": ("infills", masonry),
            "low masonry": ("infills", masonry | {"height": 1200}),
        }
        return [tables[bay.old]] if bay.old in tables else []

    def _retrofit(self, bay):
        place = {"frame": self._frame(bay.axis, bay.line), "storeys": [bay.storey]}
        in_the_bay = place | {"bays": [self._bay(bay.axis, bay.number)]}
        on_a_column = place | {"lines": [self._line(bay.axis, bay.number)]}
        side = "left" if self._mirrored and not bay.axis else "right"
        outside = {} if self.is_plane else {"side": f"+{'yx'[bay.axis ^ self._swapped]}"}
        has_a_sill = "sill" in bay.old
        tables = {
            "brace": BRACE | in_the_bay,
            "outside": BRACE | in_the_bay | {"outside": outside},
            "added wall": ADDED_WALL | in_the_bay,
        }
        if has_a_sill or bay.old == "bare":
            tables["wing"] = ADDED_WALL | on_a_column | {"type": "wing_wall", side: 600}
        if has_a_sill:
            tables["slit"] = on_a_column | {"type": "slit"}
        if bay.old == "wall":
            tables |= dict.fromkeys(("layer", "wing", "slit"), LAYER | in_the_bay)
        return [tables[bay.added]] if bay.added in tables else []

    def _columns(self):
        """Of the first frame along its length."""
        lines = sorted(range(1, len(self.spans[0]) + 2), key=lambda line: self._line(0, line))
        return [["C" if self._stands((i, 1, n)) else "none" for i in lines] for n in self._storeys]

    def _along(self, axis):
        return self.spans[axis][:: -1 if self._mirrored and not axis else 1]

    def _plane(self, frames):
        beams = [["G"] * len(self.spans[0]) for _ in self.heights]
        if self.has_a_setback:
            beams[-1][self._bay(0, len(self.spans[0])) - 1] = "none"
        grid = {"spans": self._along(0), "heights": self.heights}
        grid |= {"columns": self._columns(), "beams": beams}
        grid["weights"] = [4 * self.load * sum(self.spans[0])] * len(self.heights)
        return {"frames": {"Y1": grid | frames["Y1"]}}

    def _plan(self, frames):
        grid = {"heights": self.heights, "columns": "C", "beams": "G"}
        grid["floor_loads"] = [f"{self.load} kN/m2"] * len(self.heights)
        length, width = "yx" if self._swapped else "xy"
        for axis, name in enumerate((length, width)):
            stations = np.cumsum([0, *self._along(axis)]).tolist()
            grid[name] = {f"{name.upper()}{k}": at for k, at in enumerate(stations, 1)}
        if self.has_a_setback:
            last = self._bay(0, len(self.spans[0]))
            grid["omit"] = [{length: [last], "floors": [len(self.heights)]}]
        frames.setdefault(self._frame(0, 1), {})["columns"] = self._columns()
        return {"building": grid, "frames": frames}


def _gathered(retrofits):
    """Those that differ only in their storeys, as one table."""
    tables = {}
    for retrofit in retrofits:
        table = tables.setdefault(str(retrofit | {"storeys": []}), retrofit | {"storeys": []})
        table["storeys"] += retrofit["storeys"]
    return list(tables.values())
