"""Format version 2 saved runs without their experiments and rows. Their recipes tell which."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from tupelo.study.jobs import PROBE, Record, Trial, is_filter
from tupelo.study.measures import ranked
from tupelo.study.recipes import Recipe

NOTE = (
    "These runs are of format version 2. They were timed and limited by the clock, a solution's "
    "verification included, and have no plain baselines. Cliques are not intersecting, and below "
    "the full scale they lie in smaller graphs. A catalogue is hard from 200 nodes on (20,000 at "
    "the full scale), and a frequency plan is kept if MGAC-2001 backtracks at all."
)

_FIGURES = {(30, 3, 1): "figure8", (30, 3, 5): "figure9", (20, 4, 1): "figure10"}
_CROSSWORDS = {"table2": "MHAC-", "table4": "MAC-"}
"""MGAC-2001 serves both tables. The names of their other algorithms begin so."""

_Place = tuple[str, str]


def placed(records: Sequence[Record], settings: Mapping[str, object]) -> list[Record]:
    """Return every run in the rows that it was for."""
    runs: dict[Recipe, list[Record]] = defaultdict(list)
    for record in records:
        runs[record.job.recipe].append(record)
    trials = {made: {r.job.algorithm: r.outcome for r in own} for made, own in runs.items()}
    hard = 20_000 if settings.get("scale") == "full" else 200
    rows: dict[_Place, list[Recipe]] = defaultdict(list)
    for made, trial in trials.items():
        for place in _places(made, trial, hard):
            rows[place].append(made)
    for (experiment, row), members in list(rows.items()):
        if row.endswith(", kept"):
            name = row.removesuffix(", kept")
            for rank, made in ranked({each: trials[each] for each in members}, "seconds").items():
                rows[experiment, f"{name}, {rank}"] = [made]
    return [
        record._replace(experiment=experiment, row=row + PROBE * (record.job.algorithm == "auto"))
        for (experiment, row), members in rows.items()
        for made in members
        for record in runs[made]
        if _belongs(record.job.algorithm, experiment)
    ]


def _places(made: Recipe, trial: Trial, hard: int) -> Iterator[_Place]:
    if made.generator in ("model_b", "embedded_clique"):
        yield from _random_classes(made, trial)
    elif made.generator == "crossword":
        tables = [x for x, own in _CROSSWORDS.items() if any(a.startswith(own) for a in trial)]
        yield from ((table, made.arguments[0]) for table in tables or _CROSSWORDS)
    elif made.generator == "configuration":
        yield "table5", f"{made.arguments[0]}, all drawn"
        if any(each.nodes >= hard or not each.finished for each in trial.values()):
            yield "table5", f"{made.arguments[0]}, hard"
    elif made.generator == "frequency_assignment":
        kept = len(trial) > 1 and "MGAC-2001" in trial
        row = made.arguments[0] + (", kept" if kept else PROBE)
        yield "table7" if made.option("distant") else "table6", row
    else:
        yield "other", made.generator + PROBE


def _random_classes(made: Recipe, trial: Trial) -> Iterator[_Place]:
    n, d, k, p, q = made.arguments[:5]
    size, figure = made.option("size"), _FIGURES.get((n, k, p))
    in_table3 = "table3", f"arity {k}, clique {size} of {n}, q = {q:g}"
    if any(map(is_filter, trial)):
        yield "figure7", f"q = {q}"
    elif figure and (made.generator == "model_b" or (not size and set(trial) == {"auto"})):
        yield figure, f"d = {d}, q = {q:g}"
        if "auto" in trial and d == 10 and figure != "figure8":  # one search for both transitions
            yield in_table3
    else:
        yield ("table1", f"<{n}, {d}, {k}, {p}, {q}>") if made.generator == "model_b" else in_table3


def _belongs(algorithm: str, experiment: str) -> bool:
    others = tuple(own for table, own in _CROSSWORDS.items() if table != experiment)
    return experiment not in _CROSSWORDS or not algorithm.startswith(others)
