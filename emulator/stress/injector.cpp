#include "emulator/stress/injector.hpp"

#include <utility>

namespace si2emu::stress {
namespace {

namespace means = drivers::means;
using drivers::Moment;
using line::Direction;
using line::LineFault;

}  // namespace

Injector::Injector(bench::Bench& bench, const Case& which)
    : bench_(bench), which_(which), turns_to_pass_(which.turn) {
  line().probe().add_listener(*this);
  if (which.hardship.works_by<means::PortLost>()) far_end().removable_port->fix_address();
}

void Injector::start() {
  has_started_ = true;
  if (which_.turn == Case::nowhere) return lift();
  if (turns_to_pass_ == 0) reach_place();
}

void Injector::on_telegram(const drivers::Telegram& telegram) {
  if (telegram.is_accepted && telegram.from == Side::pc) ++telegrams_of_app_;
  if (!telegram.is_accepted || turns_to_pass_ == 0) return;
  if (--turns_to_pass_ == 0 && has_started_) reach_place();
}

void Injector::reach_place() {
  if (phase_ != Phase::counting) return;
  phase_ = Phase::awaiting_moment;
  if (which_.hardship.moment == Moment::before) trigger(which_.hardship.hits.value_or(Side::pc));
}

void Injector::on_moment(Side from, Moment moment) {
  if (from == Side::pc && moment == Moment::announced) ++announcements_of_app_;
  // Stopping APP now would cut its telegram in two.
  if (from == Side::pc && moment == Moment::begun && bench_.now() <= unnoticed_until_) {
    injection_ = {Injection::State::tried};
    return lift();
  }
  const Hardship& hardship = which_.hardship;
  if (phase_ == Phase::awaiting_moment && moment == hardship.moment &&
      from == hardship.hits.value_or(from))
    trigger(from);
}

void Injector::trigger(Side from) {
  phase_ = Phase::armed;
  hit_ = from;
  std::visit([this](const auto& means) { prepare(means); }, which_.hardship.means);
}

bool Injector::poll(bench::Bench& /*bench*/) {
  // A copy, since it may end the watch.
  if (const std::function<bool()> watch = watch_; watch && watch()) return true;
  if (bench_.now() < due_) return false;
  due_ = never;
  std::exchange(when_due_, {})();
  return true;
}

void Injector::lift() {
  phase_ = Phase::done;
  due_ = never;
  unnoticed_until_ = at_once;
  watch_ = nullptr;
  line().cable().faults.disarm(which_.hardship.name);
  if (undo_) std::exchange(undo_, {})();
}

// The means

void Injector::prepare(const means::SingleBytes& /*means*/) { begin(); }

void Injector::prepare(const means::JoinedRead& means) {
  far_end().hold(true, bench_.now());
  undo_ = [this] { far_end().hold(false, bench_.now()); };
  // The job of the telegram in front may be about to end, and must not count as held.
  const auto sent_before =
      std::make_shared<std::uint64_t>(telegrams_sent() + (station().has_job() ? 1 : 0));
  watch_ = [this, means, sent_before] {
    if (far_end().held() == 0) {
      *sent_before = telegrams_sent();
      return false;
    }
    injection_.state = Injection::State::tried;
    if (due_ == never) at(bench_.now() + means.longest_hold, [this] { lift(); });
    // Behind the PC's telegram it is one acknowledgement that is held. Otherwise only jobs tell
    // what is a telegram, since XON and XOFF are held too.
    const bool is_joined =
        hit_ == Side::pc ? far_end().held() > 1 : telegrams_sent() >= *sent_before + 2;
    if (!is_joined || (line().near_end().outgoing().busy() && bench_.now() < due_)) return false;
    line().cable().note("hardship: " + which_.hardship.description, drivers::Level::warning);
    begin();
    lift();
    return true;
  };
}

void Injector::prepare(const means::StrayInFront& means) {
  arm({.kind = LineFault::insert,
       .direction = Direction::from_near,
       .only_in = {means.first},
       .bytes = {means.stray}});
}

void Injector::prepare(const means::Pauses& means) {
  arm({.kind = LineFault::delay,
       .direction = Direction::from_near,
       .after = means.passed,
       .count = means.count,
       .duration = means.length});
}

void Injector::prepare(const means::Mistake& means) {
  const drivers::FaultDetails& details = means.details;
  arm({.kind = means.fault,
       .direction = Direction::from_near,
       .duration = details.duration,
       .code = details.code,
       .edit = details.edit},
      details.duration);
}

void Injector::prepare(const means::OtherData& means) {
  const auto edit = [this, &means](Bytes& data) {
    // The dialogue has taken another course, and this telegram may be too short.
    if (!which_.hardship.suits(data)) {
      injection_ = {Injection::State::tried};
      return;
    }
    means.edit(data);
    if (means.pauses) prepare(*means.pauses);
  };
  arm({.kind = drivers::ProtocolFault::other_data,
       .direction = Direction::from_near,
       .edit = edit});
}

// The PLC keeps its job for the conflict. If APP is waiting for just that, nothing would move.
void Injector::prepare(const means::Conflict& means) {
  arm({.kind = drivers::ProtocolFault::conflict, .direction = Direction::from_near});
  watch_ = [this, means] {
    if (due_ != never || !station().has_job()) return false;
    injection_.state = Injection::State::tried;
    at(bench_.now() + means.longest_hold, [this] { lift(); });
    return false;
  };
}

void Injector::prepare(const means::Noise& means) {
  station().hold_jobs(true);
  undo_ = [this] { station().hold_jobs(false); };
  watch_ = [this, &means] {
    const bool is_quiet = line().probe().monitor()->is_idle() &&
                          !line().near_end().outgoing().busy() &&
                          !line().far_end().outgoing().busy();
    if (!is_quiet || !station().has_waiting_job()) return false;
    inject(means.make({}), std::string(which_.hardship.name));
    begin(means.calm);
    return true;
  };
}

void Injector::prepare(const means::HeldJob& means) {
  station().hold_jobs(true);
  undo_ = [this] { station().hold_jobs(false); };
  hold_answer(
      means.longest_hold, [this] { return station().has_waiting_job(); },
      [this, request = telegrams_of_app_ + 1] { return telegrams_of_app_ > request; });
}

// Where a request begins with a handshake, that must not wait behind the answer.
void Injector::prepare(const means::HeldBytes& means) {
  far_end().hold(true, bench_.now());
  undo_ = [this] {
    if (far_end().held() > 0)
      line().cable().note("the answer that was held back reaches APP", drivers::Level::warning);
    far_end().hold(false, bench_.now());
  };
  const auto is_held = [this, &means] {
    if (far_end().held() == 0 || line().near_end().outgoing().busy()) return false;
    if (means.gap == 0s) return true;
    line().cable().faults.arm({.kind = LineFault::delay,
                               .name = "pause between answers",
                               .direction = Direction::from_near,
                               .duration = means.gap});
    return true;
  };
  hold_answer(means.longest_hold, is_held,
              [this, request = telegrams_of_app_ + 1, announced = announcements_of_app_] {
                return telegrams_of_app_ > request || announcements_of_app_ > announced;
              });
}

void Injector::prepare(const means::StopSending& means) {
  constexpr Duration time_to_notice = 20ms;
  if (line().far_end().outgoing().busy()) return lift();
  inject({means.stop}, "injected");
  undo_ = [this, means] { inject({means.go_on}, "injected"); };
  // The PLC would otherwise let APP go on as soon as its program is ready.
  arm({.kind = LineFault::drop,
       .direction = Direction::from_near,
       .count = std::nullopt,
       .only_in = {means.go_on}});
  begin(means.length);
  unnoticed_until_ =
      bench_.now() + time_to_notice + 2 * line().near_end().outgoing().character_time();
}

void Injector::prepare(const means::LostAnswer& /*means*/) {
  arm({.kind = LineFault::drop,
       .direction = hit_ == Side::pc ? Direction::from_near : Direction::from_far});
}

void Injector::prepare(const means::LostPart& /*means*/) {
  arm({.kind = LineFault::drop, .direction = Direction::from_near, .count = 3});
}

void Injector::prepare(const means::Unplug& means) {
  arm({.kind = LineFault::unplug, .duration = means.length}, means.length);
}

void Injector::prepare(const means::Stop& means) {
  within_next_character([this, means] {
    bench_.units().front().plc().stop(bench_.now());
    undo_ = [this] { bench_.units().front().plc().start(bench_.now()); };
    begin(means.length);
  });
}

void Injector::prepare(const means::PowerCycle& /*means*/) {
  within_next_character([this] {
    if (bench_.setup().lines[bench::main_line].plcs.empty()) {
      bench_.note("power off and on");
      bench_.devices().front()->power_cycle(bench_.now());
    } else {
      bench_.units().front().plc().power_cycle(bench_.now());
    }
    begin();
  });
}

void Injector::prepare(const means::DeviceTrouble& means) {
  at(bench_.now(), [this, means] {
    bench::Device& device = *bench_.devices().front();
    line().cable().note("hardship: " + which_.hardship.description, drivers::Level::warning);
    device.set_trouble(means.number, true, bench_.now());
    undo_ = [this, &device, means] { device.set_trouble(means.number, false, bench_.now()); };
    if (!which_.hardship.comeback) return begin(means.length);
    begin_outage(means.length, [&device] { return device.is_client_at_work(); });
  });
}

void Injector::prepare(const means::PortLost& means) {
  within_next_character([this, means] {
    far_end().removable_port->set_present(false);
    undo_ = [this] { far_end().removable_port->set_present(true); };
    begin_outage(means.length, [this] { return far_end().has_client(); });
  });
}

// What the means share

void Injector::arm(line::Fault fault, Duration length) {
  fault.name = which_.hardship.name;
  fault.on_fired = [this, length] { begin(length); };
  line().cable().faults.arm(std::move(fault));
}

void Injector::begin(Duration length) {
  if (injection_.state == Injection::State::applied) return;
  injection_ = {Injection::State::applied, bench_.now(), bench_.now() + length};
  watch_ = nullptr;
  due_ = never;
  if (length > 0s) {
    at(injection_.over, [this] { lift(); });
  } else {
    phase_ = Phase::done;
  }
}

void Injector::end_when(std::function<bool()> is_over) {
  watch_ = [this, is_over = std::move(is_over)] {
    if (!is_over()) return false;
    injection_ = {Injection::State::applied, injection_.began, bench_.now()};
    lift();
    return true;
  };
}

void Injector::begin_outage(Duration length, std::function<bool()> is_app_back) {
  begin(length + which_.hardship.comeback->limit);
  injection_.lacks_comeback = true;
  at(bench_.now() + length, [this, is_app_back = std::move(is_app_back)] {
    std::exchange(undo_, {})();
    end_when(is_app_back);
    at(injection_.over, [this] { lift(); });
  });
}

void Injector::hold_answer(Duration longest, std::function<bool()> is_held,
                           std::function<bool()> has_asked_again) {
  watch_ = [this, longest, is_held = std::move(is_held),
            has_asked_again = std::move(has_asked_again)] {
    if (has_asked_again()) {
      injection_.state = Injection::State::tried;
      lift();
      return true;
    }
    if (!is_held()) return false;
    line().cable().note("hardship: the answer is held back", drivers::Level::warning);
    begin(longest);
    end_when(has_asked_again);
    return true;
  };
}

void Injector::at(Time time, std::function<void()> action) {
  due_ = time;
  when_due_ = std::move(action);
}

void Injector::within_next_character(const std::function<void()>& action) {
  at(bench_.now() + line().near_end().outgoing().character_time() / 2, [this, action] {
    if (!far_end().has_client()) return lift();  // It would hit nobody.
    action();
  });
}

void Injector::inject(Bytes bytes, std::string meaning) {
  line().near_end().outgoing().queue({.bytes = std::move(bytes),
                                      .meaning = std::move(meaning),
                                      .level = drivers::Level::warning,
                                      .immune = true});
}

}  // namespace si2emu::stress
