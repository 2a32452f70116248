"""Random expressions with every operator."""

from tupelo.model.trees import ARITIES

NUMERIC = [
    "neg",
    "abs",
    "sqr",
    "add",
    "add",
    "sub",
    "mul",
    "div",
    "mod",
    "dist",
    "min",
    "max",
    "if",
]
LOGICAL = ["lt", "le", "ge", "gt", "eq", "ne", "not", "and", "or", "xor", "iff", "imp"]


def term(rng, names, depth):
    if depth <= 0 or rng.random() < 0.2:
        return rng.choice(names) if rng.random() < 0.8 else rng.randint(-3, 4)
    op = rng.choice([*NUMERIC, "element", "nvalues", "pow", "truth", "truth"])
    if op == "truth":
        return truth(rng, names, depth - 1)
    if op == "pow":
        return op, term(rng, names, 0), term(rng, names, 0)
    least, most = ARITIES.get(op, (2, 4))
    return op, *(term(rng, names, depth - 1) for _ in range(rng.randint(least, min(most, 3))))


def truth(rng, names, depth):
    def several(count):
        return [term(rng, names, depth - 1) for _ in range(count)]

    op = rng.choice([*LOGICAL, "eq", "ne", "in", "notin", "ne_except", "ne_lists", "lex"])
    constants = "set", *rng.sample(range(-3, 5), rng.randint(0, 4))
    if op in ("in", "notin"):
        return op, *several(1), constants
    if op == "ne_except":
        return op, constants, *several(4)
    if op == "ne_lists":
        return op, *(("list", *several(rng.randint(1, 2))) for _ in range(3))
    if op == "lex":
        return rng.choice(["lex_lt", "lex_le"]), ("list", *several(2)), ("list", *several(2))
    least, most = ARITIES[op]
    count = rng.randint(min(2, most), min(most, 3))
    if op in ("not", "and", "or") and depth > 0:
        return op, *(truth(rng, names, depth - 1) for _ in range(max(least, count)))
    return op, *several(max(least, count))
