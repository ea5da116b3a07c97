"""Make file permissions bind, also for root."""

import os
import shutil

import pytest

_IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0

# Without this capability, root is held to the permissions of its own files like any owner.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"] if _IS_ROOT else []

needs_permissions = pytest.mark.skipif(
    os.name != "posix" or (_IS_ROOT and not shutil.which("setpriv")),
    reason="file permissions cannot be made to bind",
)


def make_read_only(folder):
    for path in (folder, *folder.rglob("*")):
        path.chmod(path.stat().st_mode & ~0o222)
