"""Every law keeps the contract (pitfalls: rollback, first tangents), and the contract has teeth."""

import numpy as np
import pytest
from catalogue import LAWS

from retrofem.materials import check_law
from retrofem.materials.kernels.compiled_law import CompiledLaw


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", LAWS)
def test_law_keeps_the_contract(name, seed):
    check_law(*LAWS[name], seed=seed)


def test_the_catalogue_holds_every_law():
    def leaves(kind):
        return {leaf for sub in kind.__subclasses__() for leaf in leaves(sub)} or {kind}

    assert leaves(CompiledLaw) == {type(law) for law, _ in LAWS.values()}


class Spring:
    """A linear spring with one chosen fault."""

    components, state_size = 1, 1

    def __init__(self, fault):
        self.fault, self.calls = fault, 0

    def respond(self, strain, state):
        self.calls += 1
        force, tangent, rate = 2 * strain, np.full((len(strain), 1, 1), 2.0), strain - state
        match self.fault:
            case "carries force":
                force = force + 1
            case "tangent":
                tangent = tangent * 1.01
            case "writes to":
                state[:] = strain
            case "leaves a trace":
                force = force * (1 + 1e-12 * self.calls)
            case "step size":
                force, tangent = force + 30 * rate, tangent + 30
            case "creates energy":
                force = force - 0.01 * np.sign(rate)
        return force, tangent, strain.copy()


@pytest.mark.parametrize(
    "fault",
    ["carries force", "tangent", "writes to", "leaves a trace", "step size", "creates energy"],
)
def test_a_faulty_law_is_caught(fault):
    with pytest.raises(AssertionError, match=fault):
        check_law(Spring(fault), 1.0)
