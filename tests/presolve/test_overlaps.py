"""The overlaps that are kept must imply every edge of the dual graph."""

import itertools
import random

import pytest

from tupelo.presolve.overlaps import find_overlaps


def overlaps_of(scopes, most_pairs=10**6):
    return find_overlaps(scopes, [1] * len(scopes), most_pairs, lambda: None)


@pytest.mark.parametrize("seed", range(30))
def test_every_pair_is_connected_through_overlaps_on_all_that_it_shares(seed):
    rng = random.Random(seed)
    scopes = [tuple(rng.sample(range(7), rng.randint(2, 5))) for _ in range(9)]
    overlaps = overlaps_of(scopes)
    assert all(set(shared) <= set(scopes[t]) for shared, tables in overlaps for t in tables)
    for i, j in itertools.combinations(range(len(scopes)), 2):
        common = set(scopes[i]) & set(scopes[j])
        reached = {i}
        for _, (shared, tables) in itertools.product(scopes, overlaps):
            if common <= set(shared) and reached & set(tables):
                reached |= set(tables)
        assert j in reached or len(common) < 2


def test_an_implied_edge_is_dropped():
    chain = [(0, 1, 2, 3), (1, 2, 3, 4), (2, 3, 4, 5)]
    assert overlaps_of(chain) == [((1, 2, 3), [0, 1]), ((2, 3, 4), [1, 2])]


def test_too_many_comparisons_give_up():
    assert overlaps_of(list(itertools.combinations(range(8), 4)), most_pairs=100) is None
