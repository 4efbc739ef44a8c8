"""The failure flow of repaired assets."""
