"""Linear and mixed-integer programs, solved by HiGHS, that keep a growing set of points safe."""

import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp
from scipy.sparse import csr_array, hstack, vstack

from local_search import Packer
from site_model import Flags, Floats, Site
from watch_points import WatchPoints, corners

RELATIVE_GAP = 1e-7

# A timed round gets this share of the time left. The rest is for the points that it overloads.
ROUND_SHARE = 0.7
MIN_ROUND_SECONDS = 0.2


def _most_total(
    site: Site, loads: csr_array, whole: bool, seconds: float = np.inf
) -> OptimizeResult:
    return milp(
        -site.utility / site.utility.max(),
        constraints=LinearConstraint(loads, ub=1),
        bounds=Bounds(0, 1),
        integrality=int(whole),
        options={"mip_rel_gap": RELATIVE_GAP, "time_limit": seconds},
    )


def _most_for_the_least(site: Site, loads: csr_array) -> OptimizeResult:
    """The last variable is the least utility, in units of the highest gain."""
    nodes, chargers = site.gains.shape
    safe = hstack([loads, csr_array((loads.shape[0], 1))])
    served = hstack([-site.gains / site.gains.max(), csr_array(np.ones((nodes, 1)))])
    return milp(
        np.append(np.zeros(chargers), -1),
        constraints=[LinearConstraint(safe, ub=1), LinearConstraint(served, ub=0)],
        bounds=Bounds(0, np.append(np.ones(chargers), np.inf)),
    )


def solve(site: Site, problem: str) -> tuple[Floats, float]:
    """Levels that overload no point found, and an objective that no safe plan beats."""
    watch = WatchPoints(site)
    loads = site.loads(site.position)
    while True:
        if problem == "fair":
            result = _most_for_the_least(site, loads)
            levels, bound = result.x[:-1], -result.fun * site.gains.max()
        else:
            result = _most_total(site, loads, whole=problem == "onoff")
            levels = np.rint(result.x) if problem == "onoff" else result.x
            bound = -result.fun * site.utility.max()
        found = watch.overloaded(levels)
        if found.shape[0] == 0:
            return levels.clip(0, 1), float(bound)
        loads = vstack([loads, found], format="csr")


def _widest(loads: csr_array) -> csr_array:
    """The rows that can be overloaded, less those whose chargers another row holds, and more."""
    loads = loads[np.flatnonzero(loads.sum(axis=1) > 1)]
    members = (loads > 0).astype(np.int32)
    sizes = members.sum(axis=1)
    shared = (members @ members.T).tocoo()
    within = (shared.data == sizes[shared.row]) & (sizes[shared.col] > sizes[shared.row])
    return loads[np.setdiff1d(np.arange(loads.shape[0]), shared.row[within])]


def solve_on_off_until(site: Site, deadline: float) -> Flags:
    """The best plan by the deadline. Each round's answer is lowered where unsafe, and refilled."""
    watch = WatchPoints(site)
    packer = Packer(site, watch)
    packer.make_safe(packer.on)
    best, best_value = packer.on.copy(), packer.value()
    loads = vstack([site.loads(site.position), _widest(site.loads(corners(site)))], format="csr")
    while (left := deadline - time.perf_counter()) > MIN_ROUND_SECONDS:
        result = _most_total(site, loads, whole=True, seconds=ROUND_SHARE * left)
        if result.x is None:
            break
        levels = np.rint(result.x)
        packer.make_safe(levels > 0)
        if packer.value() > best_value:
            best, best_value = packer.on.copy(), packer.value()
        found = watch.overloaded(levels)
        if found.shape[0] == 0 and result.success:
            break
        loads = vstack([loads, found], format="csr")
    return best
