"""Small catalogues, written in a line."""

import tupelo
from tupelo.model.notices import Doubt


def catalogue(path, **files):
    """Write a CSV file for each text, in which " / " ends a row, and read the folder."""
    for name, text in files.items():
        (path / f"{name}.csv").write_text(text.replace(" / ", "\n") + "\n", "utf-8")
    return tupelo.read(path)


def products(problem):
    return {" ".join(map(str, each.values())) for each in tupelo.solutions(problem)}


def doubts(problem):
    return "\n".join(each for each in problem.notices if isinstance(each, Doubt))
