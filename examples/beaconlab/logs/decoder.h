/* Turns lines of text into one JSON object for each message. */
#ifndef BEACONLAB_LOGS_DECODER_H
#define BEACONLAB_LOGS_DECODER_H

#include "io/text_reader.h"

/* Reads `text` to its end, and returns the count of messages. */
unsigned long decode_lines(text_reader *text, FILE *out);

#endif
