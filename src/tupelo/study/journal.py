"""The runs done so far: a line of JSON for the settings, then one for each run as it ends."""

import contextlib
import json
import math
from pathlib import Path
from typing import Any, NamedTuple

from tupelo.formats.output import write_whole
from tupelo.model.errors import InputError
from tupelo.study import version2
from tupelo.study.jobs import ANSWERS, NO_ANSWERS, Job, Outcome, Record
from tupelo.study.recipes import Recipe

FORMAT, VERSION = "tupelo study", 3
"""Raise the version when a line changes its meaning, or a generator its problems."""

_OLDEST = 2
_ELSEWHERE = "give another folder with --output"


class Saved(NamedTuple):
    """What a file holds, in the present format whatever its `version`."""

    version: int
    settings: dict[str, object]
    records: list[Record]
    whole_bytes: int
    """After them comes at most a line that was cut off."""


def read(path: Path) -> Saved:
    """Read a saved study of any version from the oldest on, and change nothing."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read a saved study there: {error.strerror}") from None
    *lines, cut_off = data.split(b"\n")
    with contextlib.suppress(ValueError, RecursionError):  # an editor may drop the last line break
        json.loads(cut_off)
        lines, cut_off = [*lines, cut_off], b""
    version, settings = _header(path, lines[0] if lines else b"")
    records = []
    for number, line in enumerate(lines[1:], 2):
        if not line.strip():
            continue
        try:
            fields = json.loads(line)
            if version == _OLDEST:
                fields |= {"experiment": "", "row": ""}
            records.append(_record(**fields))
        except (ValueError, TypeError, OverflowError, RecursionError):
            raise InputError(f"{path}:{number}: this line is damaged; delete it to go on") from None
    if version == _OLDEST:
        records = version2.placed(records, settings)
    return Saved(version, settings, records, len(data) - len(cut_off))


class Journal:
    """Opens the file, or begins it. Runs made under other settings are refused, not mixed in."""

    def __init__(self, path: Path, identity: dict[str, object]) -> None:
        self._path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.exists():
                header = {"format": FORMAT, "version": VERSION, "settings": identity}
                write_whole(path, [_line(header)])
            saved = read(path)
            self._check(saved, identity)
            with path.open("r+b") as file:
                file.truncate(saved.whole_bytes)  # a run that was cut off is simply done again
                file.seek(saved.whole_bytes - 1)
                if file.read(1) != b"\n":
                    file.write(b"\n")
        except OSError as error:
            raise InputError(f"{path}: cannot keep results there: {error.strerror}") from None
        self._records = set(saved.records)
        self._outcomes = {record.job: record.outcome for record in saved.records}

    def get(self, job: Job) -> Outcome | None:
        """Return the job's outcome, if it has been run."""
        return self._outcomes.get(job)

    def add(self, record: Record) -> None:
        """Save a run at once. One that serves two rows gets a line for each."""
        if record in self._records:
            return
        experiment, row, job, outcome = record
        try:
            with self._path.open("ab") as file:
                file.write(
                    _line({"experiment": experiment, "row": row, "job": job} | outcome._asdict())
                )
        except OSError as error:
            raise InputError(f"{self._path}: cannot write it: {error.strerror}") from None
        self._records.add(record)
        self._outcomes[job] = outcome

    def _check(self, saved: Saved, identity: dict[str, object]) -> None:
        if saved.version != VERSION:
            raise InputError(
                f"{self._path}: its runs were made with format version {saved.version}, which "
                f"timed them differently; read them with --report-only, or {_ELSEWHERE}"
            )
        for name, value in identity.items():
            if (theirs := saved.settings.get(name)) != value:
                raise InputError(
                    f"{self._path}: its runs were made with {name} {theirs!r}, not "
                    f"{value!r}; use the same settings, or --report-only, or {_ELSEWHERE}"
                )


def _header(path: Path, line: bytes) -> tuple[int, dict[str, object]]:
    try:
        header = json.loads(line)
        ours = header["format"] == FORMAT
        version, settings = header["version"], dict(header.get("settings", {}))
    except (ValueError, TypeError, KeyError, RecursionError):
        ours = False
    if not ours:
        raise InputError(f"{path}:1: this is not a saved study; {_ELSEWHERE}")
    if version not in range(_OLDEST, VERSION + 1):
        raise InputError(
            f"{path}:1: its format is version {version!r}, and this Tupelo reads {_OLDEST} to "
            f"{VERSION}; {_ELSEWHERE}"
        )
    return version, settings


def _record(experiment: str, row: str, job: list[Any], **outcome: Any) -> Record:
    """Raise `ValueError` or `TypeError` unless these are the fields of a line."""
    made, *rest = _tuples(job)
    record = Record(experiment, row, Job(Recipe(*made), *rest), Outcome(**outcome))
    status, *work = record.outcome
    texts = experiment, row, record.job.algorithm, record.job.recipe.generator
    if not all(isinstance(each, str) for each in texts) or status not in ANSWERS + NO_ANSWERS:
        raise ValueError
    if not all(0 <= float(each + 0) < math.inf for each in (*work, record.job.repeat)):
        raise ValueError
    record.job.recipe.check()
    hash(record)
    return record


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _line(fields: dict[str, Any]) -> bytes:
    return json.dumps(fields).encode() + b"\n"
