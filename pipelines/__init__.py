"""Settings, the stages, the Prefect flow and the command line."""
