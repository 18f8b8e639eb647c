import pytest


@pytest.fixture
def write(write):
    """The shared fixture, with the text first and a default name."""
    return lambda text, name="model.fzn": write(name, text)
