#include "io/utc.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Reads `count` digits, after at most one of `separators`. Passes a NULL on. */
static const char *field(const char *text, const char *separators, int count, int *value)
{
    *value = 0;
    if (text == NULL) {
        return NULL;
    }
    text += *text != '\0' && strchr(separators, *text) != NULL;
    for (; count > 0; count--, text++) {
        if (!isdigit((unsigned char)*text)) {
            return NULL;
        }
        *value = *value * 10 + (*text - '0');
    }
    return text;
}

const char *parse_time_of_day(const char *text, int64_t *us)
{
    int hour;
    int minute;
    int second;
    const bool one_digit = text[0] != '\0' && text[1] == ':';
    text = field(text, "", one_digit ? 1 : 2, &hour);
    text = field(field(text, ":.", 2, &minute), ":.", 2, &second);
    if (text == NULL || hour > 23 || minute > 59 || second > 60) {
        return NULL;
    }
    *us = ((hour * 60 + minute) * 60 + second) * US_PER_S;
    if ((*text == '.' || *text == ',') && isdigit((unsigned char)text[1])) {
        int64_t weight = US_PER_S;
        for (text++; isdigit((unsigned char)*text); text++) {
            weight /= 10;
            *us += weight * (*text - '0');
        }
    }
    return text;
}

static int days_before_month(int year, int month)
{
    const int from_march = (month + 9) % 12;
    year -= month <= 2;
    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * from_march + 2) / 5 - 719468;
}

static const char *apply_zone(const char *text, int64_t *utc_us)
{
    int hours;
    int minutes;
    const char *zone = text + (*text == ' ');
    if (*text == 'Z' || *text == 'z') {
        return text + 1;
    }
    if (strncmp(zone, "UTC", 3) == 0 || strncmp(zone, "GMT", 3) == 0) {
        text = zone += 3;
    }
    const char *end = *zone == '+' || *zone == '-' ? field(zone + 1, "", 2, &hours) : NULL;
    if (end == NULL) {
        return text;
    }
    const char *after_minutes = field(end, ":", 2, &minutes);
    const int east_s = hours * 3600 + (after_minutes != NULL ? minutes * 60 : 0);
    *utc_us -= (*zone == '+' ? east_s : -east_s) * US_PER_S;
    return after_minutes != NULL ? after_minutes : end;
}

const char *parse_utc(const char *text, int64_t *utc_us)
{
    int year;
    int month;
    int day;
    int64_t time_us;
    text = field(field(field(text, "", 4, &year), "-/.", 2, &month), "-/.", 2, &day);
    if (text == NULL || year < 1970 || year > 2199 || month < 1 || month > 12 || day < 1) {
        return NULL;
    }
    const int days = days_before_month(year, month) + day - 1;
    if (days >= days_before_month(year + month / 12, month % 12 + 1)) {
        return NULL;
    }
    text = parse_time_of_day(text + (*text != '\0' && strchr("Tt _,;\t", *text) != NULL), &time_us);
    if (text == NULL) {
        return NULL;
    }
    *utc_us = days * US_PER_DAY + time_us;
    return apply_zone(text, utc_us);
}

char *format_utc(int64_t utc_us, char text[UTC_TEXT_SIZE])
{
    const int64_t fraction = (utc_us % US_PER_S + US_PER_S) % US_PER_S;
    const time_t seconds = (time_t)((utc_us - fraction) / US_PER_S);
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    const size_t length = strftime(text, UTC_TEXT_SIZE, "%Y-%m-%dT%H:%M:%S", &parts);
    if (fraction != 0) {
        snprintf(text + length, UTC_TEXT_SIZE - length, ".%06dZ", (int)fraction);
    } else {
        snprintf(text + length, UTC_TEXT_SIZE - length, "Z");
    }
    return text;
}
