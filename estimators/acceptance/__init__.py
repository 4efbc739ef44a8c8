"""Acceptance tests of an MTBF at a constant failure rate, in time summed over all units."""
