"""`fieldrel calc software`: its flags, its input and its answer."""
