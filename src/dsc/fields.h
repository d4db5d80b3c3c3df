/* What the encoder, the decoder and the sentences agree on about a call's fields. */
#ifndef BEACON_DSC_FIELDS_H
#define BEACON_DSC_FIELDS_H

#include "grammar.h"

#define FINE_STEPS 10000U                /* of the expansion, in a minute of arc */
#define POSITION_MARK 55U                /* a position stands in place of the frequencies */
#define LONG_FREQUENCY UINT32_C(1000000) /* from here on an element has eight digits */
#define UNKNOWN_TIME 88U
#define UNKNOWN_POSITION 99U

static inline bool beacon_dsc_has_address(unsigned format)
{
    return format != BEACON_DSC_FORMAT_ALERT && format != BEACON_DSC_FORMAT_ALL_SHIPS;
}

static inline bool beacon_dsc_has_distress(const beacon_dsc_call *call)
{
    return call->format == BEACON_DSC_FORMAT_ALERT ||
           beacon_dsc_names_casualty(call->telecommand[0]);
}

/* Makes every field "none". */
void beacon_dsc_call_clear(beacon_dsc_call *call);

/* The kind of call that the fields make. */
beacon_dsc_kind beacon_dsc_classify(const beacon_dsc_call *call);

#endif
