"""Sharing a series system's target among its blocks."""
