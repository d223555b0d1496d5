# SPDX-License-Identifier: GPL-2.0
"""The make targets and script flags of the first release still work."""

import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
USER_TARGETS = "modules overlays deb install uninstall clean help".split()
DEVELOPER_TARGETS = (
    "demo try test lint docs test-matrix test-install test-native test-apps test-igt soak fuzz "
    "bench"
).split()


def script(*command):
    return subprocess.run(command, cwd=TOP, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("makefile", "targets"),
    [("Makefile", USER_TARGETS + DEVELOPER_TARGETS), ("tests/Makefile", DEVELOPER_TARGETS)],
)
def test_each_target_has_a_rule(make, makefile, targets):
    # Asked for a target that does not exist, make prints its rules and runs none.
    rules = make("-f", makefile, "--print-data-base", "--question", "no-such-target").stdout
    assert [target for target in targets if f"\n{target}:" not in rules] == []


def test_the_flags_of_the_scripts(tmp_path):
    assert script("scripts/kernel", "--bare", "debian-6.12").endswith("debian-6.12/guest\n")
    assert script("scripts/kernel", "--source").endswith("linux-7.3\n")
    assert script("scripts/toolchain", "--with", "base", "--share", tmp_path, "echo", "a") == "a\n"
