#include "samples/format.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    sample_format format;
} formats[] = {
    {"cf32", {CONTAINER_RAW, NUMBER_FLOAT, 4, 2, false}},
    {"fc32", {CONTAINER_RAW, NUMBER_FLOAT, 4, 2, false}},
    {"cfile", {CONTAINER_RAW, NUMBER_FLOAT, 4, 2, false}},
    {"cs16", {CONTAINER_RAW, NUMBER_SIGNED, 2, 2, false}},
    {"cs8", {CONTAINER_RAW, NUMBER_SIGNED, 1, 2, false}},
    {"cu8", {CONTAINER_RAW, NUMBER_UNSIGNED, 1, 2, false}},
    {"s16", {CONTAINER_RAW, NUMBER_SIGNED, 2, 1, false}},
    {"wav", {CONTAINER_WAV, NUMBER_SIGNED, 2, 2, false}},
    {"sigmf-data", {CONTAINER_SIGMF, NUMBER_FLOAT, 4, 2, false}},
    {"sigmf-meta", {CONTAINER_SIGMF, NUMBER_FLOAT, 4, 2, false}},
    {"sigmf", {CONTAINER_SIGMF_ARCHIVE, NUMBER_FLOAT, 4, 2, false}},
};

bool sample_format_find(sample_format *format, const char *name, const char *path, problem *why)
{
    static const char known[] = "cf32, cs16, cs8, cu8, s16, wav, sigmf-data, sigmf-meta or sigmf";
    const char *dot = strrchr(path, '.');
    const char *ending = dot != NULL ? dot + 1 : "";
    for (size_t n = 0; n < LENGTH_OF(formats); n++) {
        if (strcasecmp(name != NULL ? name : ending, formats[n].name) == 0) {
            *format = formats[n].format;
            return true;
        }
    }
    if (name != NULL) {
        return refuse(why, "unknown sample format '%s'; use %s", name, known);
    }
    return refuse(why, "the ending names no sample format; use %s, or give --format", known);
}

size_t sample_size(const sample_format *format)
{
    return (size_t)format->width * format->channels;
}

uint64_t load_little(const uint8_t *bytes, size_t width)
{
    uint64_t value = 0;
    while (width-- > 0) {
        value = value << 8 | bytes[width];
    }
    return value;
}

void store_little(uint8_t *bytes, size_t width, uint32_t value)
{
    for (size_t n = 0; n < width; n++, value >>= 8) {
        bytes[n] = (uint8_t)value;
    }
}

/* An integer format as offset binary: value = ((code ^ flip) - zero) / span. */
typedef struct {
    uint32_t flip;
    double zero, span;
} integer_scale;

static integer_scale scale_of(const sample_format *format)
{
    const double middle = ldexp(0.5, format->width < 4 ? 8 * format->width : 32);
    const double zero = format->kind == NUMBER_UNSIGNED ? middle - 0.5 : middle;
    return (integer_scale){format->kind == NUMBER_SIGNED ? (uint32_t)middle : 0, zero,
                           2 * middle - 1 - zero};
}

static float float_from(uint64_t code, size_t width)
{
    const uint32_t narrow = (uint32_t)code;
    float single;
    double wide;
    memcpy(&single, &narrow, sizeof single);
    memcpy(&wide, &code, sizeof wide);
    if (width == sizeof single) {
        return single;
    }
    return fabs(wide) <= (double)FLT_MAX ? (float)wide : NAN;
}

static float unpack_number(const sample_format *format, const integer_scale *scale,
                           const uint8_t *bytes)
{
    uint64_t code = 0;
    for (size_t n = 0; n < format->width; n++) {
        code = code << 8 | bytes[format->big_endian ? n : format->width - 1 - n];
    }
    if (format->kind == NUMBER_FLOAT) {
        return float_from(code, format->width);
    }
    return (float)((((uint32_t)code ^ scale->flip) - scale->zero) / scale->span);
}

static bool is_native_cf32(const sample_format *format)
{
    const uint16_t one = 1;
    const bool little_host = *(const uint8_t *)&one == 1;
    return format->kind == NUMBER_FLOAT && format->width == 4 && format->channels == 2 &&
           format->big_endian != little_host;
}

/* What radios give at millions of samples a second: a constant `width` lets this vectorise. */
static inline void unpack_narrow_iq(const integer_scale *scale, const uint8_t *bytes, size_t width,
                                    size_t count, beacon_cf32 *samples)
{
    const int flip = (int)scale->flip;
    const float zero = (float)scale->zero;
    const float gain = (float)(1 / scale->span);
    for (size_t n = 0; n < count; n++, bytes += 2 * width) {
        const int i = width == 1 ? bytes[0] : bytes[0] | bytes[1] << 8;
        const int q = width == 1 ? bytes[1] : bytes[2] | bytes[3] << 8;
        samples[n].i = ((float)(i ^ flip) - zero) * gain;
        samples[n].q = ((float)(q ^ flip) - zero) * gain;
    }
}

void samples_unpack(const sample_format *format, const uint8_t *bytes, size_t count, bool audio,
                    beacon_cf32 *samples)
{
    const integer_scale scale = scale_of(format);
    if (!audio && is_native_cf32(format)) {
        memcpy(samples, bytes, count * sizeof *samples);
    } else if (!audio && format->width == 1) {
        unpack_narrow_iq(&scale, bytes, 1, count, samples);
    } else if (!audio && format->width == 2 && !format->big_endian) {
        unpack_narrow_iq(&scale, bytes, 2, count, samples);
    } else {
        for (size_t n = 0; n < count; n++, bytes += sample_size(format)) {
            samples[n].i = unpack_number(format, &scale, bytes);
            samples[n].q = audio ? 0 : unpack_number(format, &scale, bytes + format->width);
        }
    }
}

static uint32_t pack_number(const sample_format *format, const integer_scale *scale, float value)
{
    if (format->kind == NUMBER_FLOAT) {
        uint32_t code;
        memcpy(&code, &value, sizeof code);
        return code;
    }
    const double within = isnan(value) ? 0 : (double)(value > 1 ? 1 : value < -1 ? -1 : value);
    return (uint32_t)(within * scale->span + scale->zero + 0.5) ^ scale->flip;
}

void samples_pack(const sample_format *format, const beacon_cf32 *samples, size_t count,
                  uint8_t *bytes)
{
    const integer_scale scale = scale_of(format);
    const size_t width = format->width;
    if (is_native_cf32(format)) {
        memcpy(bytes, samples, count * sizeof *samples);
        return;
    }
    for (size_t n = 0; n < count; n++, bytes += sample_size(format)) {
        store_little(bytes, width, pack_number(format, &scale, samples[n].i));
        if (format->channels == 2) {
            store_little(bytes + width, width, pack_number(format, &scale, samples[n].q));
        }
    }
}
