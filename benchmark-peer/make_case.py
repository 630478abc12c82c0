"""Prints a seeded bench as JSON (make_case.py NAME SEED), or the problems to time (--list)."""

import json
import sys
from typing import Any, NamedTuple

import numpy as np

LISTED_SEED = 1


class Family(NamedTuple):
    """Chargers and nodes scattered evenly over a square."""

    chargers: int
    nodes: int
    side_m: float
    limit: float
    model: dict[str, float]


# The simulation settings of the SCP, SCAPE and fair-charging papers, and two real transmitters.
SCP = {"alpha": 1e5, "beta": 40, "range": 60, "utilityPerPower": 0.001}
SCAPE = {"alpha": 100.0, "beta": 100, "range": 20}
FAIR = {"alpha": 100.0, "beta": 40, "range": 15}
BEAM = {"alpha": 41.93, "beta": 0.6428, "range": 4, "sector": 60}
LEAKY_BEAM = {
    "alpha": 7.32,
    "beta": 0.05,
    "range": 12,
    "sector": 70,
    "leakage": 0.1,
    "keepOut": 0.23,
    "emrPerPower": 3.3,
}

FAMILIES = {
    "bench-8": Family(8, 4, 2.4, 115, BEAM),
    "room-12": Family(12, 6, 4, 320, LEAKY_BEAM),
    "scp-12": Family(12, 100, 100, 150, SCP),
    "hall-60": Family(60, 40, 10, 125, BEAM),
    "crowded-100": Family(100, 400, 200, 0.018, SCAPE),
    "fair-150": Family(150, 400, 200, 0.08, FAIR),
    "scape-400": Family(400, 10_000, 1000, 0.018, SCAPE),
    "scape-4000": Family(4000, 100_000, 3162, 0.018, SCAPE),
    "packed-100": Family(100, 400, 115, 0.03, SCAPE),
    "packed-300": Family(300, 1200, 200, 0.03, SCAPE),
}


def bench(name: str, seed: int) -> dict[str, Any]:
    family = FAMILIES[name]
    generator = np.random.default_rng(seed)

    def place(letter: str, count: int) -> list[dict[str, Any]]:
        positions = np.round(family.side_m * generator.random((count, 2)), 3)
        return [
            {"id": f"{letter}{number}", "x": float(x), "y": float(y)}
            for number, (x, y) in enumerate(positions, start=1)
        ]

    chargers = place("c", family.chargers)
    if "sector" in family.model:
        for charger, turn in zip(chargers, generator.random(family.chargers)):
            charger["heading"] = round(360 * float(turn), 2)
    return {
        "version": 1,
        "name": name,
        "limit": family.limit,
        "model": family.model,
        "chargers": chargers,
        "nodes": place("n", family.nodes),
    }


def listing() -> dict[str, Any]:
    """The problems that are solved to the end. The packed families take too long for that."""
    rows = [
        {"case": name, "problem": problem, "limit": family.limit}
        for name, family in FAMILIES.items()
        for problem in ("onoff", "adjustable", "fair")
        if not name.startswith("packed") and (family.chargers < 1000 or problem == "adjustable")
    ]
    return {"seed": LISTED_SEED, "solve": rows}


def main(arguments: list[str]) -> None:
    if arguments == ["--list"]:
        json.dump(listing(), sys.stdout)
    elif len(arguments) == 2 and arguments[0] in FAMILIES and arguments[1].isdigit():
        json.dump(bench(arguments[0], int(arguments[1])), sys.stdout)
    else:
        sys.exit(f"{__doc__}\nNames: {', '.join(FAMILIES)}")


if __name__ == "__main__":
    main(sys.argv[1:])
