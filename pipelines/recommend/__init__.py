"""From estimates to a ranked list of actions."""
