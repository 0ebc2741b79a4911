"""What the tests of strategy share."""

import logging

import pytest


@pytest.fixture(autouse=True)
def no_play_fails(request, caplog):
    """The strategy survives an exception in a play, which would hide one from these tests."""
    yield
    if "caplog" not in request.function.__code__.co_varnames:
        assert not [record.exc_text for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
