"""What each earthquake did."""

import numpy as np

from ....fem.analysis import Energies
from ....materials.law import Floats
from ..result import Columns
from ..summary import EarthquakeSummary, RecordSummary
from .extremes import Extremes

ENERGIES = Energies._fields


class EarthquakeHistory:
    """The rows of one earthquake, from row ``first``. Its clock starts at ``start``."""

    def __init__(self, names: list[str], first: int, start: float, residual_bound: float) -> None:
        self._names, self._extremes = names, Extremes(len(names))
        self.first, self.start, self._residual_bound = first, start, residual_bound
        self.end: int | None = None

    def add(self, values: Floats) -> None:
        self._extremes.add(values)

    def summary(self, curve: Columns, storeys: int, record: RecordSummary) -> EarthquakeSummary:
        largest = dict(zip(self._names, self._extremes.largest.tolist(), strict=True))
        rows, drifts = slice(self.first, self.end), [f"drift_{n}" for n in range(1, storeys + 1)]
        time = curve["time_s"][rows] - self.start
        tail = time[-1] - time < min(time[-1] / 10, 5)
        energies = {name: curve[f"{name}_energy_kJ"][rows] for name in ENERGIES}
        unexplained = np.abs(2 * energies["input"] - sum(energies.values())).max()
        return EarthquakeSummary(
            peak_floor_acceleration_gal=[v for n, v in largest.items() if n.endswith("_gal")],
            peak_displacement_mm=largest["displacement_mm"],
            peak_drifts=[largest[name] for name in drifts],
            residual_displacement_mm=float(curve["displacement_mm"][rows][tail].mean()),
            residual_drifts=[float(curve[name][rows][tail].mean()) for name in drifts],
            energy_kJ={name: float(values[-1]) for name, values in energies.items()},
            energy_error=float(unexplained / (np.abs(energies["input"]).max() or 1.0)),
            residual_bound=self._residual_bound,
            record=record,
        )
