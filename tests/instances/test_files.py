import errno
import os

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.files import read_text, replacing, require_writable, write_text


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text("old")
    return path


def fail_while_writing(path, error):
    with replacing(path) as draft:
        draft.write_text("half of the n")
        raise error


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_text_is_read_in_the_encoding_that_it_marks(old, encoding):
    old.write_bytes("Fräse 工".encode(encoding))
    assert read_text(old) == "Fräse 工"


def test_a_full_disk_leaves_the_old_file_whole(old):
    with pytest.raises(InputError, match=r"plan\.json: cannot be written: No space left"):
        fail_while_writing(old, OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)))
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


def test_ctrl_c_leaves_the_old_file_whole(old):
    with pytest.raises(KeyboardInterrupt):
        fail_while_writing(old, KeyboardInterrupt())
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


def test_writing_keeps_permissions_and_links(old):
    old.chmod(0o600)
    link = old.with_name("link.json")
    link.symlink_to(old)
    write_text(link, "new")
    assert (old.read_text(), old.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o600, True)


def test_asking_whether_a_file_can_be_written_leaves_no_trace(old):
    require_writable(old)
    require_writable(old.with_name("new.json"))
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


@pytest.mark.parametrize(("name", "cause"), [("no/plan.json", "No such file"), (".", "a folder")])
def test_a_path_that_cannot_be_written_is_found_beforehand(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        require_writable(tmp_path / name)
