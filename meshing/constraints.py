"""Stiff links that hold a weighted sum of displacements at zero."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ..elements.bars import links
from ..elements.batch import Batch
from ..fem.structure import NOWHERE, Structure

_STIFFNESS = 1e10  # N/mm
_TERMS = 6  # of a long row, in each link
DofWeights = dict[int, float]
"""Weights by degree of freedom."""


def less(row: DofWeights, other: DofWeights) -> DofWeights:
    return row | {dof: row.get(dof, 0.0) - weight for dof, weight in other.items()}


def tie(structure: Structure, rows: Sequence[DofWeights]) -> list[Batch]:
    """Hold each row's sum at zero, and return the links. Those of like length share a batch."""
    batches = []
    pieces = sorted((piece for row in rows for piece in _chain(structure, row)), key=len)
    for width, grouped in groupby(pieces, lambda piece: 1 << (len(piece) - 1).bit_length()):
        alike = list(grouped)
        dofs, weights = np.full((len(alike), width), NOWHERE), np.zeros((len(alike), width))
        for k, piece in enumerate(alike):
            dofs[k, : len(piece)], weights[k, : len(piece)] = list(piece), list(piece.values())
        batches.append(links(dofs, weights, _STIFFNESS))
    structure.batches += batches
    return batches


def _chain(structure: Structure, row: DofWeights) -> Iterator[DofWeights]:
    """A long row as links in series, each of which hands a running sum on to the next.

    One link would couple every node of a line, and lines that cross would make a floor dense.
    """
    terms, chain = list(row.items()), list[DofWeights]()
    while len(terms) > _TERMS + 2:
        count = _TERMS + bool(chain)
        running = structure.add_auxiliary(terms[count - 1][0])
        chain.append(dict(terms[:count]) | {running: -1.0})
        terms[:count] = [(running, 1.0)]
    chain.append(dict(terms))
    scale = math.sqrt(len(chain))  # so that the series is as stiff as one link
    return ({dof: scale * weight for dof, weight in link.items()} for link in chain)
