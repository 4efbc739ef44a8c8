"""Forecasts of failure counts: candidates, their blend, and the spread around it."""
