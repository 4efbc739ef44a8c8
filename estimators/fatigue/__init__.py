"""Fatigue: S-N curves, and the chance that a load exceeds a strength."""
