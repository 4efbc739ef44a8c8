"""The dashboard over HTTP: the files inside the site, and nothing else."""

import mimetypes
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from pipelines.serve.access import PASSWORD, knows, names_this_machine

_HEADERS = {"Cache-Control": "private, no-cache", "X-Content-Type-Options": "nosniff"}
# Python's own table, since a machine's may call a script plain text.
_TYPES = mimetypes.MimeTypes()
_TYPES.add_type("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx")
_TYPES.add_type("text/javascript", ".js")
# A run swaps the site by two renames, and between them there is none.
_SWAP_WAITS_S = (0.0, 0.02, 0.1, 0.4)


def site_app(site: Path, password: str | None) -> Starlette:
    def answer(request: Request) -> Response:
        response = _refusal(request, password) or _page(site, request)
        response.headers.update(_HEADERS)
        return response

    return Starlette(routes=[Route("/{path:path}", answer)])


@contextmanager
def serving(site: Path, password: str | None, listener: socket.socket) -> Iterator[threading.Thread]:
    config = uvicorn.Config(
        site_app(site, password),
        log_config=None,
        access_log=False,
        server_header=False,
        lifespan="off",
        ws="none",
        timeout_graceful_shutdown=2,
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    try:
        yield thread
    finally:
        server.should_exit = True
        thread.join(5)


def _refusal(request: Request, password: str | None) -> Response | None:
    if password is None and not names_this_machine(request.headers.get("host", "")):
        return PlainTextResponse(f"Open this as 127.0.0.1 or localhost, or set {PASSWORD}.", 403)
    if password is not None and not knows(password, request.headers.get("authorization", "")):
        challenge = {"WWW-Authenticate": 'Basic realm="fieldrel", charset="UTF-8"'}
        return PlainTextResponse("A password is needed.", 401, challenge)
    return None


def _page(site: Path, request: Request) -> Response:
    path: str = request.path_params["path"]
    steps = (path + "index.html" if path.endswith("/") or not path else path).split("/")
    if any(not step or step.startswith(".") or "\\" in step or ":" in step for step in steps):
        return PlainTextResponse("Not found.", 404)
    for wait in _SWAP_WAITS_S:
        time.sleep(wait)
        try:
            return _file(site, steps, request.headers.get("if-none-match"))
        except FileNotFoundError:
            if wait and site.is_dir() and not site.joinpath(*steps).exists():
                break
        except (OSError, ValueError, RuntimeError):  # a folder, a null byte, a loop of links
            break
    if site.is_dir():
        return PlainTextResponse("Not found.", 404)
    waiting = "No run has finished yet. / Ще не завершено жодного розрахунку."
    return PlainTextResponse(waiting, 503, {"Retry-After": "10", "Refresh": "10"})


def _file(site: Path, steps: list[str], cached: str | None) -> Response:
    root = site.parent.resolve() / site.name
    path = root.joinpath(*steps).resolve(strict=True)
    if not path.is_relative_to(root):
        raise PermissionError(path)
    # The tag and the bytes come from one open file, whatever is swapped in meanwhile.
    with path.open("rb") as file:
        facts = os.fstat(file.fileno())
        tag = f'"{facts.st_ino:x}-{facts.st_mtime_ns:x}-{facts.st_size:x}"'
        if cached == tag:
            return Response(status_code=304, headers={"ETag": tag})
        kind = _TYPES.guess_type(path.name)[0] or "application/octet-stream"
        return Response(file.read(), headers={"ETag": tag}, media_type=kind)
