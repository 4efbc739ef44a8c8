"""Measured parameters on their way to a limit."""
