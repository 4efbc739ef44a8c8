"""`fieldrel calc predict`: its flags, its input and its answer."""
