"""The engineer's objects: a model, its analysis, its assessment and its hand-formula strengths."""

from ..fem.errors import ModelError
from .assessment.verdict import assess
from .description.model import Model
from .hand.survey import strengths
from .hand.terms import Strength
from .results.result import Result
from .screening.screen import screen
from .stages.run import analyse

__all__ = ["Model", "ModelError", "Result", "Strength", "analyse", "assess", "screen", "strengths"]
