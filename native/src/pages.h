/* Memory for generated code. Each system has a file of its own. */
#ifndef BXOR_PAGES_H
#define BXOR_PAGES_H

#include <stddef.h>

/* Returns writable memory, or NULL. */
void *pages_map(size_t size);
/* Makes it executable and no longer writable. Returns 0 if the system refuses. */
int pages_seal(void *pages, size_t size);
void pages_unmap(const void *pages, size_t size);

#endif
