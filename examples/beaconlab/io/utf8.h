/* Tells text from stray bytes. */
#ifndef BEACONLAB_IO_UTF8_H
#define BEACONLAB_IO_UTF8_H

#include <stddef.h>

/* The bytes of the character at `text`; 0 if they are not well-formed UTF-8. */
size_t utf8_size(const char *text);

#endif
