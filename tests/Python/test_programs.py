"""The examples, and the C interface from C."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

from shared import LIBRARY, ROOT, artifact, scenario

WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]


class ProgramTests(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *command):
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def compiled(self, source):
        program = self.folder / "program"
        linking = [f"-L{LIBRARY}", f"-Wl,-rpath,{LIBRARY}", "-ljerboa"]
        self.run_program("cc", "-std=c99", *WARNINGS, f"-I{LIBRARY}", ROOT / source, *linking, "-o", program)
        return program

    def test_the_python_example_lands(self):
        said = self.run_program(sys.executable, ROOT / "examples/jump.py", artifact(), scenario("box-20"))
        self.assertIn("Standing in the goal", said)

    def test_the_c_example_lands(self):
        said = self.run_program(self.compiled("examples/jump.c"), artifact(), scenario("space/quarter-turn"))
        self.assertIn("Standing in the goal", said)

    def test_the_batch_is_saved(self):
        self.run_program(sys.executable, ROOT / "examples/batch.py", artifact(), self.folder, "3")
        ends = set()
        for seed in range(3):
            with np.load(self.folder / f"jump-{seed}.npz") as motion:
                self.assertEqual(motion["FL_contact"].min(), 0)
                self.assertGreater(np.abs(motion["FL_calf_joint_torque"]).max(), 5)
                ends.add(round(motion["root_y"][-1], 2))
        self.assertEqual(len(ends), 3)

    def test_misuse_from_c_is_refused(self):
        self.run_program(self.compiled("tests/Python/misuse.c"), artifact(), scenario("hop"))

    def test_the_header_declares_what_the_library_exports(self):
        symbols = self.run_program("nm", "--dynamic", "--defined-only", LIBRARY / "libjerboa.so").split()
        exported = {word.split("@")[0] for word in symbols if word.startswith("jerboa_")}
        declared = {word.split("(")[0].lstrip("*") for word in (LIBRARY / "jerboa.h").read_text().split() if "(" in word[1:]}
        self.assertEqual(exported, {name for name in declared if name.startswith("jerboa_")})
