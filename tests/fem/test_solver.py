"""The solver on hand-built structures: lift-off, floating parts and snap-back."""

import numpy as np
import pytest
from pytest import approx

from retrofem.elements import Interface
from retrofem.elements.bars import Bar, Bars
from retrofem.elements.batch import Batch
from retrofem.fem import ModelError
from retrofem.fem.analysis import Analysis
from retrofem.fem.errors import Collapsed
from retrofem.fem.newton import Control
from retrofem.fem.stages import apply_load, follow_path, path_targets
from retrofem.fem.structure import Structure
from retrofem.materials import Concrete, Contact, Elastic, Friction

WIDTH, SPRINGS = 2000.0, 20


def footing():
    """A rigid block on no-tension springs with friction."""
    structure = Structure()
    ground, block = (structure.add_node(name, 0, 0) for name in ("ground", "footing"))
    structure.fix(ground)
    arms = np.column_stack(
        [((np.arange(SPRINGS) + 0.5) / SPRINGS - 0.5) * WIDTH, np.zeros(SPRINGS)]
    )
    sides = ([structure.dofs(node)] * SPRINGS for node in (ground, block))
    laws = {"contact": Contact(1.0), "friction": Friction(0.5, 1.0, 1.0)}
    structure.batches.append(
        Interface.between(*sides, (0, 1), 1e5, laws, first_arms=arms, second_arms=arms)
    )
    return Analysis(structure), np.eye(structure.size)[structure.dofs(block)]


def test_a_footing_lifts_and_closes_again():
    analysis, (_, y, turn) = footing()
    list(apply_load(analysis, -1e6 * y, 1))
    was = 0.0
    for eccentricity in np.array([0.25, 0.4, -0.4, 0]) * WIDTH:
        *_, last = apply_load(analysis, 1e6 * (eccentricity - was) * turn, 5)
        (response,), was = last.trial.responses.values(), eccentricity
        touching = np.count_nonzero(response.stress[:, 0]) * WIDTH / SPRINGS
        assert touching == approx(
            min(3 * (WIDTH / 2 - abs(eccentricity)), WIDTH), abs=WIDTH / SPRINGS
        )
        assert (response.stress[:, 0] <= 0).all()


def test_a_block_slides_at_mu_times_its_weight_and_cannot_be_pushed_harder():
    analysis, (x, y, _) = footing()
    list(apply_load(analysis, -1e6 * y, 1))
    factors = [step.trial.factor for step in follow_path(analysis, Control(x, x), [5, -5], 30)]
    assert (max(factors), min(factors)) == approx((5e5, -5e5))
    with pytest.raises(Collapsed, match="'footing'"):
        list(apply_load(analysis, 1.1e6 * x, 4))


def test_a_block_that_is_pulled_off_is_named():
    analysis, (_, y, _) = footing()
    with pytest.raises(Collapsed, match="'footing' moved"):
        list(apply_load(analysis, 1e3 * y, 1))


def test_a_block_left_floating_is_declared():
    analysis, (_, y, _) = footing()
    analysis.trial = analysis.trial._replace(displacement=5.0 * y)
    (step,) = apply_load(analysis, 0 * y, 1)
    assert ("part floats", "'footing'") in [(event.kind, str(event.place)) for event in step.events]


def test_an_unsupported_structure_is_refused():
    structure = Structure()
    a, b = structure.add_node("a", 0, 0), structure.add_node("b", 1000, 0)
    structure.fix(a)
    bar = Bar((1000, 0), (0, 0, 0, 0), 100, Elastic(2e5))
    structure.batches.append(Bars(np.array([structure.dofs(a) + structure.dofs(b)]), [bar]))
    with pytest.raises(ModelError, match=r"nothing holds 'b' \(y\)"):
        Analysis(structure)


class ShallowTruss(Batch):
    """Von Mises's truss with Green strain: P = k·w·(h − w)·(2h − w), for a rise h of 50."""

    @staticmethod
    def load(w):
        return 10 * w * (50 - w) * (100 - w)

    def apply_laws(self, call, w, state, totals):
        def apply(force, slope):
            force[:], slope[:, 0] = self.load(w), 10 * (5000 - 300 * w + 3 * w**2)

        call(apply, *totals)
        return state, ()


def shallow_truss():
    structure = Structure()
    apex = structure.add_node("apex", 0, 0, ("y",))
    structure.batches.append(
        ShallowTruss(
            np.array([structure.dofs(apex, ("y",))]), np.ones((1, 1, 1)), np.ones((1, 1)), []
        )
    )
    return Analysis(structure), np.array([0.0, 1.0])


def test_a_shallow_truss_is_followed_through_both_limit_points():
    analysis, down = shallow_truss()
    steps = list(follow_path(analysis, Control(down, down), [120], 60))
    moved, load = np.array([(step.trial.displacement[1], step.trial.factor) for step in steps]).T
    assert load == approx(ShallowTruss.load(moved), abs=1)
    assert not [event for step in steps for event in step.events]


def test_snap_through_under_load_is_recorded():
    analysis, down = shallow_truss()
    steps = list(apply_load(analysis, 6e5 * down, 10))
    assert [event.kind for step in steps for event in step.events] == ["jump"]
    assert ShallowTruss.load(steps[-1].trial.displacement[1]) == approx(6e5)


def crushed_through_a_soft_spring(steps):
    """A prism of 30 kN, which snaps back."""
    structure = Structure()
    nodes = [
        structure.add_node(name, x, 0, ("x",))
        for name, x in (("base", 0), ("middle", 100), ("end", 200))
    ]
    structure.fix(nodes[0])
    laws = Concrete(30, 30_000, 0, 0.002, 0.002), Elastic(1000)
    dofs = np.array([structure.dofs(a) + structure.dofs(a + 1) for a in nodes[:2]])
    structure.batches.append(Bars(dofs, [Bar((100, 0), (0, 0, 0, 0), 1000, law) for law in laws]))
    end = np.eye(structure.size)[-1]
    return list(follow_path(Analysis(structure), Control(end, end), [-5], steps))


def test_the_peak_before_a_jump_is_known_though_no_step_lies_on_it():
    steps = crushed_through_a_soft_spring(7)
    assert max(-step.trial.factor for step in steps) < 28e3
    assert steps[-1].highest_factor == approx(30e3, rel=0.015)


def test_snap_back_is_crossed_and_recorded():
    steps = crushed_through_a_soft_spring(100)
    loads = np.array([-step.trial.factor for step in steps])
    assert (loads.max(), loads[-1]) == approx((30e3, 6e3), rel=0.01)
    assert [event.step for step in steps for event in step.events if event.kind == "jump"] == [
        loads.argmax() + 2
    ]


@pytest.mark.parametrize("seed", range(20))
def test_a_path_hits_every_target_in_the_steps_asked_for(seed):
    rng = np.random.default_rng(seed)
    path, steps = (
        rng.choice([0, 0, 1e-3, -1, 2, 50], rng.integers(1, 12)).tolist(),
        int(rng.integers(1, 60)),
    )
    targets = list(path_targets(0.0, path, steps))
    assert [target for target, turning in targets if turning] == path
    assert len(targets) == max(steps, len(path))
