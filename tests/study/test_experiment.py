import contextlib
import csv
import pickle
import re
import shutil
import sys
import threading
import time

import pytest

from tupelo.cli import main
from tupelo.study import jobs, published, workers
from tupelo.study.experiments import EXPERIMENTS, Results, Study
from tupelo.study.findings import arranged
from tupelo.study.jobs import Job, Outcome
from tupelo.study.journal import Journal
from tupelo.study.lab import Rehearsal
from tupelo.study.recipes import recipe
from tupelo.study.settings import Settings
from tupelo.study.tables import tables

from samples import ROOT

RUNS = 3 * 6 * 3  # grids, algorithms and timings


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Runs Table 4 on tiny puzzles, and lists the jobs that were really performed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "words").write_text("at\nto\nan\nno\n")
    (tmp_path / "=$<b>$.txt").write_text("..\n.#\n")

    def run(*more, plots=False):
        command = "experiment table4 --words words --grids 2x2 2x3 =$<b>$.txt"
        run.performed.clear()
        with monkeypatch.context() as patch:
            if not plots:
                patch.setitem(sys.modules, "matplotlib", None)
            return main([*command.split(), *more])

    run.performed = []
    run.journal = tmp_path / "study" / "runs.jsonl"
    run.page = tmp_path / "study" / "table4.html"
    monkeypatch.setattr(
        workers, "perform", lambda job: run.performed.append(job) or jobs.perform(job)
    )
    return run


def test_the_csv_and_the_report(study, tmp_path):
    pytest.importorskip("matplotlib")
    assert study(plots=True) == 0
    rows = read_csv(tmp_path / "study" / "table4.csv")
    assert len(rows) == RUNS
    assert {row["row"]: row["status"] for row in rows} == {
        "'2x2": "SATISFIABLE",
        "'2x3": "UNSATISFIABLE",
        "'=$<b>$": "SATISFIABLE",
    }
    page = study.page.read_text(encoding="utf-8")
    assert "=$&lt;b&gt;$" in page
    assert page.count("src=") == page.count('src="data:image/png') == 1


def test_without_matplotlib_the_tables_are_still_written(study, capsys):
    assert study() == 0
    assert "tupelo[plots]" in capsys.readouterr().err
    assert "<table>" in study.page.read_text(encoding="utf-8")


def test_a_study_resumes_after_a_cut_off_line(study):
    study()
    last = study.performed[-1]
    study.journal.write_bytes(study.journal.read_bytes()[:-20])
    assert study() == 0
    assert study.performed == [last]
    assert study() == 0
    assert not study.performed


@pytest.mark.parametrize("ending", [b"", b"\n\n \n"])
def test_an_editors_way_of_ending_the_file_loses_no_run(study, ending):
    study()
    study.journal.write_bytes(b"\n".join(study.journal.read_bytes().splitlines()[:-1]) + ending)
    assert study() == 0
    assert len(study.performed) == 1
    assert study() == 0
    assert not study.performed


def test_an_interrupted_study_keeps_its_runs(study, monkeypatch, capsys):
    perform = workers.perform

    def interrupted(job):
        if len(study.performed) == 25:
            raise KeyboardInterrupt
        return perform(job)

    monkeypatch.setattr(workers, "perform", interrupted)
    assert [study(), study(), study()] == [1, 1, 0]
    assert len(study.performed) == RUNS - 50
    assert "the same command resumes" in capsys.readouterr().err


@pytest.mark.parametrize(
    "change", ["--time-limit 9", "--full", "--medium", "--seed 1", "--threads 2"]
)
def test_changed_settings_are_refused(study, change, capsys):
    study()
    before = study.journal.read_bytes()
    assert study(*change.split()) == 2
    assert "its runs were made with" in capsys.readouterr().err
    assert study.journal.read_bytes() == before


def test_an_edited_word_list_is_run_anew(study, tmp_path):
    study()
    (tmp_path / "words").write_text("aa\n")
    assert study() == 0
    assert len(study.performed) == RUNS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 3', '"version": 1', "runs.jsonl:1: its format is version 1"),
        ('"version": 3', '"version": 4', "runs.jsonl:1: its format is version 4"),
        ('["crossword", [', '["crossword", [7, ', "runs.jsonl:2: this line is damaged"),
        ('"checks": ', '"checks": -1', "runs.jsonl:2: this line is damaged"),
        ("tupelo study", "notes", "runs.jsonl:1: this is not a saved study"),
        ('"nodes"', '"nodes', "runs.jsonl:2: this line is damaged"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused(study, old, new, message, capsys):
    study()
    study.journal.write_text(study.journal.read_text().replace(old, new, 1))
    assert study() == study("--report-only") == 2
    assert message in capsys.readouterr().err


def test_a_disagreement_is_loud(study, capsys):
    study()
    study.journal.write_text(study.journal.read_text().replace('"SATIS', '"UNSATIS', 1))
    assert study() == 1
    assert "DISAGREE on crossword('2x2'): MGAC-2001 says UNSAT" in capsys.readouterr().err
    assert "ALGORITHMS DISAGREE" in study.page.read_text(encoding="utf-8")


@pytest.mark.parametrize("bad", ["--time-limit 0", "--instances 0", "--grids none", "--words none"])
def test_bad_input_stops_the_study_before_it_begins(study, bad):
    assert study(*bad.split()) == 2
    assert not study.journal.exists()


def test_threads_give_the_same_runs(study, tmp_path, monkeypatch):
    def runs(folder):
        rows = read_csv(tmp_path / folder / "table4.csv")
        return [(row["problem"], row["algorithm"], row["status"], row["checks"]) for row in rows]

    study()
    monkeypatch.setattr(workers, "perform", jobs.perform)
    assert study("--threads", "3", "-o", "shared") == 0
    assert runs("shared") == runs("study")


def test_closing_the_threads_stops_their_runs():
    endless = Job(recipe("parity_cycle", 12), "MGAC-2001", 1e9)
    quick = Job(recipe("parity_cycle", 2), "MGAC-2001", 1e9)
    with workers.hired(2, None) as hired, contextlib.closing(hired([endless, quick])) as ended:
        assert next(ended)[0] == quick
    assert not [each for each in threading.enumerate() if "ThreadPool" in each.name]


def test_a_job_travels_by_pickle_and_reports_its_limits():
    job = Job(recipe("parity_cycle", 3), "MAC-PW-ACd", 60)
    copy = pickle.loads(pickle.dumps(job))
    assert copy == job
    done = jobs.perform(copy)
    assert done.status == "UNSATISFIABLE"
    assert jobs.perform(job._replace(most_nodes=done.nodes + 1)).status == "UNSATISFIABLE"
    assert jobs.perform(job._replace(most_nodes=done.nodes)).status == "WORK LIMIT"
    endless = Job(recipe("parity_cycle", 12), "MGAC-2001", 1e9, most_checks=1000)
    assert jobs.perform(endless).status == "WORK LIMIT"
    for algorithm in "MGAC-2001", "PW-AC":
        assert jobs.perform(Job(job.recipe, algorithm, 0)).status == "TIME LIMIT"


def test_a_job_goes_by_its_threads_cpu_time(monkeypatch):
    monkeypatch.setattr(time, "thread_time", lambda: 7.0)
    outcome = jobs.perform(Job(recipe("parity_cycle", 3), "MGAC-2001", 1e-9))
    assert (outcome.status, outcome.seconds, outcome.cpu_seconds) == ("UNSATISFIABLE", 0, 0)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_has_both_baselines_and_shows_cut_runs_as_bounds(
    name, tmp_path, monkeypatch
):
    monkeypatch.setattr(workers, "perform", lambda _: Outcome("TIME LIMIT", 9, 9, 3.0, 0.0, 3.0))
    (tmp_path / "words").write_text("at\n")
    made = Study(name, Settings(instances=1, words=str(tmp_path / "words")), tmp_path)
    cost = made.cost()
    made.run(name, lambda *_: None, workers.here)
    assert cost.runs == len({record.job for record in made.results.records})
    assert made.cost().runs == 0
    assert Results.saved(name, tmp_path).text(name) == made.results.text(name)
    found = tables(arranged(EXPERIMENTS[name], made.results.records, []))
    assert {row[2] for row in found["Mean seconds"][1:]} == {"≥ 3.00 (cut)"}
    for above, below in EXPERIMENTS[name].pairs:
        for title in (
            f"{above} / {below} (both tuned)",
            f"{above}-plain / {below}-plain (both plain)",
        ):
            heading, *rows = found[title]
            assert {row[heading.index("time")] for row in rows} == {"unknown"}


def test_a_long_study_says_what_it_will_cost_before_its_first_run(tmp_path, monkeypatch, capsys):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(workers, "perform", interrupted)
    assert main(["experiment", "table3", "--full", "-o", str(tmp_path)]) == 1
    assert re.search(r"estimated cost: roughly \d+ months of CPU", capsys.readouterr().err)


def test_table_1_has_75_and_120_constraints(tmp_path):
    rehearsal = Rehearsal("table1", Settings(instances=1), Journal(tmp_path / "runs", {}))
    EXPERIMENTS["table1"].plan(rehearsal)
    sizes = {len(each.problem().constraints) for each in {job.recipe for job in rehearsal.left}}
    assert sizes == {75, 120, 58, 21, 57}


def test_table_5_takes_a_real_catalogue(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(published, "TABLE_5", {"bike": (1, 1, 1)})
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples" / "bicycle", "bike")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    command = ["experiment", "table5", "--instances", "1", "-o", str(tmp_path), "--catalogues"]
    assert main([*command, str(tmp_path / "missing.xml")]) == 2
    assert not (tmp_path / "runs.jsonl").exists()
    assert main([*command, "bike"]) == 0
    printed = capsys.readouterr().out
    assert "bike (your own), 1 unselected" in printed
    assert "bike, 1 unselected" in printed


def test_the_report_alone_needs_no_inputs_and_changes_no_run(study, tmp_path):
    study()
    (tmp_path / "words").write_text("aa\n")
    study()
    saved = study.journal.read_text().replace('"NumPy": "', '"NumPy": "0.')[:-20]
    study.journal.write_text(saved)
    (tmp_path / "words").unlink()
    study.page.unlink()
    assert study("--report-only", "--seed", "5") == 0
    assert not study.performed
    assert study.journal.read_text() == saved
    assert "2x2 (input 2)" in study.page.read_text(encoding="utf-8")
    assert len(read_csv(tmp_path / "study" / "table4.csv")) == saved.count("\n") - 1


def test_a_report_without_runs_is_refused(study, tmp_path, capsys):
    assert study("--report-only") == 2
    assert not (tmp_path / "study").exists()
    study()
    assert main(["experiment", "table1", "--report-only"]) == 2
    assert "no runs of table1, only of table4" in capsys.readouterr().err
