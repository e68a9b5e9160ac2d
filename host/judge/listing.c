#include "host/judge/listing.h"

#include "decoders/core/rules.h"
#include "host/judge/check.h"
#include "host/judge/diagnosis/diagnosis.h"
#include "host/judge/diagnosis/nine_bits.h"
#include "host/judge/diagnosis/symptoms.h"

#include <inttypes.h>
#include <stdlib.h>

#define EDGES_THAT_SHOW_THE_WORDS (1 << 16)

struct pass {
    struct observer observer; /* the caller's */
    struct analysis *analysis;
    struct bus_survey survey;
    struct edge_sink decoders;
    uint64_t bytes;
    uint64_t fragments;
};

void listing_notes_clear(struct listing_notes *notes)
{
    free(notes->doubts.items);
    free(notes->remarks.items);
}

bool listing_find_nine_bits(struct capture *capture, const struct channel_map *map, enum bus bus,
                            bool *nine_bits, GError **error)
{
    *nine_bits = false;
    if (bus != BUS_SPI) {
        return true;
    }
    int64_t end_ps = 0;
    g_autoptr(GArray) edges =
        capture_first_edges(capture, map, EDGES_THAT_SHOW_THE_WORDS, &end_ps, error);
    if (edges) {
        struct bus_survey survey = bus_survey_new(
            &(struct analysis_setup){.bus = bus, .probed = channel_map_signals(map)});
        bus_survey_feed(&survey, (const struct edge *)edges->data, edges->len);
        *nine_bits = bus_survey_has_nine_bit_words(&survey);
    }
    return edges;
}

static void hear_transfer(void *context, const struct transfer *transfer)
{
    struct pass *pass = context;
    pass->bytes += transfer->op != TRANSFER_START && transfer->op != TRANSFER_STOP;
    pass->observer.on_transfer(pass->observer.context, transfer);
}

static void hear_fragment(void *context, const struct fragment *fragment)
{
    struct pass *pass = context;
    pass->fragments++;
    pass->observer.on_fragment(pass->observer.context, fragment);
}

static void hear_call(void *context, const struct call *call)
{
    const struct pass *pass = context;
    if (pass->observer.on_call) {
        pass->observer.on_call(pass->observer.context, call);
    }
}

static bool analyse(void *analysis, const struct edge *edges, size_t count)
{
    analysis_feed(analysis, edges, count);
    return true;
}

static bool take_edges(void *context, const struct edge *edges, size_t count)
{
    struct pass *pass = context;
    return bus_survey_feed(&pass->survey, edges, count) &&
           pass->decoders.take(pass->decoders.context, edges, count);
}

static void remark_on_omissions(const struct pass *pass, struct byte_framing framing,
                                const struct result *result, struct notes *remarks)
{
    const struct bus_survey *survey = &pass->survey;
    const struct rule *const unheard[] = {&rule_traffic_during_reset, &rule_traffic_unpowered};
    if (framing.clocks_to_skip > 0) {
        notes_add(remarks,
                  "the capture begins with %d clocks of a partial byte, which is not listed",
                  framing.clocks_to_skip);
    }
    uint64_t cut_clocks = survey->clocks - (survey->selection_is_cut ? framing.clocks_to_skip : 0);
    if (survey->bus == BUS_SPI && !framing.unknown && cut_clocks % 8 != 0 &&
        !bus_survey_has_nine_bit_words(survey)) {
        notes_add(remarks, "the capture ends with %d clocks of a partial byte, which is not listed",
                  (int)(cut_clocks % 8));
    }
    for (size_t i = 0; i < COUNT_OF(unheard) && result; i++) {
        const struct finding *finding = findings_find(&result->findings, unheard[i]->id);
        if (finding) {
            notes_add(remarks,
                      "%" PRIu64
                      " bytes come while the chip is %s, and are listed only without --module",
                      finding->count, i == 0 ? "in reset" : "unpowered");
        }
    }
}

static void add_doubts(const struct capture *capture, const struct pass *pass,
                       const struct result *result, struct notes *doubts)
{
    if (capture->lost_levels || capture->lost_end) {
        notes_add(doubts, "%s", capture->lost_levels ? capture->lost_levels : capture->lost_end);
    } else if (result && !result->decoded) {
        notes_add(doubts, "%s", result->reasons.items[result->undecoded_reason].text);
    } else if (pass->bytes == 0) {
        notes_add(doubts, "no transfers: %" PRIu64 " clocks%s make no whole byte for the chip",
                  pass->survey.clocks_selected,
                  pass->survey.probed & LINE(CS) ? " with CS low" : "");
    }
}

bool listing_run(struct capture *capture, const struct channel_map *map,
                 const struct profile *profile, struct analysis_setup setup, bool nine_bits,
                 struct listing_notes *notes, GError **error)
{
    if (!check_complete_setup(capture, map, &setup, error)) {
        return false;
    }
    struct pass pass = {setup.observer, .survey = bus_survey_new(&setup)};
    setup.observer = (struct observer){hear_transfer, hear_call, NULL, &pass, hear_fragment};
    setup.probed |= nine_bits ? LINE(DC) : 0;
    setup.framing = nine_bits ? (struct byte_framing){0} : setup.framing;
    pass.analysis = analysis_new(&setup);
    struct nine_bit_filter filter = {{analyse, pass.analysis}};
    pass.decoders = nine_bits ? (struct edge_sink){nine_bit_filter_feed, &filter} : filter.next;
    int64_t end_ps = 0;
    bool read = capture_stream(capture, map, (struct edge_sink){take_edges, &pass}, &end_ps, error);
    g_autoptr(result_t) result =
        read && setup.module ? analysis_finish(pass.analysis, end_ps) : NULL;
    analysis_free(pass.analysis);
    if (!read) {
        return false;
    }
    add_doubts(capture, &pass, result, &notes->doubts);
    remark_on_omissions(&pass, setup.framing, result, &notes->remarks);
    if (nine_bits) {
        notes_add(&notes->doubts,
                  "words have 9 clocks and not 8, as on 3-wire SPI, so the first "
                  "bit of each is listed as D/C; a chip on 4-wire SPI takes other bytes");
        return true;
    }
    bool bad = notes->doubts.count > 0 || pass.fragments > 0 ||
               (result && findings_first_error(&result->findings));
    if (!result && (bad || pass.survey.dc_inside_byte.count > 0) && !capture->lost_levels) {
        symptoms_describe(&pass.survey, setup.framing, false, &notes->remarks);
    }
    if (!result || !bad) {
        return true;
    }
    read = diagnose_capture(capture, map, profile, setup, result, error);
    for (size_t i = 0; i < result->causes.count; i++) {
        notes_add(&notes->remarks, "%s", result->causes.items[i].text);
    }
    return read;
}
