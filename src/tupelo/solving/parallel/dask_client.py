"""The connection to a Dask scheduler, and independent calls spread over its workers."""

import contextlib
import logging
import time
import uuid
import warnings
from collections.abc import Callable, Collection, Generator, Iterator, Sequence
from typing import Any, TypeVar

from tupelo.coding.network import Poll
from tupelo.model.errors import InputError

_CONNECT_SECONDS = 4
_POLL_SECONDS = 0.003
_ASK_SECONDS = 1
"""How often a long call asks the scheduler whether it is still wanted."""

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")


@contextlib.contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """Give a client for an address, and close it afterwards. A client is given back as it is."""
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'tupelo[dask]'") from None
    if isinstance(scheduler, distributed.Client):
        if scheduler.status != "running":
            raise InputError(f"the Dask client is {scheduler.status}")
        yield scheduler
        return
    if not isinstance(scheduler, str) or not scheduler:
        raise InputError(f"the scheduler must be an address or a Dask client, not {scheduler!r}")
    try:
        with _quiet():
            client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, AssertionError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    try:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {scheduler} has no workers") from None
        yield client
    finally:
        with _quiet(), contextlib.suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


def stored(client: Any, make: Callable[[bytes], object], content: object) -> Any:
    """Return a future of `make(pickled content)`, which each worker fetches once.

    Unlike scattered data, the scheduler can make it again if every worker that held it is lost.
    """
    import cloudpickle

    try:
        pickled = cloudpickle.dumps(content)
    except Exception as error:
        raise InputError(f"the problem cannot be sent to a cluster: {error}") from None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(make, pickled, pure=False)


def arrivals(futures: Collection[Any], poll: Poll) -> dict[Any, Any]:
    """Wait until some of the futures are done, and return their results."""
    import concurrent.futures

    import distributed

    # Dask's own `wait` needs a default client, and to set one would disturb the caller's program.
    poll()
    while not (done := [future for future in futures if future.done()]):
        if next(iter(futures)).client.status != "running":
            raise InputError("the connection to the Dask scheduler was lost")
        time.sleep(_POLL_SECONDS)
        poll()
    try:
        return {future: future.result() for future in done}
    except (concurrent.futures.CancelledError, distributed.KilledWorker) as error:
        raise InputError(f"the cluster has given up the work: {error}") from None
    except ImportError as error:
        raise InputError(f"every worker needs this version of Tupelo: {error}") from None


def spread(
    client: Any, call: Callable[..., _Outcome], items: Sequence[_Item], common: object = None
) -> Generator[tuple[_Item, _Outcome], None, None]:
    """Yield each item with `call(common, item, poll)` as it ends. Closing this stops the rest."""
    import pickle

    import distributed

    name = f"tupelo-{uuid.uuid4().hex}"
    shared = stored(client, pickle.loads, common)
    waiting = {client.submit(_call, call, shared, [each], name, pure=False): each for each in items}
    try:
        while waiting:
            for future, outcome in arrivals(list(waiting), lambda: None).items():
                yield waiting.pop(future), outcome
    finally:
        if waiting and client.status == "running":
            distributed.Event(name, client).set()
            client.cancel(list(waiting))


def _call(call: Callable[..., _Outcome], common: object, item: list[Any], name: str) -> _Outcome:
    import distributed

    asked = time.monotonic()

    def poll(*_: object) -> None:
        nonlocal asked
        if time.monotonic() > asked + _ASK_SECONDS:
            asked = time.monotonic()
            if distributed.Event(name, distributed.get_client()).is_set():
                raise InterruptedError("the run is no longer wanted")

    return call(common, item[0], poll)


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for a failure that it then raises."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
