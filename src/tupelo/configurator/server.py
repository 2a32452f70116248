"""The configurator's page and its JSON API. Each request carries all its choices."""

import itertools
from collections.abc import Awaitable, Callable, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse, StreamingResponse
from fastapi.staticfiles import StaticFiles

from tupelo.configurator import listening
from tupelo.configurator.configurator import Configurator
from tupelo.configurator.reasons import Reason
from tupelo.configurator.schemas import (
    Attribute,
    Blame,
    Catalogue,
    Completion,
    Detail,
    Item,
    Link,
    Prices,
    Refusal,
    State,
    Why,
)
from tupelo.formats.csv_text import csv_pieces
from tupelo.model.constraints import names_of
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem, has_costs
from tupelo.model.wildcard import ANY

__all__ = ["application"]

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}

Settings = Annotated[
    list[str], Query(alias="set", default_factory=list, description="A choice, as NAME=VALUE")
]


def application(
    problem: Problem, name: str = "Configurator", *, hosts: Iterable[str] | None = None
) -> FastAPI:
    """Return the page and the API for a catalogue, as an ASGI application with the title `name`.

    It answers only to the `hosts`, among which "*" is any. Without them it answers to this
    machine's loopback or, once mounted in another application, leaves the check to that.
    """
    return application_of(problem, Configurator(problem), name, hosts)


def application_of(
    problem: Problem, catalogue: Configurator, name: str, hosts: Iterable[str] | None
) -> FastAPI:
    """Return the same for a catalogue that has been compiled."""
    listed, priced = Catalogue(name=name, attributes=_attributes(problem)), has_costs(problem)
    names = list(problem.variables)
    if priced:  # so that no visitor waits for the prices to be compiled
        catalogue.cheapest()
    # The pages that browse an API load scripts from the network; /openapi.json stays.
    strict = [Depends(_check_parameters)]
    app = FastAPI(
        title="Tupelo configurator",
        docs_url=None,
        redoc_url=None,
        dependencies=strict,
        responses={"4XX": {"model": Refusal}},
    )
    _guard(
        app, None if hosts is None else {listening.host_name(str(host)) for host in names_of(hosts)}
    )

    @app.get("/api/catalogue")
    def attributes() -> Catalogue:
        """The attributes and all their values."""
        return listed

    @app.get("/api/link")
    def link(settings: Settings) -> Link:
        """Which of a saved link's choices can still be made."""
        dropped = {}
        for setting in settings:
            try:
                catalogue.given([setting])
            except InputError as error:
                dropped[setting] = str(error)
        return Link(kept=[each for each in settings if each not in dropped], dropped=dropped)

    @app.get("/api/state")
    def state(settings: Settings) -> State:
        """What the choices leave."""
        now = catalogue.given(settings)
        return State(
            choices=_texts(now.choices),
            count=str(now.count()),
            valid=_all_texts(now.valid()),
            options=_all_texts(now.options()),
            forced=_texts(now.forced()),
            conflict=_blame(now.conflict()),
            prices=_prices(now) if priced else None,
        )

    @app.get("/api/why")
    def why(settings: Settings, name: str, value: str) -> Why:
        """Why a value is not available."""
        now = catalogue.given(settings)
        reason = now.why_not(name, value)
        return Why(reason=_blame(reason), retract=_in_the_way(now, name, value) if reason else [])

    @app.get("/api/complete")
    def complete(settings: Settings) -> Completion:
        """One product that agrees with the choices."""
        product = catalogue.given(settings).complete()
        return Completion(product=None if product is None else _texts(product))

    @app.get("/api/products.csv", response_class=StreamingResponse)
    def products(settings: Settings, limit: Annotated[int, Query(ge=0, le=10**6)] = 10_000) -> Any:
        """The first products that agree with the choices."""
        rows = map(dict.values, itertools.islice(catalogue.given(settings).products(), limit))
        pieces = csv_pieces(itertools.chain([names], rows))
        return StreamingResponse(
            itertools.chain([b"\xef\xbb\xbf"], pieces),  # by this mark, Excel knows UTF-8
            media_type="text/csv",
            headers={"Content-Disposition": 'attachment; filename="products.csv"'},
        )

    app.mount("/", StaticFiles(directory=Path(__file__).with_name("page"), html=True))
    return app


def _check_parameters(request: Request) -> None:
    """Were ?size=M ignored, the answer would seem to be about size M."""
    known = {each.alias for each in request.scope["route"].dependant.query_params}
    for name in sorted(request.query_params.keys() - known):
        raise InputError(f"there is no parameter {name!r}; a choice is set=NAME=VALUE")


def _guard(app: FastAPI, hosts: set[str] | None) -> None:
    @app.middleware("http")
    async def headers(
        request: Request, go_on: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        left_to_others = hosts is None and "app_root_path" in request.scope
        allowed = listening.LOOPBACK if hosts is None else hosts
        if left_to_others or listening.admits(allowed, request.headers.get("host", "")):
            response = await go_on(request)
        else:
            response = PlainTextResponse("Invalid host header; see --allow-host, or hosts=", 400)
        response.headers.update(_HEADERS)
        return response

    @app.exception_handler(InputError)
    def refuse(_: Request, error: InputError) -> Response:
        return JSONResponse({"detail": str(error)}, 400)

    @app.exception_handler(RequestValidationError)
    def refuse_parameter(_: Request, error: RequestValidationError) -> Response:
        causes = (f"the parameter {each['loc'][-1]!r}: {each['msg']}" for each in error.errors())
        return JSONResponse({"detail": "; ".join(causes)}, 400)


def _attributes(problem: Problem) -> list[Attribute]:
    found = {
        name: Attribute(name=name, values=values, description=None, group=None, details={})
        for name, values in _all_texts(problem.variables).items()
    }
    for (name, value), detail in problem.details.items():
        if value is ANY:
            found[name].description, found[name].group = detail.description, detail.group
        else:
            found[name].details[str(value)] = Detail(**detail._asdict())
    return list(found.values())


def _prices(now: Configurator) -> Prices | None:
    if not (least := now.cheapest()) or not (greatest := now.dearest()):
        return None
    totals = now.least_totals().items()
    return Prices(
        currency=least.currency,
        least=str(least.total),
        greatest=str(greatest.total),
        least_totals={
            name: {str(v): str(total) for v, total in own.items()} for name, own in totals
        },
        cheapest=_texts(least.product),
        items=[
            Item(choices=_texts(i.choices), price=str(i.price), table=i.table) for i in least.items
        ],
    )


def _in_the_way(now: Configurator, name: str, value: str) -> list[str]:
    """Keep each choice, the newest first, that goes with the value and with those kept so far."""
    trial, dropped = now.given({name: value}), []
    if not trial.count():
        return []
    for other, its_value in reversed(now.choices.items()):
        if other not in trial.choices:
            trial.choose(other, its_value)
            if not trial.count():
                trial.retract(other)
                dropped.append(other)
    return dropped


def _texts(choices: Mapping[str, object]) -> dict[str, str]:
    return {name: str(value) for name, value in choices.items()}


def _all_texts(lists: Mapping[str, Any]) -> dict[str, list[str]]:
    return {name: list(map(str, values)) for name, values in lists.items()}


def _blame(reason: Reason | None) -> Blame | None:
    return None if reason is None else Blame(choices=_texts(reason.choices), tables=reason.tables)
