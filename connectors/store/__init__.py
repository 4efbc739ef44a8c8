"""Rows kept from night to night, and merged into one record each."""
