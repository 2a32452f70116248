"""The connected components of a network, which are better solved one by one than together."""

from collections import defaultdict
from typing import NamedTuple

from tupelo.coding.network import Network, Tables


class Component(NamedTuple):
    """A network of its own, whose variable i is `variables[i]` of the whole."""

    variables: list[int]
    network: Network


def split_components(network: Network) -> list[Component]:
    """Remove and return the components, smallest first. The one with most rows stays behind.

    So does anything that has more than tables, which saves renumbering it.
    """
    parent = list(range(len(network.sizes)))

    def find(x: int) -> int:
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        return x

    for tables in network.tables:
        for first, *others in tables.scopes:
            root = find(first)
            for x in others:
                parent[find(x)] = root
    cells: dict[int, int] = defaultdict(int)
    for tables in network.tables:
        for scope in tables.scopes:
            cells[find(scope[0])] += tables.columns.size
    staying = set(map(find, network.constrained(tables=False)))
    leaving = sorted(cells.keys() - staying, key=cells.__getitem__)[: None if staying else -1]
    components = {root: Component([], Network([])) for root in leaving}
    number = {}
    for x in range(len(parent)) if components else ():
        if component := components.get(find(x)):
            number[x] = component.network.add_variable(network.sizes[x], network.roles[x])
            component.variables.append(x)
            if x in network.masks:
                component.network.masks[number[x]] = network.masks[x]
            network.drop(x)
    families, network.tables = network.tables, []
    for columns, scopes, allowed in families:
        by_component = defaultdict(list)
        for scope in scopes:
            by_component[find(scope[0]) if scope[0] in number else None].append(scope)
        for place, own in by_component.items():
            home = network if place is None else components[place].network
            renumbered = own if place is None else [tuple(number[x] for x in each) for each in own]
            home.tables.append(Tables(columns, renumbered, allowed))
    return list(components.values())
