"""Rows of symbols, parsed in bulk, against a regular expression."""

import random
import re

import numpy as np
import pytest

from tupelo.formats.xcsp3 import bulk

WORDS = ["", "*", "a", " a", "a ", "b", "1", "abcdefg", "abcdefgh", "abcdefgi", "abcdefghi"]
WORDS += ["x" * 16 + "a", "x" * 16 + "b", "y" + "x" * 16, "x" * 24, "x" * 25, "x" * 24 + "a"]


@pytest.mark.parametrize("factor", [bulk._HASH_FACTOR, 0], ids=["hashed", "all in one slot"])
def test_words_come_back_as_written(factor, monkeypatch):
    monkeypatch.setattr(bulk, "_HASH_FACTOR", np.uint64(factor))
    rng, refused = random.Random(0), 0
    for _ in range(1000):
        arity, gap = rng.randint(1, 3), rng.choice(["", " ", "\r\n\t"])
        rows = [rng.choices(WORDS, k=arity) for _ in range(rng.randrange(6))]
        text = gap.join(f"({','.join(row)})" for row in rows)
        if rng.random() < 0.5:
            place = rng.randint(0, len(text))
            text = text[:place] + rng.choice("(),z ") + text[place:]
        cells = ",".join(["[^(,)]*"] * arity)
        parsed = bulk.parse_words(text, arity)
        if re.fullmatch(rf"\s*(\({cells}\)\s*)*", text):
            words, columns = parsed
            expected = [row.split(",") for row in re.findall(r"\((.*?)\)", text)]
            assert [[words[n] for n in row] for row in columns.T] == expected
            assert words == list(dict.fromkeys(word for row in expected for word in row))
        else:
            assert parsed is None
            refused += 1
    assert 200 < refused < 500
