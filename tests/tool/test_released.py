"""The programs and scenarios of release 1.0 stay in the tests, byte for byte."""

import hashlib

from harness import ROOT, ToolTest


class Released(ToolTest):
    def test_the_files_are_unchanged(self):
        lines = (ROOT / "tests" / "data" / "release_1_0.sha256").read_text().splitlines()
        self.assertEqual(len(lines), 12)
        for line in lines:
            digest, name = line.split()
            content = (ROOT / name).read_bytes().replace(b"\r\n", b"\n")
            self.assertEqual(hashlib.sha256(content).hexdigest(), digest, name)
