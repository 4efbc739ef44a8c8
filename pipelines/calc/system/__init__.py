"""`fieldrel calc system`: its flags, its input and its answer."""
