"""The engineer's objects: a model, its analysis, its assessment and its hand-formula strengths."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..fem.errors import ModelError
    from .assessment.verdict import assess
    from .description.model import Model
    from .hand.survey import strengths
    from .hand.terms import Strength
    from .layout_search.designer import design
    from .results.result import Result
    from .screening.screen import screen
    from .stages.run import analyse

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
    "assess": ".assessment.verdict",
    "design": ".layout_search.designer",
    "Model": ".description.model",
    "strengths": ".hand.survey",
    "Strength": ".hand.terms",
    "Result": ".results.result",
    "screen": ".screening.screen",
    "analyse": ".stages.run",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a screening does not wait for the solver.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
