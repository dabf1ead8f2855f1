#include "emulator/live/injector.hpp"

namespace si2emu::live {
namespace {

using drivers::Moment;
using drivers::Side;
using line::Direction;
using line::LineFault;
using Means = drivers::Hardship::Means;

}  // namespace

Injector::Injector(bench::Bench& bench, std::size_t line, drivers::Hardship hardship,
                   std::uint64_t telegram)
    : bench_(bench),
      line_(bench.line(line)),
      far_end_(bench.far_end(line)),
      hardship_(std::move(hardship)),
      telegrams_to_pass_(telegram - 1) {
  line_.probe().add_listener(*this);
  bench_.add(*this);
}

void Injector::start() {
  has_started_ = true;
  if (telegrams_to_pass_ == 0) reach_place();
}

void Injector::on_telegram(const drivers::Telegram& telegram) {
  if (!telegram.is_accepted || telegrams_to_pass_ == 0) return;
  if (--telegrams_to_pass_ == 0 && has_started_) reach_place();
}

void Injector::reach_place() {
  phase_ = Phase::awaiting_moment;
  if (hardship_.moment == Moment::before) trigger(hardship_.hits.value_or(Side::pc));
}

void Injector::on_moment(Side from, Moment moment) {
  if (from == Side::pc && moment == Moment::begun && has_come_too_late()) {
    began_at_ = over_at_ = never;
    return lift();
  }
  if (phase_ == Phase::awaiting_moment && moment == hardship_.moment &&
      from == hardship_.hits.value_or(from))
    trigger(from);
}

// This runs while a character is crossing, so whatever restarts a station has to wait for `poll`.
void Injector::trigger(Side from) {
  phase_ = Phase::armed;
  switch (hardship_.means) {
    case Means::single_bytes: return begin();
    case Means::pauses: return arm(LineFault::delay, Direction::from_near, 3);
    case Means::lost_part: return arm(LineFault::drop, Direction::from_near, 3);
    case Means::mistake: return arm(hardship_.mistake, Direction::from_near);
    case Means::unplug: return arm(LineFault::unplug, std::nullopt);
    case Means::lost_answer:
      return arm(LineFault::drop, from == Side::pc ? Direction::from_near : Direction::from_far);
    case Means::conflict:
      arm(hardship_.mistake, Direction::from_near);
      phase_ = Phase::holding;
      return;
    case Means::joined_read:
      far_end_.hold(true, bench_.now());
      // The job of the telegram in front may be about to end, and must not count as held.
      sent_before_holding_ = telegrams_sent() + (station().has_job() ? 1 : 0);
      phase_ = Phase::holding;
      return;
    case Means::noise:
      station().hold_jobs(true);
      phase_ = Phase::holding;
      return;
    case Means::stop_sending: return stop_sender();
    case Means::stop:
    case Means::power_cycle: due_ = bench_.now() + line_.near_end().outgoing().character_time() / 2;
  }
}

void Injector::stop_sender() {
  if (line_.far_end().outgoing().busy()) return lift();
  inject({hardship_.bytes.front()}, "injected");
  // The PLC would otherwise let APP go on as soon as its program is ready.
  line_.cable().faults.arm({.kind = LineFault::drop,
                            .name = std::string(hardship_.name),
                            .direction = Direction::from_near,
                            .count = std::nullopt,
                            .only_in = {hardship_.bytes.back()}});
  begin(hardship_.duration);
}

// APP has begun before it could know. Stopping it now would cut its telegram in two.
bool Injector::has_come_too_late() const {
  const Duration time_to_notice = 20ms + 2 * line_.near_end().outgoing().character_time();
  return phase_ == Phase::lasting && hardship_.means == Means::stop_sending &&
         bench_.now() - began_at_ <= time_to_notice;
}

void Injector::arm(line::FaultKind kind, std::optional<Direction> direction, std::uint64_t count) {
  const Duration length = hardship_.means == Means::unplug ? hardship_.duration : 0s;
  line_.cable().faults.arm({.kind = kind,
                            .name = std::string(hardship_.name),
                            .direction = direction,
                            .after = hardship_.passed,
                            .count = count,
                            .duration = hardship_.duration,
                            .code = hardship_.code,
                            .on_fired = [this, length] { begin(length); }});
}

void Injector::begin(Duration length) {
  if (has_begun()) return;
  began_at_ = bench_.now();
  over_at_ = began_at_ + length;
  phase_ = length > 0s ? Phase::lasting : Phase::done;
  due_ = length > 0s ? over_at_ : never;
  on_begin();
}

void Injector::inject(Bytes bytes, std::string meaning) {
  line_.near_end().outgoing().queue({.bytes = std::move(bytes),
                                     .meaning = std::move(meaning),
                                     .level = drivers::Level::warning,
                                     .immune = true});
}

bool Injector::poll(bench::Bench& /*bench*/) {
  if (phase_ == Phase::holding) return poll_holding();
  if (bench_.now() < due_) return false;
  due_ = never;
  if (phase_ == Phase::armed) {
    act_on_station();
  } else {
    lift();
  }
  return true;
}

void Injector::act_on_station() {
  if (!far_end_.has_client()) return lift();  // It would hit nobody.
  if (hardship_.means == Means::stop) {
    plc().stop(bench_.now());
    return begin(hardship_.duration);
  }
  if (bench_.setup().lines[bench::main_line].plcs.empty()) {
    bench_.note("power off and on");
    bench_.devices().front()->power_cycle(bench_.now());
  } else {
    plc().power_cycle(bench_.now());
  }
  begin();
}

bool Injector::poll_holding() {
  if (hardship_.means == Means::joined_read) return poll_joined_read();
  if (hardship_.means == Means::noise) {
    const bool is_idle = line_.probe().monitor()->is_idle() &&
                         !line_.near_end().outgoing().busy() && !line_.far_end().outgoing().busy();
    if (!is_idle || !station().has_waiting_job()) return false;
    inject(hardship_.bytes, "noise");
    begin(hardship_.duration);
    return true;
  }
  // The PLC keeps its job for the conflict. If APP is waiting for just that, nothing would move.
  if (due_ == never && station().has_job()) due_ = bench_.now() + hardship_.duration;
  if (bench_.now() < due_) return false;
  lift();
  return true;
}

bool Injector::poll_joined_read() {
  if (far_end_.held() == 0) {
    sent_before_holding_ = telegrams_sent();
    return false;
  }
  const bool is_busy = line_.near_end().outgoing().busy();
  if (due_ == never) due_ = bench_.now() + hardship_.duration;
  // Behind the PC's telegram it is one acknowledgement that is held. Otherwise only jobs tell what
  // is a telegram, since XON and XOFF are held too.
  const bool is_joined = hardship_.hits == Side::pc ? far_end_.held() > 1
                                                    : telegrams_sent() >= sent_before_holding_ + 2;
  if ((!is_joined || is_busy) && bench_.now() < due_) return false;
  if (is_joined) {
    line_.cable().note("hardship: " + hardship_.description, drivers::Level::warning);
    begin();
  }
  lift();
  return true;
}

void Injector::lift() {
  const bool was_lasting = phase_ == Phase::lasting;
  has_missed_ = !has_begun();
  phase_ = Phase::done;
  due_ = never;
  line_.cable().faults.disarm(hardship_.name);
  far_end_.hold(false, bench_.now());
  if (hardship_.means == Means::noise) station().hold_jobs(false);
  if (was_lasting && hardship_.means == Means::stop) plc().start(bench_.now());
  if (was_lasting && hardship_.means == Means::stop_sending)
    inject({hardship_.bytes.back()}, "injected");
}

}  // namespace si2emu::live
