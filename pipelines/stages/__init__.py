"""The stages of a run, each a plain function of it."""
