import pytest


@pytest.fixture
def write(tmp_path):
    """Save text as a file, and give its path."""

    def save(text, name="model.fzn"):
        path = tmp_path / name
        path.write_text(text)
        return path

    return save
