"""Where the page is served, and the names by which it may be reached."""

import ipaddress
import os
import socket
from collections.abc import Callable, Collection

import uvicorn
from starlette.types import ASGIApp

from tupelo.model.errors import InputError

LOOPBACK = ["127.0.0.1", "localhost", "::1"]

_EVERYWHERE = "0.0.0.0", "::"


def names_for(address: str) -> list[str]:
    """Return the hosts that a server at this address answers to."""
    if address in LOOPBACK:
        return LOOPBACK.copy()
    own = socket.gethostname()
    return [*LOOPBACK, address, own, f"{own}.local", socket.getfqdn()]


def host_name(text: str) -> str:
    """Return a host in lower case, without a port, brackets or a last dot."""
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    return text.lower().removesuffix(".")


def admits(hosts: Collection[str], header: str) -> bool:
    """Return whether a Host header is among these, each a `host_name` or like *.example.org.

    Else another site could point a name of its own at this address, and read the catalogue. It
    cannot do so with a number, so a server that listens on every address takes any.
    """
    name = host_name(header)
    if name in hosts or any(each[:1] == "*" and name.endswith(each[1:]) for each in hosts):
        return True
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return any(each in hosts for each in _EVERYWHERE)


def serve(app: ASGIApp, address: str, port: int, ready: Callable[[str], None]) -> None:
    """Serve until Ctrl-C. `ready` is told the URL; port 0 takes a free one."""
    if port not in range(1 << 16):
        raise InputError(f"cannot listen on port {port}: a port is from 0 to 65535")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address or "?", 0), family=family).close()
    except (OSError, TypeError, ValueError):
        raise InputError(
            f"cannot listen on {address!r}: it is no address of this machine"
        ) from None
    try:
        listener = socket.create_server((address, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InputError(f"cannot listen on port {port}: {cause}; --port takes another") from None
    with listener:
        name = socket.gethostname() if address in _EVERYWHERE else address
        ready(f"http://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}/")
        config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=1)
        uvicorn.Server(config).run([listener])
