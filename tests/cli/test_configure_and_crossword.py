import itertools
import json

import pytest

from tupelo.cli import main
from tupelo.solving.questions import Asker

from samples import ROOT

BICYCLE = ["configure", ROOT / "examples/bicycle"]
GRID = ["crossword", ROOT / "examples/grid.txt", "--words", ROOT / "examples/words.txt"]


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return call


def test_configure(run):
    state = json.loads(
        run(*BICYCLE, "--set", "use=gravel", "--set", "MOTOR=mid-drive", "--json")[1]
    )
    assert (state["count"], state["valid"]["use"], state["conflict"]) == (21120, ["gravel"], None)
    status, out, _ = run(*BICYCLE, "--set", "use=road", "--set", "size=M", "--set", "drive=belt")
    assert status == 0
    assert out == "no product has use=road and drive=belt (see 05-drivetrain)\n0 products\n"
    assert run(*BICYCLE, "--why", "use=road")[1] == "use=road is available\n"
    assert run(*BICYCLE, "--set", "use=road", "--products", "tyres")[1].split("\r\n")[1:-1] == [
        "28 mm",
        "32 mm",
    ]
    assert run("count", BICYCLE[1])[1] == f"{json.loads(run(*BICYCLE, '--json')[1])['count']}\n"


def test_samples_pass_the_check(run, tmp_path):
    run(*BICYCLE, "--sample", 50, "-o", tmp_path / "orders.csv")
    assert run(*BICYCLE, "--check", tmp_path / "orders.csv")[1] == "50 of 50 orders are valid\n"


def test_crossword(run, tmp_path):
    status, out, err = run(*GRID, "-o", tmp_path / "fill.txt")
    assert (status, out) == (0, (tmp_path / "fill.txt").read_text())
    assert err.startswith("tupelo: the worst entries: ")
    assert len(set(run(*GRID, "--fills", 3)[1].strip().split("\n\n"))) == 3
    assert run(*GRID, "--entries")[1].splitlines()[6].startswith(f"1A\t{out[:5]}\t")
    (tmp_path / "grid.txt").write_text("QQ...\n")
    status, out, err = run("crossword", tmp_path / "grid.txt", *GRID[2:])
    assert (status, out, err) == (0, "", "tupelo: there is no fill: no word fits 1A (QQ...)\n")
    status, _, err = run("crossword", tmp_path / "grid.txt", *GRID[2:], "-o", tmp_path / "grid.txt")
    assert (status, "it is an input" in err) == (2, True)
    assert json.loads(run(*GRID, "--time-limit", 0, "--json")[1])["status"] == "UNKNOWN"


def test_ctrl_c_keeps_the_list_for_a_slot(run, monkeypatch):
    ask, asked = Asker.ask, itertools.count()

    def interrupted(*arguments):
        if next(asked) == 5:
            raise KeyboardInterrupt
        return ask(*arguments)

    monkeypatch.setattr(Asker, "ask", interrupted)
    status, out, _ = run(*GRID, "--slot", "1A", "--time-limit", 1e6)
    verdicts = [line.split("\t")[-1] for line in out.splitlines()]
    assert (status, verdicts[0] != "not settled", "not settled" in verdicts) == (0, True, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*BICYCLE, "--set", "use"], "NAME=VALUE"),
        ([*BICYCLE, "--set", "us=road"], "did you mean 'use'"),
        ([*BICYCLE, "--sample", "-1"], "0 or more"),
        ([*BICYCLE, "--check", "absent.csv"], "absent.csv: No such file"),
        ([*BICYCLE, "--serve", "--port", "99999"], "cannot listen"),
        ([*GRID, "--improve"], "needs a time limit"),
        ([*GRID, "-o", "fill.pdf"], "not .pdf"),
        ([*GRID, "--fills", "0"], "1 or more"),
        ([*GRID, "--threads", "none"], "'all'"),
        ([*GRID, "--charset", "klingon"], "unknown character set"),
    ],
)
def test_bad_input(arguments, message, run):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert message in err
