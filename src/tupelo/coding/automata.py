"""An automaton as a chain of tables (state, value, next state)."""

import array
import itertools
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.families import Family
from tupelo.coding.network import Network, Poll, Role, Tables
from tupelo.model.automaton import Automaton
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes

MOST_STEPS = 5_000_000
"""The most transitions of an automaton, once it is unrolled and made deterministic."""

_FEW_STATES = 64
"""So many fit one word of the core, and so are not worth merging."""


class Unroller:
    """Adds automata to a network. Layers that are alike share their rows."""

    def __init__(self, network: Network, poll: Poll) -> None:
        self._network = network
        self._poll = poll
        self._tables: dict[Hashable, Tables] = {}

    def add(self, automaton: Automaton, family: Family) -> None:
        """Add a chain for each scope. A word has one path, so the states change no count."""
        network = self._network
        domains = [family.domains[place] for place in family.places]
        layers = _layers(automaton, domains, self._poll)
        if not layers[0][0].size:
            network.refuted = True
            return
        states = [network.add_variable(1, Role.DECISION) for _ in family.scopes]
        for place, (rows, width) in zip(family.places, layers, strict=True):
            following = [network.add_variable(width, Role.DECISION) for _ in states]
            values = [scope[place] for scope in family.scopes]
            key = rows.tobytes(), len(family.domains[place])
            if key not in self._tables:
                network.add_tables(self._tables.setdefault(key, Tables(rows, [])))
            self._tables[key].scopes.extend(zip(states, values, following, strict=True))
            states = following


class _Subsets:
    """The deterministic automaton, as far as it has been asked for. It starts in state 0."""

    def __init__(self, automaton: Automaton, poll: Poll) -> None:
        self._moves = automaton.moves
        self._poll = poll
        self.sets: list[frozenset[Hashable]] = [frozenset([automaton.start])]
        self._numbers = {self.sets[0]: 0}
        self._known: dict[Domain, dict[int, bytes]] = defaultdict(dict)

    def transitions(self, states: list[int], domain: Domain, most: int) -> Codes:
        """Return a line (state, code, next state) for each way on, or refuse past `most`."""
        known, room = self._known[domain], most
        for state in states:
            if state not in known:
                known[state] = self._work_out(state, domain)
                room -= len(known[state]) // 12
            if room < 0:
                break
        else:
            lines = np.frombuffer(b"".join(map(known.__getitem__, states)), np.int32).reshape(-1, 3)
            if len(lines) <= most:
                return lines
        raise UnsupportedError(f"it unrolls to more than {MOST_STEPS:,} transitions")

    def _work_out(self, state: int, domain: Domain) -> bytes:
        self._poll()
        targets: dict[int, list[Hashable]] = defaultdict(list)
        for each in self.sets[state]:
            for value, ends in self._moves[each].items():
                targets[domain.code(value)] += ends
        targets.pop(ABSENT, None)
        cells = array.array("i")
        for code in sorted(targets):
            reached = frozenset(targets[code])
            if reached not in self._numbers:
                self._numbers[reached] = len(self.sets)
                self.sets.append(reached)
            cells.extend((state, code, self._numbers[reached]))
        return cells.tobytes()


def _layers(automaton: Automaton, domains: list[Domain], poll: Poll) -> list[tuple[Codes, int]]:
    """Return each position's transitions, without the dead ends, and how many states they reach."""
    subsets, forward, reached, room = _Subsets(automaton, poll), [], [0], MOST_STEPS
    for domain in domains:
        poll()
        forward.append(lines := subsets.transitions(reached, domain, room))
        room -= len(lines)
        reached = np.bincount(lines[:, 2]).nonzero()[0].tolist()
    # Backwards, the useful states are numbered afresh. All the final ones become one.
    renamed = np.array([-each.isdisjoint(automaton.finals) for each in subsets.sets], np.int32)
    layers, width = [], 1
    for lines in reversed(forward):
        rows = lines.T.copy()
        rows[2] = renamed[rows[2]]
        rows = rows.compress(rows[2] >= 0, axis=1)
        useful = np.bincount(rows[0]).nonzero()[0]
        renamed.fill(-1)
        renamed[useful] = np.arange(len(useful))
        rows[0] = renamed[rows[0]]
        if len(useful) > _FEW_STATES:
            rows, renamed[useful] = _merged(rows)
        layers.append((rows, width))
        width = int(rows[0, -1]) + 1 if rows.size else 0
    return layers[::-1]


def _merged(rows: Codes) -> tuple[Codes, NDArray[np.intp]]:
    """Keep one of the states that have the same ways on. Also return each state's new number."""
    ways = rows[1:].T.tobytes()
    ends = (8 * np.bincount(rows[0]).cumsum()).tolist()
    seen: dict[bytes, int] = {}
    pieces = (ways[start:end] for start, end in itertools.pairwise([0, *ends]))
    numbers = np.array([seen.setdefault(each, len(seen)) for each in pieces])
    first = np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0
    rows = rows.compress(first[rows[0]], axis=1)
    rows[0] = numbers[rows[0]]
    return rows, numbers
