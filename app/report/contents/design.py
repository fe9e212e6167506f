"""What a design's report is made from."""

from dataclasses import dataclass
from typing import ClassVar

from ....assessment.results import AssessmentResult
from ....design.results import DesignResult
from ....simulation.results.tables.rows import JointRow
from .screening import Outlines


@dataclass(frozen=True, kw_only=True)
class DesignContents:
    verb: ClassVar[str] = "design"

    result: DesignResult
    assessment: AssessmentResult
    """Of the layout that was found."""
    outlines: Outlines
    joints: list[JointRow]

    @property
    def state(self) -> str:
        """The layout's: "as_built" if it adds nothing."""
        return list(self.outlines)[-1]
