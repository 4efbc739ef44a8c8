"""`fieldrel calc allocate`: its flags, its input and its answer."""
