"""Time histories whose outcome is given, for the rules that judge them."""

import numpy as np

from retrofem.assessment import analyses
from retrofem.assessment.time_histories import Response


def by_default(model):
    """With no ``motions``, so that the assessment chooses."""
    return model.replace({"assessment.motions": None})


def stand_in_for_motions(monkeypatch, uses):
    """Each motion takes a share of the drift limit, ends with a status, or raises an error.

    ``uses`` lists those, or gives the list for a building. The result gains each one that is run.
    """
    shaken = []

    def time_history(building, earthquake, on_step):
        use = (uses(building) if callable(uses) else uses)[earthquake.number]
        if isinstance(use, BaseException):
            raise use
        shaken.append(earthquake.number)
        share = {"collapsed": 5.0, "not_converged": 0.5}.get(use, use)
        return Response(
            status=use if isinstance(use, str) else "completed",
            reason="",
            drifts=np.full(len(building.drifts.gauges), share * building.drift_limit),
            utilisation=np.zeros(len(building.brittle.limits)),
            events=[],
            shares={axis: np.ones(3) for axis in building.run.storeys.axes},
        )

    monkeypatch.setattr(analyses, "time_history", time_history)
    return shaken
