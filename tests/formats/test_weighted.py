"""Weighted XCSP 2.1, alone and as a price list."""

import itertools
import math
import random

import pytest

import tupelo
from tupelo import InputError

from oracle import as_rows


def document(relations, scopes, attributes="", kind="WCSP"):
    variables = "".join(f'<variable name="{name}" domain="D"/>' for name in "abcd")
    constraints = "".join(
        f'<constraint name="c{n}" arity="{len(s)}" scope="{" ".join(s)}" reference="r{n}"/>'
        for n, s in enumerate(scopes)
    )
    return f"""<instance><presentation format="XCSP 2.1" type="{kind}"/>
        <domains><domain name="D">0..2</domain></domains><variables>{variables}</variables>
        <relations>{"".join(relations)}</relations>
        <constraints {attributes}>{constraints}</constraints></instance>"""


def soft(n, arity, text, default=0):
    attributes = f'name="r{n}" arity="{arity}" semantics="soft" defaultCost="{default}"'
    return f"<relation {attributes}>{text}</relation>"


def spelt(cost):
    return "infinity" if cost == math.inf else cost


@pytest.mark.parametrize("without", ["", "circuits"])
def test_against_brute_force(without, tmp_path, monkeypatch):
    monkeypatch.setenv("TUPELO_WITHOUT", without)
    for seed in range(80):
        rng, relations, tables = random.Random(seed), [], []
        top, initial = rng.choice([math.inf, 4, 9, 14]), rng.choice([0, 0, 2, 5])
        for n in range(3):
            scope = rng.choices("abcd", k=rng.randint(1, 3))
            every = list(itertools.product(range(3), repeat=len(scope)))
            rows = rng.sample(every, rng.randint(0, min(len(every), 8)))
            costs = {row: rng.choice([0, 1, 1, 3, 6, -2, math.inf]) for row in rows}
            runs = itertools.groupby(rows, costs.get)
            text = "|".join(
                f"{spelt(cost)}: " + "|".join(" ".join(map(str, row)) for row in run)
                for cost, run in runs
            )
            default = rng.choice([0, 0, 0, 2, 5, math.inf])
            relations.append(soft(n, len(scope), text, spelt(default)))
            tables.append((scope, costs, default))
        totals = {}
        for values in itertools.product(range(3), repeat=4):
            paid = [c.get(tuple(values["abcd".index(x)] for x in s), d) for s, c, d in tables]
            if max(initial, *paid, initial + sum(paid)) < top:
                totals[values] = initial + sum(paid)
        attributes = f'initialCost="{initial}" maximalCost="{spelt(top)}"'
        (file := tmp_path / "p.xml").write_text(
            document(relations, [scope for scope, _, _ in tables], attributes)
        )
        problem = tupelo.read(file)
        for options in {}, {"algorithm": "MGAC-2001"}:
            assert as_rows(tupelo.solutions(problem, **options)) == sorted(totals)
        assert tupelo.count(problem) == len(totals)
        quote = tupelo.Configurator(problem).dearest()
        assert tupelo.solve(problem).objective == min(totals.values(), default=None)
        problem.maximize_cost()
        greatest = max(totals.values(), default=None)
        assert tupelo.solve(problem).objective == (quote and quote.total) == greatest


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1|3: 1 1", "the tuple '0 1' has no cost before it"),
        ("1.5: 0 1", "the cost '1.5' is not an integer"),
        ("1: 0 1|2: 0 1", "the tuple '0 1' has two costs"),
        ("1: 0 1 2: 0 0", "it has 5 values, but the arity is 2"),
        (f"{2**61}: 0 1", "may add up to"),
    ],
)
def test_refusals(text, message, tmp_path):
    (file := tmp_path / "p.xml").write_text(document([soft(0, 2, text)], ["ab"]))
    with pytest.raises(InputError, match=rf"p\.xml:\d: .*{message}"):
        tupelo.read(file)


def test_a_price_list_joins_its_catalogue(tmp_path):
    (rules := tmp_path / "rules.csv").write_text("a,b\n0,1\n1,2\n2,2\n")
    (prices := tmp_path / "p.xml").write_text(
        document([soft(0, 2, "5: 0 1|2 2|-3: 0 0", 7)], ["ab"])
    )
    assert tupelo.solve(tupelo.read(rules, prices=prices)).objective == 5
    assert tupelo.read(rules, prices=prices).notices == [f"{prices}: only it has the value 0 of b"]
    prices.write_text(document([soft(0, 1, "5: 0")], ["c"]))
    with pytest.raises(InputError, match=r"p\.xml: the problem has no variable 'c'"):
        tupelo.read(rules, prices=prices)
    prices.write_text(document([], [], kind="CSP"))
    with pytest.raises(InputError, match="it has no costs"):
        tupelo.read(rules, prices=prices)
