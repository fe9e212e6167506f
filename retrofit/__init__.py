"""The engineer's objects: a model, its analysis, its assessment and its hand-formula strengths."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..assessment.assessor import assess
    from ..capacities.terms import Strength
    from ..description.model import Model
    from ..design.designer import design
    from ..fem.errors import ModelError
    from ..screening.screen import screen
    from ..simulation.results.result import Result
    from ..simulation.results.strengths import strengths
    from ..simulation.stages.run import analyse

__all__ = [
    "Model",
    "ModelError",
    "Result",
    "Strength",
    "analyse",
    "assess",
    "design",
    "screen",
    "strengths",
]
_HOMES = {
    "ModelError": "..fem.errors",
    "assess": "..assessment.assessor",
    "design": "..design.designer",
    "Model": "..description.model",
    "strengths": "..simulation.results.strengths",
    "Strength": "..capacities.terms",
    "Result": "..simulation.results.result",
    "screen": "..screening.screen",
    "analyse": "..simulation.stages.run",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a screening does not wait for the solver.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
