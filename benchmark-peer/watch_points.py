"""Finds points where a plan breaks the limit. It samples the plane, and so proves nothing."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from site_model import TOUCH_M, Floats, Points, Site

# A load over this breaks the limit. The rest is for a solver's tolerance.
OVERLOAD = 1 + 1e-6

# A sample under this share of the limit is not worth refining.
NEARLY_FULL = 0.95

# Refining never ends exactly, so adjustable plans get a wider tolerance there.
REFINED_OVERLOAD = 1 + 5e-5

ZOOM_STEPS = 16
ZOOM_PATTERN = np.append(0, np.exp(2j * np.pi * np.arange(7) / 7))


def _circle_crossings(a: Points, r: Floats, b: Points, s: Floats) -> list[Points]:
    apart = np.abs(b - a)
    angle = np.arccos((r**2 + apart**2 - s**2) / (2 * r * apart))
    return [a + r * (b - a) / apart * np.exp(turn * angle) for turn in (1j, -1j)]


def _ray_circle_crossings(start: Points, way: Points, centre: Points, r: Floats) -> list[Points]:
    seen = (centre - start) / way
    half_chord = np.sqrt(r**2 - seen.imag**2)
    return [start + way * (seen.real + side * half_chord) for side in (1, -1)]


def _ray_crossing(start: Points, way: Points, other_start: Points, other_way: Points) -> Points:
    return start + way * ((other_start - start) / other_way).imag / (way / other_way).imag


def corners(site: Site) -> Points:
    """The chargers, and where their rims, keep-out circles and edges cross: the field jumps there."""
    pairs = site.tree.query_pairs(2 * site.range_m.max() + TOUCH_M, output_type="ndarray")
    i, j = pairs[:, 0], pairs[:, 1]
    at = site.position
    radii = [site.range_m] + ([site.keep_out_m] if site.keep_out_m.any() else [])
    has_edges = (site.half_angle < np.pi).any()
    edges = [site.axis * np.exp(turn * site.half_angle) for turn in (1j, -1j)] if has_edges else []
    found = [at]
    # Shapes that do not cross give NaN or infinity, which is dropped below.
    with np.errstate(all="ignore"):
        for radius in radii:
            for other in radii:
                found += _circle_crossings(at[i], radius[i], at[j], other[j])
            for edge in edges:
                found += _ray_circle_crossings(at[i], edge[i], at[j], radius[j])
                found += _ray_circle_crossings(at[j], edge[j], at[i], radius[i])
        for edge in edges:
            found += [_ray_crossing(at[i], edge[i], at[j], other[j]) for other in edges]
    points = np.concatenate(found)
    return points[np.abs(points - at[0]) < 1e9]


def _fan(site: Site, radii_m: Floats, turns: Floats) -> Points:
    """For each charger, its radii at each turn from its axis, where ±1 are the sector's edges."""
    ways = site.axis[:, None] * np.exp(1j * np.outer(site.half_angle, turns))
    return (site.position[:, None, None] + radii_m[:, :, None] * ways[:, None, :]).ravel()


def _outlines(site: Site) -> Points:
    """Samples within each sector and along its outline, where the peaks between corners lie."""
    range_m = site.range_m[:, None]
    parts = [
        _fan(site, range_m * np.linspace(0.15, 0.85, 5), np.linspace(-1, 1, 17)),
        _fan(site, range_m, np.linspace(-1, 1, 181)),
    ]
    if (site.half_angle < np.pi).any():
        parts.append(_fan(site, range_m * np.linspace(0, 1, 150) ** 2, np.array([-1.0, 1.0])))
    if site.keep_out_m.any():
        parts.append(_fan(site, site.keep_out_m[:, None], np.linspace(-1, 1, 91)))
    return np.concatenate(parts)


class WatchPoints:
    """A fixed set of samples, and a search around the highest of them."""

    def __init__(self, site: Site) -> None:
        self._site = site
        points = np.concatenate([corners(site), _outlines(site)])
        loads = site.loads(points)
        may_fill = np.flatnonzero(loads.sum(axis=1) > NEARLY_FULL)
        self._points, self._loads = points[may_fill], loads[may_fill]

    def overloaded(self, levels: Floats, refine: bool = True) -> csr_array:
        """The loads at some points that these levels overload; no rows if none is found."""
        totals = self._loads @ levels
        over = self._highest_for_each_charger(totals, OVERLOAD)
        if len(over) or not refine:
            return self._loads[over]
        starts = self._points[self._highest_for_each_charger(totals, NEARLY_FULL)]
        if len(starts) == 0:
            return self._loads[over]
        loads = self._site.loads(self._zoom(starts, levels))
        return loads[np.flatnonzero(loads @ levels > REFINED_OVERLOAD)]

    def _highest_for_each_charger(self, totals: Floats, floor: float) -> NDArray[np.intp]:
        rising = np.flatnonzero(totals > floor)
        rising = rising[np.argsort(totals[rising])]
        entries = self._loads[rising].tocoo()
        highest = np.full(len(self._site.ids), -1)
        np.maximum.at(highest, entries.col, entries.row)
        return rising[np.unique(highest[highest >= 0])]

    def _zoom(self, points: Points, levels: Floats) -> Points:
        """Moves each point to the highest of a ring around it, which shrinks and turns."""
        ring = complex(self._site.range_m.max() / 10)
        for _ in range(ZOOM_STEPS):
            tried = np.add.outer(points, ring * ZOOM_PATTERN)
            totals = (self._site.loads(tried.ravel()) @ levels).reshape(tried.shape)
            points = points + ring * ZOOM_PATTERN[totals.argmax(axis=1)]
            ring *= 0.6 * np.exp(0.35j)
        return points
