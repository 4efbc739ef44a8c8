"""Which table a file is, which column is which, and what its kinds of work mean."""
