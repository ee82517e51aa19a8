"""Programs that CI installs and a developer may lack."""

import os
import shutil

import pytest


def lacking(what):
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    stop(f"this needs {what}")


def require_program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(names[0])
