"""Which fieldrel this process runs. Workers of any version import RELEASE from here."""

import hashlib
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_COMPUTING = ("connectors", "dashboards", "estimators", "pipelines")


def _source_digest() -> str:
    """Installs from two commits can bear one version number."""
    paths = (path for package in _COMPUTING for path in (_ROOT / package).rglob("*") if path.is_file())
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(_ROOT).as_posix() for path in paths if path.suffix in (".py", ".po")):
        digest.update((_ROOT / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:10]


RELEASE = f"fieldrel {version('fieldrel')} (source {_source_digest()})"
