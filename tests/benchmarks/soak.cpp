// si2emu-soak COUNT [SEED]
//
// Sends COUNT numbered 3964R telegrams each way over a faulty line, in virtual time. Fails if one
// is lost although its sender was told "ok" and its receiver was told nothing, or if the
// monitor blames the built-in partner for what the line has done.

#include <random>

#include <fmt/core.h>

#include "emulator/devices/partner/partner.hpp"
#include "emulator/scenario/scenario.hpp"
#include "emulator/steps/script.hpp"

namespace si2emu {
namespace {

constexpr const char* faulty_line = R"(
partner: pc
plc: {db1: "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END"}
steps:
  - fault: {kind: drop, from: both, rate: 0.2%}
  - fault: {kind: corrupt, from: both, rate: 0.2%, mask: 1}
  - fault: {kind: parity-error, from: both, rate: 0.2%}
  - fault: {kind: insert, from: both, rate: 0.1%}
  - fault: {kind: delay, from: both, rate: 0.05%, for: 300ms}
  - fault: {kind: break, from: both, rate: 0.01%, for: 20ms}
  - fault: {kind: unplug, from: both, rate: 0.002%, for: 15s}
)";

void print_latest(const line::Trace& trace) {
  const auto events = trace.events();
  for (std::size_t left = std::min<std::size_t>(events.size(), 50); left > 0; --left)
    fmt::print("{}\n", format_event(events[events.size() - left]));
  std::fflush(stdout);
}

// The outcome of the telegrams in one direction.
class Account {
 public:
  explicit Account(const line::End& receiver) : receiver_(receiver) {}

  drivers::Message next(std::mt19937& random) {
    data_.clear();
    append_word(data_, ++sent_);
    for (auto left = random() % 16; left > 0; --left)
      data_.push_back(random() % 4 == 0 ? control::dle : low_byte(random()));
    copies_ = damaged_copies_ = 0;
    earlier_errors_ = errors();
    return {data_};
  }

  void take(const plc::Delivery& delivery) {
    if (delivery.has_data()) ++(delivery.message.data == data_ ? copies_ : damaged_copies_);
  }

  void settle(drivers::Code result, const line::Trace& trace) {
    doubled_ += copies_ > 1 ? 1 : 0;
    damaged_ += damaged_copies_;
    if (copies_ + damaged_copies_ > 0) return;
    const bool is_reported = result != drivers::ok || errors() > earlier_errors_;
    ++(is_reported ? reported_ : silent_);
    if (is_reported) return;
    fmt::print("{} is lost without an error code:\n", to_hex(data_));
    print_latest(trace);
  }

  bool report(std::string_view direction) const {
    fmt::print(
        "{}: {} sent, {} doubled, {} damaged unnoticed, {} lost with an error code, {} lost "
        "without\n",
        direction, sent_, doubled_, damaged_, reported_, silent_);
    return silent_ == 0 && reported_ < sent_ / 10;
  }

 private:
  std::uint64_t errors() const { return receiver_.counted(drivers::Counter::receive_errors); }

  const line::End& receiver_;
  Bytes data_;
  std::size_t copies_ = 0, damaged_copies_ = 0, earlier_errors_ = 0;  // Of the newest telegram.
  std::size_t sent_ = 0, doubled_ = 0, damaged_ = 0, reported_ = 0, silent_ = 0;
};

bool soak(std::uint64_t count, std::uint64_t seed) {
  scenario::Scenario scenario = scenario::load_scenario(make_source("soak", faulty_line), {});
  scenario.setup.seed = seed;
  line::Trace trace;
  trace.listen([&trace](const line::Event& event) {
    if (event.rule != nullptr) print_latest(trace);
  });
  bench::Bench bench(scenario.setup, trace);
  steps::Script faults(scenario.steps);
  bench.run(faults);

  std::mt19937 random(seed);
  auto& pc = devices::partner::Partner::of(bench);
  unit::Mailboxes& mailboxes = bench.units().front().mailboxes();
  const plc::Si2& si2 = bench.units().front().plc().si2();
  Account to_plc(bench.line().near_end());
  Account to_pc(bench.line().far_end());
  const auto run_until = [&](Time end) {
    while (bench.now() < end || pc.jobs()->unfinished() > 0 || si2.raised(plc::Slot::kbs)) {
      if (!si2.raised(plc::Slot::kbe)) mailboxes.allow_receiving(bench.now());
      bench.run_until(bench.now() + 50ms);
      while (!mailboxes.deliveries().empty()) to_plc.take(mailboxes.take_oldest());
      for (; !pc.inbox().empty(); pc.inbox().pop_front()) to_pc.take(pc.inbox().front());
    }
  };
  for (; count > 0; --count) {
    // The PLC picks its job up within 100 ms, so now and then the two collide.
    mailboxes.send(to_pc.next(random), bench.now());
    bench.run_until(bench.now() + random() % 100 * 1ms);
    pc.send(to_plc.next(random));
    run_until(bench.now());
    run_until(bench.now() + 500ms);
    to_plc.settle(pc.jobs()->last_code(), trace);
    to_pc.settle(si2.bytes(plc::Slot::kbs)[0], trace);
  }
  const bool first_is_sound = to_plc.report("PC to PLC");
  const bool second_is_sound = to_pc.report("PLC to PC");
  const std::vector<line::Finding>& findings = bench.line().probe().findings();
  for (const line::Finding& finding : findings) {
    fmt::print("{} times {}: {}\n", finding.count, finding.rule->name, finding.message);
  }
  fmt::print("{}\n", count_of(findings.size(), "finding"));
  return first_is_sound && second_is_sound && findings.empty();
}

}  // namespace
}  // namespace si2emu

int main(int argc, char** argv) {
  const auto count = si2emu::parse_unsigned(argc > 1 ? argv[1] : "");
  const auto seed = si2emu::parse_unsigned(argc > 2 ? argv[2] : "1");
  if (count && seed) return si2emu::soak(*count, *seed) ? 0 : 1;
  fmt::print(stderr, "usage: si2emu-soak COUNT [SEED]\n");
  return 2;
}
