"""Columns of text read as dates, numbers, durations, flags and ids."""
