"""Demand against capacity, by Japan's limit-strength method and by N2.

Both are worked at every point of the curve, for the factor on the spectrum that would take the
building there. The demand is where that factor first reaches one.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from ...materials.law import Floats
from ...standards.building_law import damping_reduction, equivalent_damping
from ...standards.eurocode8 import n2_reduction
from .spectrum import Spectrum


class IdealisedCurve(NamedTuple):
    """An SDOF system at each point after the origin. Its forces are over its mass.

    Up to each point, the curve is taken as elastic and perfectly plastic, with the greatest force
    so far and the same energy.
    """

    displacement: Floats
    force: Floats
    strength: Floats
    yield_displacement: Floats

    @property
    def ductility(self) -> Floats:
        return self.displacement / self.yield_displacement


class PerformancePoints(NamedTuple):
    """For each point of a curve after the origin."""

    factor: Floats
    """NaN where the spectrum has no value."""
    period: Floats
    ductility: Floats


class DemandMethod(ABC):
    """A way to set a capacity curve against a spectrum."""

    name: ClassVar[str]
    usual_drift: ClassVar[str] = "1/50"
    """The limit of a storey's drift, unless the model gives one."""
    trusted_ratio: ClassVar[float] = 2.5
    """From this ratio on, a pushover shows a pass without time histories. It is tuned; see
    benchmarks/false_passes.py."""
    adds_uniform_pattern: ClassVar[bool] = False
    uses_gamma: ClassVar[bool] = False
    uses_corner_period: ClassVar[bool] = False

    def performance_points(
        self, spectrum: Spectrum, displacement: Floats, force: Floats, gamma: float
    ) -> PerformancePoints:
        """For an SDOF system's displacements and its forces over its mass, both from the origin."""
        with np.errstate(all="ignore"):
            return self.against(spectrum, _idealised(displacement, force), gamma)

    @abstractmethod
    def against(self, spectrum: Spectrum, curve: IdealisedCurve, gamma: float) -> PerformancePoints:
        """``gamma`` is the factor of the hysteretic damping."""


class LimitStrength(DemandMethod):
    """限界耐力計算: the secant period, and a spectrum that damping reduces."""

    name = "limit-strength"
    usual_drift = "1/75"
    trusted_ratio = 2.0
    uses_gamma = True

    def against(self, spectrum: Spectrum, curve: IdealisedCurve, gamma: float) -> PerformancePoints:
        period = 2 * np.pi * np.sqrt(curve.displacement / curve.force)
        damping = equivalent_damping(curve.ductility, gamma)
        demand = damping_reduction(damping) * spectrum.acceleration(period)
        factor = curve.force / demand
        return PerformancePoints(factor=factor, period=period, ductility=curve.ductility)


class N2(DemandMethod):
    """Eurocode 8's annex B: the elastic period, and a spectrum that ductility reduces."""

    name = "N2"
    adds_uniform_pattern = True
    uses_corner_period = True

    def against(self, spectrum: Spectrum, curve: IdealisedCurve, gamma: float) -> PerformancePoints:
        period = 2 * np.pi * np.sqrt(curve.yield_displacement / curve.strength)
        reduction = n2_reduction(curve.ductility, period, spectrum.corner_period)
        factor = reduction * curve.strength / spectrum.acceleration(period)
        return PerformancePoints(factor=factor, period=period, ductility=curve.ductility)


METHODS: dict[str, DemandMethod] = {method.name: method for method in (LimitStrength(), N2())}
"""Those that a model file can name."""


def _idealised(displacement: Floats, force: Floats) -> IdealisedCurve:
    energy = np.cumsum((force[1:] + force[:-1]) / 2 * np.diff(displacement))
    strength = np.maximum.accumulate(force)[1:]
    reached = displacement[1:]
    return IdealisedCurve(
        displacement=reached,
        force=force[1:],
        strength=strength,
        yield_displacement=np.clip(2 * (reached - energy / strength), 1e-3 * reached, reached),
    )
