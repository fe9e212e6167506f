"""A long tie is a chain of short links, which must act as one and keep the matrix sparse."""

import numpy as np
import pytest
from pytest import approx

from retrofem.app import load_model
from retrofem.fem.sparse.ordering import coupling, elimination_order, fill
from retrofem.fem.structure import Structure
from retrofem.meshing import constraints as ties
from retrofem.retrofit import analyse


def sliders(count):
    structure = Structure()
    nodes = [structure.add_node(str(k), k, 0, ("x",)) for k in range(count)]
    return structure, np.array([structure.dofs(node)[0] for node in nodes])


@pytest.mark.parametrize("count", [2, 8, 9, 14, 15, 40])
def test_a_chain_condenses_to_one_spring_on_the_weighted_sum(count):
    structure, dofs = sliders(count)
    weights = np.random.default_rng(count).normal(size=count)
    ties.tie(structure, [dict(zip(dofs.tolist(), weights, strict=True))])
    matrix, sums = np.zeros((structure.size, structure.size)), list(structure.hosts)
    for batch in structure.batches:
        blocks = batch.respond(np.zeros(batch.dofs.shape), batch.initial_state()).stiffness
        np.add.at(matrix, (batch.dofs[:, :, None], batch.dofs[:, None, :]), blocks / 1e10)
    mixed = matrix[np.ix_(sums, dofs)]
    relieved = mixed.T @ np.linalg.solve(matrix[np.ix_(sums, sums)], mixed)
    assert matrix[np.ix_(dofs, dofs)] - relieved == approx(np.outer(weights, weights), abs=1e-9)


def test_ties_that_cross_do_not_make_a_floor_dense():
    structure, dofs = sliders(40 * 40)
    lines = [*dofs.reshape(40, 40), *dofs.reshape(40, 40).T]
    ties.tie(structure, [dict.fromkeys(line.tolist(), 1.0) for line in lines])
    graph = coupling(structure.size, [batch.dofs for batch in structure.batches])[1:, 1:]
    order = elimination_order(graph, {dof - 1: host - 1 for dof, host in structure.hosts.items()})
    ordered = graph[order][:, order].tocsr()
    _, below = fill(ordered.indptr, ordered.indices)
    assert len(below) < 0.2 * len(dofs) ** 2 / 2


def test_a_building_sways_and_shakes_alike_however_its_ties_are_cut(monkeypatch):
    ground = 3000 * np.sin(np.arange(1, 31) / 3)
    shaken = {"type": "earthquake", "record": {"dt": 0.01, "acceleration": ground.tolist()}}
    model = load_model("one-sided").replace(
        {"stages": [{"type": "modes"}, {"type": "gravity"}, shaken]}
    )
    whole = analyse(model)
    monkeypatch.setattr(ties, "_TERMS", 1)
    chained = analyse(model)
    assert chained.summary["dofs"] > whole.summary["dofs"]
    for name, values in whole.curve.items():
        if name.endswith(("_mm", "_kN")):
            assert chained.curve[name] == approx(values, rel=1e-4, abs=1e-3), name
