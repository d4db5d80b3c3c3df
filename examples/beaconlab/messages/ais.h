/* AIS messages as events, sentences and decoded fields. */
#ifndef BEACONLAB_MESSAGES_AIS_H
#define BEACONLAB_MESSAGES_AIS_H

#include "io/json_writer.h"
#include "io/problem.h"
#include <beacon/aivdm.h>
#include <beacon/event.h>

/* Why beacon_aivdm_read refused a line. */
const char *aivdm_refusal(beacon_status status);

void ais_from_message(const beacon_aivdm_message *message, beacon_ais_event *ais);

/* Reads one whole message, whose sentences may be parted by line ends or spaces. */
bool ais_from_text(const char *text, beacon_ais_event *ais, problem *why);

/* With CR LF between the sentences. Each multi-part message takes the next sequence number. */
void ais_to_text(const beacon_ais_event *ais, char text[BEACON_AIVDM_TEXT_SIZE]);

/* Puts the fields under gpsd's names. False if the message is too short for its type. */
bool ais_put_fields(json_writer *json, const uint8_t *bytes, uint16_t bit_count);

/* The sender; 0 if the message is too short. */
uint32_t ais_sender(const beacon_ais_event *ais);

#endif
