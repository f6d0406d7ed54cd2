#include "decoders/td830/td830.hpp"

#include "decoders/td830/burroughs_dissector.hpp"
#include "decoders/td830/fields.hpp"
#include "decoders/td830/options.hpp"
#include "decoders/td830/rules.hpp"

namespace linetap::td830 {
namespace {

constexpr const Option* burroughs_options[] = {&options::reg,
                                               &options::procedure,
                                               &options::numbers,
                                               &options::poll_codes,
                                               &options::groups,
                                               &options::cts_delay,
                                               &options::turnaround,
                                               &options::firmware,
                                               &options::buffer,
                                               &options::retries,
                                               &options::reply_timeout,
                                               &options::character_gap,
                                               &options::idle_disconnect};

constexpr const FieldSpec* link_fields[] = {
    &fields::address, &fields::function,    &fields::block_address,
    &fields::number,  &fields::text_length, &fields::check,
    &fields::good,    &fields::retry,       &fields::leading_syn};

constexpr const Rule* burroughs_rules[] = {&rules::parity,
                                           &rules::block_check,
                                           &rules::malformed,
                                           &rules::no_reply,
                                           &rules::wrong_station,
                                           &rules::sequence,
                                           &rules::bad_block_accepted,
                                           &rules::good_block_refused,
                                           &rules::duplicate,
                                           &rules::transmission_number,
                                           &rules::retries,
                                           &rules::buffer,
                                           &rules::not_ready,
                                           &rules::contention,
                                           &rules::character_time,
                                           &rules::leading_syn,
                                           &rules::sync_lost,
                                           &rules::cts_delay,
                                           &rules::turnaround,
                                           &rules::receive_hold,
                                           &rules::rts_hold,
                                           &rules::send_without_leads,
                                           &rules::clear_rate,
                                           &rules::reply_time,
                                           &rules::character_gap,
                                           &rules::overlap,
                                           &rules::idle_disconnect};

}  // namespace

constexpr Discipline discipline{
    .name = "td830",
    .title = "Burroughs TD730/TD830: poll/select and point-to-point",
    .options = burroughs_options,
    .fields = link_fields,
    .rules = burroughs_rules,
    .make_dissector = make<BurroughsDissector>,
};

}  // namespace linetap::td830
