#include "emulator/logs/protocols.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/encoding.hpp"
#include "drivers/modbus/monitor.hpp"
#include "drivers/rk512/monitor.hpp"
#include "drivers/rk512/telegram.hpp"
#include "emulator/bench/bench.hpp"
#include "emulator/devices/registry.hpp"
#include "emulator/logs/block_scanner.hpp"

namespace si2emu::logs {
namespace {

using Sample = std::span<const Entry>;

LogProtocol with_driver(std::string_view block, std::string_view parameters) {
  const std::string db1 =
      block.empty()
          ? "DB1 END"
          : fmt::format("DB1 {}: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 {} ; END",
                        block, parameters);
  return protocol_of_db1(make_source("DB1", db1));
}

// The end that most of its lines have.
std::string ascii_parameters(Sample sample) {
  const auto count = [&](std::string_view end) {
    return std::ranges::count_if(sample, [&](const Entry& entry) {
      return entry.from != Side::plc && chars_of(entry.bytes).ends_with(end);
    });
  };
  const auto most = std::max({count("\r"), count("\n"), count("\x03")});
  if (most == 0) return "MOD 1 ML 0 DF 1";
  if (2 * count("\r\n") > most || (count("\r") == most && count("\n") == most))
    return "MOD 3 ME 13 10 DF 1";
  return fmt::format("MOD 2 ME 0 {} DF 1", most == count("\r") ? 13 : most == count("\n") ? 10 : 3);
}

LogProtocol of_device(const devices::DeviceKind& kind) {
  return {std::string(kind.name), [&kind](const drivers::MonitorOptions& options) {
            return options.watches_plc ? drivers::MonitorMaker{} : kind.monitor;
          }};
}

LogProtocol of_modbus(std::string name, drivers::modbus::Framing framing) {
  namespace modbus = drivers::modbus;
  const auto monitor = [framing](const drivers::MonitorOptions& /*options*/) {
    return modbus::monitor_for({.framing = framing}, std::nullopt);
  };
  const auto judge_line = [framing](ByteView line, drivers::MonitorListener& listener) {
    modbus::FrameReader reader(framing);
    for (const Byte value : line) reader.add({value});
    const modbus::FrameReader::Frame frame = reader.take();
    const auto diagnosis = modbus::diagnose(frame);
    listener.on_telegram(
        {Side::pc, frame.message, !diagnosis, !diagnosis, describe(frame.problem)});
    if (diagnosis) listener.on_finding(*diagnosis->rule, diagnosis->deed);
  };
  return {.name = std::move(name),
          .monitor = monitor,
          .needs_directions = false,
          .judge_line = judge_line};
}

struct RequestCount final : drivers::MonitorListener {
  void on_finding(const drivers::Rule& /*rule*/, std::string /*deed*/) override {}
  void on_telegram(const drivers::Telegram& telegram) override {
    if (telegram.from == Side::pc) balance += telegram.is_sound ? 2 : -1;
  }

  int balance = 0;
};

bool explains(const LogProtocol& protocol, Sample sample, Side pc) {
  RequestCount count;
  const std::unique_ptr<drivers::Monitor> monitor = protocol.monitor({.has_times = false})(count);
  for (const Entry& entry : sample) {
    if (!entry.from && protocol.judge_line) protocol.judge_line(entry.bytes, count);
    for (const Byte value : entry.bytes) {
      if (entry.from == pc) monitor->sent(value, false, {});
      if (entry.from == other(pc)) monitor->heard({value}, {});
    }
  }
  return count.balance > 0;
}

// Nothing if there are no blocks. Where a line ends tells little, so a right BCC counts most.
std::optional<bool> blocks_have_bcc(Sample sample) {
  constexpr std::string_view end_mark = "\x10\x03";
  std::string sides[2];
  int balance = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const std::string_view text = chars_of(sample[i].bytes);
    sides[sample[i].from == Side::plc ? 1 : 0] += text;
    const bool ends_turn =
        i + 1 == sample.size() || !sample[i].from || sample[i + 1].from != sample[i].from;
    if (ends_turn && text.substr(0, text.size() - 1).ends_with(end_mark) &&
        text.back() != control::dle)
      ++balance;
    // A block that is refused may well lack the BCC that it should have.
    const bool is_refused = i + 1 < sample.size() && sample[i + 1].bytes.front() == control::nak;
    if (ends_turn && text.ends_with(end_mark)) balance += is_refused ? 1 : -1;
  }
  if (sides[0].find(end_mark) == std::string::npos && sides[1].find(end_mark) == std::string::npos)
    return std::nullopt;
  return balance > 0 || BlockScanner::count_sound_blocks(sample, true) * 4 >
                            BlockScanner::count_sound_blocks(sample, false);
}

bool is_text(Sample sample) {
  std::size_t all = 0;
  std::size_t printable = 0;
  for (const Entry& entry : sample) {
    all += entry.bytes.size();
    printable += std::ranges::count_if(entry.bytes, [](Byte value) {
      return (value >= ' ' && value < control::rub_out) || value == control::cr ||
             value == control::lf;
    });
  }
  return 4 * printable >= 3 * all;
}

void add_rk512(LogProtocol& protocol) {
  protocol.has_rk512 = true;
  protocol.monitor = [carrier = protocol.monitor,
                      baud = protocol.format.baud](const drivers::MonitorOptions& options) {
    return drivers::rk512::monitor_for(
        carrier(options),
        {.reaction_time =
             options.has_times ? std::optional(drivers::rk512::reaction_time(baud)) : std::nullopt,
         .may_begin_within_job = true});
  };
}

struct CommandCount final : drivers::MonitorListener {
  void on_finding(const drivers::Rule& /*rule*/, std::string /*deed*/) override {}
  void on_telegram(const drivers::Telegram& telegram) override {
    using drivers::rk512::Role;
    const Role role = drivers::rk512::role_of(telegram.data);
    commands += role == Role::command ? 1 : 0;
    strangers += role == Role::unknown && telegram.is_sound ? 1 : 0;
  }

  int commands = 0;
  int strangers = 0;
};

}  // namespace

void look_for_rk512(LogProtocol& protocol, Sample sample) {
  if (!protocol.blocks_have_bcc || protocol.has_rk512) return;
  CommandCount count;
  for (const Side side : {Side::pc, Side::plc}) {
    BlockScanner scanner(BlockScanner::find_lead(sample, *protocol.blocks_have_bcc),
                         *protocol.blocks_have_bcc, count);
    for (const Entry& entry : sample) {
      if (entry.from.value_or(Side::pc) == side) scanner.add(entry.bytes);
    }
    scanner.finish();
  }
  if (count.commands > count.strangers) add_rk512(protocol);
}

LogProtocol protocol_of_db1(const SourcePtr& db1) {
  bench::Setup setup;
  setup.plcs.front().db1 = db1::read_text(db1);
  line::Trace trace;
  bench::Bench bench(setup, trace);
  const drivers::ProtocolPtr protocol = bench.units().front().plc().si2().shared_protocol();
  const drivers::Profile& profile = protocol->profile();
  if (!protocol->monitor({}))
    throw InputError("a log of the driver '" + profile.name + "' cannot be decoded");
  LogProtocol found{
      to_lower(profile.name),
      [protocol](const drivers::MonitorOptions& options) { return protocol->monitor(options); },
      profile.line};
  if (profile.blocks != drivers::Blocks::none)
    found.blocks_have_bcc = profile.blocks == drivers::Blocks::with_bcc;
  found.needs_directions = !profile.has_mailboxes;
  if (profile.has_mailboxes) found.db1 = latin1_to_utf8(setup.plcs.front().db1->characters);
  return found;
}

LogProtocol protocol_named(const std::string& name, Sample sample) {
  const std::string wanted = to_lower(name);
  if (wanted == "3964r") return with_driver("RKT", "MOD 2");
  if (wanted == "3964") return with_driver("RKT", "MOD 1");
  if (wanted == "rk512") {
    LogProtocol protocol =
        protocol_named(blocks_have_bcc(sample).value_or(true) ? "3964r" : "3964", sample);
    add_rk512(protocol);
    return protocol;
  }
  if (wanted == "ascii") return with_driver("ASC", ascii_parameters(sample));
  if (wanted == "as511") return with_driver("", "");
  if (wanted == "modbus-rtu") return of_modbus(wanted, drivers::modbus::Framing::rtu);
  if (wanted == "modbus-ascii") return of_modbus(wanted, drivers::modbus::Framing::ascii);
  std::vector<std::string_view> names{"3964r", "3964",       "rk512",       "ascii",
                                      "as511", "modbus-rtu", "modbus-ascii"};
  for (const devices::DeviceKind& kind : devices::device_kinds()) {
    if (kind.monitor && kind.name == wanted) return of_device(kind);
    if (kind.monitor) names.push_back(kind.name);
  }
  throw InputError(in_quotes(name) + " is not a protocol", suggest(wanted, names));
}

LogProtocol find_protocol(Sample sample) {
  // These are strict enough to be known by a request that is right.
  std::vector<LogProtocol> strict{protocol_named("as511", sample),
                                  protocol_named("modbus-rtu", sample),
                                  protocol_named("modbus-ascii", sample)};
  for (const devices::DeviceKind& kind : devices::device_kinds()) {
    if (kind.monitor) strict.push_back(of_device(kind));
  }
  for (const LogProtocol& protocol : strict) {
    if (explains(protocol, sample, Side::pc)) return protocol;
  }
  for (const LogProtocol& protocol : strict) {
    if (explains(protocol, sample, Side::plc))
      throw InputError("this log is " + protocol.name + ", with its directions the other way round",
                       "add or remove --swap");
  }
  if (const std::optional<bool> with_bcc = blocks_have_bcc(sample))
    return protocol_named(*with_bcc ? "3964r" : "3964", sample);
  if (is_text(sample)) return protocol_named("ascii", sample);
  if (std::ranges::any_of(sample,
                          [](const Entry& entry) { return entry.bytes == Bytes{control::stx}; }))
    return protocol_named("3964r", sample);
  throw InputError("the protocol of this log was not recognised", "name it with --protocol");
}

}  // namespace si2emu::logs
