"""A study as text, as CSV, and as one HTML file that needs no other."""

import base64
import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from tupelo.study.findings import Findings
from tupelo.study.jobs import Outcome, Record
from tupelo.study.tables import Cells, tables

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 84em; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2em; border-top: 1px solid #ccc; padding-top: 1em }
table { border-collapse: collapse; margin: 0.5em 0; font-variant-numeric: tabular-nums }
h3 { font-size: 1em; margin: 1.5em 0 0 }
th, td { padding: 2px 10px; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left }
img { max-width: 100% }
div:has(table) { overflow-x: auto; white-space: nowrap; font-size: 13px }
.bound { color: #9a4b00; font-style: italic }
.alarm { background: #b00020; color: white; padding: 1em }
"""

_READING = (
    "A / B divides A's mean by B's, so a ratio above 1 favours B. A plain algorithm follows the "
    "paper's description, and the tuned one visits the same nodes with our short cuts. Times "
    "leave out the set-up, which encodes and loads a problem, unless they say so. In brackets is a "
    "95% interval over a row's problems, or over the timings of a single one. A run that "
    "was cut short makes its mean a lower bound (≥) and its ratio a bound. If both algorithms were "
    "cut, the ratio uses only the runs that can be compared, which are the easier ones. The time a "
    "node uses every run."
)


def as_text(found: Findings) -> str:
    """Return an experiment's tables, in aligned columns."""
    lines = [found.experiment.title, f"The paper: {found.experiment.claim}", *found.notes]
    for caption, cells in tables(found).items():
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines += ["", caption]
        for label, *rest in cells:
            lines.append("  ".join([label.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]))
    return "\n".join(lines) + "\n"


def as_csv(records: Iterable[Record]) -> bytes:
    """Return a line for each run."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(
        ["experiment", "row", "problem", "algorithm", "time_limit", *Outcome._fields, "repeat"]
    )
    for experiment, row, job, outcome in records:
        texts = map(_kept_as_text, (experiment, row, str(job.recipe), job.algorithm))
        writer.writerow([*texts, job.time_limit, *outcome, job.repeat])
    return file.getvalue().encode("utf-8-sig", "replace")  # the mark tells Excel the encoding


def as_html(
    findings: Mapping[str, Findings],
    pictures: Mapping[str, bytes],
    facts: Mapping[str, object],
    disagreements: Sequence[str],
) -> bytes:
    """Return the report."""
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"<title>Tupelo study</title><style>{_STYLE}</style></head><body>",
        "<h1>Binary encodings of non-binary problems: the study, rerun</h1>",
    ]
    if disagreements:
        items = "".join(f"<li>{escape(each)}</li>" for each in disagreements)
        parts.append(
            '<div class="alarm"><b>ALGORITHMS DISAGREE. At least one is wrong, so do not use '
            f"these figures.</b><ul>{items}</ul></div>"
        )
    summary = "; ".join(f"{name}: {value}" for name, value in facts.items())
    parts.append(f"<p>After Samaras and Stergiou, JAIR 24 (2005). {_READING}</p>")
    parts.append(f"<p>{escape(summary)}.</p>")
    parts.append("<p>" + " · ".join(f'<a href="#{x}">{x}</a>' for x in findings) + "</p>")
    for name, found in findings.items():
        title = escape(found.experiment.title)
        parts.append(f'<h2 id="{name}">{title}</h2>')
        parts.append(f"<p><b>The paper:</b> {escape(found.experiment.claim)}</p>")
        parts += [f"<p>{escape(note)}</p>" for note in found.notes]
        if name in pictures:
            data = base64.b64encode(pictures[name]).decode()
            parts.append(f'<img alt="{title}" src="data:image/png;base64,{data}">')
        for caption, cells in tables(found).items():
            parts += _table(caption, cells)
    return "\n".join([*parts, "</body></html>\n"]).encode("utf-8", "replace")


def _table(caption: str, cells: Cells) -> Iterator[str]:
    yield f"<h3>{escape(caption)}</h3><div><table>"
    yield "<tr>" + "".join(f"<th>{escape(cell)}</th>" for cell in cells[0]) + "</tr>"
    for row in cells[1:]:
        opening = ['<td class="bound">' if x.startswith(("≥", "≤")) else "<td>" for x in row]
        marked = (f"{tag}{escape(cell)}</td>" for tag, cell in zip(opening, row, strict=True))
        yield f"<tr>{''.join(marked)}</tr>"
    yield "</table></div>"


def _kept_as_text(label: str) -> str:
    """Keep a spreadsheet from taking a grid's name, as =A1 or 15.10, for a formula or a number."""
    return label if label[:1].isalpha() or label.startswith("<") else f"'{label}"
