"""The first release, from the project's own history."""

import io
import subprocess
import tarfile

from tests.support.processes import ROOT
from tests.support.tools import lacking

FIRST_RELEASE = "86c0e02"


def unpack_first_release(folder):
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        lacking("the project's git history")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder
