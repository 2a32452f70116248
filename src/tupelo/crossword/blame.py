"""Where a grid that has no fill goes wrong."""

from tupelo.coding.network import Poll
from tupelo.crossword.model import Model, crossings
from tupelo.formats.crossword.grid import Slot
from tupelo.solving.conflicts import minimal, refuted_at_once


def blamed(model: Model, poll: Poll) -> list[Slot]:
    """Return a minimal set of slots that propagation refutes, or none if it takes a search."""

    def fails(slots: list[Slot]) -> bool:
        return refuted_at_once(model.problem(slots, preferring=False), poll)

    words = {
        s: len(model.lexicon.matching(model.grid.spelling(s)).scores) for s in model.open_slots
    }
    suspects = sorted(words, key=words.__getitem__)
    if not fails(suspects):
        return []
    # Outwards from the slots with the fewest words, so that the culprits lie close together.
    neighbours = crossings(suspects)
    order = dict.fromkeys(each for slot in suspects for each in [slot, *neighbours[slot]])
    culprits = minimal([*suspects[:1], *list(order)[1:]], fails)
    return [slot for slot in model.slots if slot in culprits]
