"""The crossword that `tupelo.crossword` exports."""

import contextlib
import itertools
import numbers
import time
from collections import Counter
from collections.abc import Callable, Iterator

from tupelo.crossword.blame import blamed
from tupelo.crossword.candidates import Candidate, candidates
from tupelo.crossword.fill import Fill, fill_of
from tupelo.crossword.improvement import improvements
from tupelo.crossword.lexicon import USUAL_SCORE, Lexicon
from tupelo.crossword.model import Model
from tupelo.formats.crossword.files import read_grid
from tupelo.formats.crossword.grid import BLOCK, OPEN, Slot
from tupelo.formats.crossword.plain import Text
from tupelo.formats.crossword.words import read_words
from tupelo.model.errors import InputError, suggestion
from tupelo.model.problem import Problem
from tupelo.solving.api import solutions, solve
from tupelo.solving.monitor import Monitor
from tupelo.solving.options import Options
from tupelo.solving.result import Status, TimeLimitError

_SEPARATE_SEARCHES = 20
"""The fills of one search differ in a letter or two, so the first come from several."""


class Crossword:
    """A grid and the words that may fill it.

    The grid is a path (text, .puz or .ipuz), a size such as "6x6", or its rows. Each list of words
    is a path or its lines; with none, the system's is used. A later list's score outranks an
    earlier one's. Words below `min_score`, and those in the list `banned`, are left out.
    No entry stands twice unless `repeats`.
    """

    def __init__(
        self,
        grid: Text,
        *words: Text,
        min_score: float | None = None,
        banned: Text | None = None,
        repeats: bool = False,
        charset: str | None = None,
    ) -> None:
        self.notices: list[str] = []
        """What the user should know about how the files were read."""
        if not isinstance(min_score, numbers.Real | None) or min_score != min_score:
            raise InputError(f"the least score must be a number, not {min_score!r}")
        pattern = read_grid(grid, charset, self.notices)
        lists = [read_words(each, charset=charset) for each in words or [None]]
        scores = {word: score for each in lists for word, score in each.scores.items()}
        kept = lists[0].words
        if len(lists) > 1:
            kept = list(dict.fromkeys(itertools.chain(*(each.words for each in lists))))
        if banned is not None:
            lists.append(read_words(banned, charset=charset, banned=True))
            kept = list(itertools.filterfalse(set(lists[-1].words).__contains__, kept))
        if min_score is not None:
            kept = [word for word in kept if scores.get(word, USUAL_SCORE) >= min_score]
        self.notices += [notice for each in lists for notice in each.notices]
        if min_score is not None and not scores:
            self.notices.append(f"no word has a score, so each counts as {USUAL_SCORE}")
        given = set("".join(pattern.rows)) - {OPEN, BLOCK}
        self._model = Model(pattern, Lexicon(kept, scores, given), bool(repeats))
        written = Counter(word for word in self.slots.values() if OPEN not in word)
        for word, times in written.items():
            if times > 1 and not repeats:
                self.notices.append(f"{word} is written in {times} times, and stays")
            if banned is not None and word in lists[-1].words:
                self.notices.append(f"{word} is banned, but it is written in and stays")
        if not self._model.open_slots:
            self.notices.append("the grid is full already")

    @property
    def slots(self) -> dict[str, str]:
        """What each slot holds so far, such as {"1A": "C.T"}."""
        return {slot.name: self._model.grid.spelling(slot) for slot in self._model.slots}

    def problem(self) -> Problem:
        """Return it as a problem. Cell x[row][column] takes a letter's place in the alphabet."""
        return self._model.problem()

    def fill(
        self,
        *,
        seed: int = 0,
        time_limit: float | None = None,
        threads: int | str = 1,
        improve: bool = False,
        on_fill: Callable[[Fill], object] | None = None,
    ) -> Fill | None:
        """Return a fill, or None if there is none. Better-scored words are tried first.

        With `improve`, it goes on raising the score until `time_limit`. `on_fill` is called with
        the first fill and each better one. If time ends before any, it raises `TimeLimitError`.
        """
        started, model = time.monotonic(), self._model
        if improve and time_limit is None:
            raise InputError("improving a fill needs a time limit")
        result = solve(self.problem(), seed=seed, time_limit=time_limit, threads=threads)
        if result.status is Status.UNKNOWN:
            error = TimeLimitError("the time limit has passed with no fill")
            error.result = result
            raise error
        if result.solution is None:
            return None
        first = model.filled(model.grid, result.solution)
        deadline = started + (time_limit if improve and time_limit else 0)
        best: Fill | None = None
        for grid in itertools.chain([first], improvements(model, first, int(seed), deadline)):
            found = fill_of(grid, model)
            if best is None or (found.score or 0) > (best.score or 0):
                best = found
                if on_fill:
                    on_fill(best)
        return best

    def fills(
        self, *, seed: int = 0, time_limit: float | None = None, threads: int | str = 1
    ) -> Iterator[Fill]:
        """Yield every fill once. The first few come from separate searches, and so differ widely.

        Past the time limit it raises `TimeLimitError`.
        """
        Options(seed=seed, time_limit=time_limit, threads=threads)
        return self._fills(int(seed), time_limit, threads)

    def candidates(
        self, slot: str, *, time_limit: float | None = 10, threads: int | str = 1
    ) -> list[Candidate]:
        """Return the words that fit a slot such as "1A", the best first.

        Each says whether it leads to a full fill, as far as that was settled in the time.
        """
        Options(time_limit=time_limit, threads=threads)
        deadline = time.monotonic() + (float("inf") if time_limit is None else time_limit)
        return candidates(self._model, self._slot(slot), deadline, threads=threads)

    def blame(self, *, time_limit: float | None = None) -> list[str]:
        """Return a minimal set of slots that cannot be filled together.

        It is empty if there is a fill, if only a search shows that there is none, or if time ends.
        """
        poll = Monitor(time_limit).poll
        with contextlib.suppress(TimeLimitError):
            return [slot.name for slot in blamed(self._model, poll)]
        return []

    def _fills(self, seed: int, time_limit: float | None, threads: int | str) -> Iterator[Fill]:
        started, model, seen = time.monotonic(), self._model, set[Fill]()

        def left() -> float | None:
            return None if time_limit is None else max(started + time_limit - time.monotonic(), 0)

        for offset in range(_SEPARATE_SEARCHES):
            found = self.fill(seed=seed + offset, time_limit=left(), threads=threads)
            if found is None:
                return
            if found in seen:
                break
            seen.add(found)
            yield found
        for solution in solutions(self.problem(), seed=seed, time_limit=left(), threads=threads):
            if (found := fill_of(model.filled(model.grid, solution), model)) not in seen:
                yield found

    def _slot(self, typed: str) -> Slot:
        slots = {slot.name: slot for slot in self._model.slots}
        name = "".join(filter(str.isalnum, str(typed))).upper()
        name = name.replace("ACROSS", "A").replace("DOWN", "D")
        if name not in slots:
            hint = suggestion(name, slots) or "; a slot is named as 1A or 12D"
            raise InputError(f"the grid has no slot {typed!r}{hint}")
        return slots[name]
