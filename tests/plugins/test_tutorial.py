import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

from support import REPOSITORY


def test_the_page_works_word_for_word(tmp_path):
    """Each file is written, each command is run, and each output is as shown. Only pip is kept offline and apart."""
    page = (REPOSITORY / "docs/plugins.md").read_text().partition("## Rules")[0]
    (folder := tmp_path / "plugin").mkdir()
    site = tmp_path / "site"
    env = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": sysconfig.get_path("purelib", "posix_prefix", {"base": site}),
        "PIP_PREFIX": str(site),
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "false",  # pip reads this as "no isolation"
    }
    languages, output = [], ""
    for prose, language, block in re.findall(r"(.*?)```(\w*)\n(.*?)```", page, re.DOTALL):
        languages.append(language)
        if language == "sh":
            done = subprocess.run(["sh", "-ec", block], cwd=folder, env=env, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
            output = done.stdout
        elif language:
            (folder / re.findall(r"`(\w+\.(?:py|toml))`", prose)[-1]).write_text(block)
        else:
            assert block in output
    assert languages == ["python", "toml", "sh", "", "python", "sh"]
    assert "1 passed" in output
