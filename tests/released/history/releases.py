"""Earlier releases, unpacked from the git history. They run on today's libraries."""

import io
import os
import subprocess
import sys
import zipfile

from tests.checkout import git, unavailable
from tests.commands import environment

FIRST, SECOND = "50ce3e3", "4062b71"


class Release:
    def __init__(self, commit, folder):
        try:
            packed = git("archive", "--format=zip", "-0", commit)
        except subprocess.CalledProcessError:
            unavailable(f"this clone lacks commit {commit}; fetch the whole history")
        zipfile.ZipFile(io.BytesIO(packed)).extractall(folder)
        self.commit, self.root = commit, folder
        packages = [*folder.glob("*/etcs_*"), *folder.glob("services/*/etcs_*")]
        self.variables = {"PYTHONPATH": os.pathsep.join(str(package.parent) for package in packages)}
        where = self.python("-c", "import etcs_orchestrator as lab; print(lab.__file__)").stdout
        assert where.startswith(str(folder)), "today's lab hides that of the release"

    def python(self, *arguments, cwd=None):
        command = [sys.executable, *map(str, arguments)]
        variables = environment(**self.variables)
        return subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True, timeout=600)
