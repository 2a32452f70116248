"""version2.jsonl is part of a study that release a4afee1 saved, with runs of every experiment."""

import csv
import json
import shutil
import sys
from pathlib import Path

import pytest

from tupelo.cli import main
from tupelo.study import journal
from tupelo.study.experiments import EXPERIMENTS
from tupelo.study.settings import Settings

SAVED = Path(__file__).with_name("version2.jsonl")
HEADER, *RUNS = map(json.loads, SAVED.read_text().splitlines())


@pytest.fixture
def folder(tmp_path):
    shutil.copy(SAVED, tmp_path / "runs.jsonl")
    return tmp_path


def test_every_run_is_in_the_report_and_none_changes(folder, capsys):
    assert main(["experiment", "all", "--report-only", "-o", str(folder)]) == 0
    assert (folder / "runs.jsonl").read_bytes() == SAVED.read_bytes()
    with (folder / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["experiment"] for row in rows} == set(EXPERIMENTS) - {"overlap"}
    found = {(row["algorithm"], int(row["checks"]), float(row["cpu_seconds"])) for row in rows}
    assert found == {(run["job"][1], run["checks"], run["cpu_seconds"]) for run in RUNS}
    assert "format version 2" in (folder / "all.html").read_text(encoding="utf-8")
    first = [run["seconds"] for run in RUNS[:4]]
    assert f"{(first[0] + first[2]) / (first[1] + first[3]):#.3g} (" in capsys.readouterr().out


def test_the_crossword_tables_share_only_mgac_2001():
    records = journal.read(SAVED).records
    for name, others in ("table2", "MHAC-2001 MHAC-2001-full"), ("table4", "MAC-2001 MAC-PW-AC"):
        ran = {each.job.algorithm for each in records if each.experiment == name}
        assert ran == {"MGAC-2001", *others.split()}


def test_a_study_opens_wherever_it_was_interrupted(folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    lines = SAVED.read_text().splitlines(keepends=True)
    for end in range(2, len(lines), 11):
        (folder / "runs.jsonl").write_text("".join(lines[:end]) + lines[end][:30])
        assert main(["experiment", "--report-only", "-o", str(folder)]) == 0


def test_its_runs_are_never_mixed_with_new_ones(folder, capsys):
    same = json.dumps(HEADER | {"settings": Settings().identity()})
    (folder / "runs.jsonl").write_text(saved := f"{same}\n{json.dumps(RUNS[0])}\n")
    assert main(["experiment", "table1", "-o", str(folder)]) == 2
    assert "--report-only" in capsys.readouterr().err
    assert (folder / "runs.jsonl").read_text() == saved
