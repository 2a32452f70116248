"""The experiments of section 6.3: configuration (Table 5) and frequencies (Tables 6 and 7).

The paper keeps the instances that take some algorithm a second. We ask for the nodes that its
algorithms visited in about a second, which picks the same instances on every machine.
"""

import functools
from collections.abc import Mapping
from pathlib import Path

from tupelo.generators.catalogues import SEEDS_A_CATALOGUE
from tupelo.generators.hardness import JUDGES
from tupelo.solving.paper.algorithms import with_plain
from tupelo.study import published
from tupelo.study.findings import Experiment, Pair, reported
from tupelo.study.jobs import Trial
from tupelo.study.lab import Lab
from tupelo.study.measures import Mean, ranked
from tupelo.study.recipes import Recipe, catalogue_fingerprint, recipe
from tupelo.study.selection import hard_problems

_HARD_CATALOGUE = 20_000, 2_000, 2_000
"""In the order of the judges."""
_HARD_PLAN = 2_000

_RANKS = "easiest", "median", "hardest"


def _table5(lab: Lab) -> None:
    settings = lab.settings
    wanted, easier = settings.count(5, 10, 50), settings.scaled(10, 1, 1)
    nodes = {name: most // easier for name, most in zip(JUDGES, _HARD_CATALOGUE, strict=True)}
    kinds = [(name, recipe("configuration", name)) for name in published.TABLE_5]
    for path in dict.fromkeys(settings.catalogues):
        name = Path(path).name.partition(".")[0] or path
        name += " (your own)" * (name in published.TABLE_5)
        kinds.append(
            (name, recipe("catalogue", path, settings.charset, catalogue_fingerprint(path)))
        )
    for name, kind in lab.each(kinds):
        # A real catalogue takes some fifty times as long to try.
        draws = (10, 10, 200) if kind.generator == "catalogue" else (100, 400, 2_000)
        _rows(lab, name, kind, nodes, wanted, wanted * settings.scaled(*draws))


def _papers_table5(label: str, kind: Recipe) -> dict[str, Mean]:
    ours = kind.generator == "configuration" and "hard" in label
    return reported(JUDGES, published.TABLE_5.get(kind.arguments[0]) if ours else None)


def _plans(paper: Mapping[str, object], pair: Pair, lab: Lab) -> None:
    wanted = lab.settings.count(3, 7, 10)
    most_drawn = wanted * lab.settings.scaled(30, 100, 1_000)
    for name in lab.each(list(paper)):
        kind = recipe("frequency_assignment", name, distant="MAC-hybrid" in pair)
        if hard := _rows(lab, name, kind, dict.fromkeys(pair, _HARD_PLAN), wanted, most_drawn):
            for rank, problem in ranked(hard).items():
                lab.run_single(f"{name}, {rank} of {len(hard)}", problem, with_plain(pair))


def _papers_plans(
    paper: Mapping[str, list[published.Times]], pair: Pair, label: str, kind: Recipe
) -> dict[str, Mean]:
    for rank, times in zip(_RANKS, paper.get(kind.arguments[0], []), strict=False):
        if rank in label:
            return reported(pair, times, published.FREQUENCY_LIMIT)
    return {}


def _rows(
    lab: Lab, name: str, kind: Recipe, nodes: Mapping[str, int], wanted: int, most_drawn: int
) -> dict[Recipe, Trial]:
    """Run the hard problems, and as many unselected ones. Return the hard ones."""
    algorithms = with_plain(nodes)
    hard, drawn = hard_problems(lab, name, kind, nodes, wanted, most_drawn)
    trials = lab.run(f"{name}, {len(hard)} hard of {drawn:,}", hard, algorithms)
    label = f"{name}, {wanted} unselected" + f" (none of {drawn:,} qualifies)" * (not hard)
    seeds = lab.settings.seeds(wanted * SEEDS_A_CATALOGUE)[::SEEDS_A_CATALOGUE]
    lab.run(label, map(kind.seeded, seeds), algorithms)
    return dict(zip(hard, trials, strict=True))


_DOUBLE = published.TABLE_6, ("MGAC-2001", "MAC-PW-ACd")
_HYBRID = published.TABLE_7, ("MGAC-2001", "MAC-hybrid")
_PLANS = (
    "The topologies are rebuilt from their sizes. An instance is hard if either algorithm visits "
    f"{_HARD_PLAN:,} nodes, and those are ranked by MGAC-2001's nodes."
)

TABLE_5 = Experiment(
    "Table 5: configuration",
    "On hard instances the dual encoding is up to 1,000 times faster than MGAC-2001, and never "
    "slower. The double encoding comes second.",
    [("MGAC-2001", "MAC-PW-AC"), ("MGAC-2001", "MAC-PW-ACd"), ("MAC-PW-ACd", "MAC-PW-AC")],
    _table5,
    seconds=(0.3, 0.9, 5),
    paper=_papers_table5,
    note="The paper's five catalogues are stood in for by generated ones. An instance is hard if "
    f"MGAC-2001 visits {_HARD_CATALOGUE[0]:,} nodes or an encoding {_HARD_CATALOGUE[1]:,} (a tenth "
    "of that at the default scale).",
)

TABLE_6 = Experiment(
    "Table 6: frequency assignment",
    "The double encoding solves with little or no backtracking many instances on which MGAC-2001 "
    "thrashes, except on prob2, where it is slower.",
    [_DOUBLE[1]],
    functools.partial(_plans, *_DOUBLE),
    seconds=(0.8, 1.5, 500),
    paper=functools.partial(_papers_plans, *_DOUBLE),
    note=_PLANS,
)

TABLE_7 = Experiment(
    "Table 7: frequency assignment with 8-ary constraints",
    "The hybrid model beats MGAC-2001 on prob1 and prob5, and loses on prob2.",
    [_HYBRID[1]],
    functools.partial(_plans, *_HYBRID),
    seconds=(0.8, 1.5, 500),
    paper=functools.partial(_papers_plans, *_HYBRID),
    note=_PLANS,
)
