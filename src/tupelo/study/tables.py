"""The cells of an experiment's tables."""

from typing import TypeAlias

from tupelo.study.findings import Findings, Pair, Row
from tupelo.study.jobs import Trial
from tupelo.study.measures import comparable, compared, mean, per_node, positive, wins

Cells: TypeAlias = list[list[str]]
"""A table whose first line is its heading."""

_RATIOS = {
    "time": "seconds",
    "with set-up": "seconds_with_setup",
    "nodes": "nodes",
    "checks": "checks",
}


def tables(found: Findings) -> dict[str, Cells]:
    """Return each table under its caption: the means, and then the ratios of each pair."""
    if not found.rows:
        return {}
    searched = found.searched
    measures = ["seconds", "nodes", "checks"] if searched else ["seconds", "checks"]
    made = {f"Mean {measure}": _means(found, measure, searched) for measure in measures}
    for pair in found.experiment.pairs:
        for way, (above, below) in found.variants(pair).items():
            lines = [
                _line(row, (above, below), searched) for row in found.rows if row.has(above, below)
            ]
            cells = [list(lines[0]), *(list(line.values()) for line in lines)]
            made[f"{above} / {below} ({way})"] = cells
    return made


def _means(found: Findings, measure: str, searched: bool) -> Cells:
    names = found.algorithms
    cells = [["", "soluble" if searched else "arc consistent", *names]]
    for row in found.rows:
        means = [
            str(mean(_timed(row, name), name, measure)) if row.has(name) else "" for name in names
        ]
        cells.append([row.label, positive(row.trials[:1] if row.single else row.trials), *means])
    return cells


def _timed(row: Row, *algorithms: str) -> list[Trial]:
    """Return the row's trials. On a single problem, what was cut was not timed again."""
    once = row.single and not any(row.trials[0][name].finished for name in algorithms)
    return row.trials[:1] if once else row.trials


def _line(row: Row, pair: Pair, searched: bool) -> dict[str, str]:
    timed = _timed(row, *pair)
    trials = comparable(timed, *pair)
    line = {"": row.label, "paper": str(row.papers_ratio(pair) or "")}
    for heading, measure in _RATIOS.items():
        if searched or measure != "nodes":
            ratio = compared(trials, *pair, measure)
            exact = row.single and measure in ("nodes", "checks")
            line[heading] = str(ratio._replace(interval=None) if exact else ratio)
    line["runs used"] = f"{len(trials)} of {len(timed)}"
    if searched:
        line["time a node"] = str(per_node(timed, *pair))
    line["wins"] = f"{wins(row.trials, *pair)} to {wins(row.trials, *reversed(pair))}"
    return line
