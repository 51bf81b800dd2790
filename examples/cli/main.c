/* The anchorpack command: reads points, packs them and writes the packing. It uses the library
 * through its public header alone, and never calls setlocale(). */
#include "output/destination.h"
#include "pack.h"
#include "signals.h"

#include <fcntl.h>
#include <unistd.h>

static enum outcome write_information(const struct settings *settings)
{
    struct destination destination;
    bool ok = destination_open(&destination, NULL, &settings->messages);
    if (settings->action == ACTION_HELP) {
        write_help(&destination.sink);
    } else {
        put_format(&destination.sink, "anchorpack %s\n", anchorpack_version());
    }
    ok = ok && destination_commit(&destination);
    destination_close(&destination);
    return ok ? OUTCOME_DONE : OUTCOME_FAILED;
}

static bool write_packing(const struct settings *settings, const struct input *input,
                          const anchorpack_packing *packing, struct destination *destination)
{
    if (!settings->format) {
        return true;
    }
    struct result result = {settings->check ? "check" : settings->algorithm->name, &input->table,
                            packing};
    settings->format->write(&destination->sink, &result);
    return destination_commit(destination);
}

static void note_domain(const struct settings *settings, const struct input *input)
{
    if (input->domain_description) {
        note(&settings->messages, 0, "the domain is %s: %s", input->domain_description,
             box_text_of(*anchorpack_points_domain(input->points)).text);
    }
}

static enum outcome find_packing(const struct settings *settings, const struct input *input,
                                 anchorpack_packing **out, double *seconds)
{
    if (settings->check) {
        note_domain(settings, input);
        return load_packing(settings, input, settings->check, out) ? OUTCOME_DONE : OUTCOME_FAILED;
    }
    if (settings->start && !pack_set_start(settings, input)) {
        return OUTCOME_FAILED;
    }
    /* With the files read, an interrupt can still end in a packing. */
    signals_allow_stop();
    note_domain(settings, input);
    return pack_points(settings, input, out, seconds);
}

static enum outcome pack_input(const struct settings *settings, const struct input *input,
                               struct destination *destination)
{
    anchorpack_packing *packing = NULL;
    double seconds = 0;
    enum outcome outcome = find_packing(settings, input, &packing, &seconds);
    if (outcome == OUTCOME_DONE && !write_packing(settings, input, packing, destination)) {
        outcome = OUTCOME_FAILED;
    }
    if (outcome == OUTCOME_DONE) {
        pack_summarise(settings, packing, seconds);
    }
    anchorpack_packing_free(packing);
    return outcome;
}

static enum outcome pack_file(const struct settings *settings)
{
    struct destination destination;
    struct input input = {0};
    enum outcome outcome = OUTCOME_FAILED;
    if (destination_open(&destination, settings->output, &settings->messages) &&
        load_points(settings, &input)) {
        outcome = pack_input(settings, &input, &destination);
    }
    input_free(&input);
    destination_close(&destination);
    return outcome;
}

static enum outcome run(struct settings *settings, int argc, char *const argv[])
{
    if (!settings_parse(settings, argc, argv)) {
        return OUTCOME_BAD_USAGE;
    }
    if (settings->action != ACTION_PACK) {
        return write_information(settings);
    }
    enum outcome outcome = pack_rehearse(settings);
    return outcome == OUTCOME_DONE ? pack_file(settings) : outcome;
}

/* Otherwise the output file could take the place of a closed standard error, and get its messages.
 * The stand-ins are opened the wrong way round, so that using one still fails. */
static void occupy_closed_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

int main(int argc, char *argv[])
{
    struct settings settings = {.messages.stream = stderr};
    occupy_closed_descriptors();
    signals_install();
    if (anchorpack_options_new(&settings.options) != ANCHORPACK_OK) {
        fail_no_memory(&settings.messages);
        return OUTCOME_FAILED;
    }
    enum outcome outcome = run(&settings, argc, argv);
    anchorpack_options_free(settings.options);
    return (int)outcome;
}
