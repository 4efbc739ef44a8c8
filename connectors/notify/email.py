"""`[digest.email]`: plain text over SMTP."""

import re
import smtplib
import socket
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate, make_msgid
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from connectors.notify.loopback import is_loopback
from connectors.notify.message import DeliveryError, Message, secret

_PORTS = {"starttls": 587, "tls": 465, "none": 25}


def _check_address(address: str) -> str:
    if re.fullmatch(r"[\w.+'=&-]+@[\w.-]+", address, re.ASCII):
        return address
    raise ValueError('Give a bare address, such as "planner@example.com", or a list of them for `to`.')


def _check_recipients(addresses: list[str]) -> list[str]:
    if not addresses:
        raise ValueError("Give at least one address.")
    return addresses


Address = Annotated[str, AfterValidator(_check_address)]
Recipients = Annotated[
    list[Address],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    AfterValidator(_check_recipients),
]


class Email(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    host: str
    sender: Address
    to: Recipients
    security: Literal["starttls", "tls", "none"] = "starttls"
    port: Annotated[int, Field(gt=0, lt=65536)] | None = None
    user: str | None = None
    password_env: str | None = None
    ca_file: str | None = None
    timeout_s: Annotated[float, Field(gt=0)] = 30

    def check(self) -> None:
        if self.user and not self.password_env:
            raise DeliveryError("`user` is set, but password_env is not.")
        if not self.password_env:
            return
        if not (secret(self.password_env, "password_env") + (self.user or "")).isascii():
            raise DeliveryError("the user and the password must be ASCII.")
        if self.security == "none" and not is_loopback(self.host):
            raise DeliveryError(
                'the password would travel in the clear; set security to "starttls" or "tls".'
            )

    def send(self, message: Message, base: Path) -> None:
        self.check()
        port = self.port or _PORTS[self.security]
        try:
            with closing(self._connect(port, base)) as server:
                refused = self._submit(server, message, base)
        except OSError as error:  # smtplib's and ssl's errors are among them
            raise DeliveryError(f"{self.host}:{port}: {error}", passing=_is_passing(error)) from None
        if refused:
            raise DeliveryError(f"{self.host}:{port} refused {', '.join(refused)}.")

    def _connect(self, port: int, base: Path) -> smtplib.SMTP:
        name = socket.gethostname()  # left to itself, smtplib waits on DNS for this
        if self.security == "tls":
            return smtplib.SMTP_SSL(self.host, port, name, timeout=self.timeout_s, context=self._trust(base))
        return smtplib.SMTP(self.host, port, name, timeout=self.timeout_s)

    def _submit(self, server: smtplib.SMTP, message: Message, base: Path) -> list[str]:
        if self.security == "starttls":
            server.starttls(context=self._trust(base))
        if self.password_env:
            server.login(self.user or self.sender, secret(self.password_env, "password_env"))
        refused = server.send_message(self._letter(message), self.sender, self.to)
        with suppress(OSError):  # the letter is accepted, and must not be sent again
            server.quit()
        return list(refused)

    def _trust(self, base: Path) -> ssl.SSLContext:
        try:
            return ssl.create_default_context(cafile=base / self.ca_file if self.ca_file else None)
        except OSError as error:
            raise DeliveryError(f"ca_file {self.ca_file} cannot be read: {error}") from None

    def _letter(self, message: Message) -> EmailMessage:
        letter = EmailMessage(SMTP.clone(cte_type="7bit"))
        # The library decodes "=?…?=", which can hide a line break.
        letter["Subject"] = " ".join(message.subject.replace("=?", "= ?").split())
        letter["From"] = self.sender
        letter["To"] = ", ".join(self.to)
        letter["Date"] = formatdate(localtime=True)
        letter["Message-ID"] = make_msgid(domain=self.sender.partition("@")[2])
        letter["Auto-Submitted"] = "auto-generated"
        letter.set_content(message.body)
        return letter


def _is_passing(error: OSError) -> bool:
    if isinstance(error, smtplib.SMTPResponseException):
        return 400 <= error.smtp_code < 500
    lasting = isinstance(error, smtplib.SMTPException | ssl.SSLError)
    return isinstance(error, smtplib.SMTPServerDisconnected) or not lasting
