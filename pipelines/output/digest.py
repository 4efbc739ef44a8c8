"""Who is told what after a run. A digest that cannot be sent is logged and returned, never raised."""

import json
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from connectors.errors import InputError, TransientError
from connectors.notify.message import DeliveryError, Message
from connectors.notify.setting import Channel
from connectors.warehouse.lock import BusyError
from dashboards.digest import Digest, News, of_failure, of_run, of_stop
from pipelines.output.folder import ResultsFolder
from pipelines.output.run_log import log_line
from pipelines.plain_text import printable
from pipelines.settings import Settings

RETRY_DELAYS_S = [2.0, 10.0]


@dataclass(frozen=True)
class Courier:
    """Each method that sends returns what went wrong, a line for each channel."""

    settings: Settings
    base: Path
    results: ResultsFolder

    def check(self) -> None:
        for name, channel in self.settings.digest.channels.items():
            try:
                channel.check()
            except DeliveryError as error:
                raise InputError(f"[digest.{name}]", str(error), "Mend that, and start again.") from None

    def tell_news(self, news: News) -> tuple[str, ...]:
        """An action stays new to a channel until a digest with it has gone there."""
        told, faults = self._told(), []
        listed = {action["recommendation_id"] for action in news.actions}
        for name, channel in self.settings.digest.channels.items():
            known = told.get(name, set())
            new = [action for action in news.actions if action["recommendation_id"] not in known]
            failed = self._send(name, channel, of_run(news, new) if new or news.troubled else None)
            told[name] = known & listed if failed else listed
            faults += failed
        if self.settings.digest.channels:
            self._remember(told)
        return tuple(faults)

    def tell_failure(self, run_id: str, error: BaseException) -> tuple[str, ...]:
        return self._send_all(of_failure(self.settings.language, run_id, _describe(error)))

    def tell_stop(self, error: BaseException) -> tuple[str, ...]:
        return self._send_all(of_stop(self.settings.language, _describe(error)))

    def _send_all(self, digest: Digest) -> tuple[str, ...]:
        channels = self.settings.digest.channels.items()
        return tuple(fault for name, channel in channels for fault in self._send(name, channel, digest))

    def _send(self, name: str, channel: Channel, digest: Digest | None) -> list[str]:
        try:
            channel.check()  # on a quiet night too, so that a lost secret shows before it is needed
            if digest:
                self._keep_trying(channel, self._message(digest))
        except Exception as error:
            # Any other error's own words might hold a secret.
            why = str(error) if isinstance(error, DeliveryError) else type(error).__name__
            fault = f"The digest was not sent by {name}: {why}"
            log_line(self.results.log, fault)
            return [fault]
        return []

    def _keep_trying(self, channel: Channel, message: Message) -> None:
        for delay in RETRY_DELAYS_S:
            try:
                return channel.send(message, self.base)
            except DeliveryError as error:
                if not error.passing:
                    raise
                time.sleep(delay)
        return channel.send(message, self.base)

    def _message(self, digest: Digest) -> Message:
        options = self.settings.digest
        paragraphs = [*digest.paragraphs, *([[options.link]] if options.link else [])]
        body = "\n\n".join("\n".join(map(printable, lines)) for lines in paragraphs)
        # A file's name can hold bytes that are no text, which JSON cannot carry.
        fields = json.loads(json.dumps(digest.fields, ensure_ascii=False).encode(errors="replace"))
        return Message(printable(f"{options.name}: {digest.subject}"), body, fields)

    @property
    def _memory(self) -> Path:
        return self.results.path / ".digest.json"

    def _told(self) -> dict[str, set[str]]:
        """If the memory is lost, the worst that follows is a repeated digest."""
        try:
            return {name: set(ids) for name, ids in json.loads(self._memory.read_bytes()).items()}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def _remember(self, told: dict[str, set[str]]) -> None:
        with suppress(OSError):
            self._memory.write_text(json.dumps({name: sorted(ids) for name, ids in told.items()}), "utf-8")


def _describe(error: BaseException) -> str:
    plain = isinstance(error, InputError | BusyError | TransientError | OSError)
    return "\n".join(
        [str(error) if plain else f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())]
    )
