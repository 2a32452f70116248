import pytest
from formats.documents import load, solutions

from tupelo import InputError, UnsupportedError
from tupelo.formats.xcsp2 import values

DOCUMENT = """<instance><presentation format="XCSP 2.0" type="CSP"> A description. </presentation>
<domains nbDomains="1"><domain name="D" nbValues="3"> 0..1 20 </domain></domains>
<variables><variable name="a" domain="D"/><variable name="b" domain="D"/></variables>
<relations><relation name="R" arity="2" nbTuples="3" semantics="supports"> 0 0 |
  1 20|20	1 </relation></relations>
<predicates><predicate name="P"><parameters> int X int Y </parameters>
<expression><functional> or(false,le(X,Y)) </functional></expression></predicate></predicates>
<constraints><constraint arity="2" scope="a b" reference="R"/>
<constraint scope="a" reference="P"><parameters> a 1 </parameters></constraint>
</constraints></instance>"""


def with_constraint(text):
    return DOCUMENT.replace("</constraints>", f"{text}</constraints>")


@pytest.mark.parametrize("chunk", [1, 1000])
def test_relations_and_predicates(chunk, monkeypatch):
    monkeypatch.setattr(values, "CHUNK_CHARACTERS", chunk)
    problem = load(DOCUMENT)
    assert solutions(problem) == {(0, 0), (1, 20)}
    assert not problem.notices


def test_every_declared_variable_counts():
    spare = '<variable name="c" domain="D"/></variables>'
    assert len(solutions(load(DOCUMENT.replace("</variables>", spare)))) == 6


def test_all_different_may_have_no_parameters():
    text = with_constraint('<constraint scope="a b" reference="global:allDifferent"/>')
    assert solutions(load(text)) == {(1, 20)}


@pytest.mark.parametrize("label", ["1-10000", "0.5-0.8"])
def test_a_word_that_is_no_integer_is_a_label(label):
    problem = load(DOCUMENT.replace("20", label).replace("le(X", "eq(X"))
    assert solutions(problem) == {(1, label)}
    assert label in problem.notices[0]


def test_a_wrong_count_gives_a_notice():
    problem = load(DOCUMENT.replace('nbTuples="3"', 'nbTuples="4"'))
    assert problem.notices == ["line 4: nbTuples is '4', but there are 3"]


@pytest.mark.parametrize(
    ("kind", "old", "new", "cause"),
    [
        (UnsupportedError, '"CSP"', '"QCSP"', ":1: <presentation type='QCSP'>"),
        (InputError, "supports", "soft", ':4: a soft relation needs <presentation type="WCSP">'),
        (UnsupportedError, 'reference="P"', 'reference="global:cumulative"', ":9: .*cumulative"),
        (UnsupportedError, "functional", "infix", ":7: .*<functional>"),
        (InputError, "1 20|", "1 2O|", ":5: tuple '1 2O'"),
        (InputError, "1 20|", "1,20|", ":5: .* 1 values"),
        (InputError, "1 20|", "1 *|", ":5: .* not an integer"),
        (InputError, 'scope="a b"', 'scope="a"', ":8: .* arity 2"),
        (InputError, 'scope="a b"', 'scope="a z"', ":8: unknown variable 'z'"),
        (InputError, 'reference="R"', 'reference="S"', ":8: unknown relation"),
        (InputError, "> a 1 <", "> a <", ":9: .* 2 parameters, not 1"),
        (InputError, "> a 1 <", "> a b <", ":9: 'b' is neither"),
        (InputError, "le(X,Y)", "le(X,Z)", ":7: 'Z' is neither"),
        (InputError, 'name="P"', 'name="R"', ":6: 'R' is declared twice"),
        (InputError, 'domain="D"', 'domain="E"', ":3: unknown domain"),
    ],
)
def test_refusals(kind, old, new, cause):
    with pytest.raises(InputError, match=cause) as caught:
        load(DOCUMENT.replace(old, new))
    assert caught.type is kind
