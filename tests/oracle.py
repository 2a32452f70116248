"""Brute force, written apart from the model so that it can judge the model's checker too."""

import itertools
import operator

import tupelo
from tupelo import ANY


class Twin:
    """Builds a Problem and, beside it, plain Python rules that mean the same."""

    def __init__(self):
        self.problem = tupelo.Problem()
        self.domains = {}
        self.rules = []
        self._solved = None, None

    def variable(self, name, values):
        self.domains[name] = list(values)
        return self.problem.variable(name, values)

    def allow(self, scope, rows):
        self.problem.allow(scope, rows)
        self.rules.append((scope, _matcher(rows)))

    def forbid(self, scope, rows):
        self.problem.forbid(scope, rows)
        matches = _matcher(rows)
        self.rules.append((scope, lambda *values: not matches(*values)))

    def require(self, scope, predicate):
        self.problem.require(scope, predicate)
        self.rules.append((scope, predicate))

    def solutions(self):
        """Every solution as a tuple, sorted. They are worked out again only after a change."""
        said = len(self.domains), len(self.rules)
        if self._solved[0] != said:
            self._solved = said, sorted(self._enumerate(), key=repr)
        return list(self._solved[1])

    def _enumerate(self):
        """A rule is tried as soon as its scope has values, and once for each choice of those."""
        names = list(self.domains)
        partial = [()]
        for depth in range(len(names) + 1):
            for scope, rule in self.rules:
                places = [names.index(name) for name in scope]
                if max(places, default=-1) == depth - 1:
                    cells = list(map(_picker(places), partial))
                    holds = {values for values in set(cells) if rule(*values)}
                    partial = list(itertools.compress(partial, map(holds.__contains__, cells)))
            if depth < len(names):
                endings = [(value,) for value in self.domains[names[depth]]]
                partial = [row + ending for row in partial for ending in endings]
        return partial

    def assignments(self):
        for values in itertools.product(*self.domains.values()):
            yield dict(zip(self.domains, values, strict=True))


def _picker(places):
    """A function from a row to the tuple of its cells at these places."""
    if len(places) > 1:
        return operator.itemgetter(*places)
    return lambda row: (row[places[0]],) if places else ()


def _matcher(rows):
    """Rows with their wildcards in the same places are one set of the other cells."""
    by_places = {}
    for row in rows:
        places = tuple(i for i, cell in enumerate(row) if cell is not ANY)
        by_places.setdefault(places, set()).add(tuple(row[i] for i in places))
    sets = [(_picker(places), cells) for places, cells in by_places.items()]

    def matches(*values):
        for pick, cells in sets:  # noqa: SIM110 (`any` would double the oracle's time)
            if pick(values) in cells:
                return True
        return False

    return matches


def as_rows(solutions):
    """Solutions as sorted tuples, with any duplicates kept."""
    return sorted((tuple(solution.values()) for solution in solutions), key=repr)


def assert_agrees(twin, expected=None, **options):
    """Enumerating, counting and solving must all give what brute force gives."""
    expected = twin.solutions() if expected is None else expected
    assert as_rows(tupelo.solutions(twin.problem, **options)) == expected
    assert tupelo.count(twin.problem, **options) == len(expected)
    result = tupelo.solve(twin.problem, **options)
    if expected:
        assert result.status is tupelo.Status.SATISFIABLE
        assert tuple(result.solution.values()) in expected
    else:
        assert (result.status, result.solution) == (tupelo.Status.UNSATISFIABLE, None)


def assert_optimizes(problem, values, **options):
    """The optimum is right, and so is every bound on the way to it."""
    seen = []
    result = tupelo.solve(problem, on_solution=seen.append, **options)
    sign = -1 if problem.objective.maximize else 1
    best = min(values, key=sign.__mul__, default=None)
    assert result.status is (tupelo.Status.OPTIMUM if values else tupelo.Status.UNSATISFIABLE)
    assert (result.objective, result.bound, result.gap) == (best, best, 0 if values else None)
    for each in seen:
        assert each.bound is None or sign * each.bound <= sign * best
        assert each.bound is None or each.gap == abs(each.objective - each.bound)
