"""Failure rates predicted from a design: its parts, their stresses, its duty, and its chips."""
