"""The force under a wall that stops, a column's strength under it, and a storey's margin."""

from portals import WALL, portal
from pytest import approx

from retrofem.app.report.wording import screening_grounds
from retrofem.capacities.axial_swing import Swing, under_a_swing
from retrofem.capacities.capacity import Capacity, Rating
from retrofem.capacities.working import Working
from retrofem.elements.places import Place
from retrofem.retrofit import screen
from retrofem.screening.screen import Screening

ABOVE = WALL | {"storeys": [2, 3]}


def test_a_column_that_is_most_brittle_when_pulled_still_counts_with_the_mean():
    def capacity_at(axial):
        flexure = 100 + axial
        rating = Rating("column", "flexural", flexure, 900, F=1 + axial / 1e3, compression=axial)
        return Capacity(Place.named("C"), {"flexure": flexure, "shear": 900}, Working(), rating)

    capacity = under_a_swing(capacity_at, 200, Swing(200, 200, matched=1), 5000)
    assert capacity.strength == capacity.rating.strength == approx(300)


def test_the_margin_is_the_factor_on_the_demand_up_to_which_it_passes():
    model = portal([3000e3], [5500] * 3, walls=[WALL | {"storeys": [1]}], assessment={"U": 1.0})
    model = model.replace({"assessment.SD": 1.0})
    margin = screen(model)["margin"]["as_built"]
    for factor, verdict in ((0.99, "passes"), (1.01, "fails")):
        result = screen(model.replace({"assessment.SD": 1 / (factor * margin)}))
        assert result["verdict"]["as_built"] == verdict
        assert result["margin"]["as_built"] == approx(1 / factor)


def test_a_storey_that_fails_by_axial_force_alone_is_not_said_to_lack_strength():
    walls = [ABOVE, WALL | {"bays": [3, 4], "storeys": [1, 2, 3]}]
    model = portal([900e3] * 3, [5500] * 4, walls=walls)
    model = model.replace({"sections.C.hoops.spacing": 150, "materials.old.fc": 18})
    grounds = " ".join(screening_grounds(Screening(model).storeys[:1], 0.6))
    assert "axial force" in grounds and "lack" not in grounds
