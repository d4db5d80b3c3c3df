#include "commands/command.h"

#include "io/files.h"
#include "logs/decoder.h"

static exit_status run(const arguments *args, problem *why)
{
    const char *path = args->operand_count > 0 ? args->operands[0] : "-";
    text_reader *text = open_text(path, why);
    if (text == NULL) {
        return EXIT_UNUSABLE;
    }
    const bool decoded = decode_lines(text, stdout) > 0;
    const bool empty = text->lines_given + text->skipped == 0;
    if (empty && !text->failed) {
        complain("%s: holds no line to decode", text->name);
    }
    const bool done =
        close_text(text, args, why) &&
        (decoded || empty || refuse(why, "%s: holds no message to decode", input_name(path)));
    return done ? EXIT_DONE : EXIT_UNUSABLE;
}

static const option_help options[] = {
    {OPT_STRICT, "Exit with 2 if any line was skipped."},
    {OPT_END, NULL},
};

const command decode_command = {
    .name = "decode",
    .operands = "[FILE]",
    .most_operands = 1,
    .summary = "Decodes lines of text to JSON",
    .description =
        "Prints one JSON object for each message in FILE or standard input. A line may be\n"
        "an AIVDM, AIVDO, $--DSC, $--DSE or $--RLM sentence, a list of DSC symbols,\n"
        "406 MHz hex or a Hex ID, or an event from a log. Unknown values are null.\n"
        "A bad line is reported and skipped.",
    .examples = "  echo '!AIVDM,1,1,,A,>>Nv;0@lt:1@E=@,2*3C' | beaconlab decode\n"
                "  echo 1C7C084B4EFFBFF | beaconlab decode\n",
    .options = options,
    .run = run,
};
