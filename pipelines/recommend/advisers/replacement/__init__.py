"""Advice on when to replace a component."""
