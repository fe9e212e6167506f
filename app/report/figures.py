"""The pictures of a page that has charts. One that cannot be drawn becomes a warning."""

import base64
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager

from ...building.outline import BuildingOutline
from ...simulation.results.summary import Regularity
from ..drawings.mesh import model_elevations
from ..drawings.plan import plans
from ..drawings.sketch import Sketch
from .contents.run import ModelPicture
from .drawings.style import Figure, drawable, pictures, sparing
from .translation import Translator


class Figures:
    """By name: ``images`` as PNG in base 64, and ``sketches`` for the page to set as SVG."""

    def __init__(self, say: Translator, troubles: list[str]) -> None:
        self._say = say
        self._troubles = troubles
        self.words = drawable(say, troubles)
        """For the images, which need a font on this machine."""
        self.images: defaultdict[str, list[str]] = defaultdict(list)
        self.sketches: defaultdict[str, list[Sketch]] = defaultdict(list)

    def sparing(self, name: str) -> AbstractContextManager[None]:
        return sparing(f"The picture {name!r}", self._troubles)

    def plot(self, name: str, draw: Callable[[], Figure]) -> None:
        for png in pictures({name: draw}, self._troubles).values():
            self.images[name].append(base64.b64encode(png).decode())

    def draw_model(
        self, outline: BuildingOutline, model: ModelPicture, regularity: Sequence[Regularity]
    ) -> None:
        with self.sparing("plans"):
            self.sketches["plans"] = plans(
                outline, self._say, weights_kN=model.floor_weights_kN, regularity=regularity
            )
        with self.sparing("elevations"):
            elevations = model_elevations(outline, model.cells, model.labels, self._say)
            self.sketches["elevations"] = elevations

    def after(self, warnings: Iterable[str]) -> list[str]:
        """A result's warnings, and then those about its pictures."""
        return list(dict.fromkeys([*warnings, *self._troubles]))
