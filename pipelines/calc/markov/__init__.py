"""`fieldrel calc markov`: its flags, its input and its answer."""
