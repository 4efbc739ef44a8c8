"""Failure processes of repaired assets: trend tests, intensity models, pooling and cyclic duty."""
