#include "emulator/stress/trial.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/stress/judge.hpp"

namespace si2emu::stress {
namespace {

// An APP that may be waiting for an unasked telegram is still watched for so long.
constexpr Duration time_for_listener = 5s;
// The monitor comes first, since it can say more of a silence.
constexpr Duration lead_of_monitor = 500ms;
constexpr Duration time_to_finish = 1min;

// What has led to the hardship, what has followed it, and how the run has ended.
std::vector<line::Event> traffic_from(const line::Trace& trace, Time began, Time ended) {
  constexpr std::ptrdiff_t before = 2;
  constexpr std::ptrdiff_t behind = 14;
  constexpr std::ptrdiff_t last = 6;
  std::vector<line::Event> events = line::fold_stray_bytes(line::fold_idle_frames(trace));
  // Once APP has gone, the PLC only tries in vain.
  std::erase_if(events, [ended](const line::Event& event) { return event.time > ended; });
  const auto first = std::ranges::lower_bound(events, began, {}, &line::Event::time);
  events.erase(events.begin(), first - std::min(before, first - events.begin()));
  const std::ptrdiff_t left_out = std::ssize(events) - before - behind - last;
  if (left_out <= 1) return events;
  const auto gap = events.erase(events.begin() + before + behind, events.end() - last - 1);
  *gap = {.names = gap->names,
          .time = gap->time,
          .text = fmt::format("({} lines are left out)", left_out)};
  return events;
}

}  // namespace

void Trial::board(bench::Bench& bench, steps::Script& script) {
  Observer::board(bench, script);
  script_ = &script;
  bench.add(injector_.emplace(bench, which_));
  bench.add(*this);
  script.in_place_of_bytes = [this](steps::StepContext& context) { return wait_for_cue(context); };
  script.has_grace = [this] {
    return injector_->is_holding() ||
           (script_->current()->kind->traits & steps::follows_bytes) != 0;
  };
}

void Trial::on_start() {
  Observer::on_start();
  last_life_ = bench().now();
  injector_->start();
}

void Trial::on_turn(std::size_t line, const Turn& turn) {
  Observer::on_turn(line, turn);
  if (!is_heartbeat(turn)) last_life_ = turn.time;
  if (line != which_.line) return;
  if (turn.from == Side::pc) last_of_app_ = turn.time;
  if (turn.from == which_.hardship.hits.value_or(turn.from)) last_of_hit_side_ = turn.time;
}

bool Trial::wait_for_cue(steps::StepContext& context) {
  const std::vector<Cue>& cues = baseline_.steps.cues;
  const Cue cue = next_cue_ < cues.size() ? cues[next_cue_] : Cue{};
  context.wake = context.started + cue.length;
  // The PLC has a telegram before APP has the acknowledgement, which a hardship may hold back.
  const std::uint64_t taken =
      bench().line().near_end().counted(drivers::Counter::telegrams_received);
  if (context.now() < context.wake ||
      std::max<std::uint64_t>(telegrams_of_app(), taken) < cue.telegrams)
    return false;
  ++next_cue_;
  return true;
}

// While the run goes on

bool Trial::poll(bench::Bench& /*bench*/) {
  if (follow_recovery()) return true;
  if (!do_steps_matter() && are_steps_stuck())
    script_->abort("this step waits in vain, while APP has gone on");
  // It goes by the dialogue, which has a telegram only once that is over.
  if (!bench().are_lines_idle()) return false;
  if (!understudy_ && needs_understudy()) {
    understudy_.emplace(bench().units().front(), baseline_.lines[bench::main_line],
                        dialogue(bench::main_line));
    if (script_->failure()) understudy_->answer_last_telegram();
  }
  return understudy_ && understudy_->act(bench().now());
}

bool Trial::follow_recovery() {
  const Time now = bench().now();
  if (phase_ == Phase::undisturbed && is_applied()) {
    phase_ = Phase::recovering;
    script_->pause(now);
  }
  if (phase_ != Phase::recovering || now < injection().over) return false;
  if (!is_line_at_rest() && last_of_hit_side_ <= injection().began) return false;
  phase_ = Phase::recovered;
  script_->resume(now);
  return true;
}

bool Trial::is_line_at_rest() {
  line::Line& line = bench().line(which_.line);
  return bench().are_lines_idle() && !line.near_end().station()->has_job() &&
         !line.near_end().outgoing().busy() && !line.far_end().outgoing().busy();
}

bool Trial::do_steps_matter() const {
  return !is_applied() || do_steps_count(which_.hardship.kind);
}

// A step may wait for a job that the hardship has taken away. A plant would serve APP meanwhile.
bool Trial::are_steps_stuck() {
  if (phase_ != Phase::recovered || !does_step_wait() || bench().units().empty()) return false;
  unit::Unit& unit = bench().units().front();
  const plc::Si2& si2 = unit.plc().si2();
  const auto& deliveries = unit.mailboxes().deliveries();
  const bool is_neglected = unit.mailboxes().program_receives()
                                ? !std::ranges::all_of(deliveries, &unit::Mailboxes::Kept::claimed)
                                : !si2.input_buffer().empty() && !si2.raised(plc::Slot::kbe);
  return is_neglected && is_line_at_rest();
}

// A step that runs a command or restarts APP has limits of its own.
bool Trial::is_at_programs() const {
  if (script_->finished() || phase_ == Phase::recovering || !script_->is_within_step())
    return false;
  return (script_->current()->kind->traits & (steps::needs_programs | steps::reads_output)) ==
         steps::needs_programs;
}

bool Trial::does_step_wait() const {
  return !script_->finished() && script_->is_within_step() &&
         (script_->current()->kind->traits & steps::waits) != 0;
}

// Where the steps matter, it takes only what comes later than anything in the clean run.
bool Trial::needs_understudy() {
  if (bench().units().empty() || !script_->finished()) return false;
  if (!do_steps_matter()) return true;
  return baseline_.app_stays && !script_->failure() &&
         bench().now() > dialogue(which_.line).start + std::max(baseline_.length, length_);
}

// When it is over

bool Trial::is_over() {
  if (injection().over != never && bench().now() < injection().over) return false;
  if (injection().lacks_comeback) return true;
  if (is_at_programs()) last_life_ = bench().now();
  if (script_->failure() && do_steps_matter()) return true;
  if (which_.hardship.kind == Hardship::Kind::wrong_data && phase_ == Phase::recovered) return true;
  const bool may_be_listening = baseline_.app_stays && silence() >= time_for_listener;
  if (silence() >= patience() || (may_be_listening && has_seen_enough())) {
    final_silence_ = silence();
    return true;
  }
  return (baseline_.app_stays && has_seen_enough()) || is_out_of_time();
}

bool Trial::has_seen_enough() {
  const Dialogue& run = dialogue(which_.line);
  if (!injector_->is_done() || phase_ == Phase::recovering || bench().now() < run.start + length_)
    return false;
  const bool is_quiet = silence() >= time_for_listener;
  if (!script_->finished() && !(is_quiet && !do_steps_matter() && does_step_wait())) return false;
  const std::vector<Loss> losses =
      is_applied() ? find_losses(which_, baseline_, run, injection()) : std::vector<Loss>{};
  const auto passes = [&](Ending ending) {
    return std::ranges::all_of(losses, [&](const Loss& loss) {
      return cell_for(which_, baseline_, loss, ending) == Cell::pass;
    });
  };
  const auto count_of_app = [](const Dialogue& one) {
    return std::ranges::count(one.turns, Side::pc, &Turn::from);
  };
  const bool has_caught_up =
      last_of_app_ > injection().over &&
      count_of_app(run) >= count_of_app(baseline_.lines[which_.line].dialogue);
  const bool is_enough = losses.empty() || (is_quiet ? passes(Ending::idle)
                                                     : has_caught_up && passes(Ending::at_work));
  if (!is_enough) return false;
  enough_since_ = std::min(enough_since_, bench().now());
  return bench().now() - enough_since_ >= time_to_store() && rest_.may_end(bench());
}

// APP gets as long behind its last telegram as it had in the clean run.
Duration Trial::time_to_store() const {
  const Dialogue& usual = baseline_.lines[which_.line].dialogue;
  if (!baseline_.outcome || usual.turns.empty()) return {};
  return std::max(live::time_to_store, usual.end - usual.turns.back().time);
}

// An APP that is stuck may still acknowledge heartbeats. But a long block is no silence.
Duration Trial::silence() {
  const Dialogue& run = dialogue(which_.line);
  Time last = std::max(last_life_, run.open_tries.last);
  if (is_applied()) last = std::max(last, injection().over);
  const line::Probe& probe = bench().line(which_.line).probe();
  if (probe.monitor() != nullptr && probe.monitor()->is_sending())
    last = std::max(last, probe.last_sent());
  return bench().now() - last;
}

Duration Trial::patience() {
  const drivers::Monitor* monitor = bench().line(which_.line).probe().monitor();
  const Duration pause =
      std::max(baseline_.lines[which_.line].longest_pause, which_.allowed_pause.value_or(0s));
  return (monitor != nullptr ? monitor->patience() : 0s) + pause + lead_of_monitor;
}

bool Trial::is_out_of_time() {
  const bool is_only_watched = baseline_.app_stays && (script_->finished() || !do_steps_matter());
  const Time since = is_applied() ? injection().over : dialogue(which_.line).start;
  const bool is_due = bench().now() - since >=
                      patience() + 2 * baseline_.length + (is_only_watched ? 0s : time_to_finish);
  // A silence that has begun is waited out, so that the ending is not a matter of chance.
  const bool is_talking = silence() <= baseline_.lines[which_.line].longest_pause + lead_of_monitor;
  return is_due && is_talking && rest_.may_end(bench());
}

void Trial::on_end() {
  Observer::on_end();
  stopped_at_app_ = script_->current() != nullptr &&
                    (script_->current()->kind->traits & steps::needs_programs) != 0;
  injector_->lift();
  bench().remove(*injector_);
  bench().remove(*this);
  script_->has_grace = nullptr;
  script_->resume(bench().now());
  if (final_silence_) {
    script_->abort("nothing came from APP for " +
                   show_duration(std::chrono::floor<std::chrono::seconds>(*final_silence_)));
  } else if (!do_steps_matter()) {
    script_->abort("APP has ended");
  }
}

void Trial::leave() {
  Observer::leave();
  if (is_applied())
    traffic_ = traffic_from(bench().trace(), injection().began, dialogue(which_.line).end);
}

Observed Trial::finish(live::AppRecord run) {
  Observed observed = Observer::finish(std::move(run));
  observed.injection = injection();
  observed.steps.stopped_at_app = stopped_at_app_;
  if (!traffic_.empty()) observed.run.bench.evidence.traffic = std::move(traffic_);
  if (observed.ending == Ending::at_work && final_silence_) observed.ending = Ending::idle;
  observed.silence = final_silence_.value_or(0s);
  return observed;
}

}  // namespace si2emu::stress
