"""A real mail server and a real webhook, on loopback."""

import json
import socket
import threading
from contextlib import contextmanager
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

from aiosmtpd.controller import Controller

# Failures every ten days and no durations: enough for an action on the gaps in the records.
LOG = "asset_id,started_at\n" + "".join(
    f"P{n % 3},2025-{1 + n // 3:02}-{1 + 10 * (n % 3):02} 08:00\n" for n in range(36)
)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def mail_server(**options):
    box = SimpleNamespace(port=free_port(), letters=[], recipients=[], refuse=set())

    class Handler:
        async def handle_RCPT(self, server, session, envelope, address, options):
            if address in box.refuse:
                return "550 no such user"
            envelope.rcpt_tos.append(address)
            return "250 OK"

        async def handle_DATA(self, server, session, envelope):
            box.letters.append(message_from_bytes(envelope.content, policy=policy.default))
            box.recipients.append(envelope.rcpt_tos)
            return "250 OK"

    controller = Controller(Handler(), "127.0.0.1", box.port, server_hostname="localhost", **options)
    controller.start()
    try:
        yield box
    finally:
        controller.stop()


@contextmanager
def webhook():
    """It answers with each of `statuses` in turn, and then with 200."""
    hook = SimpleNamespace(posts=[], headers=[], statuses=[])

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            status = hook.statuses.pop(0) if hook.statuses else 200
            hook.headers.append(self.headers)
            if status == 200:
                hook.posts.append(body)
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        hook.url = f"http://127.0.0.1:{server.server_port}/s3cret-path"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield hook
        finally:
            server.shutdown()
