#include "emulator/logs/decoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "emulator/logs/block_scanner.hpp"

namespace si2emu::logs {
namespace {

constexpr std::size_t sample_bytes = 1 << 16;

// What the beginning of a log has, and so the rest is taken to have.
struct Traits {
  bool has_directions;
  bool has_times;
  bool has_handshake;
};

Traits traits_of(std::span<const Entry> sample) {
  const auto marked =
      std::ranges::count_if(sample, [](const Entry& entry) { return entry.from.has_value(); });
  const auto timed =
      std::ranges::count_if(sample, [](const Entry& entry) { return entry.from && entry.time; });
  const auto has = [&](Side side, auto test) {
    return std::ranges::any_of(
        sample, [&](const Entry& entry) { return entry.from == side && test(entry.bytes); });
  };
  const auto is_start = [](const Bytes& bytes) {
    return bytes.back() == control::stx && bytes.size() <= 2;
  };
  const auto is_answer = [](const Bytes& bytes) {
    return bytes.size() <= 2 && (bytes.front() == control::dle || bytes.front() == control::nak ||
                                 bytes.front() == control::stx);
  };
  const auto begins_with_stx = [](const Bytes& bytes) { return bytes.front() == control::stx; };
  const auto is_data = [](const Bytes& bytes) {
    return std::ranges::any_of(
        bytes, [](Byte value) { return value != control::stx && value != control::nak; });
  };
  const auto shakes_hands = [&](Side side) {
    const bool is_never_answered = has(side, is_start) && !has(side, is_data);
    return is_never_answered ||
           ((has(side, is_start) || has(side, begins_with_stx)) && has(other(side), is_answer));
  };
  const bool has_directions = 4 * marked >= std::ssize(sample);
  return {has_directions, has_directions && timed == marked,
          shakes_hands(Side::pc) || shakes_hands(Side::plc)};
}

// Turns a log's times into ones that never fall.
class LogClock {
 public:
  Time at(std::optional<Duration> stamp) {
    if (!stamp) return now_;
    Duration step = *stamp - last_stamp_.value_or(*stamp);
    if (step < -12h && step > -24h) step += 24h;
    last_stamp_ = stamp;
    now_ = std::min(now_ + std::clamp<Duration>(step, 0s, 1000h), end_of_time);
    return now_;
  }

 private:
  static constexpr Time end_of_time{100 * 365 * 24h};
  std::optional<Duration> last_stamp_;
  Time now_{};
};

// Judges one side of the log, with a monitor or else with a scanner.
class Judge final : private drivers::MonitorListener {
 public:
  Judge(std::optional<Side> side, DecodeListener& listener) : side_(side), listener_(listener) {}

  /// If it is alone, it tells the other side's telegrams too.
  void use_monitor(const drivers::MonitorMaker& make, bool is_alone) {
    if (make) monitor_ = make(*this);
    is_alone_ = is_alone;
  }
  void use_scanner(BlockScanner::Lead lead, bool with_bcc) {
    scanner_.emplace(lead, with_bcc, static_cast<drivers::MonitorListener&>(*this));
  }

  void use_line_judge(decltype(LogProtocol::judge_line) judge) { judge_line_ = std::move(judge); }

  void begin(const Entry& entry, const Origin& origin) {
    previous_ = std::exchange(current_, origin);
    if (entry.follows_loss) lose_track();
    if (monitor_ || origin.side != side_) return;
    place_ = sent_at_ = origin;
    if (scanner_) scanner_->add(entry.bytes);
    if (judge_line_) judge_line_(entry.bytes, *this);
  }

  void add(Byte value, bool is_first, Time now) {
    if (!monitor_) return;
    place_ = is_first ? previous_ : current_;
    while (monitor_->deadline() < now) monitor_->advance(monitor_->deadline());
    if (current_.side != side_) {
      heard_at_ = current_;
      return monitor_->heard({value}, now);
    }
    place_ = current_;
    if (!is_first) sent_at_ = current_;
    monitor_->sent(value, !is_first, now);
    sent_at_ = current_;
  }

  void lose_track() {
    if (monitor_) monitor_->lose_track();
  }

  void finish(Time now) {
    place_ = scanner_ ? sent_at_ : current_;
    if (monitor_) monitor_->finish(now);
    if (scanner_) scanner_->finish();
  }

 private:
  void on_finding(const drivers::Rule& rule, std::string deed) override {
    const char* subject = !side_ ? "the sender " : side_ == Side::pc ? "the PC " : "the PLC ";
    listener_.on_finding({place_.line, side_, place_.time}, rule, subject + deed);
  }

  void on_telegram(const drivers::Telegram& telegram) override {
    if (telegram.from == Side::pc)
      return listener_.on_telegram(sent_at_.line != 0 ? sent_at_ : current_, telegram);
    if (is_alone_) listener_.on_telegram(heard_at_, telegram);
  }

  const std::optional<Side> side_;
  DecodeListener& listener_;
  std::unique_ptr<drivers::Monitor> monitor_;
  std::optional<BlockScanner> scanner_;
  decltype(LogProtocol::judge_line) judge_line_;
  bool is_alone_ = false;
  Origin previous_, current_;  // The log's last two entries.
  Origin sent_at_, heard_at_;  // The last of each side.
  Origin place_;               // The one that a finding would be about.
};

class Decoder {
 public:
  Decoder(const LogProtocol& protocol, const Traits& traits, std::span<const Entry> sample,
          bool knows_db1, DecodeListener& listener)
      : traits_(traits),
        character_time_(traits.has_times ? protocol.format.character_time() : 0s),
        listener_(listener),
        judges_{Judge(traits.has_directions ? std::optional(Side::pc) : std::nullopt, listener),
                Judge(Side::plc, listener)} {
    if (protocol.blocks_have_bcc && !(traits.has_directions && traits.has_handshake)) {
      const BlockScanner::Lead lead = BlockScanner::find_lead(sample, *protocol.blocks_have_bcc);
      for (Judge& judge : judges_) judge.use_scanner(lead, *protocol.blocks_have_bcc);
    } else if (traits.has_directions) {
      drivers::MonitorOptions options{
          .is_log = true, .has_times = traits.has_times, .knows_db1 = knows_db1};
      const drivers::MonitorMaker for_pc = protocol.monitor(options);
      options.watches_plc = true;
      const drivers::MonitorMaker for_plc = protocol.monitor(options);
      judges_[0].use_monitor(for_pc, !for_plc);
      judges_[1].use_monitor(for_plc, false);
      // A log may begin in the middle of a telegram.
      for (Judge& judge : judges_) {
        if (protocol.blocks_have_bcc && sample.front().bytes.front() != control::stx)
          judge.lose_track();
      }
    } else if (protocol.judge_line) {
      judges_[0].use_line_judge(protocol.judge_line);
    } else {
      lists_lines_ = true;
    }
  }

  /// An entry is judged only when the next has come, since that bounds its time.
  void add(Entry entry) {
    if (!traits_.has_directions) entry.from.reset();
    const Time time = traits_.has_times ? clock_.at(entry.time) : Time{};
    if (waiting_) judge_waiting(time);
    waiting_ = std::move(entry);
    waiting_time_ = time;
  }

  void finish() {
    judge_waiting(never);
    for (Judge& judge : judges_) judge.finish(now_);
  }

 private:
  // A log's time may be that of a line's first byte or of its last. The bytes are spread to both
  // sides of it, so that no pause looks longer than it was.
  void judge_waiting(Time next) {
    const Bytes& bytes = waiting_->bytes;
    const Origin origin{
        waiting_->line, waiting_->from,
        traits_.has_times ? std::optional(waiting_time_.time_since_epoch()) : std::nullopt};
    if (lists_lines_) return listener_.on_telegram(origin, {Side::pc, bytes});
    const auto gaps = std::ssize(bytes) - 1;
    const Time first = std::max(now_, waiting_time_ - gaps * character_time_);
    const Time last = std::max(first, std::min(next, waiting_time_ + gaps * character_time_));
    const Duration step = gaps > 0 ? (last - first) / gaps : 0s;
    // The telegram of the side that is answered comes first.
    const std::size_t sender = waiting_->from == Side::plc ? 1 : 0;
    for (const std::size_t index : {1 - sender, sender}) judges_[index].begin(*waiting_, origin);
    for (std::ptrdiff_t i = 0; i <= gaps; ++i) {
      now_ = first + i * step;
      for (const std::size_t index : {1 - sender, sender})
        judges_[index].add(bytes[i], i == 0, now_);
    }
  }

  const Traits traits_;
  const Duration character_time_;
  DecodeListener& listener_;
  std::array<Judge, 2> judges_;
  bool lists_lines_ = false;
  LogClock clock_;
  std::optional<Entry> waiting_;
  Time waiting_time_{};
  Time now_{};
};

std::vector<std::string> caveats_of(const Traits& traits, const LogProtocol& protocol,
                                    const DecodeSettings& settings) {
  std::vector<std::string> caveats;
  if (!traits.has_directions) {
    caveats.emplace_back(
        protocol.blocks_have_bcc || protocol.judge_line
            ? "the log has no marks of direction, so only the blocks themselves were judged"
            : "the log has no marks of direction, so no rule was applied");
  } else if (protocol.blocks_have_bcc && !traits.has_handshake) {
    caveats.emplace_back("the log has no handshake, so only the blocks themselves were judged");
  } else if (!traits.has_times) {
    caveats.emplace_back("the log has no exact times, so the rules on time were not applied");
  } else if (!settings.db1 && !protocol.db1.empty()) {
    caveats.emplace_back("the limits on time are the presets; --db1 gives those of your PLC");
  }
  return caveats;
}

std::vector<Entry> read_sample(Reader& reader, const std::string& name) {
  std::vector<Entry> sample;
  for (std::size_t size = 0; size < sample_bytes;) {
    std::optional<Entry> entry = reader.next();
    if (!entry) break;
    size += sample.emplace_back(std::move(*entry)).bytes.size();
  }
  if (!sample.empty()) return sample;
  const PassedOver& others = reader.passed_over();
  throw InputError(name + " has no bytes in it",
                   others.count == 0
                       ? ""
                       : fmt::format("a line must have hex such as 'TX 02 41', but line {} is {}",
                                     others.first_line, in_quotes(others.first_text)));
}

}  // namespace

DecodeSummary decode(Input& input, const DecodeSettings& settings, DecodeListener& listener) {
  Reader reader(input, settings.swaps);
  std::vector<Entry> sample = read_sample(reader, input.name());
  const Traits traits = traits_of(sample);
  // Among marked lines, one without a mark is some other text that happens to look like hex.
  const auto is_foreign = [&](const Entry& entry) {
    if (entry.from || !traits.has_directions) return false;
    reader.passed_over().add(entry.line, to_hex(entry.bytes));
    return true;
  };
  std::erase_if(sample, is_foreign);
  for (Entry& entry : sample) {
    if (!traits.has_directions) entry.from.reset();
  }

  LogProtocol protocol = settings.db1                ? protocol_of_db1(settings.db1)
                         : settings.protocol.empty() ? find_protocol(sample)
                                                     : protocol_named(settings.protocol, sample);
  look_for_rk512(protocol, sample);
  if (protocol.needs_directions && !traits.has_directions)
    throw InputError("a log of " + protocol.name + " needs marks of direction, such as TX and RX");
  listener.on_protocol(protocol, traits.has_directions);
  Decoder decoder(protocol, traits, sample, settings.db1 != nullptr, listener);
  for (Entry& entry : sample) decoder.add(std::move(entry));
  while (std::optional<Entry> entry = reader.next()) {
    if (!is_foreign(*entry)) decoder.add(std::move(*entry));
  }
  decoder.finish();

  DecodeSummary summary{protocol.name, reader.passed_over(),
                        caveats_of(traits, protocol, settings)};
  if (const PassedOver& doubtful = reader.doubtful_lines(); doubtful.count > 0) {
    summary.caveats.push_back(
        fmt::format("bytes may be missing: {} with hex {} not read; the first is line {}: {}",
                    count_of(doubtful.count, "line"), doubtful.count == 1 ? "was" : "were",
                    doubtful.first_line, in_quotes(doubtful.first_text)));
  }
  if (reader.has_cut_strings())
    summary.caveats.emplace_back(
        "strace has left bytes out, which makes findings false; run it with -s 4096");
  return summary;
}

}  // namespace si2emu::logs
