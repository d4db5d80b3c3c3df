/* DSC calls as symbol lists, sentences and decoded fields. */
#ifndef BEACONLAB_MESSAGES_DSC_H
#define BEACONLAB_MESSAGES_DSC_H

#include "io/json_writer.h"
#include "io/problem.h"
#include <beacon/dsc.h>

/* True if `text` starts as a symbol list does, with a format specifier. */
bool dsc_is_symbol_list(const char *text);

/* Reads the symbols up to one EOS. An ECC, which must then hold, and an expansion may follow. */
bool dsc_from_text(const char *text, beacon_dsc_symbols *symbols, problem *why);

/* Reads `symbol_count` symbols and then any expansion, with no ECC. A ? is a lost symbol. */
bool dsc_from_damaged_text(const char *text, uint8_t symbol_count, beacon_dsc_symbols *symbols,
                           problem *why);

void dsc_put_fields(json_writer *json, const beacon_dsc_call *call);

/* The $--DSC sentence and, for a refined position, $--DSE. */
void dsc_print_sentences(FILE *out, const beacon_dsc_call *call);

#endif
