"""A brace that has torn says so, and drops its force."""

import pytest
from models import cantilever, events, push

from retrofem.retrofit import analyse


@pytest.mark.parametrize(
    ("wall", "cycles", "tears"), [(6, 1, False), (4.5, 4, True), (12, 4, False)]
)
def test_a_thin_tube_tears_within_a_few_cycles_at_one_percent(wall, cycles, tears):
    """The tested 152 × 4.4 tube tore on its second return from such a shortening."""
    model = cantilever(
        materials={"steel": {"type": "steel", "fy": 340}},
        sections={"tube": {"type": "steel", "shape": f"BOX-150x150x{wall}", "steel": "steel"}},
        nodes={"base": [0, 0], "top": [4000, 0]},
        supports={"base": "pinned", "top": "roller"},
        members={"brace": {"nodes": ["base", "top"], "section": "tube", "type": "brace"}},
        loads={"push": {"top": {"x": 1}}},
        stages=[push([-40, 4] * cycles, 40 * cycles)],
    )
    result = analyse(model)
    assert result.status == "completed"
    assert bool(events(result, "brace tears")) == tears
    assert (abs(result.curve["base_shear_kN"][-1]) < 1e-6) == tears
    unbroken = analyse(model.replace({"analysis.fracture": False}))
    assert abs(unbroken.curve["base_shear_kN"][-1]) > 100
    assert any("torn at brace" in text for text in unbroken.summary["warnings"]) == tears
