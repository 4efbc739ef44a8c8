"""`fieldrel calc fatigue`: its flags, its input and its answer."""
