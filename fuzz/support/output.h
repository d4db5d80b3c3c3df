/* What must hold of a checker's results, and of the text that beaconlab prints. */
#ifndef BEACON_FUZZ_OUTPUT_H
#define BEACON_FUZZ_OUTPUT_H

#include "report/findings.h"

/* Each line is one object by RFC 8259, in UTF-8. It shares nothing with beaconlab's own reader. */
void require_json_lines(const char *text, size_t length);

/* The page is whole, has only the report's own elements, and plots only numbers. */
void require_safe_page(const char *page);

/* Every verdict agrees with its value and limit. With `printed`, the report's forms are sound. */
void require_sound_findings(check_findings *found, bool printed);

#endif
