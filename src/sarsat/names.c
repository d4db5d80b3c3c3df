#include "../base/common.h"
#include <beacon/fgb.h>

const char *beacon_sarsat_type_name(beacon_sarsat_type type)
{
    static const char *const names[] = {"unknown", "epirb",         "plb",    "elt",
                                        "elt-dt",  "ship-security", "system", "test"};
    return names[(size_t)type < COUNT_OF(names) ? type : BEACON_SARSAT_TYPE_NONE];
}

const char *beacon_fgb_protocol_name(beacon_fgb_protocol protocol)
{
    static const char *const names[] = {"spare",
                                        "spare",
                                        "std-epirb-mmsi",
                                        "std-elt-24bit",
                                        "std-elt-serial",
                                        "std-elt-operator",
                                        "std-epirb-serial",
                                        "std-plb-serial",
                                        "nat-elt",
                                        "eltdt",
                                        "nat-epirb",
                                        "nat-plb",
                                        "std-ssas",
                                        "rls",
                                        "std-test",
                                        "nat-test",
                                        "orbitography",
                                        "user-aviation",
                                        "user-maritime",
                                        "user-serial",
                                        "user-national",
                                        "reserved-sgb",
                                        "user-callsign",
                                        "user-test"};
    return (size_t)protocol < COUNT_OF(names) ? names[protocol] : "unknown";
}
