"""Totals of cost tables against brute force: by every way of solving, and in the configurator."""

import itertools
import random
from decimal import Decimal

import numpy as np
import pytest

import tupelo
from tupelo import ANY, InputError, Status
from tupelo.model import cost_variables
from tupelo.solving.counting import counters

from oracle import Twin
from samples import DATA, needs_data


class Priced(Twin):
    def __init__(self, seed):
        super().__init__()
        rng, self.tables = random.Random(seed), []
        pools = [range(3), ["a", "b", "c", 7], [9, -2], ["only"], range(10, 0, -3)]
        names = [self.variable(f"cost{n}", rng.choice(pools)) for n in range(rng.randint(2, 6))]
        for _ in range(rng.randint(0, 3)):
            scope = rng.sample(names, 2)
            self.forbid(scope, self._rows(rng, scope, 2, stars=0.05))
        unit = rng.choice([1, Decimal("0.01"), Decimal("2.5")])
        for _ in range(rng.randint(1, 5)):
            scope, stars = rng.choices(names, k=rng.randint(0, 3)), rng.choice([0, 0.3])
            rows = self._rows(rng, scope, rng.randint(0, 7), stars)
            costs = [unit * rng.randint(-9, 30) for _ in rows]
            default = 0 if stars else unit * rng.choice([0, 0, 5, -3])
            self.problem.cost(scope, rows, costs, default=default)
            self.tables.append((scope, rows, costs, default))
        products = [dict(zip(names, row, strict=True)) for row in self.solutions()]
        self.priced = [(product, self.total(product)) for product in products]

    def _rows(self, rng, scope, length, stars):
        def cell(name):
            return ANY if rng.random() < stars else rng.choice([*self.domains[name] * 4, "stray"])

        return [tuple(map(cell, scope)) for _ in range(length)]

    def total(self, product):
        total = 0
        for scope, rows, costs, default in self.tables:
            paid = [
                cost
                for row, cost in zip(rows, costs, strict=True)
                if all(cell in (ANY, product[name]) for name, cell in zip(scope, row, strict=True))
            ]
            total += sum(paid) if paid else default
        return total

    def totals(self, choices):
        return [total for product, total in self.priced if choices.items() <= product.items()]


def check_optima(twin, **options):
    for aim, best in (twin.problem.minimize_cost, min), (twin.problem.maximize_cost, max):
        aim()
        result = tupelo.solve(twin.problem, **options)
        assert result.status is (Status.OPTIMUM if twin.priced else Status.UNSATISFIABLE)
        if twin.priced:
            assert result.objective == result.bound == best(twin.totals({}))
            assert (result.solution, result.objective) in twin.priced


@pytest.mark.parametrize("most_spelt_out", [0, 1000])
@pytest.mark.parametrize("without", ["", "circuits"])
def test_optima(without, most_spelt_out, monkeypatch):
    monkeypatch.setenv("TUPELO_WITHOUT", without)
    monkeypatch.setattr(cost_variables, "_MOST_SPELT_OUT", most_spelt_out)
    for seed in range(120):
        check_optima(Priced(seed))


@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "MGAC-2001"},
        {"algorithm": "MHAC-2001"},
        {"encoding": "double"},
        {"threads": 2},
    ],
)
def test_optima_by_other_means(options):
    for seed in range(25):
        check_optima(Priced(seed), **options)


@pytest.mark.parametrize("short_stages", [1, 3])
def test_the_search_and_the_circuit_take_turns(short_stages, monkeypatch):
    stages = [s._replace(search=1) for s in counters.STAGES[:short_stages]]
    monkeypatch.setattr(counters, "STAGES", (*stages, *counters.STAGES[short_stages:]))
    for seed in range(40):
        check_optima(Priced(seed))


@pytest.mark.parametrize("most_spelt_out", [0, 1000])
def test_the_configurators_totals(most_spelt_out, monkeypatch):
    monkeypatch.setattr(cost_variables, "_MOST_SPELT_OUT", most_spelt_out)
    for seed in range(150):
        twin, rng = Priced(seed), random.Random(seed)
        catalogue = tupelo.Configurator(twin.problem)
        assert catalogue.count() == tupelo.count(twin.problem) == len(twin.priced)
        for size in 0, 1, 2, 2:
            choices = {n: rng.choice(twin.domains[n]) for n in rng.sample(list(twin.domains), size)}
            now, totals = catalogue.given(choices), twin.totals(choices)
            for quote, best in (now.cheapest(), min), (now.dearest(), max):
                assert (quote and quote.total) == best(totals, default=None)
                if quote:
                    assert (quote.product, quote.total) in twin.priced
                    assert choices.items() <= quote.product.items()
                    assert sum(item.price for item in quote.items) == quote.total
                    assert all(i.choices.items() <= quote.product.items() for i in quote.items)
            assert now.least_totals() == {
                name: {v: min(own) for v in values if (own := twin.totals(choices | {name: v}))}
                for name, values in twin.domains.items()
            }


def test_costs_are_written_as_xcsp3(tmp_path):
    rng = random.Random(0)
    for _ in range(10):
        problem = tupelo.Problem()
        x, y = (problem.variable(name, range(3)) for name in "xy")
        costs = {row: rng.randint(-5, 5) for row in itertools.product(range(3), repeat=2)}
        problem.cost([x, y], costs)
        tupelo.write(problem, tmp_path / "p.xml")
        again = tupelo.read(tmp_path / "p.xml")
        assert (tupelo.solve(again).objective, tupelo.count(again)) == (min(costs.values()), 9)


def test_amounts_are_exact():
    problem = tupelo.Problem()
    for name, cost in ("a", 0.1), ("b", np.float32(0.2)), ("c", Decimal("100000000000.005")):
        problem.cost([problem.variable(name, [0])], {0: cost})
    assert str(tupelo.solve(problem).objective) == "100000000000.305"


def test_another_objective_takes_the_place_of_costs():
    problem = tupelo.Problem()
    problem.maximize(problem.variable("x", range(4)))
    problem.cost("x", [0, 3], [1, 50])
    assert tupelo.solve(problem).objective == 3
    problem.minimize_cost()
    assert tupelo.solve(problem).objective == 0
    problem.objective = None
    assert tupelo.solve(problem).status is Status.SATISFIABLE


def test_the_aim_holds_for_costs_that_come_later():
    problem = tupelo.Problem()
    problem.maximize_cost()
    problem.cost(problem.variable("x", [1, 2]), {1: 1, 2: 5})
    problem.objective = problem.objective
    problem.cost("x", [1, 2], np.array([19.99, 0], np.float32))
    problem.cost("x", [1], [Decimal("1.00000000")])
    assert tupelo.solve(problem).objective == Decimal("21.99")


def test_defaults_are_preferred_but_never_paid_for():
    problem = tupelo.Problem()
    for name in "xyz":
        problem.describe(problem.variable(name, "abc"), "c", default=True)
    problem.forbid(["x", "y"], [("c", "c")])
    problem.cost("z", {"c": 1, "a": 1})
    catalogue = tupelo.Configurator(problem)
    assert catalogue.complete() == {"x": "c", "y": "a", "z": "c"}
    assert [catalogue.cheapest().product[name] for name in "xz"] == ["c", "b"]


@pytest.mark.parametrize(
    ("rows", "costs", "default", "message"),
    [
        ([0, 1], [1], 0, "a list of 2 costs"),
        ([0], None, 0, "a list of 1 costs"),
        ({0, 1}, [1, 2], 0, "must have an order"),
        ([0], ["1"], 0, "must be an int"),
        ([0], [float("inf")], 0, "not finite"),
        ([0], [0.1 + 0.2], 0, "round it"),
        ([0], [2**60], 0, "the limit"),
        ([ANY], [1], 1, "does not go with ANY"),
    ],
)
def test_bad_costs(rows, costs, default, message):
    problem = tupelo.Problem()
    with pytest.raises(InputError, match=f"costs on x: .*{message}"):
        problem.cost(problem.variable("x", range(2)), rows, costs, default=default)


def test_totals_that_could_overflow_are_refused():
    problem = tupelo.Problem()
    for name in "xy":
        problem.cost(problem.variable(name, range(2)), {1: 2**57})
    with pytest.raises(tupelo.UnsupportedError, match="may add up to"):
        tupelo.solve(problem)


@needs_data
@pytest.mark.parametrize(
    ("name", "least", "greatest"), [("medium", 5843, 11420), ("big", 5528, None)]
)
def test_real_price_lists(name, least, greatest):
    files = [DATA / "renault" / f"br4cp-{name}{end}.xml.xz" for end in ("", "-prices")]
    problem = tupelo.read(files[0], prices=files[1])
    assert not problem.notices
    assert tupelo.solve(problem).objective == tupelo.Configurator(problem).cheapest().total == least
    problem.maximize_cost()
    assert greatest in (None, tupelo.solve(problem).objective)
