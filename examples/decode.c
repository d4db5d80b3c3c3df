/* For someone who only decodes: who is in distress, and where, from an AIS sentence, a DSC
 * sentence or 406 MHz hex. Give your own as arguments. It needs only the core tier. */
#include <beacon/beacon.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_position(beacon_position position)
{
    if (beacon_position_known(position)) {
        printf(" at %.5f, %.5f\n", position.lat_e7 / 1e7, position.lon_e7 / 1e7);
    } else {
        puts(", position unknown");
    }
}

static beacon_status decode_ais(const char *text)
{
    static beacon_aivdm_reader reader;
    beacon_aivdm_message message;
    beacon_ais_report report;
    beacon_status status = beacon_aivdm_read(&reader, text, strlen(text), &message);
    if (status == BEACON_OK) {
        status = beacon_ais_report_decode(message.bytes, message.bit_count, &report);
    }
    if (status == BEACON_OK) {
        printf("AIS report from %09" PRIu32, report.mmsi);
        print_position(beacon_ais_report_position(&report));
    }
    return status;
}

static beacon_status decode_dsc(const char *text)
{
    beacon_dsc_call call;
    const beacon_status status = beacon_dsc_read(text, strlen(text), &call, NULL);
    if (status != BEACON_OK) {
        return status;
    }
    printf("DSC %s from %09" PRIu32, beacon_dsc_kind_name(call.kind), call.from);
    print_position(call.position);
    return BEACON_OK;
}

static beacon_status decode_406(const char *text)
{
    beacon_sarsat_message message;
    beacon_sarsat_checks checks;
    beacon_status status = beacon_sarsat_from_hex(text, strlen(text), &message);
    if (status == BEACON_OK) {
        status = beacon_sarsat_correct(&message, &checks);
    }
    if (status != BEACON_OK) {
        return status;
    }
    beacon_fgb_decoded first;
    beacon_sgb_decoded second;
    const bool is_first = message.bit_count <= BEACON_FGB_LONG_BITS;
    status = is_first ? beacon_fgb_decode(&message, &first) : beacon_sgb_decode(&message, &second);
    if (status == BEACON_OK) {
        printf("406 MHz beacon %s", is_first ? first.hex_id : second.hex_id);
        print_position(is_first ? first.burst.position : second.burst.position);
    }
    return status;
}

static bool decode(const char *text)
{
    const beacon_status status = text[0] == '!'   ? decode_ais(text)
                                 : text[0] == '$' ? decode_dsc(text)
                                                  : decode_406(text);
    if (status != BEACON_OK) {
        fprintf(stderr, "%s: %s\n", text, beacon_status_name(status));
    }
    return status == BEACON_OK;
}

int main(int argc, char **argv)
{
    bool good = true;
    for (int i = 1; i < argc; i++) {
        good &= decode(argv[i]);
    }
    if (argc == 1) {
        good = decode("!AIVDM,1,1,,A,1>Nv;0NP0<wcIa0KVut8kgw:05j<,0*32") &&
               decode("$CDDSC,12,9720012340,,10,26,1504500117,1234,,,S,*24") &&
               decode("FFFE2F8E3DFB50004C304C44EEB85E10031D");
    }
    return good ? 0 : 1;
}
