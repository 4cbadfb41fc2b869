"""The Python in the README and the manual runs, and prints what they say."""

import re
import subprocess
import sys

import pytest
from support import ROOT


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples(page, tmp_path):
    text = (ROOT / page).read_text()
    code = re.findall(r"^```python\n(.*?)^```$", text, re.S | re.M)
    printed = re.findall(r"^```printed\n(.*?)^```$", text, re.S | re.M)
    assert code
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    done = subprocess.run(
        [sys.executable, "-W", "error::UserWarning", "-c", "\n".join(code)], capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.split() == "".join(printed).split()
    for figure in re.findall(r'savefig\("(.*?)"', text):
        assert (tmp_path / figure).stat().st_size > 10_000
