"""<regular> and <mdd>: the values of a list are a path along transitions."""

import functools
import re
from collections.abc import Hashable, Iterator
from typing import TypeAlias

from tupelo.formats.element import Element, quoted
from tupelo.formats.xcsp3.call import parts_of
from tupelo.formats.xcsp3.context import Context
from tupelo.formats.xcsp3.templates import Calls
from tupelo.formats.xcsp3.values import integer, symbol
from tupelo.model.automaton import Automaton, Regular
from tupelo.model.errors import InputError

_Transitions: TypeAlias = list[tuple[str, Hashable, str]]

_FORMS = {"regular": "list transitions start final", "mdd": "list transitions"}
_TRANSITION = re.compile(r"\s*\(" + ",".join([r"\s*([^\s(),]+)\s*"] * 3) + r"\)")


def read_automata(calls: Calls, context: Context) -> Iterator[Regular]:
    """Yield one constraint for each call. Those with the same texts share their automaton."""
    tag = calls.template.tag
    listing, *children = (each for (each,) in parts_of(calls.template, _FORMS[tag]).values())
    for scope, *texts in zip(calls.lists(listing), *map(calls.texts, children), strict=True):
        types = set(map(context.variables.types.get, scope))
        if types not in ({int}, {str}):
            raise listing.error(f"the <list> of <{tag}> needs variables, all of one type")
        key = tag, str in types, len(scope) if tag == "mdd" else None, *texts
        if key not in context.cache:
            transitions = _transitions(children[0], texts[0], symbolic=str in types)
            if tag == "mdd":
                context.cache[key] = _diagram(children[0], transitions, len(scope))
            elif len(texts[1].split()) != 1:
                raise children[1].error("<start> needs one state")
            else:
                context.cache[key] = Automaton(transitions, texts[1].strip(), texts[2].split())
                _check_states(children[1:], texts[1:])
        yield Regular(scope, context.cache[key])


def _transitions(element: Element, text: str, symbolic: bool) -> _Transitions:
    transitions: _Transitions = []
    place, value = 0, functools.cache(symbol if symbolic else integer)
    try:
        while match := _TRANSITION.match(text, place):
            source, word, target = match.groups()
            transitions.append((source, value(word), target))
            place = match.end()
        if rest := text[place:].strip():
            raise InputError(f"expected a transition such as (a,0,b), not {quoted(rest)}")
    except InputError as error:
        raise element.locate(error, len(text) - len(text[place:].lstrip())) from None
    return transitions


def _check_states(elements: list[Element], texts: list[str]) -> None:
    """Refuse a list such as "a,b", which would pass for one state that nothing reaches."""
    for element, text in zip(elements, texts, strict=True):
        if re.search("[(),]", text):
            raise element.error(f"expected names of states, not {quoted(text.strip())}")


def _diagram(element: Element, transitions: _Transitions, length: int) -> Automaton:
    """A diagram runs from the node that nothing enters to the node that nothing leaves."""
    sources = {source for source, _, _ in transitions}
    targets = dict.fromkeys(target for _, _, target in transitions)
    roots = sources.difference(targets)
    if len(roots) != 1:
        raise element.error(f"an <mdd> needs one root, but this has {len(roots)}")
    automaton = Automaton(transitions, roots.pop(), [t for t in targets if t not in sources])
    level = {automaton.start}
    seen = set(level)
    for _ in range(length):
        moves = [automaton.moves[node] for node in level if node in sources]
        level = {node for move in moves for nodes in move.values() for node in nodes}
        if not level or not seen.isdisjoint(level):
            break
        seen |= level
    else:
        if level.isdisjoint(sources):
            return automaton
    raise element.error(f"the paths of this <mdd> do not have {length} steps, as its list needs")
