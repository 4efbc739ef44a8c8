import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult
from pydantic import ValidationError

from connectors.notify.email import Email
from connectors.notify.message import DeliveryError, Message
from connectors.notify.webhook import Webhook
from tests.notify_support import mail_server, webhook

MESSAGE = Message("Нових заходів: 1", "Замініть ущільнення.\n.\nКінець", {"status": "ok"})


def email(box, **options):
    given = {"sender": "fieldrel@plant.example", "to": "planner@plant.example", "security": "none"}
    return Email(host="127.0.0.1", port=box.port, **given | options)


@pytest.mark.filterwarnings("ignore:Session.login_data")
@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_mail_is_encrypted_verified_and_signed_in(tmp_path, monkeypatch, security):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    logins = []

    def authenticator(server, session, envelope, mechanism, given):
        logins.append((given.login, given.password))
        return AuthResult(success=given.password == b"s3cret", handled=False)

    options = {
        "starttls": {"tls_context": context, "require_starttls": True},
        "tls": {"ssl_context": context, "auth_require_tls": False},
    }[security]
    with mail_server(authenticator=authenticator, **options) as box:
        account = {"security": security, "user": "robot", "password_env": "MAIL"}
        monkeypatch.setenv("MAIL", "s3cret")
        with pytest.raises(DeliveryError, match="certificate"):
            email(box, **account).send(MESSAGE, tmp_path)
        assert not logins
        email(box, **account, ca_file="ca.pem").send(MESSAGE, tmp_path)
        assert logins == [(b"robot", b"s3cret")]
        monkeypatch.setenv("MAIL", "wr0ng")
        with pytest.raises(DeliveryError, match="535") as refused:
            email(box, **account, ca_file="ca.pem").send(MESSAGE, tmp_path)
    assert "wr0ng" not in str(refused.value) and not refused.value.passing
    (letter,) = box.letters
    assert letter["Subject"] == MESSAGE.subject
    assert letter.get_content().splitlines() == MESSAGE.body.splitlines()


def test_starttls_never_falls_back_to_plain_text(tmp_path):
    with mail_server() as box, pytest.raises(DeliveryError, match="STARTTLS"):
        email(box, security="starttls").send(MESSAGE, tmp_path)
    assert not box.letters


def test_a_password_does_not_leave_the_machine_in_the_clear(monkeypatch):
    monkeypatch.setenv("MAIL", "s3cret")
    settings = Email(
        host="mail.example", sender="a@b.example", to="c@b.example", security="none", password_env="MAIL"
    )
    with pytest.raises(DeliveryError, match="in the clear"):
        settings.check()


@pytest.mark.parametrize("line_break", ["\r\n", "\n", "\u2028", "=?utf-8?q?=0D=0A?="])
def test_text_cannot_add_a_header(tmp_path, line_break):
    with mail_server() as box:
        text = f"Plant{line_break}Bcc: other@plant.example"
        email(box).send(Message(text, text, {}), tmp_path)
        with pytest.raises(ValidationError):
            email(box, to=f"a@plant.example{line_break}Bcc: other@plant.example")
    assert "Bcc" not in box.letters[0] and "Bcc" in box.letters[0]["Subject"]
    assert box.recipients == [["planner@plant.example"]]


def test_one_refused_recipient_is_loud(tmp_path):
    with mail_server() as box:
        box.refuse.add("gone@plant.example")
        with pytest.raises(DeliveryError, match=r"refused gone@plant\.example"):
            email(box, to=["gone@plant.example", "planner@plant.example"]).send(MESSAGE, tmp_path)
    assert box.recipients == [["planner@plant.example"]]


def test_a_webhook_takes_its_secrets_from_the_environment_and_keeps_them(tmp_path, monkeypatch):
    with webhook() as hook:
        monkeypatch.setenv("HOOK", hook.url)
        monkeypatch.setenv("TOKEN", "t0ken")
        channel = Webhook(url="${HOOK}", token_env="TOKEN")
        channel.send(Message("Subject", "<!channel> @all [a](b)", {"status": "ok"}), tmp_path)
        hook.statuses.append(307)
        with pytest.raises(DeliveryError, match=r"^the webhook answered with status 307\.$"):
            channel.send(MESSAGE, tmp_path)
        monkeypatch.setenv("TOKEN", "t0ken\r\nX-Other: 1")
        with pytest.raises(DeliveryError, match="a header cannot carry"):
            channel.send(MESSAGE, tmp_path)
    assert [headers["Authorization"] for headers in hook.headers] == ["Bearer t0ken"] * 2
    (post,) = hook.posts
    assert post["status"] == "ok" and post["subject"] == "Subject"
    assert not any(markup in post["text"] for markup in ("<!", "@all", "]("))
