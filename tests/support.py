"""Helpers shared by the tests."""

import os

import pytest


def missing(reason):
    """Skip for want of something outside the project; in CI that is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
