"""Batches of whole equipment types, and the workers that they are given to."""
