"""The warehouse in; pages out. Nothing here computes a statistic."""
