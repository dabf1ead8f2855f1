#include "drivers/p3964/protocol.hpp"

#include <algorithm>

#include "drivers/dormant.hpp"
#include "drivers/p3964/codes.hpp"
#include "drivers/p3964/machine.hpp"
#include "drivers/p3964/monitor.hpp"

namespace si2emu::drivers::p3964 {
namespace {

// Appendix B.
constexpr std::size_t parameter_set_size = 18;

std::optional<std::size_t> find_bad_word(ByteView set) {
  if (const std::optional<std::size_t> word = find_bad_format_word(set)) return word;
  if (word_at(set, 6) > 1) return 3;
  for (std::size_t number = 4; number <= 8; ++number) {
    const Word word = word_at(set, 2 * number);
    const bool counts_tries = number >= 7;
    if (word == 0 || (counts_tries && word > 255)) return number;
  }
  return std::nullopt;
}

Settings read_parameter_set(ByteView set) {
  const auto word = [&](std::size_t number) { return word_at(set, 2 * number); };
  const std::optional<LineFormat> line = LineFormat::decode(set);
  return Settings{.line = *line,
                  .high_priority = word(3) == 1,
                  .char_timeout = std::max<Duration>(word(4) * 10ms, line->min_char_timeout()),
                  .ack_timeout = word(5) * 10ms,
                  .block_wait = word(6) * 10ms,
                  .connect_tries = word(7),
                  .send_tries = word(8)};
}

}  // namespace

Profile profile_of(const Settings& settings) {
  using enum ProtocolFault;
  Profile profile{
      .name = settings.with_bcc ? "3964R" : "3964",
      .line = settings.line,
      .settings = {{"priority", settings.high_priority ? "high" : "low"},
                   {"character timeout (ZVZ)", show_duration(settings.char_timeout)},
                   {"answer timeout (QVZ)", show_duration(settings.ack_timeout)},
                   {"block wait time (BWZ)", show_duration(settings.block_wait)},
                   {"tries to connect", std::to_string(settings.connect_tries)},
                   {"tries to send", std::to_string(settings.send_tries)}},
      .kbs = kbs_table,
      .kbe = kbe_table,
      .blocks = settings.with_bcc ? Blocks::with_bcc : Blocks::plain,
      .faults = {refuse_start, ignore_start, refuse_block, ignore_block, cut_block, conflict}};
  if (settings.with_bcc) profile.faults.push_back(wrong_checksum);
  return profile;
}

namespace {

class ComputerLink final : public Protocol {
 public:
  explicit ComputerLink(const Settings& settings)
      : Protocol(profile_of(settings)), settings_(settings) {}

  std::unique_ptr<Driver> make_driver(Link& link, Host& host, Time /*now*/) const override {
    return std::make_unique<Machine>(settings_, link, host);
  }

  std::unique_ptr<Driver> make_partner(Link& link, Host& host, PartnerOptions options,
                                       Time /*now*/) const override {
    Settings partner = settings_;
    partner.high_priority = options.high_priority.value_or(!settings_.high_priority);
    return std::make_unique<Machine>(partner, link, host);
  }

  MonitorMaker monitor(const MonitorOptions& options) const override {
    Settings other_end = settings_;
    if (options.watches_plc) other_end.high_priority = !other_end.high_priority;
    return monitor_for({other_end, options.knows_db1, options.has_times, options.is_log});
  }

  JobContent read_job(ByteView mailbox, Byte /*kbs*/) const override {
    return mailbox::read_counted(mailbox);
  }

  Request compose(const Message& message) const override {
    return {mailbox::with_length_word(message.data)};
  }

  Stored store(const Message& message, std::span<Byte> mailbox) const override {
    return mailbox::store_whole(mailbox::with_length_word(message.data), message.data.size(),
                                mailbox);
  }

 private:
  Settings settings_;
};

}  // namespace

ProtocolPtr configure(const Configuration& configuration) {
  if (configuration.mode != 1 && configuration.mode != 2) return nullptr;
  Settings settings;
  if (const ByteView set = configuration.parameter_set; set.size() >= parameter_set_size) {
    if (const std::optional<std::size_t> word = find_bad_word(set))
      return dormant_for_bad_word(*word);
    settings = read_parameter_set(set);
  }
  settings.with_bcc = configuration.mode == 2;
  return std::make_shared<ComputerLink>(settings);
}

}  // namespace si2emu::drivers::p3964
