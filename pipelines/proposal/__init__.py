"""The parts of `fieldrel init`: what was found in the files, and its wording."""
