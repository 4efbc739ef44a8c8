"""`[digest]`: who is told about a run."""

from pydantic import BaseModel, ConfigDict

from connectors.notify.email import Email
from connectors.notify.webhook import Webhook

Channel = Email | Webhook


class DigestSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    name: str = "fieldrel"  # starts the subject, to tell plants apart
    link: str | None = None  # where readers find the dashboard
    email: Email | None = None
    webhook: Webhook | None = None

    @property
    def channels(self) -> dict[str, Channel]:
        given: dict[str, Channel | None] = {"email": self.email, "webhook": self.webhook}
        return {name: channel for name, channel in given.items() if channel}
