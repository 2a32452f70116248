"""The short cut through runs of small elements must read, and refuse, just as the long way does."""

import random

import pytest
from formats.documents import instance, load, solutions, table

import tupelo
from tupelo.formats import runs, source
from tupelo.formats.xcsp3 import batches
from tupelo.model.problem import stored_constraints

from oracle import as_rows

NAMES = ["a", "b", "x[0]", "x[1]", "x[2]"]
VARIABLES = (
    '<var id="a"> -1..1 </var>\n<var id="b" type="integer">0 2 200</var>\n'
    '<var id="idle"> 0 </var> <array id="x" size="[3]"> 0..2 </array>'
)
BETWEEN = ["", "\n", "\r\n", "\r", " <!-- note --> ", "<!-- a-b\n -->", "<block></block>"]
ODDITIES = [
    table("a", "-1..0"),
    table("a 2", "(0,2)(1,2)"),
    table("a b", "({0,1},2)"),
    table("&#97; b", "(0,2) (1,0)"),
    table("x[2..1]", "(0,0)"),
    table("x[0..3]", "(0,0,0,0)"),
    table("a nobody", "(0,0)"),
    table("a b", "(0,0") + table("a b", ")(1,2)"),
    table("a b", "(0,0,0)"),
    table("a b", "(0,1 2)"),
    table("a", "0)(1"),
    table("a", "0,1"),
    table("", "(0)"),
    table("a b", "(0,0) & "),
    table("a\x0cb", "(0,0)"),
    table("a b", "(0,\u00e9)"),
    f"<!-- not-this {table('a', '7') * 3} -->",
    f"<![CDATA[{table('a', '7') * 3}]]>",
    f"<group>{table('%0', '0') * 3}<args>a</args></group>",
    "stray",
    "<intension> ne(a,b) </intension>",
    "<unknown/>",
    table("a", "0").replace("<list>", "?<list>"),
    table("a", "0").replace("<list>", "<list offset='1'>"),
    table("a", "0").replace("<extension>", "<extension id='c' note='\u00e9'>"),
    table("a", "0<b/>"),
]
DECLARATIONS = [
    '<var id="c"> 0 </var><var id="a"> 1 </var>',
    '<var id="c"> 0 </var><var id="x"> 1 </var>',
    '<var id="c"> 0 </var>\n<var id="d"> 3..1 </var>',
    '<var id="c"> 0 </var><var id="9"> 1 </var>',
    '<var id="c" as="b"/>',
    '<var id="c"> 0 </var><var id="d"> 1 </var><var id="s" type="symbolic"> u v </var>',
]


def document(seed):
    rng, parts = random.Random(seed), []
    for _ in range(rng.randint(2, 7)):
        scope = rng.choices(NAMES, k=rng.randint(1, 3))
        words = " ".join(scope)
        if rng.random() < 0.2:
            words, scope = rng.choice([("x[]", "xxx"), ("a x[1..2]", "axx")])
        cells = [0, 1, 2, 0, 1, 2, -1, 200, "*", 2 * 10**9, 10**12][: rng.choice([3, 3, 9, 10, 11])]
        rows = [",".join(map(str, rng.choices(cells, k=len(scope)))) for _ in range(14)]
        tag = rng.choice(["supports", "conflicts"])
        rows = rows if tag == "supports" else rows[: rng.randrange(3)]
        text = rng.choice(["", " ", "\n"]).join(f"({row})" for row in rows)
        text = " ".join(rows) if len(scope) == 1 and rng.random() < 0.7 else text
        parts += [table(words, text, tag)] * rng.choice([1, 1, 2])
        if rng.random() < 0.2:
            parts.append(table(" ".join(rng.choices(NAMES, k=len(scope))), text, tag))
    if seed % 2:
        parts.insert(rng.randint(0, len(parts)), ODDITIES[seed // 2 % len(ODDITIES)])
    more = DECLARATIONS[seed // 8 % len(DECLARATIONS)] if seed % 8 == 0 else ""
    gaps = BETWEEN[: rng.choice([5, 7])]
    return instance("".join(part + rng.choice(gaps) for part in parts), VARIABLES + more)


SYMBOLIC = '<var id="s" type="symbolic"> u v 1 </var><var id="t" type="symbolic"> v w </var>'
VALUES = {"a": "0 1 -1 *", "b": "0 2 *", "x[0]": "0 1 2", "s": "u v 1 z *", "t": "v w"}


def grouped(seed):
    rng, parts = random.Random(seed), []
    for _ in range(rng.randint(2, 5)):
        scope = rng.choices(list(VALUES)[: rng.choice([3, 5, 5])], k=rng.randint(1, 3))
        rows = [[rng.choice(VALUES[name].split()) for name in scope] for _ in range(12)]
        tag = rng.choice(["supports", "conflicts"])
        rows = rows if tag == "supports" else rows[: rng.randrange(3)]
        text = "".join(f"({rng.choice([',', ' , ']).join(row)})" for row in rows)
        template = rng.choice(["%...", " ".join(f"%{n}" for n in range(len(scope)))])
        calls = [scope, [{"s": "t", "a": "x[1]"}.get(name, name) for name in scope]]
        if rng.random() < 0.1:
            template, calls, text = rng.choice(
                [
                    ("%1 %0", calls, text),
                    ("%0 %1 %2", calls, text),
                    (f"{template} a", calls, text),
                    (template, [scope, [*scope, "a"]], text),
                    (template, [["1", *scope[1:]]], text),
                    (template, [["s", *scope[1:]], ["a", *scope[1:]]], text),
                    (template, calls, text + rng.choice(["(", "u", "(,)", "(%0)", "({u,v})"])),
                ]
            )
        args = "".join(f"<args> {' '.join(each)} </args>\n" for each in calls[: rng.randint(1, 2)])
        group = f"<group>{table(template, text, tag)}\n{args}</group>"
        parts.append(group if rng.random() < 0.8 else table(" ".join(scope), text, tag))
    return instance("\n".join(parts), VARIABLES + SYMBOLIC)


def take_short_cuts(monkeypatch):
    monkeypatch.setattr(runs, "SHORTEST", 2)
    monkeypatch.setattr(runs, "_FEWEST_TAGS", 0)
    monkeypatch.setattr(batches, "FEWEST", 1)
    monkeypatch.setattr(batches, "_TEXT_PER_CHUNK", 300)


def outcome(text):
    try:
        problem = load(text)
    except tupelo.InputError as error:
        return 0, (type(error), str(error))
    batched = len(stored_constraints(problem).parts()[1])
    found = as_rows(tupelo.solutions(problem, encoding="hidden"))
    zeros = problem.check(dict.fromkeys(problem.variables, 0))
    said = repr(problem), tupelo.solve(problem).status, zeros, problem.notices
    tables = [(each.scope, list(getattr(each, "relation", ()))) for each in problem.constraints]
    assert set(found) == solutions(problem)
    return batched, (found, said, tables, [(n, d.values) for n, d in problem.variables.items()])


@pytest.mark.parametrize("make", [document, grouped])
@pytest.mark.parametrize(("piece", "wide"), [(1 << 18, 99), (700, 2)])
def test_runs_mean_what_their_elements_do(make, piece, wide, monkeypatch):
    monkeypatch.setattr("tupelo.coding.narrowing.batched.LARGEST_BITSET", wide)
    monkeypatch.setattr(source, "_PIECE_BYTES", piece)
    texts = list(map(make, range(130)))
    expected = [outcome(text)[1] for text in texts]
    take_short_cuts(monkeypatch)
    batched, found = zip(*map(outcome, texts), strict=True)
    assert list(found) == expected
    assert sum(map(bool, batched)) > 50


def test_a_batch_checks_an_assignment_as_its_tables_do(monkeypatch):
    take_short_cuts(monkeypatch)
    rng, answers = random.Random(0), []
    for seed in range(2, 200, 8):
        batched, single = load(document(seed)), load(document(seed))
        assert single.constraints
        for _ in range(20):
            values = {name: rng.choice(domain) for name, domain in single.variables.items()}
            answers.append(single.check(values))
            assert batched.check(values) == answers[-1]
    assert 10 < sum(answers) < 490


@pytest.mark.parametrize("star", ["", "(*,1)"])
def test_tables_on_a_wide_variable_still_narrow_it(star):
    tables = "".join(table("w x", f"(5,{n % 2})(99999999,1)({n},0){star}") for n in range(200))
    rule = "<intension> gt(w,99999997) </intension>"
    problem = load(
        instance(tables + rule, '<var id="w"> 0..99999999 </var><var id="x"> 0 1 </var>')
    )
    assert stored_constraints(problem).parts()[1]
    expected = [(99999998, 1)] * bool(star) + [(99999999, 1)]
    assert as_rows(tupelo.solutions(problem)) == expected


def test_a_problem_stays_whole_while_another_thread_unpacks_it():
    problem = load(instance("".join(table("x y", f"(1,{n})(1,1)") for n in range(200))))

    def meanwhile():
        assert not problem.check({"x": 0, "y": 0})
        assert len(problem.constraints) == 200

    assert len(stored_constraints(problem).unpacked(meanwhile)) == len(problem.constraints) == 200


ARRAYS = (
    '<var id="a"> 0..2 </var><array id="x" size="[3][2][2]"> 0..2 </array>'
    '<array id="h" size="[4]"><domain for="h[0] h[2..3]"> 0..2 </domain></array>'
    '<array id="y1" size="[12]" startIndex="5"> 0..2 </array><var id="b"> 0..2 </var>'
)
LISTS = [
    *["a b", "b\n\th[3]", "x[2][1][0]", "x[][1][]", "x[1..2][][0..1] a", "h[0] h[2..3] y1[16]"],
    *["y1[]", "y1[09..11] y1[5..5]", "x[][][] b", "h[]", "h[1]", "y1[4]", "y1[17]", "y1[7..6]"],
    *["x[0][0]", "x", "a[0]", "y1[5][0]", "x[0] [0][0]", "y1[5]b", "y1[5 ]", "y1[5..]", "y1[..5]"],
    *["y1[5...6]", "y1[5..66..7]", "y1[-5]", "y1[[5]]", "y1[5", "y1]5[", "[5]", "y[5]", "y1 a[5]"],
    *["y1[5.6]", f"y1[{2**64 + 5}]", "y1[5]\u00a0a", " "],
]


@pytest.mark.parametrize("words", LISTS)
def test_cells_are_found_by_their_indices(words, monkeypatch):
    def read():
        try:
            problem = load(instance(table("b y1[6]", "", "conflicts") + table(words, ""), ARRAYS))
        except tupelo.InputError as error:
            return False, str(error)
        batched = bool(stored_constraints(problem).parts()[1])
        return batched, (list(problem.variables), [each.scope for each in problem.constraints])

    _, expected = read()
    take_short_cuts(monkeypatch)
    assert read() == (words in LISTS[:9], expected)
