"""Advice drawn from the flow of failures: bad actors, early failures, overhaul and routine work."""
