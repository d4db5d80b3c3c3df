/* Lines of text: sentences for a test to send, and other programs' JSON for it to compare. */
#ifndef BEACON_TEST_LINES_H
#define BEACON_TEST_LINES_H

/* `sentence` and its checksum, good until the next call. */
const char *sealed(const char *sentence);

/* Where the value of `key` starts in a flat JSON object, or NULL. */
const char *member_text(const char *line, const char *key);

/* That value as a number, with true as 1 and false as 0; NaN if there is none. */
double member_number(const char *line, const char *key);

#endif
