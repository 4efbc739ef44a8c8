"""Components and failure modes from free text: keyword rules, and their proposal from a log."""
