"""Programs that CI installs and a developer may lack."""

import os
import shutil

import pytest


def require_program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"{names[0]} is not installed")
    return found
