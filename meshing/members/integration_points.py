"""Where a member's nodes, sections and shear springs go, given what bears on it.

Stiff spandrels cut a member into flexible lengths, and the edges of walls and windows cut those
into sublengths. A free one has one shear, and one spring. Elsewhere the shear changes at every
node, so every section is a spring.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from ...elements.members.quadrature import plastic_hinge_quadrature
from ...fem.errors import ModelError
from ..mesh import Point
from .centrelines import Centreline

SAME_PLACE = 0.5
"""Points closer than this, in mm, share a node."""
LOADED_POINTS = 11
"""Under a load along a member, this many sections find the largest span moment within 1 %."""
Span = tuple[float, float]


def odd_pieces(length: float, spacing: float) -> int:
    """About ``length / spacing`` pieces, with one in the middle for the braces to meet on."""
    return max(2 * math.floor(length / spacing / 2) + 1, 3)


@dataclass
class MemberContacts:
    """What bears on a member, by distance from its start."""

    line: Centreline
    points: list[float] = field(default_factory=list)
    covered: list[Span] = field(default_factory=list)
    confined: list[Span] = field(default_factory=list)
    """What is covered, but for masonry, which does not hold a beam-column joint together."""
    tied: list[Span] = field(default_factory=list)
    """What is covered by a wall that is one piece with it."""
    edges: list[float] = field(default_factory=list)
    """Where what holds it changes, though it stays covered: the sill and head of a window."""
    stiff: list[Span] = field(default_factory=list)

    def cover(
        self,
        start: Point,
        end: Point,
        points: Iterable[Point],
        *,
        tied: bool = False,
        confines: bool = True,
    ) -> None:
        """Bear on the member at ``points``. A rigid tie on a face goes straight to the end."""
        self.covered.append(self._span(start, end))
        self.confined += self.covered[-1:] * confines
        self.tied += self.covered[-1:] * tied
        low, high = self.line.faces
        margin = SAME_PLACE if tied else -SAME_PLACE
        distances = (self.line.along(point) for point in points)
        self.points += [
            min(max(d, low), high) for d in distances if low + margin < d < high - margin
        ]

    def stiffen(self, start: Point, end: Point) -> None:
        self.stiff.append(self._span(start, end))

    def between_stiff_ends(self) -> Centreline:
        """The line, with rigid ends that take in what is stiff next to them."""
        low, high = self.line.faces
        for start, end in _merged(self.stiff):
            low, high = end if start <= low < end else low, start if start < high <= end else high
        return replace(self.line, zones=(low, self.line.length - high))

    def _span(self, start: Point, end: Point) -> Span:
        low, high = sorted(map(self.line.along, (start, end)))
        return low, high


@dataclass
class IntegrationPoint:
    """One section, between the nodes at the two distances of ``between``."""

    at: float
    length: float
    """What it stands for."""
    between: Span
    sublength: Span
    stiff: bool = False
    on_face: bool = False
    """Whether it ends a flexible run, so that its bars are anchored in something stiff."""
    arching: float | None = None
    """Along a joint: its gain in shear within a depth of a face, where load goes straight in."""
    punches: bool = False
    tributary_length: float = 0.0
    """If it is a shear spring: the length whose diagonal cracks it stands for."""


def integration_points(
    contacts: MemberContacts, depth: float, spacing: float, points: int
) -> list[IntegrationPoint]:
    """The sections of a member in order. A free sublength gets ``points`` of them."""
    line = contacts.line
    stiff, covered = _merged(contacts.stiff), _merged(contacts.covered)
    if line.has_line_load:
        points = max(points, LOADED_POINTS)
    stations: list[IntegrationPoint] = []
    for run in _cut(line.faces, [end for span in stiff for end in span]):
        cuts = [*contacts.edges, *(end for span in covered for end in span)]
        if _within(run, stiff):
            stations += _borne(run, contacts.points, math.inf, stiff=True)
            continue
        own: list[IntegrationPoint] = []
        borne = any(min(high, run[1]) - max(low, run[0]) > SAME_PLACE for low, high in covered)
        for sublength in _cut(run, cuts):
            if not borne or not (
                _within(sublength, covered) or sublength[1] - sublength[0] < depth
            ):
                own += _free(sublength, depth, points, line.has_line_load)
            else:
                on_faces = [d for d in contacts.points if d in line.faces]
                inner = [d for d in contacts.points if d not in on_faces]
                own += _borne(sublength, inner, max(spacing, depth / 2), on_faces=on_faces)
        own[0].on_face = own[-1].on_face = True
        place_shear_springs(own, depth)
        stations += own
    if line.upright and all(station.stiff for station in stations):
        raise ModelError(f"{line.place}: spandrels leave nothing of its {line.clear:g} mm")
    return stations


def _merged(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for low, high in sorted(spans):
        if merged and low < merged[-1][1] + SAME_PLACE:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def _cut(span: Span, cuts: Iterable[float]) -> list[Span]:
    bounds = [span[0]]
    for cut in sorted(cuts):
        if bounds[-1] + SAME_PLACE < cut < span[1] - SAME_PLACE:
            bounds.append(cut)
    return list(pairwise([*bounds, span[1]]))


def _within(span: Span, others: list[Span]) -> bool:
    return any(low < sum(span) / 2 < high for low, high in others)


def _free(
    sublength: Span, depth: float, points: int, has_line_load: bool
) -> list[IntegrationPoint]:
    low, high = sublength
    positions, lengths = plastic_hinge_quadrature(high - low, depth / 2, points)
    sections = (low + positions).tolist()
    nodes = [low, *((a + b) / 2 for a, b in pairwise(sections)), high]
    stations = [
        IntegrationPoint(at, length, between, sublength)
        for at, length, between in zip(sections, lengths.tolist(), pairwise(nodes), strict=True)
    ]
    springs = (stations[0], stations[-1]) if has_line_load else (stations[(points - 1) // 2],)
    for station in springs:
        station.tributary_length = (high - low) / len(springs)
    return stations


def _borne(
    sublength: Span,
    points: Iterable[float],
    spacing: float,
    *,
    on_faces: Iterable[float] = (),
    stiff: bool = False,
) -> list[IntegrationPoint]:
    """A node at each of the ``points``, and a section between every two or else on an end."""
    pieces = [piece for gap in _cut(sublength, points) for piece in _divided(gap, 1.5 * spacing)]
    stations = [IntegrationPoint(sum(p) / 2, p[1] - p[0], p, sublength, stiff) for p in pieces]
    first, last = stations[0], stations[-1]
    for end, inner, position in ((sublength[0], first, 0), (sublength[1], last, len(pieces) + 1)):
        if end in on_faces:
            # A joint presses on the very face, and its force must still pass through a section.
            stations.insert(
                position, IntegrationPoint(end, inner.length / 4, (end, end), sublength)
            )
            inner.length *= 3 / 4
        elif first is not last and not stiff:
            inner.at = end
    return stations


def _divided(span: Span, longest: float) -> Iterator[Span]:
    low, high = span
    count = max(math.ceil((high - low) / longest), 1)
    return pairwise([*(low + (high - low) * k / count for k in range(count)), high])


def place_shear_springs(run: list[IntegrationPoint], depth: float) -> None:
    """Along a joint, a face can punch and every other section can fail in shear."""
    low, high = run[0].sublength[0], run[-1].sublength[1]
    reach = min(depth, (high - low) / 2)
    for _, group in groupby(run, lambda station: station.sublength):
        sublength = list(group)
        if any(station.tributary_length for station in sublength):
            continue
        for station in sublength:
            station.punches = station.on_face
            if not station.on_face:
                from_face = min(station.at - low, high - station.at)
                station.tributary_length = station.length
                station.arching = max(reach / max(from_face, 1.0), 1.0)
