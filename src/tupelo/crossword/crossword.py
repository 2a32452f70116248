"""The crossword that `tupelo.crossword` exports."""

import contextlib
import functools
import itertools
import numbers
import time
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from tupelo.crossword import stems
from tupelo.crossword.fill import Fill, FillMaker
from tupelo.crossword.floors import Climb
from tupelo.crossword.lexicon import USUAL_SCORE, Lexicon
from tupelo.crossword.model import Model
from tupelo.crossword.region import Places, cleared, region_of, slot_named
from tupelo.formats.crossword.alphabets import alphabet_named
from tupelo.formats.crossword.files import read_puzzle
from tupelo.formats.crossword.grid import BLOCK, MOST_SIDE, OPEN
from tupelo.formats.crossword.plain import Text
from tupelo.formats.crossword.puzzle import Puzzle, some_of
from tupelo.formats.crossword.words import read_words
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem
from tupelo.solving.monitor import Monitor
from tupelo.solving.options import Options
from tupelo.solving.result import TimeLimitError

if TYPE_CHECKING:
    from tupelo.crossword.candidates import Candidate


class Crossword:
    """A puzzle and the words that may fill it.

    The grid is a path, a size such as "6x6", or its rows. Each list of words is a path or its
    lines; with none, the system's is used. A later list's score outranks an earlier one's. Words
    below `min_score`, and those in the list `banned`, are left out. `alphabet` is a language, or
    the marked letters that are letters of their own.

    No entry stands twice unless `repeats`. With `distinct_stems`, no two share a stem, or a run of
    more than `max_shared` letters, by default 4.

    With a `region`, such as "1A,2D" or "r1c1:r5c5", only that is filled, and the rest stays
    fillable. `refill` first clears it, or else the whole grid, but for the places to `keep`.
    """

    def __init__(
        self,
        grid: Text,
        *words: Text,
        min_score: float | None = None,
        banned: Text | None = None,
        repeats: bool = False,
        charset: str | None = None,
        alphabet: str | None = None,
        distinct_stems: bool = False,
        max_shared: int | None = None,
        region: Places | None = None,
        refill: bool = False,
        keep: Places | None = None,
    ) -> None:
        self.notices: list[str] = []
        """What the user should know about how the files were read."""
        _check(min_score, max_shared, repeats and (distinct_stems or max_shared is not None))
        if keep is not None and not refill:
            raise InputError("only a refill clears letters, so only that takes places to keep")
        chosen = None if alphabet is None else alphabet_named(alphabet)
        self._puzzle, chosen = read_puzzle(grid, chosen, charset, self.notices)
        pattern = self._puzzle.grid
        cells = None if region is None else region_of(region := _listed(region), pattern)[0]
        read = functools.partial(read_words, charset=charset, alphabet=chosen)
        lists = [read(each) for each in words or [None]]
        kept, scores = lists[0].words, lists[0].scores
        if len(lists) > 1:
            kept = list(dict.fromkeys(itertools.chain(*(each.words for each in lists))))
            scores = {word: score for each in lists for word, score in each.scores.items()}
        if refill:
            pattern = cleared(pattern, region, keep, set(kept), self.notices)
        unwanted: set[str] = set()
        if banned is not None:
            lists.append(read(banned, banned=True))
            unwanted = set(lists[-1].words)
            kept = list(itertools.filterfalse(unwanted.__contains__, kept))
        self.notices += [notice for each in lists for notice in each.notices]
        if min_score is not None and not scores:
            self.notices.append(f"no word has a score, so each counts as {USUAL_SCORE}")
        given = {letter for _, text in pattern.contents() for letter in text} - {OPEN, BLOCK}
        lexicon = Lexicon(kept, scores, given, min_score)
        if distinct_stems and max_shared is None:
            max_shared = stems.MAX_SHARED
        rule = functools.partial(
            stems.stems_of,
            lexicon.alphabet,
            repeats=bool(repeats),
            endings=bool(distinct_stems),
            max_shared=None if max_shared is None else min(int(max_shared), MOST_SIDE**2),
        )
        self._model = Model(pattern, lexicon, rule, cells, self._puzzle.grid)
        self._maker = FillMaker(self._model, self._puzzle)
        self.notices += _remarks(self._model, bool(repeats), unwanted)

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
        """Return a fill with as high a lowest score as is quickly had, or None if there is none.

        With `improve`, it goes on raising the mean score until `time_limit`. `on_fill` is called
        with that fill and each better one. If time ends before any, it raises `TimeLimitError`.
        """
        started, monitor = time.monotonic(), Monitor(time_limit)
        if improve and time_limit is None:
            raise InputError("improving a fill needs a time limit")
        options = Options(seed=seed, time_limit=time_limit, threads=threads)
        climb = Climb(self._model, monitor, int(seed), int(options.threads))
        try:
            with monitor.running(monitor.unknown):
                climb.run()
        except TimeLimitError:
            if climb.best is None:
                raise
        finally:  # so that Ctrl-C loses no fill
            best = climb.best and self._maker.of_grid(climb.best)
            if best and on_fill:
                on_fill(best)
        if climb.best and best and improve and time_limit:
            from tupelo.crossword.improvement import improvements

            for grid in improvements(self._model, climb.best, int(seed), started + time_limit):
                if ((found := self._maker.of_grid(grid)).score or 0) > (best.score or 0):
                    best = found
                    if on_fill:
                        on_fill(best)
        return best or None

    def fills(
        self,
        *,
        seed: int = 0,
        time_limit: float | None = None,
        threads: int | str = 1,
        limit: int | None = None,
    ) -> Iterator[Fill]:
        """Yield every fill once. The first few come from separate searches, and so differ widely.

        With a `limit` on their number, those are sought as patiently as `fill` seeks one. Past the
        time limit it raises `TimeLimitError`.
        """
        batches = batches_of_fills(self, limit, seed, time_limit, threads)
        return (fill for batch in batches for fill in batch)

    def candidates(
        self,
        slot: str,
        *,
        time_limit: float | None = 10,
        threads: int | str = 1,
        on_verdict: Callable[["Candidate"], object] | None = None,
    ) -> list["Candidate"]:
        """Return the words that fit a slot such as "1A", the best first.

        Each says whether it leads to a full fill, as far as that was settled in the time.
        `on_verdict` is called with each as it is settled.
        """
        from tupelo.crossword.candidates import Survey

        options, monitor = Options(time_limit=time_limit, threads=threads), Monitor(time_limit)
        survey = Survey(self._model, slot_named(slot, self._model.slots), on_verdict or bool)
        survey.run(monitor, int(options.threads))
        return survey.candidates

    def blame(self, *, time_limit: float | None = None) -> list[str]:
        """Return a minimal set of slots that cannot be filled together.

        It is empty if there is a fill, if only a search shows that there is none, or if time ends.
        """
        from tupelo.crossword.blame import blamed

        poll = Monitor(time_limit).poll
        with contextlib.suppress(TimeLimitError):
            return [slot.name for slot in blamed(self._model, poll)]
        return []


def batches_of_fills(
    crossword: Crossword, limit: int | None, seed: int, time_limit: float | None, threads: int | str
) -> Iterator[list[Fill]]:
    """Return what `Crossword.fills` does, with those that were found together in one list."""
    from tupelo.crossword.listing import all_fills
    from tupelo.solving.arrays import whole

    count = int(Options(seed=seed, time_limit=time_limit, threads=threads).threads)
    limit = None if limit is None else whole("limit", limit, 1)
    return all_fills(crossword._model, crossword._maker, limit, time_limit, int(seed), count)


def puzzle_of(crossword: Crossword) -> Puzzle:
    """Return the puzzle as it was read."""
    return crossword._puzzle


def _check(min_score: object, max_shared: object, contradictory: bool) -> None:
    if not isinstance(min_score, numbers.Real | None) or min_score != min_score:
        raise InputError(f"the least score must be a number, not {min_score!r}")
    if max_shared is not None and not (
        isinstance(max_shared, numbers.Integral) and int(max_shared) > 1
    ):
        raise InputError(f"the longest shared run must be 2 letters or more, not {max_shared!r}")
    if contradictory:
        raise InputError("entries cannot both repeat and be kept from sharing stems or runs")


def _listed(places: Places) -> Places:
    """They are read twice, which an iterator would not allow."""
    return list(places) if isinstance(places, Iterator) else places


def _remarks(model: Model, repeats: bool, banned: set[str]) -> Iterator[str]:
    spellings = {slot.name: model.grid.spelling(slot) for slot in model.slots}
    for word, times in Counter(word for word in spellings.values() if OPEN not in word).items():
        if times > 1 and not repeats:
            yield f"{word} is written in {times} times, and stays"
        if word in banned:
            yield f"{word} is banned, but it is written in and stays"
    odd = [n for n, w in spellings.items() if OPEN in w and not w.replace(OPEN, "A").isalpha()]
    if odd:
        yield f"no word has the digit or sign that is in {some_of(odd)}; type such entries in whole"
    if not model.open_slots:
        yield "the grid is full already"
    elif not model.region:
        yield "the region is full already; a refill clears it first"
