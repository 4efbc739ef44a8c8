"""From exposure to the tables of estimates, one level of series at a time."""
