#include "emulator/bench/bench.hpp"

#include <algorithm>

#include "emulator/steps/script.hpp"

namespace si2emu::bench {

using Device = PartnerSetup::Device;

Bench::Bench(const Setup& setup, line::Trace& trace, Time start)
    : setup_(setup),
      trace_(trace),
      now_(start),
      line_(setup.partner.device == Device::l1_controller ? "PC" : "SI2", now_, trace,
            setup.timing == plc::Timing::real, setup.seed) {
  // Lines are first, so that a character that comes just in time beats the timeout.
  parts_ = {&line_};
  if (setup.partner.device == Device::l1_controller) {
    connect_network();
  } else {
    connect_plc();
  }
  if (setup.has_si1) {
    si1_.emplace(*this, units_.front().plc());
    parts_.insert(parts_.end(), {&si1_->line, &si1_->interface});
  }
  for (Unit& unit : units_) parts_.push_back(&unit.plc());
  parts_.push_back(network_ ? static_cast<Timed*>(&network_->controller()) : &far_end_);
}

Bench::Si1Line::Si1Line(Bench& bench, plc::Plc& plc)
    : line("SI1", bench.now_, bench.trace_, bench.setup_.timing == plc::Timing::real,
           bench.setup_.seed + 2),
      interface(line.plc_end(), plc.remote_access()) {
  line.plc_end().attach(&interface);
}

void Bench::connect_plc() {
  plc::Si2& si2 =
      units_.emplace_back(setup_.plcs.front(), line_.plc_end(), setup_.timing, now_).plc().si2();
  line_.plc_end().attach(&si2);
  si2.add_observer(*this);
  if (setup_.partner.device == Device::printer) far_end_.plug_in_printer(setup_.partner.printer);
  if (setup_.partner.device == Device::pc) {
    far_end_.plug_in_partner(setup_.partner.options).match(si2.protocol(), now_);
  }
}

void Bench::connect_network() {
  network_ = std::make_unique<L1Network>(setup_, now_, trace_);
  for (const PlcSetup& plc : setup_.plcs) {
    line::Bus::Tap& tap = network_->bus().add_tap(plc.name);
    tap.attach(units_.emplace_back(plc, tap, setup_.timing, now_).plc().si2());
  }
  network_->connect(units_, line_, setup_.partner.checksum);
  parts_.push_back(&network_->line());
}

Bench::~Bench() = default;

void Bench::driver_started() {
  if (Partner* partner = far_end_.partner())
    partner->match(units_.front().plc().si2().protocol(), now_);
}

Partner& Bench::partner() {
  if (far_end_.has_client()) {
    throw Failure{"the built-in partner cannot speak while a client has the port open"};
  }
  if (network_)
    throw Failure{"the far end is the L1 controller, whose protocol wire.* steps speak"};
  if (far_end_.printer() != nullptr) throw Failure{"the far end is a printer"};
  const plc::Si2& si2 = units_.front().plc().si2();
  if (far_end_.partner() == nullptr) {
    far_end_.plug_in_partner(setup_.partner.options).match(si2.protocol(), now_);
  }
  if (!far_end_.partner()->is_ready()) {
    throw Failure{
        .message = "there is no built-in partner for the driver '" + si2.profile().name + "'",
        .hint = "DB1 chooses the driver when the PLC goes to RUN"};
  }
  return *far_end_.partner();
}

std::vector<line::Line*> Bench::lines() {
  std::vector<line::Line*> all{&line_};
  if (network_) all.push_back(&network_->line());
  if (si1_) all.push_back(&si1_->line);
  return all;
}

std::vector<FarEnd*> Bench::far_ends() {
  std::vector<FarEnd*> all{&far_end_};
  if (si1_) all.push_back(&si1_->far_end);
  return all;
}

std::vector<JobLog*> Bench::job_logs() {
  std::vector<JobLog*> all;
  all.reserve(units_.size() + 1);
  for (Unit& unit : units_) all.push_back(&unit.mailboxes().jobs());
  if (Partner* partner = far_end_.partner()) all.push_back(&partner->jobs());
  return all;
}

void Bench::add(Script& script) { scripts_.push_back(&script); }

void Bench::remove(Script& script) { std::erase(scripts_, &script); }

Time Bench::deadline() const {
  Time next = never;
  for (const Timed* part : parts_) next = std::min(next, part->deadline());
  for (const Script* script : scripts_) next = std::min(next, script->deadline());
  return next;
}

void Bench::run_until(Time limit) {
  while (work_until(limit)) {
  }
  now_ = std::max(now_, limit);
}

void Bench::run(Script& script) {
  add(script);
  while (!script.finished() && work_until(never)) {
  }
  remove(script);
}

// Scripts see the bench only when all else that is due at an instant has happened. Gives true if
// one of them has just acted, and false if nothing more is due up to the limit.
bool Bench::work_until(Time limit) {
  for (;;) {
    Timed* first = nullptr;
    Time next = never;
    for (Timed* part : parts_) {
      if (const Time due = std::max(part->deadline(), now_); due < next) {
        first = part;
        next = due;
      }
    }
    if (next > now_) {
      if (poll_scripts()) return true;
      for (const Script* script : scripts_) {
        if (script->deadline() >= next) continue;
        first = nullptr;
        next = script->deadline();
      }
      if (next > limit || next == never) return false;
      now_ = next;
    }
    if (first != nullptr) first->advance(now_);
  }
}

bool Bench::poll_scripts() {
  return std::ranges::any_of(scripts_, [this](Script* script) { return script->poll(*this); });
}

}  // namespace si2emu::bench
