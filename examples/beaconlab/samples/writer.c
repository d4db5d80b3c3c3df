#include "samples/writer.h"

#include "samples/sigmf.h"
#include "samples/wav.h"
#include <string.h>

static void write_header(sample_writer *writer, uint64_t data_size)
{
    if (writer->format.container == CONTAINER_WAV) {
        wav_write_header(writer->data.file, &writer->format, writer->info.rate_hz, data_size);
    } else if (writer->format.container == CONTAINER_SIGMF_ARCHIVE) {
        tar_write_header(writer->data.file, "capture/capture.sigmf-data", data_size);
    }
}

static bool choose_format(sample_format *format, const char *path, const char *name, bool audio,
                          problem *why)
{
    const bool stream = strcmp(path, "-") == 0;
    if (name == NULL && stream) {
        name = audio ? "s16" : "cf32";
    }
    if (!sample_format_find(format, name, path, why)) {
        return false;
    }
    if (format->container == CONTAINER_RAW && audio != (format->channels == 1)) {
        return refuse(why, "%s",
                      audio ? "that format holds I/Q; write audio as .s16 or .wav"
                            : "that format holds audio and not I/Q");
    }
    format->channels = audio ? 1 : 2;
    return !stream || format->container == CONTAINER_RAW || format->container == CONTAINER_WAV ||
           refuse(why, "SigMF cannot go to standard output");
}

bool sample_writer_open(sample_writer *writer, const char *path, const char *format_name,
                        const sample_info *info, problem *why)
{
    char part[PATH_LIMIT];
    memset(writer, 0, sizeof *writer);
    writer->info = *info;
    if (!choose_format(&writer->format, path, format_name, info->audio, why)) {
        return refuse(why, "%s: %s", path, why->text);
    }
    if (writer->format.container == CONTAINER_SIGMF) {
        sigmf_path(path, "meta", part);
        if (!output_open(&writer->meta, part, why)) {
            return false;
        }
        sigmf_write_meta(writer->meta.file, info);
        sigmf_path(path, "data", part);
        path = part;
    }
    if (!output_open(&writer->data, path, why)) {
        output_discard(&writer->meta);
        return false;
    }
    write_header(writer, writer->format.container == CONTAINER_WAV ? SIZE_UNKNOWN : 0);
    return true;
}

bool sample_writer_write(sample_writer *writer, const beacon_cf32 *samples, size_t count)
{
    uint8_t bytes[32768];
    const size_t size = sample_size(&writer->format);
    for (size_t done = 0, part = 0; done < count; done += part) {
        part = count - done < sizeof bytes / size ? count - done : sizeof bytes / size;
        samples_pack(&writer->format, samples + done, part, bytes);
        fwrite(bytes, size, part, writer->data.file);
    }
    writer->count += count;
    return !ferror(writer->data.file);
}

static void end_archive(sample_writer *writer, uint64_t data_size)
{
    static const char name[] = "capture/capture.sigmf-meta";
    static const char end_mark[2 * TAR_BLOCK] = {0};
    FILE *file = writer->data.file;
    tar_write_padding(file, data_size);
    const off_t header_at = ftello(file);
    tar_write_header(file, name, 0);
    const size_t meta_size = sigmf_write_meta(file, &writer->info);
    tar_write_padding(file, meta_size);
    fwrite(end_mark, 1, sizeof end_mark, file);
    if (fseeko(file, header_at, SEEK_SET) == 0) {
        tar_write_header(file, name, meta_size);
    }
}

bool sample_writer_close(sample_writer *writer, problem *why)
{
    const uint64_t data_size = writer->count * sample_size(&writer->format);
    if (writer->format.container == CONTAINER_SIGMF_ARCHIVE) {
        end_archive(writer, data_size);
    }
    /* A stream keeps the header of unknown length. */
    if (writer->data.file != stdout && fseeko(writer->data.file, 0, SEEK_SET) == 0) {
        write_header(writer, data_size);
    }
    if (!output_commit(&writer->data, why)) {
        output_discard(&writer->meta);
        return false;
    }
    if (writer->meta.file != NULL && !output_commit(&writer->meta, why)) {
        remove(writer->data.path);
        return false;
    }
    return true;
}

void sample_writer_discard(sample_writer *writer)
{
    output_discard(&writer->data);
    output_discard(&writer->meta);
}
