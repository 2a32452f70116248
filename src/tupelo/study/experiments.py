"""The list of experiments, and a study from its first run to its report."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tupelo import formats
from tupelo.formats.output import write_whole
from tupelo.model.errors import InputError, spelling
from tupelo.study import (
    added_structure,
    crosswords,
    journal,
    random_classes,
    realistic,
    report,
    version2,
)
from tupelo.study.findings import Findings, arranged, disagreements
from tupelo.study.jobs import Record
from tupelo.study.lab import Lab, Rehearsal, Watch
from tupelo.study.settings import Settings
from tupelo.study.workers import Workers

EXPERIMENTS = {
    "table1": random_classes.TABLE_1,
    "table2": crosswords.TABLE_2,
    "figure7": random_classes.FIGURE_7,
    "figure8": random_classes.FIGURE_8,
    "figure9": random_classes.FIGURE_9,
    "figure10": random_classes.FIGURE_10,
    "table3": added_structure.TABLE_3,
    "overlap": added_structure.OVERLAP,
    "table4": crosswords.TABLE_4,
    "table5": realistic.TABLE_5,
    "table6": realistic.TABLE_6,
    "table7": realistic.TABLE_7,
}
"""In the paper's order."""

_RUNS = "runs.jsonl"


class Results:
    """The runs of one experiment or of "all", and the report on them."""

    def __init__(
        self, name: str, folder: Path, settings: dict[str, object], version: int = journal.VERSION
    ) -> None:
        self._name = spelling("experiment", name, [*EXPERIMENTS, "all"])
        self.names: Sequence[str] = list(EXPERIMENTS) if self._name == "all" else [self._name]
        self.records: list[Record] = []
        self._folder = folder
        self._settings = settings
        self._version = version

    @classmethod
    def saved(cls, name: str, folder: Path) -> "Results":
        """Return what a folder holds, whatever made it."""
        version, settings, records, _ = journal.read(folder / _RUNS)
        results = cls(name, folder, settings, version)
        results.records = [each for each in records if results._name in ("all", each.experiment)]
        if not results.records:
            others = ", ".join(dict.fromkeys(each.experiment for each in records))
            wanted = f" of {results._name}, only of {others}" if others else ""
            raise InputError(f"{folder / _RUNS}: it has no runs{wanted}")
        results.names = [x for x in results.names if any(r.experiment == x for r in records)]
        return results

    def text(self, name: str) -> str:
        """Return an experiment's tables."""
        return report.as_text(self._findings(name))

    def disagreements(self) -> list[str]:
        """Return the conflicting answers so far, also those between two experiments."""
        return disagreements(self.records)

    def write(self, plots: bool) -> tuple[Path, Path]:
        """Write the CSV file and the report, and return their paths."""
        table, page = self._folder / f"{self._name}.csv", self._folder / f"{self._name}.html"
        write_whole(table, [report.as_csv(self.records)])
        findings = {name: self._findings(name) for name in self.names}
        pictures = {}
        if plots:
            from tupelo.study.plots import picture

            pictures = {
                name: image for name, found in findings.items() if (image := picture(found))
            }
        html = report.as_html(findings, pictures, self._facts(), self.disagreements())
        write_whole(page, [html])
        return table, page

    def _findings(self, name: str) -> Findings:
        experiment = EXPERIMENTS[name]
        records = [each for each in self.records if each.experiment == name]
        lists = dict.fromkeys(
            Path(made.arguments[2] or "the system").name
            for made in dict.fromkeys(each.job.recipe for each in records)
            if made.generator == "crossword"
        )
        notes = [experiment.note if self._version == journal.VERSION else version2.NOTE]
        notes += [f"The words are from {' and '.join(lists)}."] if lists else []
        return arranged(experiment, records, list(filter(None, notes)))

    def _facts(self) -> dict[str, object]:
        outcomes = {record.job: record.outcome for record in self.records}.values()
        return self._settings | {
            "runs": f"{len(outcomes):,}",
            "at the time limit": sum(each.status == "TIME LIMIT" for each in outcomes),
            "too large": sum(each.status == "TOO LARGE" for each in outcomes),
            "disagreements": len(self.disagreements()),
            "seconds of CPU": f"{sum(each.cpu_seconds for each in outcomes):,.1f}",
        }


class Cost(NamedTuple):
    """What is left of a study, in seconds of CPU."""

    runs: int
    likely: float
    at_the_limit: float
    """If every one of those runs reached the time limit."""


class Study:
    """Checks its inputs at once. Then `run` each of the names of its `results`."""

    def __init__(self, name: str, settings: Settings, folder: Path) -> None:
        self.results = Results(name, folder, settings.identity())
        if {"table2", "table4"} & set(self.results.names):
            crosswords.check_inputs(settings)
        for path in settings.catalogues if "table5" in self.results.names else ():
            formats.read(path, charset=settings.charset)
        self._settings = settings
        self._journal = journal.Journal(folder / _RUNS, settings.identity())

    def cost(self) -> Cost:
        """Estimate the work that is left, without doing any."""
        settings, runs, likely = self._settings, 0, 0.0
        for name in self.results.names:
            rehearsal = Rehearsal(name, settings, self._journal)
            EXPERIMENTS[name].plan(rehearsal)
            runs += len(rehearsal.left)
            each = min(settings.scaled(*EXPERIMENTS[name].seconds), settings.limit)
            likely += each * len(rehearsal.left)
        return Cost(runs, likely, runs * settings.limit)

    def run(self, name: str, watch: Watch, workers: Workers) -> None:
        """Do what is left of an experiment."""
        lab = Lab(name, self._settings, self._journal, watch, workers)
        EXPERIMENTS[name].plan(lab)
        self.results.records += lab.records
