"""XCSP3 files of many small tables, each with rows of its own, that are trivial to search."""

import random
from pathlib import Path
from typing import NamedTuple


class Shape(NamedTuple):
    """A chain of tables, each of which starts `stride` variables after the last."""

    arity: int
    values: range
    rows: int
    stride: int
    tag: str = "supports"
    style: str = "array"
    """Variables are cells of an "array", or each a "var"; "compact" lists are as in x[3..6].

    With "group", each table stands in a <group>, and with "symbolic", the values are words.
    """


SHAPES = {
    "40 allowed triples": Shape(3, range(5), 40, 2),
    "8 forbidden pairs": Shape(2, range(10), 8, 1, "conflicts"),
    "6 forbidden triples": Shape(3, range(10), 6, 1, "conflicts"),
    "12 triples, no array": Shape(3, range(20), 12, 2, style="var"),
    "20 quadruples, signed, compact": Shape(4, range(-2, 4), 20, 3, style="compact"),
    "6 triples, disjoint": Shape(3, range(10), 6, 3),
    "20 triples, in groups": Shape(3, range(10), 20, 1, style="group"),
    "8 forbidden pairs of symbols": Shape(2, range(10), 8, 1, "conflicts", "symbolic"),
    "10 pairs, wide domains": Shape(2, range(100_000), 10, 1),
}


def write(path: Path, shape: Shape, tables: int) -> None:
    """Write a file that has a solution."""
    rng, (arity, values, rows, stride, tag, style) = random.Random(0), shape
    planted = rng.choices(values, k=stride * tables + arity)
    names = [f"x{i}" if style == "var" else f"x[{i}]" for i in range(len(planted))]
    domain = f"{values[0]}..{values[-1]}"
    spell, kind = "{}".format, ""
    if style == "symbolic":
        spell, kind = "v{}".format, ' type="symbolic"'
        domain = " ".join(map(spell, values))
    with path.open("w") as file:
        file.write('<instance format="XCSP3" type="CSP">\n<variables>\n')
        if style == "var":
            file.writelines(f'<var id="{name}"> {domain} </var>\n' for name in names)
        else:
            file.write(f'<array id="x" size="[{len(names)}]"{kind}> {domain} </array>\n')
        file.write("</variables>\n<constraints>\n")
        for first in range(0, stride * tables, stride):
            own = {tuple(rng.choices(values, k=arity)) for _ in range(rows)}
            good = {tuple(planted[first : first + arity])}
            own = own | good if tag == "supports" else own - good
            text = "".join(f"({','.join(map(spell, row))})" for row in sorted(own))
            scope = " ".join(names[first : first + arity])
            if style == "compact":
                scope = f"x[{first}..{first + arity - 1}]"
            listed = "%..." if style == "group" else scope
            table = f"<extension> <list> {listed} </list> <{tag}> {text} </{tag}> </extension>"
            if style == "group":
                table = f"<group> {table} <args> {scope} </args> </group>"
            file.write(table + "\n")
        file.write("</constraints>\n</instance>\n")
