"""Tupelo against itself: `auto` beside each forced encoding, or without each technique."""

import argparse
import statistics
from pathlib import Path

from tupelo.solving.tuned.techniques import TECHNIQUES

import scores
import solvers

_NOT_IN_A_PLAIN_SOLVE = "decomposition", "filler", "rivalry"


def typical_seconds(file: Path, encoding: str, cap: float, seeds: int) -> float:
    """Return the median time over the seeds, with no answer as infinite."""
    runs = []
    for seed in range(seeds):
        each = solvers.run("tupelo", file, cap, "--encoding", encoding, "--seed", str(seed))
        runs.append(each.seconds if each.answer else float("inf"))
        if runs.count(float("inf")) > seeds // 2:
            return float("inf")
    return statistics.median(runs)


def encodings(folder: Path, cap: float) -> None:
    """Print how `auto` compares with the best forced encoding. Luck is evened out by five seeds."""
    for name, file in solvers.unpacked(folder):
        seeds = 5 if solvers.run("tupelo", file, cap).answer == "SATISFIABLE" else 1
        auto = typical_seconds(file, "auto", cap, seeds)
        # A forced encoding that is slower than auto need not be waited for.
        limit = min(cap, auto + 0.1)
        forced = {e: typical_seconds(file, e, limit, seeds) for e in ("hidden", "double", "dual")}
        best = min(forced, key=forced.__getitem__)
        rival = f"{best} {forced[best]:.2f}" if forced[best] < limit else "the others are slower"
        verdict = "  TOO SLOW" if auto > 2 * forced[best] + 0.2 else ""
        print(f"{name}: auto {auto:.2f}, {rival}{verdict}", flush=True)


def techniques(folder: Path, cap: float, names: list[str]) -> None:
    """Print the score without each technique, and the file that misses it most."""
    tried = ["", *(names or (each for each in TECHNIQUES if each not in _NOT_IN_A_PLAIN_SOLVE))]
    results = {
        name: {off: solvers.run("tupelo", file, cap, without=off) for off in tried}
        for name, file in solvers.unpacked(folder)
    }
    for off in tried:
        score = scores.score((each[off] for each in results.values()), cap)
        worst = max(results, key=lambda n: results[n][off].seconds / results[n][""].seconds)
        times = " to ".join(scores.seconds(results[worst][each]) for each in ("", off))
        print(f"without {off or 'nothing'}: score {score:.2f}; {worst} goes from {times}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["encodings", "techniques"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="the techniques to switch off (default: all)")
    parser.add_argument("--cap", type=float, default=20, help="seconds (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.what == "encodings":
        encodings(arguments.folder, arguments.cap)
    else:
        techniques(arguments.folder, arguments.cap, arguments.names)
