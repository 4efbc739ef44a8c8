"""When assets were watched, stopped and used."""
