"""The parts of the ingest stage: reading the sources, and accounting for their rows."""
