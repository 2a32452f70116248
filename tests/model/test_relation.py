"""Each way in which a relation looks for a row, against a plain scan."""

import random

import numpy as np
import pytest

from tupelo import ANY
from tupelo.model.domain import Domain
from tupelo.model.relation import STAR, Relation


@pytest.mark.parametrize(
    ("size", "stars", "cache"),
    [(3, 0, "_lines"), (127, 0, "_lines"), (3, 1, "_holders"), (300, 0, "_holders")],
)
def test_small_relations_match_just_their_rows(size, stars, cache):
    """The last code and the code of no value, -1, are the likeliest to be taken for another."""
    rng, labels = random.Random(size), Domain(range(10, 10 + size))
    codes, answers = [0, 1, size - 1], []
    for _ in range(60):
        arity, length = rng.randint(1, 4), rng.randint(1, 12)
        cells = np.array([rng.choices(codes + [STAR] * stars, k=length) for _ in range(arity)])
        cells[0, 0] = STAR if stars else cells[0, 0]
        relation = Relation([labels] * arity, cells)
        rows = list(relation)
        for _ in range(20):
            values = rng.choices([*map(labels.__getitem__, codes), "stranger"], k=arity)
            answers.append(relation.matches(values))
            assert answers[-1] == any(
                all(cell in (ANY, value) for cell, value in zip(row, values, strict=True))
                for row in rows
            )
        assert cache in vars(relation)
    assert 0.1 < np.mean(answers) < 0.9
