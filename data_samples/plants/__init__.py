"""The two bundled synthetic plants: their equipment, and the files that their staff would save."""
