import collections
import itertools
import lzma
import random

import pandas as pd
import pytest

import tupelo
from tupelo import ANY, Configurator, InputError
from tupelo.solving.counting import circuit

from oracle import Twin, as_rows
from samples import DATA, ROOT, awkward, mixed, needs_data, random_tables


def twins():
    for seed in range(20):
        yield from (
            awkward(seed),
            mixed(seed),
            random_tables(seed, [3] * 7, 3, 6, 30, seed % 2),
        )
    yield random_tables(0, [300, 3, 70], 2, 2, 200)


def agreeing(twin, products, choices):
    for name, value in choices.items():
        i = list(twin.domains).index(name)
        products = [row for row in products if row[i] == value]
    return products


def walks(twin, rng):
    """Yield a configurator after each of some choices, changes and retractions."""
    configurator = Configurator(twin.problem)
    for _ in range(6):
        yield configurator
        name = rng.choice(list(twin.domains))
        if rng.random() < 0.2:
            configurator.retract(name)
        else:
            configurator.choose(name, rng.choice(twin.domains[name]))


@pytest.mark.usefixtures("kernels")
def test_answers_are_those_of_brute_force():
    rng = random.Random(0)
    for twin in twins():
        products, names = twin.solutions(), list(twin.domains)
        for now in walks(twin, rng):
            left, chosen = agreeing(twin, products, now.choices), now.choices
            valid, options = {}, {}
            for i, (name, domain) in enumerate(twin.domains.items()):
                others = agreeing(twin, products, {n: v for n, v in chosen.items() if n != name})
                valid[name] = list(filter({row[i] for row in left}.__contains__, domain))
                options[name] = list(filter({row[i] for row in others}.__contains__, domain))
            assert (now.count(), now.valid(), now.options()) == (len(left), valid, options)
            assert now.forced() == {
                n: v[0] for n, v in valid.items() if len(v) == 1 and n not in chosen
            }
            assert as_rows(now.products()) == left
            product = now.complete()
            assert tuple(product.values()) in left if left else product is None
            few = rng.sample(names, min(3, len(names)))
            combinations = {tuple(row[names.index(name)] for name in few) for row in left}
            assert as_rows(now.products(few)) == sorted(combinations, key=repr)


def test_reasons_are_sufficient_and_minimal():
    rng, reasons = random.Random(1), 0
    for twin in itertools.islice(twins(), 45):
        for number, constraint in enumerate(twin.problem.constraints):
            constraint.name = str(number)
        products = twin.solutions()

        def possible(tables, choices, twin=twin):
            part = Twin()
            part.domains = {n: [choices[n]] if n in choices else d for n, d in twin.domains.items()}
            part.rules = [twin.rules[int(name)] for name in tables]
            return bool(part.solutions())

        for now in walks(twin, rng):
            name = rng.choice(list(twin.domains))
            wish = {name: rng.choice(twin.domains[name])}
            for reason, extra in (now.conflict(), {}), (now.why_not(name, wish[name]), wish):
                assert (reason is None) == bool(agreeing(twin, products, now.choices | extra))
                if reason is None:
                    continue
                reasons += 1
                few, tables = reason.choices, reason.tables
                assert few.items() <= now.choices.items()
                assert not possible(tables, few | extra)
                for spared in few:
                    assert agreeing(twin, products, {n: few[n] for n in few if n != spared} | extra)
                for spared in tables:
                    assert possible(set(tables) - {spared}, few | extra)
    assert reasons > 100


@pytest.mark.parametrize("seed", range(6))
def test_samples_are_uniform(seed):
    twin = random_tables(seed, [3, 4, 2, 5, 3], 2, 3, 60, stars=1)
    twin.variable("free", "ab")
    now = Configurator(twin.problem)
    now.choose("x2", now.valid()["x2"][0])
    left = agreeing(twin, twin.solutions(), now.choices)
    drawn = collections.Counter(as_rows(now.sample(200 * len(left), seed=seed)))
    assert sorted(drawn, key=repr) == left
    chi_square = sum((times - 200) ** 2 / 200 for times in drawn.values())
    assert chi_square < len(left) + 4 * (2 * len(left)) ** 0.5
    assert now.sample(3, seed=5) == now.sample(3, seed=5) != now.sample(3, seed=6)


def test_samples_are_uniform_past_a_machine_word():
    problem = tupelo.Problem()
    switch = problem.variable("switch", range(2))
    for i in range(70):  # with the switch off there are 2**70 products, and with it on 3 * 2**69
        rows = [(0, 0), (0, 1), (1, 0), (1, 1), *[(1, 2)] * (i == 0)]
        problem.allow([switch, problem.variable(f"x{i}", range(3))], rows)
    now = Configurator(problem)
    assert now.count() == 5 * 2**69
    assert 2880 < sum(each["switch"] for each in now.sample(5000, seed=0)) < 3120


def test_unused_values_and_rows_are_those_of_brute_force():
    for seed in range(60):
        twin = awkward(seed)
        products, names, rows = twin.solutions(), list(twin.domains), {}
        for number, table in enumerate(twin.problem.constraints):
            table.name = str(number)
            if getattr(table, "allowed", False):
                used = {tuple(p[names.index(name)] for name in table.scope) for p in products}
                rows[table.name] = [
                    n
                    for n, row in enumerate(table.relation, 1)
                    if not any(
                        all(c in (ANY, v) for c, v in zip(row, u, strict=True)) for u in used
                    )
                ]
        values = {
            name: [v for v in domain if all(p[i] != v for p in products)]
            for i, (name, domain) in enumerate(twin.domains.items())
        }
        found = Configurator(twin.problem).unused()
        assert found.rows == {name: dead for name, dead in rows.items() if dead}
        assert found.values == {name: dead for name, dead in values.items() if dead}


@pytest.fixture
def bicycle():
    return Configurator(tupelo.read(ROOT / "examples" / "bicycle"))


def test_typing(bicycle):
    bicycle.choose("USE", " Gravel")
    assert bicycle.choices == {"use": "gravel"}
    with pytest.raises(InputError, match="did you mean 'colour'"):
        bicycle.choose("color", "black")
    with pytest.raises(InputError, match="did you mean 'black'"):
        bicycle.choose("colour", "blak")
    with pytest.raises(InputError, match="its values are XS, S"):
        bicycle.choose("size", [54])
    assert bicycle.given(["size=m"]).choices == {"size": "M"}
    assert bicycle.choices == {"use": "gravel"}


def test_orders(bicycle, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("Orders\nid;use;Drive\n1;city;belt\n2;road;belt\n\n3;raod;\n4;;belt\n")
    checked = bicycle.check(path)
    assert checked.orders == 4
    assert checked.rejected == {
        4: "no product has use=road and drive=belt (see 05-drivetrain)",
        6: "use has no value 'raod'; did you mean 'road'?",
    }
    assert "'id'" in checked.notices[0]
    frame = pd.DataFrame({"use": ["road", None, "road"], "drive": ["chain", "belt", "belt"]})
    assert list(bicycle.check(frame).rejected) == [2]
    assert list(bicycle.given({"use": "road"}).check([{"drive": "belt"}]).rejected) == [0]


def test_untidy_orders(bicycle, tmp_path):
    orders = [{"use": None, "drive": float("nan")}, {"use": "road", "USE": "city"}]
    assert bicycle.check(orders).rejected == {1: "use is both 'road' and 'city'"}
    pd.DataFrame({"use": ["city", "road"], "drive": "belt"}).to_csv(path := tmp_path / "a.csv")
    assert list(bicycle.check(path).rejected) == [3]
    path.write_text("Orders of May\ntyres\n28 mm\n")
    assert (bicycle.check(path).orders, bicycle.check(path).rejected) == (1, {})
    with pytest.raises(InputError, match="not a mapping"):
        bicycle.check(pd.Series({"use": "road"}))


def test_exports_keep_text_as_text(tmp_path):
    problem = tupelo.Problem()
    problem.variable("=name", ["=1+1", "@x", -5, "a,b", "é;=1"])
    now = Configurator(problem)
    now.to_csv(path := tmp_path / "out.csv")
    lines = path.read_text("utf-8-sig").splitlines()
    assert lines == ["'=name", "'=1+1", "'@x", "-5", '"a,b"', '"é;=1"']
    assert dict(tupelo.read(path).variables).keys() == {"=name"}
    assert (now.check(path).orders, now.check(path).rejected) == (5, {})
    assert now.to_frame()["=name"].tolist() == list(problem.variables["=name"])


def test_limits(monkeypatch):
    problem = tupelo.Problem()
    assert (Configurator(problem).count(), Configurator(problem).sample()) == (1, [{}])
    problem.variable("none", [])
    assert str(Configurator(problem).conflict()) == "there is no such product"
    problem.variable("many", range(10**9))
    with pytest.raises(tupelo.UnsupportedError, match="'many' has"):
        Configurator(problem)
    monkeypatch.setattr(circuit, "MEMORY", 500)
    with pytest.raises(tupelo.UnsupportedError, match="too entangled"):
        Configurator(random_tables(0, [4] * 8, 3, 6, 3000).problem)


@needs_data
@pytest.mark.parametrize("size", ["medium", "big"])
def test_every_sold_car_is_accepted(size):
    history = DATA / "renault" / f"sales-history-{size}.txt.xz"
    checked = Configurator(tupelo.read(DATA / "renault" / f"br4cp-{size}.xml.xz")).check(history)
    sold = len(lzma.decompress(history.read_bytes()).strip().splitlines()) - 1
    assert (checked.orders, checked.rejected, checked.notices) == (sold, {}, [])
