"""The kinds of notice that a reader leaves with a problem."""


class Doubt(str):
    """A notice that the input may not mean what it was taken for. `--strict` fails on these."""

    __slots__ = ()


class Summary(Doubt):
    """It is shown even where other doubts are left out."""

    __slots__ = ()
