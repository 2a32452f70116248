"""Several builds of the core as one. Each gets every call, and all must give the same result.

That checks more than a run on each would, and the Python around the core runs only once.
"""

import operator

import numpy as np


class Lockstep:
    """Stands for the builds' modules, or for an object of each."""

    def __init__(self, copies):
        self.copies = copies

    def __getattr__(self, name):
        found = [getattr(copy, name) for copy in self.copies]
        if not callable(found[0]):
            return _agreed(found)

        finish = Lockstep if isinstance(found[0], type) else _agreed

        def call(*arguments):
            if Lockstep not in map(type, arguments):
                return finish([function(*arguments) for function in found])
            columns = [a.copies if type(a) is Lockstep else [a] * len(found) for a in arguments]
            return finish(list(map(operator.call, found, *columns)))

        vars(self)[name] = call
        return call


def _agreed(results):
    first, *others = results
    for other in others:
        same = (
            (first.shape, first.tobytes()) == (other.shape, other.tobytes())
            if isinstance(first, np.ndarray)
            else first == other
        )
        assert same, f"the builds of the core disagree: {first} and {other}"
    return first
