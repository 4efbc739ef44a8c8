"""The dedicated Prefect server: on loopback, with a home of its own."""

import os
import socket
from pathlib import Path

from pipelines.serve.sockets import url_of


def point_prefect_at(home: Path, listener: socket.socket) -> None:
    """For this process and its children. Prefect reads these as it is imported."""
    home.mkdir(mode=0o700, exist_ok=True)
    url = url_of(listener)
    database = f"sqlite+aiosqlite:///{home / 'prefect.db'}"
    direct = ",".join(filter(None, [os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), "127.0.0.1"]))
    os.environ.pop("PREFECT_API_KEY", None)
    os.environ.update(
        PREFECT_HOME=str(home),
        PREFECT_PROFILES_PATH=str(home / "profiles.toml"),
        PREFECT_API_URL=f"{url}/api",
        PREFECT_API_DATABASE_CONNECTION_URL=database,
        PREFECT_SERVER_DATABASE_CONNECTION_URL=database,
        PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS=url,
        PREFECT_SERVER_UI_API_URL="/api",
        PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT="false",
        # By default it is unpacked among the installed packages, which a service may not write to.
        PREFECT_SERVER_UI_STATIC_DIRECTORY=str(home / "ui"),
        PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED="events,flow_runs",
        PREFECT_SERVER_EPHEMERAL_ENABLED="false",
        no_proxy=direct,
    )
    os.environ.pop("PREFECT_PROFILE", None)


def run_server(listener: socket.socket, log: Path) -> None:
    with log.open("w", encoding="utf-8") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    os.environ["PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL"] = "WARNING"
    import pipelines.flow  # noqa: F401  (turns telemetry off before Prefect is imported)

    # isort: split
    import uvicorn
    from prefect.server.api.server import create_app
    from starlette.middleware.trustedhost import TrustedHostMiddleware

    app = TrustedHostMiddleware(create_app(final=True), allowed_hosts=["127.0.0.1", "localhost"])
    config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=3)
    uvicorn.Server(config).run([listener])
