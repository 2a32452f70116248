"""What the commands say of a catalogue, and of its prices."""

import json
from decimal import Decimal

import pytest
from sheets import catalogue

from tupelo.cli import main

from samples import DATA, ROOT, needs_data

BICYCLE = ROOT / "examples/bicycle"


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return call


@pytest.mark.parametrize("command", ["solve", "count", "inspect", "compare", "configure", "encode"])
def test_every_command_tells_of_doubts(command, run, tmp_path):
    (folder := tmp_path / "c").mkdir()
    call = [
        command,
        folder,
        *["--encoding", "hidden", "-o", tmp_path / "o.xml"] * (command == "encode"),
    ]
    catalogue(folder, a="x,y / p,S / q,M", b="y,z / S,1 / M,2")
    status, _, said = run(*call, "--strict")
    assert (status, "cell" in said) == (0, False)
    catalogue(folder, b="y,z / S,1 / Mm,2")
    status, out, said = run(*call)
    assert (status, "b.csv, cell A3: the y 'Mm' is in no product" in said) == (0, True)
    assert "no product" not in out
    status, out, said = run(*call, "--strict")
    assert (status, out, "b.csv, cell A3" in said) == (2, "", True)


def test_what_only_several_tables_together_rule_out(run, tmp_path):
    files = {"a": "x,y / p,S / q,M / q,S", "b": "y,z / S,1 / M,2", "c-forbidden": "x,z / p,1"}
    assert not catalogue(tmp_path, **files).notices
    assert "a.csv, cell A2: the x 'p' is in no product (see " in run("count", tmp_path)[2]
    catalogue(tmp_path, **{"c-forbidden": "x,z / q,1"})
    said = run("count", tmp_path)[2]
    assert (said.count("\n"), "a.csv, cell A4: this row is in no product" in said) == (1, True)
    catalogue(tmp_path, **{"c-forbidden": "x,z / *,*"})
    assert "there is no product, as none satisfies" in run("count", tmp_path)[2]


def test_one_table_is_compiled_only_if_something_may_be_unused(run, tmp_path, monkeypatch):
    catalogue(tmp_path, a="x [notation],y / p,S / not q,M")
    assert "the x 'q' is in no product" in run("count", tmp_path)[2]
    monkeypatch.setattr("tupelo.configurator.space.Space", None)
    catalogue(tmp_path, a="x,y / p,S / q,M / *,L")
    assert run("count", tmp_path, "--strict") == (0, "4\n", "")


def test_doubts_are_brief_unless_all_are_asked_for(run, tmp_path):
    names = [f"a{n}" for n in range(30)]
    catalogue(tmp_path, **{n: f"{n} / p / q" for n in names}, t=f"{','.join(names)} / {'p,' * 30}")
    said = run("count", tmp_path)[2]
    assert (said.count("\n"), "22 more in doubt" in said, "30 values" in said) == (10, True, True)
    _, out, said = run("configure", tmp_path, "--unused")
    assert (out.count("values of"), said.count("cell A3")) == (30, 30)


def test_prices(run):
    gravel = ["configure", BICYCLE, "--set", "use=gravel", "--strict"]
    _, out, said = run(*gravel)
    assert (out.splitlines()[-2], said) == ("total 839.00 to 4,894.70 EUR", "")
    assert "carbon (+900.00)" in out
    prices = json.loads(run(*gravel, "--json")[1])["prices"]
    assert (prices["least"], prices["least_totals"]["material"]["carbon"]) == ("839.00", "1739.00")
    assert run(*gravel, "--cheapest")[1].endswith("140.00  gears=1x12\n839.00  total in EUR\n")
    dearest = json.loads(run("configure", BICYCLE, "--dearest", "--json")[1])["quote"]
    solved = json.loads(run("solve", BICYCLE, "--dearest", "--json")[1], parse_float=Decimal)
    assert solved["objective"] == Decimal(dearest["total"]) == Decimal("6045.25")
    assert "needs prices" in run("solve", ROOT / "examples/word-square.xml", "--dearest")[2]


def test_orders_with_many_unknown_values(run, tmp_path):
    (folder := tmp_path / "c").mkdir()
    catalogue(folder, a=" / ".join(["part", *(f"PN-{n:04}-A" for n in range(500))]))
    orders = ["Part,parts", *(f"QN-{n:04}-A,1" for n in [*range(300), 7]), "pn-0001-a,1"]
    (file := tmp_path / "o.csv").write_text("\n".join(orders))
    lines = run("configure", folder, "--check", file)[1].splitlines()
    assert lines[-3:] == [
        "row 301: part has no value 'QN-0299-A'",
        "row 302: part has no value 'QN-0007-A'; did you mean 'PN-0007-A'?",
        "1 of 302 orders are valid",
    ]
    assert run("configure", folder, "--check", file, "--strict")[0] == 2


def test_orders_as_programs_export_them(run, tmp_path):
    (folder := tmp_path / "c").mkdir()
    catalogue(folder, a="x,width / p,28 / q,32")
    (file := tmp_path / "o.csv").write_text("id,x,width\n,,mm\n1,p,28.0\n2,q,28\nTotal,,\n")
    _, out, said = run("configure", folder, "--check", file)
    assert (out.startswith("row 4: "), out.endswith("2 of 3 orders are valid\n")) == (True, True)
    assert "row 5 makes no choice" in said


@needs_data
@pytest.mark.parametrize(
    ("name", "count", "said"),
    [
        ("cell-comma", 3, None),
        ("cell-range", 3, None),
        ("merged.xlsx", 3, None),
        ("optional-part.csv", 2, None),
        ("one-wide-rule", 8**10 - 1, None),
        ("sheet-revisions.xlsx", 3, "taken for notes"),
        ("cell-dash", 4, "read as any value"),
        ("cell-unmentioned", 2, "the model 'C' is in no product"),
        ("formula-placeholder.xlsx", "", "cell A3 holds a formula"),
        ("formula-no-result.ods", "", "cell A4 holds a formula"),
    ],
)
def test_sheets_that_others_wrote(name, count, said, run):
    _, out, err = run("count", DATA / "faults" / "catalogue" / name)
    assert out.strip() == str(count)
    assert said in err if said else not err
