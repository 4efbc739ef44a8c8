"""Markov models of repairable systems: a state graph, its long run, and its course in time."""
