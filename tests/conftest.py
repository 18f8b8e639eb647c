from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and known traps that may lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared beside the checkout")
    return folder


def pytest_report_header():
    import translator.model

    kind = "uncompiled" if translator.model.__file__.endswith(".py") else "compiled"
    return f"hallset: {kind}, from {Path(translator.model.__file__).parent.parent}"
