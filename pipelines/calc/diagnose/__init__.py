"""`fieldrel calc diagnose`: its flags, its input and its answer."""
