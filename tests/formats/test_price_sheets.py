"""Prices, descriptions, groups and defaults in sheets."""

from decimal import Decimal

import pytest
from sheets import catalogue, doubts

import tupelo
from tupelo import ANY, InputError


def least(problem):
    totals = tupelo.Configurator(problem).least_totals()
    return {value: str(total) for own in totals.values() for value, total in own.items()}


@pytest.mark.parametrize(
    ("cells", "expected", "currency"),
    [
        (["1,299.50", "1,300", "+5", "-0.5"], ["1299.50", "1300.00", "5.00", "-0.50"], None),
        (["1.299,50 €", "1.300 €", "12,- €", ""], ["1299.50", "1300.00", "12.00", "0.00"], "EUR"),
        (["$1 299", "USD 3", "($4)", "included"], ["1299", "3", "-4", "0"], "USD"),
        (["CHF 1'299.5", "0.125", "1.299", "-"], ["1299.500", "0.125", "1.299", "0.000"], "CHF"),
    ],
)
def test_prices_as_people_write_them(cells, expected, currency, tmp_path):
    rows = [f'v{n};"{cell}"' for n, cell in enumerate(cells)]
    problem = catalogue(tmp_path, a=" / ".join(["x;[price]", *rows]))
    assert (list(least(problem).values()), problem.currency) == (expected, currency)
    assert not problem.notices


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a": "x,y,[price] / p,S|M,3 / q,M,1"}, {"p": "3", "q": "1", "S": "3", "M": "1"}),
        ({"a": "x \\ y [price],S,M / p,3,3 / q,,1"}, {"p": "3", "q": "1", "S": "3", "M": "1"}),
        (
            {"a": "x / p / q", "prices": "x,[price] / Q,2", "base": "[price] / 10"},
            {"p": "10", "q": "12"},
        ),
        ({"a": "x / 1 / 5 / 9", "b prices": "x,[price] / >=5,2"}, {1: "0", 5: "2", 9: "2"}),
        ({"a": "[attribute],[value],[price] / x,p,1 / x,q,2"}, {"p": "1", "q": "2"}),
    ],
)
def test_where_prices_stand(files, expected, tmp_path):
    problem = catalogue(tmp_path, **files)
    assert (least(problem), doubts(problem)) == (expected, "")


def test_prices_that_cannot_be_an_attribute_need_no_mark(tmp_path):
    problem = catalogue(tmp_path, a="x,price / p,1 / q,2", b="y,price / S,4")
    assert least(problem) == {"p": "5", "q": "6", "S": "5"}
    assert "'price' was read as prices" in doubts(problem)


def test_details(tmp_path):
    problem = catalogue(
        tmp_path,
        a="x,text [description],[group],[default] / p,Plain,Low, / q,,Low,x",
        b="[attribute],[value],[description] / x,,The thing / x,q,Quick",
    )
    assert problem.details == {
        ("x", "p"): ("Plain", "Low", False),
        ("x", "q"): ("Quick", "Low", True),
        ("x", ANY): ("The thing", None, False),
    }
    assert problem.objective is None
    assert tupelo.Configurator(problem).complete() == {"x": "q"}


@pytest.mark.parametrize(
    ("prices", "doubt"),
    [
        ("x,y,[price] / p,*,1 / p,S,2", "cell C3: row 2 applies too"),
        ("x,[price] / p,1 / p,1", "cell B3: row 2 applies too"),
        ("x,[price] / r,1", "cell A2: 'r' is not a value of x"),
        ("x,[price] / p,1.299", "cell B2: '1.299' was read with a decimal point"),
        ("x,z,[price] / p,S,1", "only prices have the attribute 'z'"),
    ],
)
def test_doubts(prices, doubt, tmp_path):
    assert doubt in doubts(catalogue(tmp_path, a="x,y / p|q,S|M", prices=prices))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,[price] / p,ask", "cell B2: 'ask' is not a price"),
        ('x,[price] / p,"1,299"', "cell B2: '1,299' can be read in two ways"),
        ("x,[price EUR] / p,£3", "cell B2: this price is in GBP, but others are in EUR"),
        ("x,USD list [price] / p,€3", "cell B2: this price is in EUR, but others are in USD"),
        ("x,[price] / p,0.1234567", "cell B2: .* round it"),
        ("x,[price] / p,1.2.3", "not a price"),
    ],
)
def test_refusals(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        catalogue(tmp_path, a=text)


def test_a_sheet_of_prices_for_any_problem(tmp_path):
    problem = tupelo.Problem()
    problem.allow([problem.variable("width", range(10, 14))], [11, 12, 13])
    tupelo.write(problem, tmp_path / "p.xml")
    (prices := tmp_path / "list.csv").write_text("Width,Price (EUR)\n<=11,9.50\n12,1.25\n13,3\n")
    priced = tupelo.read(tmp_path / "p.xml", prices=prices)
    assert (tupelo.solve(priced).objective, priced.currency) == (Decimal("1.25"), "EUR")
    prices.write_text("widht,price\n11,1\n")
    with pytest.raises(InputError, match="cell A1: there is no attribute 'widht'; did you mean"):
        tupelo.read(tmp_path / "p.xml", prices=prices)
