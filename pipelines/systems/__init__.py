"""Systems as users describe them, for `fieldrel calc` and for the nightly run."""
