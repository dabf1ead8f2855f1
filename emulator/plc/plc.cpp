#include "emulator/plc/plc.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "db1/text.hpp"

namespace si2emu::plc {
namespace {

constexpr std::size_t retentive_flag_bytes = 64;
constexpr std::size_t retentive_counters = 8;
constexpr Word preset_watchdog = 30;       // 300 ms
constexpr Word preset_ob13_interval = 10;  // 100 ms

// The high byte of system data word 6.
constexpr Byte stop_state = 0x80;      // STOZUS
constexpr Byte stop_shown = 0x40;      // STOANZ
constexpr Byte battery_backed = 0x08;  // BATPUF

constexpr Word stop_switch = 0x8000;  // STOPS

}  // namespace

std::string_view mode_name(Mode mode) { return mode == Mode::run ? "RUN" : "STOP"; }

Plc::Plc(drivers::Link& link, Timing timing, Time now)
    : link_(link),
      clock_(memory_, blocks_, now),
      si2_(memory_, blocks_, remote_access_, link, timing) {
  overall_reset(now);
}

void Plc::overall_reset(Time now) {
  memory_.clear(0, map::user_ram);
  blocks_.remove_all();
  memory_.set_word(sd::ram_start, map::user_ram);
  memory_.set_word(sd::ram_end, map::end - 1);
  memory_.write(sd::cpu_name, bytes_of("CPU 095     "));
  blocks_.store(data_block(1), make_block(data_block(1), bytes_of(db1::factory_text())));
  stop_cause_.clear();
  stop_details_.clear();
  enter(Mode::stop, now);
  si2_.restart(now);
}

std::string_view Plc::db1_text() const {
  return blocks_.exists(data_block(1)) ? chars_of(blocks_.body(data_block(1)))
                                       : db1::factory_text();
}

db1::Result Plc::interpret_db1() const {
  return db1::interpret(db1_text(), [this](Byte number) -> std::optional<std::size_t> {
    if (!blocks_.exists(data_block(number))) return std::nullopt;
    return blocks_.body(data_block(number)).size() / 2;
  });
}

void Plc::start(Time now) {
  if (mode_ == Mode::stop) restart(Start::manual, now);
}

void Plc::stop(Time now, std::string cause, std::string details) {
  if (mode_ == Mode::stop && cause.empty()) return;
  link_.note(cause.empty() ? "STOP" : "STOP: " + cause,
             cause.empty() ? drivers::Level::normal : drivers::Level::error);
  if (cause.empty()) memory_.set_word(sd::stop_cause, stop_switch);
  stop_cause_ = std::move(cause);
  stop_details_ = std::move(details);
  enter(Mode::stop, now);
}

void Plc::power_cycle(Time now) {
  link_.note("power off and on");
  clock_.set_running(false, now);
  if (mode_ == Mode::run) return restart(Start::power_on, now);
  clear_non_retentive();
  si2_.restart(now);
}

void Plc::restart(Start kind, Time now) {
  if (has_started_) clear_non_retentive();
  has_started_ = true;
  memory_.clear(sd::block_stack, sd::stop_cause + 2 - sd::block_stack);
  const db1::Result db1 = interpret_db1();
  apply(db1);
  onboard_.restart(db1.onboard);
  clock_.restart(db1.clock, now);
  si2_.restart(now, kind == Start::manual);
  if (!db1.ok()) {
    const db1::Finding& first = db1.errors.front();
    memory_.set_word(sd::stop_address, first.extent.offset);
    return stop(now, fmt::format("DB1 error {:04X}H: {}", first.error_word(), first.message));
  }
  link_.note("RUN");
  stop_cause_.clear();
  stop_details_.clear();
  enter(Mode::run, now);
  for (ControlProgram* program : programs_) program->start(kind, now);
}

void Plc::clear_non_retentive() {
  memory_.clear(map::inputs, 2 * map::image_bytes);
  memory_.clear(map::timers, 2 * map::timer_count);
  memory_.clear(map::flags + retentive_flag_bytes, map::flag_bytes - retentive_flag_bytes);
  memory_.clear(map::counters + 2 * retentive_counters,
                2 * (map::counter_count - retentive_counters));
}

void Plc::apply(const db1::Result& db1) {
  memory_.write(map::system_word(db1::system_data::first_word), db1.system_data);
  memory_.set_word(sd::watchdog, db1.watchdog.value_or(preset_watchdog));
  memory_.set_word(sd::ob13_interval, db1.ob13_interval.value_or(preset_ob13_interval));
  if (db1.parameter_set_location) {
    std::ranges::copy(db1.parameter_set, blocks_.from(*db1.parameter_set_location).begin());
  }
  if (db1.error_area) {
    Bytes words;
    for (const db1::Finding& error : db1.errors) append_word(words, error.error_word());
    words.resize(2 * db1::error_area_words);
    // The area was checked, but the parameter set may just have overwritten a block's header.
    const std::span<Byte> area = blocks_.from(*db1.error_area);
    std::copy_n(words.begin(), std::min(words.size(), area.size()), area.begin());
  }
}

void Plc::enter(Mode mode, Time now) {
  mode_ = mode;
  clock_.set_running(mode == Mode::run, now);
  show_mode();
}

void Plc::show_mode() {
  memory_[sd::mode] = (onboard_.has_good_battery() ? battery_backed : 0) |
                      (mode_ == Mode::stop ? stop_state | stop_shown : 0);
}

void Plc::set_battery(bool is_good) {
  link_.note(is_good ? "the battery is good" : "the battery has failed", drivers::Level::warning);
  onboard_.set_battery(is_good);
  show_mode();
}

void Plc::begin_cycle(Time now) {
  const Time due = clock_.deadline();
  onboard_.refill_image(due == never ? ByteView{} : clock_.area());
  if (due <= now) clock_.update(now);
}

Time Plc::clock_deadline() const {
  const Time due = clock_.deadline();
  if (due == never || mode_ == Mode::stop) return due;
  return std::ranges::any_of(programs_, &ControlProgram::has_cycles) ? never : due;
}

Time Plc::deadline() const {
  Time next = std::min(si2_.deadline(), clock_deadline());
  if (mode_ == Mode::stop) return next;
  for (const ControlProgram* program : programs_) next = std::min(next, program->deadline());
  return next;
}

void Plc::advance(Time now) {
  if (si2_.deadline() <= now) return si2_.advance(now);
  if (clock_deadline() <= now) return clock_.update(now);
  program_is_acting_ = true;
  for (ControlProgram* program : programs_) {
    if (mode_ == Mode::run && program->deadline() <= now) program->advance(now);
  }
  program_is_acting_ = false;
}

}  // namespace si2emu::plc
