"""An independent solver on NumPy and SciPy, which the benchmark times SafeCharge against."""

import argparse
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import local_search
import programs
from site_model import Site


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    modes = parser.add_subparsers(dest="mode", required=True)
    solve = modes.add_parser("solve", help="solve a problem to the end, with HiGHS")
    solve.add_argument("bench", type=Path, help="a bench file in JSON")
    solve.add_argument("problem", choices=["onoff", "adjustable", "fair"])
    for name, method in (("milp", "HiGHS"), ("local-search", "simulated annealing")):
        timed = modes.add_parser(name, help=f"the best on/off plan in a given time, by {method}")
        timed.add_argument("bench", type=Path, help="a bench file in JSON")
        timed.add_argument("seconds", type=float)
    return parser.parse_args()


def answer(arguments: argparse.Namespace) -> dict[str, Any]:
    bench = json.loads(arguments.bench.read_text(encoding="utf-8"))
    start = time.perf_counter()
    site = Site(bench)
    if arguments.mode == "solve":
        levels, bound = programs.solve(site, arguments.problem)
        fields = {"bound": bound}
    else:
        deadline = start + arguments.seconds
        if arguments.mode == "milp":
            levels = programs.solve_on_off_until(site, deadline).astype(float)
        else:
            levels = local_search.anneal(site, deadline, seed=1).astype(float)
        fields = {"objective": float(site.utility @ levels)}
    seconds = time.perf_counter() - start
    return {**fields, "levels": dict(zip(site.ids, levels.tolist())), "solveSeconds": seconds}


def main() -> None:
    arguments = parse_arguments()
    # HiGHS can print from native code, so only a copy of standard output is kept for the answer.
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        json.dump(answer(arguments), output)


if __name__ == "__main__":
    main()
