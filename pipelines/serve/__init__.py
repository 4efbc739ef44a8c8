"""`fieldrel serve`: a Prefect server, the nightly runs, and the dashboard over HTTP."""
