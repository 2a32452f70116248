"""Random problems with overlapping constraints: Table 3, and our sweep of the overlap itself."""

import functools
from collections.abc import Callable, Sequence

from tupelo.generators.overlap import overlap_of
from tupelo.generators.transition import first_moment
from tupelo.solving.paper.algorithms import with_plain
from tupelo.study import published
from tupelo.study.findings import Experiment, reported
from tupelo.study.lab import Lab
from tupelo.study.measures import Mean
from tupelo.study.random_classes import FIVE, PAIRS, TIGHT, TWO
from tupelo.study.recipes import Recipe, recipe
from tupelo.study.selection import looseness

_GRAPHS = {3: (30, 5), 4: (20, 1)}
"""Table 3's n and p, by arity."""

_SWEEPS = {
    (30, 3, 5): (0, 15, 20, 25),
    (20, 4, 1): (0, 35, 45, 55),
    (30, 3, 1): (0, 15, 20, 30, 40),
}
"""Table 3's graphs and Figure 8's, each up to about the most overlap that it allows."""

_NOTE = (
    "The overlap is the share of the pairs of constraints with a variable in common that have two "
    f"or more, and in brackets their share of all pairs, on the first problem. {TIGHT}"
)


def _table3(lab: Lab) -> None:
    rows = [(k, size, True) for k, size in published.TABLE_3]
    rows += [(k, size, False) for k, size in published.TABLE_3 if size]
    for k, size, intersecting in lab.each(rows):
        (n, p), d = _GRAPHS[k], lab.settings.scaled(4, 10, 10)
        make = functools.partial(
            recipe, "embedded_clique", n, d, k, p, size=size, intersecting=intersecting
        )
        label = f"arity {k}, {'' if intersecting else 'thin '}clique {size}"
        checks = lab.settings.scaled(10**6, 5 * 10**6 if k == 3 else 3 * 10**7, None)
        algorithms = FIVE if k == 3 and intersecting else TWO
        _row(lab, label, make, algorithms, lab.settings.count(2, 3 if k == 3 else 6, 50), checks)


def _papers_table3(_label: str, kind: Recipe) -> dict[str, Mean]:
    """A study saved with smaller graphs has cliques with the same share of the variables."""
    n, _, k, *_ = kind.arguments
    share = (kind.option("size") or 0) / max(n, 1)
    rows = [row for row in published.TABLE_3 if row[0] == k]
    if not rows:
        return {}
    nearest = min(rows, key=lambda row: abs(row[1] / _GRAPHS[k][0] - share))
    return reported(FIVE if k == 3 else TWO, published.TABLE_3[nearest])


def _overlap(lab: Lab) -> None:
    for (n, k, p), percent in lab.each(
        [(x, each) for x, sweep in _SWEEPS.items() for each in sweep]
    ):
        d = lab.settings.scaled(4, 10, 10)
        make = functools.partial(recipe, "model_b", n, d, k, p, overlap=percent)
        checks = lab.settings.scaled(10**6, 10**7 if p == 5 else 4 * 10**7, None)
        _row(lab, f"<{n}, {d}, {k}, {p}>", make, TWO, lab.settings.count(3, 8, 50), checks)


def _row(
    lab: Lab,
    label: str,
    make: Callable[[float], Recipe],
    algorithms: Sequence[str],
    instances: int,
    checks: int | None,
) -> None:
    seeds = lab.settings.seeds(instances)
    empty = make(0).seeded(seeds[0])  # the graph does not depend on the looseness
    graph = [each.scope for each in empty.problem().constraints]
    overlap = overlap_of(graph)
    label += f", overlap {overlap.of_intersecting:.0f}% ({overlap.of_all:.1f}%)"
    n, d, *_ = empty.arguments
    found = looseness(lab, label, make, first_moment(n, d, len(graph)), checks)
    lab.run(f"{label}, {found}", map(make(found.q).seeded, seeds), with_plain(algorithms))


TABLE_3 = Experiment(
    "Table 3: random problems with embedded cliques",
    "Without a clique MGAC-2001 is the fastest. The larger the clique, the further the double "
    "encoding is ahead.",
    [*PAIRS, ("MAC-PW-AC", "MAC-PW-ACd")],
    _table3,
    seconds=(0.3, 1.4, 6_000),
    paper=_papers_table3,
    note="The classes are <30, d, 3, 5, q> and <20, d, 4, 1, q>, with d = 10 (4 at the default "
    "scale). Every two constraints of a clique share a variable or more, unless the clique is "
    f"thin: then they only join every two of its variables. {_NOTE}",
)

OVERLAP = Experiment(
    "Overlap: from how much on the double encoding wins",
    "The double encoding's lead in Table 3 is caused by many constraints that share more than one "
    "variable.",
    [TWO],
    _overlap,
    seconds=(0.03, 0.2, 2_500),
    note=f"Only the overlap changes: every variable stays in as many constraints. {_NOTE}",
)
