"""The frequency constraints as the core's specialised propagators take them."""

import numpy as np

from tupelo.coding.families import Family
from tupelo.coding.network import FrequencyRules
from tupelo.model.frequencies import Separation

MOST_TRANSMITTERS = 12
"""The propagator of a separation does twice the work for each further variable."""


def frequency_rule(family: Family) -> FrequencyRules:
    """Return the arrays for a family of co-channel or separation constraints."""
    rule = family.example
    gaps = [rule.gap, rule.wide, rule.wide_gap] if isinstance(rule, Separation) else []
    values = np.concatenate([domain.numbers(np.arange(len(domain))) for domain in family.domains])
    return FrequencyRules(values, np.array(gaps, np.int64), family.scopes)
