"""Time and memory of a whole run on large synthetic plants: `make bench`."""
