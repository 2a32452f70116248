"""The experiments on model B: Table 1, and Figures 7 to 10."""

import functools
from collections.abc import Sequence

from tupelo.generators.transition import estimate_transition
from tupelo.solving.paper.algorithms import with_plain
from tupelo.study import published
from tupelo.study.findings import Axis, Experiment, reported
from tupelo.study.lab import Lab
from tupelo.study.measures import Mean
from tupelo.study.recipes import Recipe, recipe
from tupelo.study.selection import looseness

FIVE = "MGAC-2001", "MAC-2001", "MAC-PW-AC", "MAC-2001d", "MAC-PW-ACd"
TWO = "MGAC-2001", "MAC-PW-ACd"
PAIRS = [("MAC-2001", "MAC-PW-AC"), ("MAC-2001d", "MAC-PW-ACd"), ("MGAC-2001", "MAC-PW-AC"), TWO]

TIGHT = (
    "Each class is at its phase transition, unless it is marked tight. Then the transition was out "
    "of this scale's reach, and q is the largest within it."
)

_HIDDEN = "MGAC-2001", "MHAC-2001"
_ROUNDED_UP = {1.847: 1.848, 0.177: 0.178}
"""The paper truncates the densities of 75 and 120 constraints. As printed they give 74 and 119."""

_OUR_AXIS = "The points along the axis are our choice: the paper's text gives no figures for them."


def _table1(lab: Lab) -> None:
    seeds = lab.settings.seeds(lab.settings.count(6, 20, 100))
    for n, d, k, p, q in lab.each(list(published.TABLE_1)):
        kind = recipe("model_b", n, d, k, _ROUNDED_UP.get(p, p), q)
        label = f"<{', '.join(map(str, kind.arguments))}>"
        lab.run(label, map(kind.seeded, seeds), with_plain([*_HIDDEN, "MHAC-2001-full"]))


def _papers_table1(_: str, kind: Recipe) -> dict[str, Mean]:
    times = {sizes[:3]: each for sizes, each in published.TABLE_1.items()}
    return reported(_HIDDEN, times.get(kind.arguments[:3]))


def _figure7(lab: Lab) -> None:
    seeds = lab.settings.seeds(lab.settings.count(3, 4, 100))
    few = [0.2, 0.5, 1, 2, 5, 10]
    for q in lab.each(lab.settings.scaled(few, [*few, 20, 30], [*few, 15, 20, 25, 30])):
        problems = map(recipe("model_b", 50, 30, 3, 0.3, q).seeded, seeds)
        lab.run(f"q = {q}", problems, with_plain(["GAC-2001", "AC-2001", "PW-AC"]))


def _figure8(lab: Lab) -> None:
    values = lab.settings.scaled([5, 10, 15], [5, 10, 15, 20, 30], [5, 10, 15, 20, 25, 30])
    checks = lab.settings.scaled(10**7, 4 * 10**7, None)
    _over_domain_sizes(lab, (30, 3, 1), values, FIVE, lab.settings.count(4, 8, 100), checks)


def _figure9(lab: Lab) -> None:
    # With two values, the transition lies between forbidding one tuple and forbidding none.
    values = lab.settings.scaled([3, 4], [3, 4, 6, 10], [3, 4, 6, 8, 10])
    checks = lab.settings.scaled(2 * 10**6, 10**7, None)
    _over_domain_sizes(lab, (30, 3, 5), values, FIVE, lab.settings.count(3, 4, 100), checks)


def _figure10(lab: Lab) -> None:
    values = lab.settings.scaled([3, 4, 6], [3, 4, 6, 8, 10, 14], [4, 6, 8, 10, 12, 14])
    checks = lab.settings.scaled(10**7, 10**8, None)
    _over_domain_sizes(lab, (20, 4, 1), values, TWO, lab.settings.count(4, 8, 100), checks)


def _over_domain_sizes(
    lab: Lab,
    graph: tuple[int, int, float],
    values: Sequence[int],
    algorithms: Sequence[str],
    instances: int,
    checks: int | None,
) -> None:
    n, k, p = graph
    for d in lab.each(values):
        make = functools.partial(recipe, "model_b", n, d, k, p)
        found = looseness(lab, f"d = {d}", make, estimate_transition(n, d, k, p), checks)
        problems = map(make(found.q).seeded, lab.settings.seeds(instances))
        lab.run(f"d = {d}, {found}", problems, with_plain(algorithms))


_DOMAIN_SIZE = Axis("domain size d", 1)

TABLE_1 = Experiment(
    "Table 1: the hidden encoding on random problems",
    "MHAC-2001 is up to 3 times faster than MGAC-2001 on sparse classes, and slower on the dense "
    "one, which is the last. Assigning dual variables too makes little difference.",
    [_HIDDEN, ("MHAC-2001", "MHAC-2001-full")],
    _table1,
    seconds=(0.4, 0.5, 1),
    paper=_papers_table1,
)

FIGURE_7 = Experiment(
    "Figure 7: arc consistency alone, on <50, 30, 3, 0.3, q>",
    "PW-AC is well ahead of AC-2001 on the dual encoding, and more so as the looseness grows. "
    "GAC-2001 is up to 10 times faster than PW-AC, and less so as it grows.",
    [("AC-2001", "PW-AC"), ("GAC-2001", "PW-AC")],
    _figure7,
    seconds=(0.1, 0.7, 1),
    axis=Axis("looseness q, %", 4),
    note=_OUR_AXIS,
)

FIGURE_8 = Experiment(
    "Figure 8: search on the sparse class <30, d, 3, 1, q>",
    "PW-AC makes MAC about 10 times faster than AC-2001 does. MGAC-2001 beats the dual encoding. "
    "MAC-PW-ACd is level with it on small domains, and well ahead on large ones.",
    PAIRS,
    _figure8,
    seconds=(0.2, 1.7, 1_000),
    axis=_DOMAIN_SIZE,
    note=f"{_OUR_AXIS} {TIGHT}",
)

FIGURE_9 = Experiment(
    "Figure 9: search on the dense class <30, d, 3, 5, q>",
    "PW-AC makes MAC about 10 times faster than AC-2001 does. MGAC-2001 is the fastest at every "
    "domain size, and about 100 times faster than the dual encoding.",
    PAIRS,
    _figure9,
    seconds=(0.3, 1.6, 2_500),
    axis=_DOMAIN_SIZE,
    note=f"{_OUR_AXIS} {TIGHT}",
)

FIGURE_10 = Experiment(
    "Figure 10: search on the 4-ary class <20, d, 4, 1, q>",
    "MGAC-2001 is faster on small domains, and MAC-PW-ACd up to 10 times faster on large ones.",
    [TWO],
    _figure10,
    seconds=(0.05, 0.5, 2_500),
    axis=_DOMAIN_SIZE,
    note=f"{_OUR_AXIS} {TIGHT}",
)
