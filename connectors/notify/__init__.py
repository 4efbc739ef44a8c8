"""Sending a message by e-mail or to a webhook."""
