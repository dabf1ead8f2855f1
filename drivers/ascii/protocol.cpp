#include "drivers/ascii/protocol.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/ascii/codes.hpp"
#include "drivers/ascii/monitor.hpp"
#include "drivers/ascii/stations.hpp"
#include "drivers/dormant.hpp"

namespace si2emu::drivers::ascii {
namespace {

std::string describe_end(const Settings& settings) {
  if (settings.framing() != Framing::length) {
    return "with " + to_hex(settings.end_characters()) +
           (settings.prints() ? ", which is not sent" : "");
  }
  if (settings.prints()) return "as the length word says";
  return settings.length_or_end == 0 ? "only when ZVZ passes"
                                     : "after " + count_of(settings.length_or_end, "byte");
}

Profile profile_of(const Settings& settings) {
  Profile profile{.name = "ASCII",
                  .line = settings.line,
                  .kbs = {kbs::meanings},
                  .kbe = {kbe::meanings},
                  .unframed = true};
  auto& rows = profile.settings;
  rows = {{"mode", fmt::format("{}{}", settings.mode, settings.prints() ? ", for a printer" : "")},
          {"a telegram ends", describe_end(settings)},
          {"XON and XOFF", settings.interprets() ? "control the flow" : "are data"}};
  if (!settings.prints()) {
    rows.emplace_back("character timeout (ZVZ)", show_duration(settings.char_timeout));
    return profile;
  }
  const PageSettings& page = settings.page;
  rows.emplace_back("page",
                    fmt::format("{}, margin {}, number at the {}", count_of(page.lines, "line"),
                                page.left_margin, page.number_on_top ? "top" : "bottom"));
  rows.emplace_back("LF", settings.suppress_lf ? "counted, but not sent" : "sent");
  rows.emplace_back(
      "waits after CR, LF, FF",
      fmt::format("{}, {}, {}", show_duration(settings.wait_after_cr),
                  show_duration(settings.wait_after_lf), show_duration(settings.wait_after_ff)));
  return profile;
}

class Ascii final : public Protocol {
 public:
  explicit Ascii(const Settings& settings)
      : Protocol(profile_of(settings)), settings_(settings), end_(settings.end_characters()) {}

  std::unique_ptr<Driver> make_driver(Link& link, Host& host, Time /*now*/) const override {
    return ascii::make_driver(settings_, link, host);
  }

  std::unique_ptr<Driver> make_partner(Link& link, Host& host, PartnerOptions /*options*/,
                                       Time /*now*/) const override {
    return ascii::make_partner(settings_, link, host);
  }

  MonitorMaker monitor(const MonitorOptions& options) const override {
    return options.watches_plc ? MonitorMaker{} : monitor_for(settings_);
  }

  JobContent read_job(ByteView mailbox, Byte /*kbs*/) const override {
    if (end_.empty()) return mailbox::read_counted(mailbox);
    if (mailbox.empty()) return mailbox::no_send_mailbox;
    const std::size_t end = chars_of(mailbox).substr(0, buffer_size).find(chars_of(end_));
    if (end == std::string_view::npos) return mailbox::too_long;
    return Message{to_bytes(mailbox.first(settings_.prints() ? end : end + end_.size()))};
  }

  Request compose(const Message& message) const override {
    return {end_.empty() ? mailbox::with_length_word(message.data) : message.data};
  }

  Stored store(const Message& message, std::span<Byte> mailbox) const override {
    return mailbox::store_whole(message.data, message.data.size(), mailbox);
  }

  // Without its end, the job would run on into whatever the mailbox held before.
  Message echo_of(Message received) const override {
    if (!chars_of(received.data).ends_with(chars_of(end_))) append(received.data, end_);
    return received;
  }

  Sample sample() const override {
    Sample sample{.for_printer = settings_.prints()};
    append(sample.data, end_);
    if (!end_.empty() || settings_.prints()) return sample;
    if (settings_.length_or_end == 0) sample.code = kbe::char_timeout;
    if (settings_.length_or_end > 0) sample.data.resize(settings_.length_or_end, '.');
    return sample;
  }

 private:
  Settings settings_;
  Bytes end_;
};

}  // namespace

ProtocolPtr configure(const Configuration& configuration) {
  if (configuration.mode < 1 || configuration.mode > 8) return nullptr;
  const auto settings = Settings::read(configuration.mode, configuration.parameter_set);
  if (const auto* bad_word = std::get_if<std::size_t>(&settings))
    return dormant_for_bad_word(*bad_word);
  return std::make_shared<Ascii>(std::get<Settings>(settings));
}

}  // namespace si2emu::drivers::ascii
