"""What every meshing function is handed."""

from dataclasses import dataclass, field, replace
from typing import Self

from ..description.model import Model
from ..elements.places import Place
from ..fem.structure import Plane
from ..laws.joints import JointFaces, JointLaws
from ..laws.members.sections import SectionLaws
from ..laws.notes import Notes
from ..laws.walls import WallLaws
from .grading import LONGEST_SEGMENT
from .mesh import Mesh


@dataclass(frozen=True)
class MeshContext:
    """A model, the laws that are chosen for it, the notes on it, and the mesh that it goes into."""

    model: Model
    """With every frame whole, and naming its effective sections."""
    notes: Notes
    sections: SectionLaws
    walls: WallLaws
    joints: JointLaws
    mesh: Mesh
    edges: dict[Place, JointFaces] = field(default_factory=dict)
    """The joint on each edge that has been meshed."""
    outside_joints: set[Place] = field(default_factory=set)
    crushing_lengths: dict[Place, float] = field(default_factory=dict)
    """That of each wall that has been meshed; zero where the user made its mesh."""

    @classmethod
    def of(cls, model: Model) -> Self:
        notes = Notes()
        sections, joints = SectionLaws(model, notes), JointLaws(model, notes)
        return cls(model, notes, sections, WallLaws(sections), joints, Mesh())

    @property
    def is_graded(self) -> bool:
        """Whether its mesh coarsens away from corners. A spacing that is given holds throughout."""
        return self.model.analysis.spacing is None

    def member_spacing(self, spacing: float) -> float:
        return spacing * (LONGEST_SEGMENT if self.is_graded else 1.0)

    def on(self, plane: Plane) -> Self:
        """The same site, for building what stands in ``plane``."""
        return replace(self, mesh=replace(self.mesh, plane=plane))
