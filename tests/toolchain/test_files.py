import os

import pytest

from hallset import HallsetError
from hallset.files import write_atomically


def test_a_failed_write_leaves_the_old_file_and_nothing_else(write, monkeypatch, tmp_path):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = write("out.csv", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(HallsetError, match="out.csv: No space"):
        write_atomically(path, "new")
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_replacing_keeps_a_link_and_the_permissions(write, tmp_path):
    path = write("out.csv", "old")
    path.chmod(0o640)
    (tmp_path / "link").symlink_to(path)
    write_atomically(tmp_path / "link", "é\r\n")
    assert path.read_bytes() == "é\r\n".encode() and path.stat().st_mode & 0o777 == 0o640
