"""The list of experiments, and a study from its first run to its report."""

import contextlib
import importlib.util
from collections.abc import Callable, Sequence
from pathlib import Path

from tupelo.formats.output import write_whole
from tupelo.model.errors import spelling
from tupelo.solving.parallel.dask_client import connected
from tupelo.study import crosswords, random_classes, realistic, report
from tupelo.study.findings import Findings
from tupelo.study.journal import Journal
from tupelo.study.lab import Lab, Record, Watch, disagreements
from tupelo.study.settings import Settings

EXPERIMENTS: dict[str, Callable[[Lab], Findings]] = {
    "table1": random_classes.table1,
    "table2": crosswords.table2,
    "figure7": random_classes.figure7,
    "figure8": random_classes.figure8,
    "figure9": random_classes.figure9,
    "figure10": random_classes.figure10,
    "table3": random_classes.table3,
    "table4": crosswords.table4,
    "table5": realistic.table5,
    "table6": realistic.table6,
    "table7": realistic.table7,
}
"""In the paper's order."""


class Study:
    """Checks its inputs at once. Then `run` each of its `names`, and `write`."""

    def __init__(self, name: str, settings: Settings, folder: Path) -> None:
        self._name = spelling("experiment", name, [*EXPERIMENTS, "all"])
        self.names: Sequence[str] = list(EXPERIMENTS) if self._name == "all" else [self._name]
        if {"table2", "table4"} & set(self.names):
            crosswords.check_inputs(settings)
        self.can_plot = importlib.util.find_spec("matplotlib") is not None
        self._settings = settings
        self._folder = folder
        self._journal = Journal(folder / "runs.jsonl", settings.identity())
        self._findings: dict[str, Findings] = {}
        self._records: list[Record] = []

    def run(self, name: str, watch: Watch, scheduler: str | None = None) -> str:
        """Do what is left of an experiment, here or on a cluster. Return its tables."""
        with contextlib.nullcontext() if scheduler is None else connected(scheduler) as client:
            lab = Lab(name, self._settings, self._journal, watch, client)
            self._findings[name] = EXPERIMENTS[name](lab)
        self._records += lab.records
        return report.as_text(self._findings[name])

    def disagreements(self) -> list[str]:
        """Return the conflicting answers so far, also those between two experiments."""
        return disagreements(self._records)

    def write(self) -> tuple[Path, Path]:
        """Write the CSV file and the report, and return their paths."""
        table, page = self._folder / f"{self._name}.csv", self._folder / f"{self._name}.html"
        write_whole(table, [report.as_csv(self._records)])
        pictures = {}
        if self.can_plot:
            from tupelo.study.plots import picture

            pictures = {
                name: picture(found) for name, found in self._findings.items() if found.rows
            }
        html = report.as_html(self._findings, pictures, self._facts(), self.disagreements())
        write_whole(page, [html])
        return table, page

    def _facts(self) -> dict[str, object]:
        outcomes = {record.job: record.outcome for record in self._records}.values()
        return self._settings.identity() | {
            "runs": f"{len(outcomes):,}",
            "cut short": sum(not each.finished for each in outcomes),
            "disagreements": len(self.disagreements()),
            "seconds by the clock": f"{sum(o.seconds + o.setup_seconds for o in outcomes):,.1f}",
            "seconds of CPU": f"{sum(each.cpu_seconds for each in outcomes):,.1f}",
        }
