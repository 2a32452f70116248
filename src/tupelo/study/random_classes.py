"""The experiments on random problems: Tables 1 and 3, and Figures 7 to 10."""

import math
from collections.abc import Sequence

from tupelo.study import published
from tupelo.study.findings import Findings, Row, reported
from tupelo.study.jobs import recipe
from tupelo.study.lab import Lab

_FIVE = ("MGAC-2001", "MAC-2001", "MAC-PW-AC", "MAC-2001d", "MAC-PW-ACd")
_TWO = ("MGAC-2001", "MAC-PW-ACd")
_PAIRS = [("MAC-2001", "MAC-PW-AC"), ("MAC-2001d", "MAC-PW-ACd"), ("MGAC-2001", "MAC-PW-AC"), _TWO]

_PAPERS_GRAPHS = {3: (30, 5), 4: (20, 1)}
_SMALL_GRAPHS = {3: (10, 17), 4: (9, 8)}
"""Table 3's n and p, by arity. Fewer values would loosen the tables until PW-AC gains nothing."""

_OUR_AXIS = (
    "The points along the axis are our choice, and the paper's text gives no figures for them."
)


def table1(lab: Lab) -> Findings:
    """The hidden encoding on five classes."""
    algorithms = "MGAC-2001", "MHAC-2001"
    found = Findings(
        "Table 1: the hidden encoding on random problems",
        "MHAC-2001 is up to 3 times faster than MGAC-2001 on sparse classes, and slower on the "
        "dense one, which is the last.",
        [algorithms],
    )
    seeds = lab.settings.seeds(lab.settings.count(20, 100))
    for sizes, times in lab.each(list(published.TABLE_1.items())):
        label = f"<{', '.join(map(str, sizes))}>"
        trials = lab.run(label, [recipe("model_b", *sizes, seed=s) for s in seeds], algorithms)
        found.rows.append(Row(label, trials, reported(algorithms, times)))
    return found


def table3(lab: Lab) -> Findings:
    """Embedded cliques of growing size."""
    found = Findings(
        "Table 3: random problems with embedded cliques",
        "Without a clique MGAC-2001 is the fastest. The larger the clique, the further the double "
        "encoding is ahead.",
        _PAIRS,
    )
    d, graphs = 10, lab.settings.scaled(_SMALL_GRAPHS, _PAPERS_GRAPHS)
    classes = " and ".join(f"<{n}, {d}, {k}, {p}, q>" for k, (n, p) in graphs.items())
    found.notes.append(f"{classes}. A clique has the same share of the variables as the paper's.")
    seeds = lab.settings.seeds(lab.settings.count(5, 50))
    for (k, theirs), times in lab.each(list(published.TABLE_3.items())):
        (n, p), algorithms = graphs[k], _FIVE if k == 3 else _TWO
        size = math.ceil(theirs * n / _PAPERS_GRAPHS[k][0])
        label = f"arity {k}, clique {size}"
        q = lab.transition(label, n, d, k, p, size)
        problems = [recipe("embedded_clique", n, d, k, p, q, size=size, seed=s) for s in seeds]
        trials = lab.run(label, problems, algorithms)
        found.rows.append(Row(f"{label}, q = {q:g}", trials, reported(algorithms, times)))
    return found


def figure7(lab: Lab) -> Findings:
    """The filters alone, as the tables grow."""
    filters = "GAC-2001", "AC-2001", "PW-AC"
    found = Findings(
        "Figure 7: arc consistency alone, on <50, 30, 3, 0.3, q>",
        "PW-AC is well ahead of AC-2001 on the dual encoding, and more so as the looseness grows. "
        "GAC-2001 is up to 10 times faster than PW-AC, and less so as it grows.",
        [("AC-2001", "PW-AC"), ("PW-AC", "GAC-2001")],
        axis="looseness q, %",
        work="checks",
        notes=[_OUR_AXIS],
    )
    seeds = lab.settings.seeds(lab.settings.count(5, 100))
    quick = [0.2, 0.5, 1, 2, 5, 10]
    for q in lab.each(lab.settings.scaled(quick, [*quick, 15, 20, 25, 30])):
        problems = [recipe("model_b", 50, 30, 3, 0.3, q, seed=s) for s in seeds]
        found.rows.append(Row(f"q = {q}", lab.run(f"q = {q}", problems, filters), {}, q))
    return found


def figure8(lab: Lab) -> Findings:
    """A sparse ternary class."""
    found = Findings(
        "Figure 8: search on the sparse class <30, d, 3, 1, q>",
        "PW-AC makes MAC about 10 times faster than AC-2001 does. MGAC-2001 beats the dual "
        "encoding. MAC-PW-ACd is level with it on small domains, and well ahead on large ones.",
        _PAIRS,
    )
    values = lab.settings.scaled([5, 10, 15, 20], [5, 10, 15, 20, 25, 30])
    return _over_domain_sizes(lab, found, (30, 3, 1), values, _FIVE, lab.settings.count(8, 100))


def figure9(lab: Lab) -> Findings:
    """A dense ternary class."""
    found = Findings(
        "Figure 9: search on the dense class <30, d, 3, 5, q>",
        "PW-AC makes MAC about 10 times faster than AC-2001 does. MGAC-2001 is the fastest at "
        "every domain size, and about 100 times faster than the dual encoding.",
        _PAIRS,
    )
    # With two values, the transition lies between forbidding one tuple and forbidding none.
    values = lab.settings.scaled([3, 4], [3, 4, 6, 8, 10])
    return _over_domain_sizes(lab, found, (30, 3, 5), values, _FIVE, lab.settings.count(5, 100))


def figure10(lab: Lab) -> Findings:
    """A sparse 4-ary class."""
    found = Findings(
        "Figure 10: search on the 4-ary class <20, d, 4, 1, q>",
        "MGAC-2001 is faster on small domains, and MAC-PW-ACd up to 10 times faster on large ones.",
        [_TWO],
    )
    values = lab.settings.scaled([2, 3, 4, 5], [4, 6, 8, 10, 12, 14])
    return _over_domain_sizes(lab, found, (20, 4, 1), values, _TWO, lab.settings.count(8, 100))


def _over_domain_sizes(
    lab: Lab,
    found: Findings,
    graph: tuple[int, int, float],
    values: Sequence[int],
    algorithms: Sequence[str],
    instances: int,
) -> Findings:
    n, k, p = graph
    found.axis = "domain size d"
    found.notes.append(_OUR_AXIS)
    for d in lab.each(values):
        q = lab.transition(f"d = {d}", n, d, k, p)
        problems = [recipe("model_b", n, d, k, p, q, seed=s) for s in lab.settings.seeds(instances)]
        trials = lab.run(f"d = {d}", problems, algorithms)
        found.rows.append(Row(f"d = {d}, q = {q:g}", trials, {}, d))
    return found
