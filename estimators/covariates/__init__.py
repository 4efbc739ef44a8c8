"""How the failure rate depends on what is known about each asset."""
