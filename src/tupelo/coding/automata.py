"""An automaton as a chain of tables (state, value, next state)."""

from collections.abc import Hashable

import numpy as np

from tupelo.coding.families import Family
from tupelo.coding.network import Network, Poll, Role, Tables
from tupelo.model.automaton import Automaton
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes

MOST_STEPS = 5_000_000
"""The most transitions of an automaton, once it is unrolled and made deterministic."""


def add_automata(network: Network, automaton: Automaton, family: Family, poll: Poll) -> None:
    """Add a chain for each scope. A word has one path, so the states change no count."""
    layers = _layers(automaton, [family.domains[place] for place in family.places], poll)
    if not layers[0].size:
        network.refuted = True
        return
    states = [network.add_variable(1, Role.DECISION) for _ in family.scopes]
    for place, rows in zip(family.places, layers, strict=True):
        following = [network.add_variable(int(rows[2].max()) + 1, Role.DECISION) for _ in states]
        scopes = zip(states, [scope[place] for scope in family.scopes], following, strict=True)
        network.add_tables(Tables(rows, list(scopes)))
        states = following


def _layers(automaton: Automaton, domains: list[Domain], poll: Poll) -> list[Codes]:
    """Return each position's transitions between sets of states, without the dead ends."""
    layers, widths, room = [], [], MOST_STEPS
    reached: dict[frozenset[Hashable], int] = {frozenset([automaton.start]): 0}
    for domain in domains:
        rows, following = [], dict[frozenset[Hashable], int]()
        for states, number in reached.items():
            poll()
            targets: dict[int, set[Hashable]] = {}
            for state in states:
                for value, ends in automaton.moves[state].items():
                    targets.setdefault(domain.code(value), set()).update(ends)
            targets.pop(ABSENT, None)
            for code in sorted(targets):
                target = following.setdefault(frozenset(targets[code]), len(following))
                rows.append((number, code, target))
            if len(rows) > room:
                raise UnsupportedError(f"it unrolls to more than {MOST_STEPS:,} transitions")
        room -= len(rows)
        layers.append(np.array(rows, np.int32).reshape(-1, 3).T)
        widths.append(len(reached))
        reached = following
    # Backwards, the useful states are numbered afresh. All the final ones become one.
    renamed = np.array([-1 if each.isdisjoint(automaton.finals) else 0 for each in reached], int)
    for i in reversed(range(len(layers))):
        sources, codes, arrivals = layers[i]
        kept = renamed[arrivals] >= 0
        useful, sources_kept = np.unique(sources[kept], return_inverse=True)
        layers[i] = np.array([sources_kept, codes[kept], renamed[arrivals][kept]], np.int32)
        renamed = np.full(widths[i], -1)
        renamed[useful] = np.arange(len(useful))
    return layers
