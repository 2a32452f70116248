"""The shapes of the JSON API's answers."""

from pydantic import BaseModel


class Detail(BaseModel):
    """What is said of a value."""

    description: str | None
    group: str | None
    default: bool


class Attribute(BaseModel):
    """Here and everywhere in the API, a value is its text. `details` has those that have any."""

    name: str
    values: list[str]
    description: str | None
    group: str | None
    details: dict[str, Detail]


class Catalogue(BaseModel):
    """The attributes, in order."""

    name: str
    attributes: list[Attribute]


class Blame(BaseModel):
    """A minimal set of choices, and the tables by which they fail."""

    choices: dict[str, str]
    tables: list[str]


class Item(BaseModel):
    """A price that a product pays for having these choices."""

    choices: dict[str, str]
    price: str
    table: str


class Prices(BaseModel):
    """Amounts are exact decimals. `items` add up to the total of the `cheapest` product."""

    currency: str | None
    least: str
    greatest: str
    least_totals: dict[str, dict[str, str]]
    cheapest: dict[str, str]
    items: list[Item]


class State(BaseModel):
    """`count` is a string of digits, which no JSON reader will round."""

    choices: dict[str, str]
    count: str
    valid: dict[str, list[str]]
    options: dict[str, list[str]]
    forced: dict[str, str]
    conflict: Blame | None
    prices: Prices | None


class Link(BaseModel):
    """The settings that the catalogue still knows, and what is wrong with each of the others."""

    kept: list[str]
    dropped: dict[str, str]


class Why(BaseModel):
    """`reason` is null if the value is available. Without the choices in `retract`, it would be."""

    reason: Blame | None
    retract: list[str]


class Completion(BaseModel):
    """`product` is null if the choices conflict."""

    product: dict[str, str] | None


class Refusal(BaseModel):
    """With status 400: what is wrong with a name, a value or a parameter."""

    detail: str
