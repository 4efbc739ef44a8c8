"""Taking a port before anything is started on it."""

import errno
import socket

from connectors.errors import InputError


def listen(host: str, port: int, option: str) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server(
            ("127.0.0.1" if host.lower() == "localhost" else host, port), family=family
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            what, mend = "this port is taken.", f"Stop what holds it, or give another with {option}."
        else:
            what, mend = f"fieldrel cannot listen here ({error.strerror}).", f"Check --host and {option}."
        raise InputError(f"{host}:{port}", what, mend) from None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
