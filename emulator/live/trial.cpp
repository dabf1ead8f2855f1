#include "emulator/live/trial.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::live {
namespace {

using drivers::Side;
namespace rules = drivers::rules;

// An APP that only listens is watched for this long once the line is back.
constexpr Duration time_for_listener = 5s;

drivers::Hardship find_hardship(bench::Bench& bench, const scenario::HardshipPlan& plan) {
  std::vector<drivers::Hardship> all = scenario::hardships_of(bench, plan.line);
  if (all.empty() || !bench.setup().lines[plan.line].port)
    plan.kind.refuse("there are no hardships for this line",
                     "it needs a port, and a protocol with a monitor");
  std::vector<std::string_view> names(all.size());
  std::ranges::transform(all, names.begin(), &drivers::Hardship::name);
  drivers::Hardship& hardship = all[plan.kind.as_choice("a hardship of this protocol", names)];
  if (hardship.means == drivers::Hardship::Means::single_bytes &&
      bench.setup().delivery != bench::Delivery::bytes)
    plan.kind.refuse("this hardship needs another delivery", "add 'delivery: bytes'");
  return std::move(hardship);
}

}  // namespace

Trial::Trial(bench::Bench& bench, const scenario::HardshipPlan& plan, steps::Script& script)
    : bench_(bench),
      probe_(bench.line(plan.line).probe()),
      plan_(plan),
      script_(script),
      recorder_(bench, plan.line),
      injector_(bench, plan.line, find_hardship(bench, plan), plan.telegram) {
  bench.line(plan.line).probe().add_listener(*this);
  script_.has_grace = [this] { return injector_.is_holding(); };
  injector_.on_begin = [this] {
    using enum drivers::Hardship::Means;
    const auto means = injector_.hardship().means;
    // With these, it is the steps that must bring the next telegram.
    if (means != single_bytes && means != joined_read && means != conflict)
      script_.pause(bench_.now());
  };
}

void Trial::start() {
  last_telegram_ = bench_.now();
  injector_.start();
}

void Trial::on_moment(Side from, drivers::Moment moment) {
  if (moment == drivers::Moment::begun) begun_at_[static_cast<std::size_t>(from)] = bench_.now();
}

void Trial::on_telegram(const drivers::Telegram& telegram) {
  if (!telegram.is_accepted) return;
  if (!recorder_.latest().is_unasked) {
    last_telegram_ = bench_.now();
    last_sender_ = telegram.from;
  }
  if (telegram.from == Side::plc) {
    const bool is_first_since =
        injector_.has_begun() && injector_.hardship().hits == Side::plc && !has_heard_plc_again_;
    has_got_duplicate_ =
        has_got_duplicate_ || (is_first_since && std::ranges::equal(telegram.data, last_from_plc_));
    has_heard_plc_again_ = injector_.has_begun();
    last_from_plc_ = to_bytes(telegram.data);
  }
  if (injector_.has_missed()) script_.resume(bench_.now());
  if (!injector_.has_begun()) {
    last_before_loss_ = bench_.now();
    return;
  }
  const bool is_of_hit_side = injector_.hardship().hits.value_or(telegram.from) == telegram.from;
  if (telegram.from == Side::pc && (has_recovered_ || !is_of_hit_side)) has_gone_on_ = true;
  if (kind() == Kind::fatal) {
    // The rest of the telegram that was hit proves nothing, and nor does one that APP only takes.
    const bool is_new = begun_at_[static_cast<std::size_t>(telegram.from)] > injector_.over_at();
    if (!is_new) last_before_loss_ = bench_.now();
    if (is_new && telegram.from == Side::plc && !recorder_.latest().is_periodic)
      has_got_rest_ = true;
    has_recovered_ = has_recovered_ || (is_new && (telegram.from == Side::pc || !must_resume()));
  } else if (is_of_hit_side || (kind() != Kind::recoverable && !stops_sending())) {
    has_recovered_ = true;
    script_.resume(bench_.now());
  }
}

Duration Trial::silence() const {
  Time last = std::max(probe_.last_sent(), last_telegram_);
  if (injector_.has_begun()) last = std::max(last, injector_.over_at());
  return bench_.now() - last;
}

// An APP that is stuck may still acknowledge the PLC's telegrams.
Duration Trial::silence_but_for_heartbeats() const {
  if (!plan_.app_leads || !injector_.has_begun()) return silence();
  const Time begun = begun_at_[static_cast<std::size_t>(Side::pc)];
  return bench_.now() - std::max({begun, last_telegram_, injector_.over_at()});
}

Duration Trial::patience() const {
  const drivers::Monitor* monitor = probe_.monitor();
  // The PLC's telegrams may have hidden APP's last pause in the clean run.
  const Duration last_pause = plan_.app_goes_on ? 0s : plan_.exits_after.value_or(0s);
  // The monitor comes first, since it can say more of a silence.
  return (monitor != nullptr ? monitor->patience() : 0s) + std::max(plan_.silence, last_pause) +
         500ms;
}

// An APP that has no use for the rest leaves as soon as it did without the hardship.
bool Trial::has_waited_for_rest() const {
  const Duration usual = plan_.exits_after.value_or(0s);
  return lacks_rest_of_answer() && ended_at_ - last_before_loss_ > usual + usual / 2 + 500ms;
}

bool Trial::must_resume() const {
  return plan_.app_leads && (plan_.app_goes_on || waits_for_answer() || lacks_rest_of_answer());
}

bool Trial::hangs() const {
  if (!has_fallen_silent_) return false;
  if (kind() == Kind::fatal) return !has_recovered_ && must_resume();
  return plan_.app_leads && (!plan_.app_stays || (plan_.app_goes_on && !has_gone_on_));
}

bool Trial::is_over() {
  const bool is_back = bench_.now() >= injector_.over_at();
  if (is_back && (kind() == Kind::fatal || stops_sending())) script_.resume(bench_.now());
  const bool is_idle = probe_.monitor() == nullptr || probe_.monitor()->is_idle();
  // An APP that has gone on without a job that failed may yet claim success with its exit status.
  const bool may_yet_claim_success = !plan_.app_stays && probe_.monitor() != nullptr &&
                                     !probe_.monitor()->visible_failure().empty();
  if (kind() == Kind::fatal && has_recovered_ && !may_yet_claim_success) return true;
  if (kind() == Kind::fatal && is_back && !must_resume() && is_idle &&
      silence() >= time_for_listener)
    return true;
  if (kind() == Kind::ambiguous && has_recovered_ && script_.failure() && is_idle) return true;
  has_fallen_silent_ = (is_idle ? silence_but_for_heartbeats() : silence()) >= patience();
  return has_fallen_silent_;
}

bool Trial::has_seen_enough() const {
  if (injector_.has_missed()) return true;
  const bool may_lose_turn = kind() == Kind::ambiguous && !plan_.app_leads;
  return has_recovered_ && (has_gone_on_ || !plan_.app_goes_on || may_lose_turn);
}

bool Trial::overrules_steps() const {
  return injector_.has_begun() && (kind() == Kind::ambiguous || kind() == Kind::fatal);
}

void Trial::end() {
  ended_at_ = bench_.now();
  injector_.lift();
  script_.has_grace = nullptr;
  script_.resume(bench_.now());
  if (has_fallen_silent_) script_.abort("nothing came from APP for " + show_duration(patience()));
}

void Trial::judge(scenario::Result& result, bool has_succeeded) const {
  using Status = scenario::Result::Status;
  if (result.status == Status::interrupted || result.status == Status::bad_input) return;
  if (!injector_.has_begun()) {
    if (result.status != Status::passed || result.has_error_finding()) return;
    return result.leave_undecided({.message = std::string(never_came), .span = plan_.kind.span});
  }
  const std::string& cause = injector_.hardship().description;
  if (overrules_steps()) return judge_recovery(result, has_succeeded);
  if (has_fallen_silent_ && result.status == Status::passed)
    result.fail({"APP fell silent, where it had gone on without the hardship"});
  if (has_succeeded && plan_.app_stays && result.status == Status::passed)
    result.fail({"APP exited, where it had stayed without the hardship"});
  if (result.status == Status::failed && !result.has_error_finding() && result.doubt.empty())
    result.add_finding(rules::gave_up, "the scenario fails when " + cause);
}

void Trial::judge_recovery(scenario::Result& result, bool has_succeeded) const {
  const bool had_failed = result.status == scenario::Result::Status::failed;
  if (had_failed) {
    result.status = scenario::Result::Status::passed;
    result.failures.clear();
    result.notes.clear();
  }
  const std::string& cause = injector_.hardship().description;
  if (kind() == Kind::ambiguous && had_failed && has_got_duplicate_)
    result.add_finding(rules::duplicate, "APP got a telegram twice, and acted otherwise for it");
  if (result.has_error_finding()) return;
  const bool has_left = kind() == Kind::fatal && has_succeeded && !has_recovered_;
  if (has_left && waits_for_answer()) {
    result.add_finding(rules::false_success,
                       "APP exited with 0, although the answer that it waited for never came");
  } else if (has_left && has_waited_for_rest()) {
    result.add_finding(rules::false_success_after_wait,
                       "APP waited in vain for the rest of the answer, and then exited with 0");
  } else if (has_left && plan_.app_stays) {
    result.add_finding(rules::false_success, "APP exited with 0 when " + cause);
  } else if (hangs()) {
    result.add_finding(rules::hang, fmt::format("when {}, APP neither exits nor goes on within {}",
                                                cause, show_duration(patience())));
    result.notes.emplace_back(
        "if APP only pauses before its next try, give --timeout the length of that pause");
  }
}

}  // namespace si2emu::live
