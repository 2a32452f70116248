import itertools

import numpy as np
import pytest

from tupelo.coding import tabulation
from tupelo.model.domain import Domain

DOMAINS = [
    *(range(4), range(6), range(-3, 9, 4), range(9, -3, -3), range(2**62, 2**62 + 3), range(0)),
    *((0, 1), (3, 0, 5, 1), (1.0, "a"), ("a", "b", "c"), (10**12, 0, None, (1, 2))),
    *((7,), (2**62 + 1, -(2**63), 1), (10**30, 2), ()),
]


@pytest.mark.parametrize("few", [-1, 100], ids=["numpy", "python"])
def test_a_columns_labels_get_the_codes_of_equal_values(few, monkeypatch):
    monkeypatch.setattr(tabulation, "_FEW_LABELS", few)
    for labels, values in itertools.product(DOMAINS, repeat=2):
        expected = [list(values).index(each) if each in list(values) else -2 for each in labels]
        codes = tabulation.translation(Domain(labels), Domain(values))
        codes = np.append(np.arange(len(labels)), -1) if codes is None else codes
        assert codes.tolist() == [*expected, -1], (labels, values)
