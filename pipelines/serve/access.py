"""Who may read the dashboard."""

import base64
import hashlib
import hmac
import os
from urllib.parse import urlsplit

from connectors.errors import InputError
from connectors.notify.loopback import is_loopback

PASSWORD = "FIELDREL_PASSWORD"


def password_for(host: str) -> str | None:
    password = os.environ.get(PASSWORD, "").strip()
    if not password and not is_loopback(host):
        raise InputError(
            f"--host {host}",
            "other machines could read the dashboard there, so it needs a password.",
            f"Put one in the environment variable {PASSWORD}, or leave --host out.",
        )
    return password or None


def knows(password: str, authorization: str) -> bool:
    """HTTP Basic, with any user name. Digests are compared, so the time hides the length too."""
    scheme, _, encoded = authorization.partition(" ")
    try:
        given = base64.b64decode(encoded.strip(), validate=True).partition(b":")[2]
    except ValueError:
        return False
    digests = (hashlib.sha256(text).digest() for text in (given, password.encode(errors="surrogateescape")))
    return hmac.compare_digest(*digests) and scheme.lower() == "basic"


def names_this_machine(host_header: str) -> bool:
    """A foreign page can point its own name at 127.0.0.1, and so read what has no password."""
    try:
        return is_loopback(urlsplit(f"//{host_header}").hostname or "")
    except ValueError:
        return False
