"""Advice on which spares to hold."""
