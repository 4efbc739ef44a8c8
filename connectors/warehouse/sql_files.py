"""SQL that is kept in files."""

from pathlib import Path


def sql_beside(module_file: str, name: str) -> str:
    """The text of sql/`name`.sql in the folder of a module, which gives its `__file__`."""
    return (Path(module_file).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")
