"""The fallback for a library that is not installed: cmake/Download.cmake."""

import os
import pathlib
import socket
import subprocess
import tarfile
import tempfile
import unittest

MODULE = pathlib.Path(__file__).resolve().parents[2] / "cmake/Download.cmake"
PROJECT = f"""
cmake_minimum_required(VERSION 3.24)
project(user NONE)
include("{MODULE.as_posix()}")
vkstages_dependency(madeup libmadeup-dev owner/madeup v1 FLAVOUR=plain)
"""
# CMake 4 refuses so old a project, unless it is told otherwise.
LIBRARY = 'cmake_minimum_required(VERSION 3.2)\nmessage(STATUS "madeup is ${FLAVOUR}")\n'


class Downloads(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)
        (self.folder / "CMakeLists.txt").write_text(PROJECT)

    def configure(self, site: str) -> "subprocess.CompletedProcess[str]":
        command = [os.environ["CMAKE"], "-GNinja", "-S.", "-Bbuild", f"-DVKSTAGES_DOWNLOAD_SITE={site}"]
        return subprocess.run(command, cwd=self.folder, env={**os.environ, "no_proxy": "127.0.0.1"},
                              capture_output=True, text=True, timeout=40, check=False)

    def expect_advice(self, site: str) -> None:
        run = self.configure(site)
        self.assertNotEqual(run.returncode, 0)
        self.assertIn("sudo apt install libmadeup-dev", run.stderr)

    def test_a_site_that_never_answers_costs_seconds_and_names_the_package(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as silent:
            self.expect_advice(f"http://127.0.0.1:{silent.getsockname()[1]}")

    def test_a_failure_leaves_nothing_behind_and_a_success_is_kept(self) -> None:
        site = self.folder / "site"
        self.expect_advice(site.as_uri())

        archive = site / "owner/madeup/archive/v1.tar.gz"
        archive.parent.mkdir(parents=True)
        (site / "lists").write_text(LIBRARY)
        with tarfile.open(archive, "w:gz") as tar:
            tar.add(site / "lists", "madeup-1/CMakeLists.txt")
        for _ in range(2):
            run = self.configure(site.as_uri())
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertIn("madeup is plain", run.stdout)
            archive.unlink(missing_ok=True)


if __name__ == "__main__":
    unittest.main()
