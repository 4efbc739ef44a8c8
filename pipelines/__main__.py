"""`python -m pipelines` is the `fieldrel` command."""

from pipelines.cli import main

main()
