"""On/off by simulated annealing: switch a few neighbours off, and refill greedily."""

import time

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from site_model import Flags, Site
from watch_points import WatchPoints

MOVES_BETWEEN_CHECKS = 150

# Temperatures at the start and the end, as shares of a charger's mean utility.
HOT, COLD = 0.25, 0.02


class Packer:
    """A plan that holds at the points found overloaded so far."""

    def __init__(self, site: Site, watch: WatchPoints) -> None:
        self._utility = site.utility
        self._watch = watch
        self._best_first = np.argsort(-site.utility)[: np.count_nonzero(site.utility)]
        self._loads = np.zeros((len(site.ids), 0), dtype=np.float32)
        self._room = np.ones(0, dtype=np.float32)
        self.on: Flags = np.zeros(len(site.ids), dtype=bool)

    def value(self) -> float:
        return float(self._utility[self.on].sum())

    def make_safe(self, on: Flags, refine: bool = True) -> None:
        """Takes on a plan, and lowers and refills it until no overloaded point is found."""
        self.on = on.copy()
        while True:
            self._room = 1 - self._loads[self.on].sum(axis=0)
            while (self._room < -1e-7).any():
                there = np.flatnonzero(self.on & (self._loads[:, self._room.argmin()] > 0))
                self._switch(there[self._utility[there].argmin()], False)
            self._fill(self._best_first)
            found = self._watch.overloaded(self.on.astype(float), refine)
            if found.shape[0] == 0:
                return
            self._learn(found)

    def move(self, charger: int, near: NDArray[np.intp], off_count: int, max_loss: float) -> None:
        """Tries a charger in place of the first few of those near it that are on."""
        on, room, before = self.on.copy(), self._room.copy(), self.value()
        for other in near[self.on[near]][:off_count]:
            self._switch(other, False)
        others = near[~on[near]]
        self._fill(
            np.concatenate([[charger], others[np.argsort(-self._utility[others])], near[on[near]]])
        )
        if self.value() < before - max_loss:
            self.on, self._room = on, room

    def _learn(self, rows: csr_array) -> None:
        self._loads = np.hstack([self._loads, rows.toarray().T.astype(np.float32)])

    def _switch(self, charger: int, on: bool) -> None:
        self.on[charger] = on
        self._room += -self._loads[charger] if on else self._loads[charger]

    def _fill(self, order: NDArray[np.intp]) -> None:
        while len(order):
            order = order[~self.on[order]]
            order = order[(self._loads[order] <= self._room).all(axis=1)]
            if len(order):
                self._switch(order[0], True)


def anneal(site: Site, deadline: float, seed: int) -> Flags:
    """The best plan found by the deadline, which is a time.perf_counter() value."""
    generator = np.random.default_rng(seed)
    packer = Packer(site, WatchPoints(site))
    packer.make_safe(packer.on)
    best, best_value = packer.on.copy(), packer.value()
    useful = np.flatnonzero(site.utility)
    if len(useful) == 0:
        return best
    apart_m = np.abs(np.subtract.outer(site.position, site.position[useful]))
    reach_m = 2 * site.range_m.max()
    start = time.perf_counter()
    while (now := time.perf_counter()) < deadline:
        cooling = (COLD / HOT) ** ((now - start) / (deadline - start))
        temperature = site.utility[useful].mean() * HOT * cooling
        record, record_value = None, best_value + 1e-9
        for charger in generator.choice(useful, MOVES_BETWEEN_CHECKS):
            near = np.flatnonzero(apart_m[charger] < reach_m)
            roughly_m = apart_m[charger, near] + generator.random(len(near)) * reach_m / 2
            off_count = int(generator.integers(1, 4))
            max_loss = generator.exponential(temperature)
            packer.move(charger, useful[near[np.argsort(roughly_m)]], off_count, max_loss)
            if packer.value() > record_value:
                record, record_value = packer.on.copy(), packer.value()
        packer.make_safe(packer.on if record is None else record, refine=False)
        if packer.value() > best_value + 1e-9:
            packer.make_safe(packer.on)
            if packer.value() > best_value:
                best, best_value = packer.on.copy(), packer.value()
    return best
