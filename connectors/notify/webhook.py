"""`[digest.webhook]`: one POST of JSON."""

import os
import re
import ssl
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, SecretStr

from connectors.notify.message import DeliveryError, Message, secret

# Chat services obey <!channel>, @channel and [label](link) in `text`.
_INERT = str.maketrans({"<": "‹", ">": "›", "@": "@\u200b", "]": "]\u200b"})


class Webhook(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    url: SecretStr
    token_env: str | None = None
    timeout_s: Annotated[float, Field(gt=0)] = 30

    def check(self) -> None:
        self._url()
        self._headers()

    def send(self, message: Message, base: Path) -> None:
        import httpx

        text = f"{message.subject}\n\n{message.body}".translate(_INERT)
        payload = {"text": text, "subject": message.subject, **message.fields}
        # A webhook's url is its secret, and the library's errors may quote it.
        try:
            response = httpx.post(self._url(), json=payload, headers=self._headers(), timeout=self.timeout_s)
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            raise DeliveryError("the url is not valid.") from None
        except httpx.HTTPError as error:
            raise DeliveryError(f"the webhook did not answer ({_cause(error)}).", passing=True) from None
        if not response.is_success:
            passing = response.is_server_error or response.status_code == 429
            raise DeliveryError(f"the webhook answered with status {response.status_code}.", passing=passing)

    def _url(self) -> str:
        url = re.sub(r"\$\{(\w+)\}", lambda found: secret(found[1], "url"), self.url.get_secret_value())
        if not url.strip().lower().startswith(("http://", "https://")):
            raise DeliveryError("the url does not start with https:// or http://.")
        return url.strip()

    def _headers(self) -> dict[str, str]:
        if not self.token_env:
            return {}
        token = secret(self.token_env, "token_env").strip()
        if not (token.isascii() and token.isprintable()):
            raise DeliveryError("the token holds a character that a header cannot carry.")
        return {"Authorization": token if " " in token else f"Bearer {token}"}


def _cause(error: BaseException) -> str:
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return "its certificate is not trusted"
        if isinstance(cause, OSError) and not isinstance(cause, ssl.SSLError) and (cause.errno or 0) > 0:
            return os.strerror(cause.errno or 0)
        cause = cause.__cause__ or cause.__context__
    return type(error).__name__
