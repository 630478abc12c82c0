"""A bench file as arrays: the power that each charger gives any point."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.spatial import KDTree

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# Points are complex numbers, x + iy, so that turning one is a multiplication.
Points = NDArray[np.complex128]

# Sectors are closed, and a point this near one is inside it.
TOUCH_M = 1e-9


def tree_of(points: Points) -> KDTree:
    return KDTree(np.column_stack([points.real, points.imag]), balanced_tree=False)


def positions(things: list[dict[str, Any]]) -> Points:
    return np.array([complex(thing["x"], thing["y"]) for thing in things])


class Site:
    """Reads plain numbers only: no units, calibrations or surveys."""

    def __init__(self, bench: dict[str, Any]) -> None:
        shared, chargers = bench["model"], bench["chargers"]

        def each(key: str, default: float = np.nan) -> Floats:
            fallback = shared.get(key, default)
            return np.array([c.get("model", {}).get(key, fallback) for c in chargers], dtype=float)

        self.ids: list[str] = [charger["id"] for charger in chargers]
        self.position = positions(chargers)
        self.axis = np.exp(1j * np.deg2rad([charger.get("heading", 0) for charger in chargers]))
        self.half_angle = np.deg2rad(each("sector", 360) / 2)
        self.alpha = each("alpha")
        self.beta_m = each("beta")
        self.range_m = each("range")
        self.leakage = each("leakage", 0)
        self.keep_out_m = each("keepOut", 0)
        self.tree = tree_of(self.position)
        allowed_emr = bench["limit"] * (1 - bench.get("margin", 0))
        self._load_per_mw = shared.get("emrPerPower", 1) / allowed_emr
        gains = self._power_mw(positions(bench["nodes"])) * shared.get("utilityPerPower", 1)
        # A row for each node that some charger reaches, and a column for each charger.
        self.gains: csr_array = gains[np.flatnonzero(np.diff(gains.indptr))]
        self.utility: Floats = self.gains.sum(axis=0)

    def loads(self, points: Points) -> csr_array:
        """The share of the limit that each charger at full level uses up at each point."""
        return self._power_mw(points) * self._load_per_mw

    def _power_mw(self, points: Points) -> csr_array:
        reach_m = self.range_m + TOUCH_M
        near = self.tree.sparse_distance_matrix(
            tree_of(points), reach_m.max(), output_type="ndarray"
        )
        charger, point, distance_m = near["i"], near["j"], near["v"]
        span_m = np.maximum(distance_m, self.keep_out_m[charger]) + self.beta_m[charger]
        power = self.alpha[charger] / span_m**2 * (distance_m <= reach_m[charger])
        if (self.half_angle < np.pi).any():
            offset = (points[point] - self.position[charger]) / self.axis[charger]
            half = self.half_angle[charger]
            past_edge_m = np.abs(offset.imag) * np.cos(half) - offset.real * np.sin(half)
            power *= np.where(past_edge_m <= TOUCH_M, 1, self.leakage[charger])
        reached = power > 0
        entries = (power[reached], (point[reached], charger[reached]))
        return csr_array(entries, shape=(len(points), len(self.ids)))
