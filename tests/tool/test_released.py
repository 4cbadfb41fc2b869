"""The programs and scenarios of releases 1.0 and 1.1 stay in the tests, byte for byte."""

import hashlib

from harness import ROOT, ToolTest


class Released(ToolTest):
    def test_the_files_are_unchanged(self):
        lists = [ROOT / "tests" / "data" / f"release_{number}.sha256" for number in ("1_0", "1_1")]
        lines = [line for path in lists for line in path.read_text().splitlines()]
        self.assertEqual(len(lines), 16)
        for line in lines:
            digest, name = line.split()
            content = (ROOT / name).read_bytes().replace(b"\r\n", b"\n")
            self.assertEqual(hashlib.sha256(content).hexdigest(), digest, name)
