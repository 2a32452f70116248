"""The texts of the elements that state small tables and nothing else."""

import itertools
from typing import TypeAlias

from tupelo.formats.element import Element, RunElement
from tupelo.formats.runs import MOST_ARGS
from tupelo.formats.xcsp3.structure import REMARKS

_LONGEST_TEXT = 1 << 13
"""The rows of a group count once for each of its <args>, since they are read so often."""

Fields: TypeAlias = list[list[str]]
"""Of some tables: the lists, the tags of the rows, and the rows."""


def fields_of(element: Element) -> Fields | None:
    """Return the tables of a run, an <extension> or a <group>, if they are small and plain."""
    if element.tag == "extension":
        return element.run.fields if isinstance(element, RunElement) else _extension(element)
    if element.tag != "group":
        return None
    if isinstance(element, RunElement):
        *templates, args = element.run.fields
        # What is left between the tags of the <args> are their lists and, in turn, blanks.
        lists = "".join(args).replace("</args>", "<args>").split("<args>")[1::2]
        return _called(templates, lists, [each.count("</") for each in args])
    if not 2 <= len(element.children) <= MOST_ARGS + 1 or not _is_bare(element):
        return None
    template, *calls = element.children
    if template.tag != "extension" or not all(e.tag == "args" and _is_leaf(e) for e in calls):
        return None
    fields = _extension(template)
    return fields and _called(fields, [each.text for each in calls], [len(calls)])


def _extension(element: Element) -> Fields | None:
    match element.children:
        case [Element(tag="list") as scope, Element(tag="supports" | "conflicts") as rows]:
            plain = _is_bare(element) and _is_leaf(scope) and _is_leaf(rows)
            if plain and len(rows.text) <= _LONGEST_TEXT and rows.text.isascii():
                return [[scope.text], [rows.tag], [rows.text.lstrip()]]
    return None


def _is_bare(element: Element) -> bool:
    return REMARKS.issuperset(element.attributes) and not element.text.strip()


def _is_leaf(element: Element) -> bool:
    return REMARKS.issuperset(element.attributes) and not element.children


def _called(templates: Fields, lists: list[str], calls: list[int]) -> Fields | None:
    """Return a table for each call, if the templates take their arguments as they come."""
    parameters, *shared = templates
    for own in set(parameters):
        if (words := own.split()) == ["%..."]:
            continue
        # A call with another number of arguments must then fail, for not fitting the rows.
        texts = itertools.compress(shared[1], map(own.__eq__, parameters))
        commas = {text.count(",", 0, text.find(")")) if text else None for text in texts}
        if words != [f"%{n}" for n in range(len(words))] or commas != {len(words) - 1}:
            return None
    if len(lists) > len(calls):
        shared = [list(itertools.chain(*map(itertools.repeat, each, calls))) for each in shared]
    return [lists, *shared] if sum(map(len, shared[1])) <= _LONGEST_TEXT * len(calls) else None
