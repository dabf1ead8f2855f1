#include "emulator/stress/observer.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace si2emu::stress {
namespace {

using drivers::Moment;
using Maker = unit::Origin::Maker;

// A run under a hardship is longer than the clean one.
constexpr std::size_t max_turns_kept = 4 * Dialogue::max_turns;
// As many as the PLC's input buffer holds.
constexpr std::size_t most_open_requests = 100;

}  // namespace

Scribe::Scribe(bench::Bench& bench, std::size_t line) : bench_(bench), line_(line) {
  bench.line(line).probe().add_listener(*this);
  if (line == bench::main_line && !bench.units().empty())
    bench.units().front().plc().si2().add_observer(*this);
}

void Scribe::note_order(unit::Origin origin) { latest_order_ = {std::move(origin), bench_.now()}; }

void Scribe::job_requested() {
  const unit::Mailboxes& mailboxes = bench_.units().front().mailboxes();
  latest_order_ = {mailboxes.origin_of_last_job(), bench_.now(), mailboxes.last_data()};
}

void Scribe::on_moment(Side from, Moment moment) {
  const Time now = bench_.now();
  if (from == Side::plc && moment == Moment::begun) {
    plc_began_ = now;
    order_under_way_ = has_job() ? latest_order_ : Order{{Maker::protocol}, now};
  } else if (from == Side::pc && moment == Moment::announced) {
    Tries& tries = dialogue_.open_tries;
    tries = {tries.count + 1, tries.count == 0 ? now : tries.first, now};
  } else if (from == Side::pc && moment == Moment::begun) {
    app_began_ = now;
  } else if (from == Side::pc && moment == Moment::complete) {
    app_completed_ = now;
    met_job_ = has_job();
  }
}

void Scribe::on_telegram(const drivers::Telegram& telegram) {
  if (!telegram.is_accepted || dialogue_.turns.size() == max_turns_kept) return;
  dialogue_.turns.push_back(telegram.from == Side::pc ? turn_of_app(telegram)
                                                      : turn_of_plc(telegram));
  on_turn(dialogue_.turns.back());
}

// The PLC has a block before APP has the acknowledgement, and may answer it in between.
Turn Scribe::turn_of_app(const drivers::Telegram& telegram) {
  const Tries tries = std::exchange(dialogue_.open_tries, {});
  requests_.emplace_back(dialogue_.turns.size(),
                         std::min(std::exchange(app_completed_, never), bench_.now()));
  return {.from = Side::pc,
          .data = to_bytes(telegram.data),
          .begun = tries.count > 0 ? tries.first : app_began_,
          .time = bench_.now(),
          .tries = tries,
          .met_job = met_job_};
}

Turn Scribe::turn_of_plc(const drivers::Telegram& telegram) const {
  return {.from = Side::plc,
          .data = to_bytes(telegram.data),
          .begun = plc_began_,
          .time = bench_.now(),
          .origin = telegram.is_unasked ? unit::Origin{Maker::protocol, Role::unasked}
                                        : order_under_way_.origin,
          .ordered = order_under_way_.time,
          .behind = find_request(order_under_way_)};
}

// APP may have sent more since, so the bytes in the mailbox count first.
std::optional<std::size_t> Scribe::find_request(const Order& order) const {
  std::optional<std::size_t> latest;
  for (const auto& [turn, arrived] :
       requests_ | std::views::reverse | std::views::take(most_open_requests)) {
    if (arrived > order.time) continue;
    if (!order.request || dialogue_.turns[turn].data == *order.request) return turn;
    if (!latest) latest = turn;
  }
  return latest;
}

void Observer::board(bench::Bench& bench, steps::Script& /*script*/) {
  bench_ = &bench;
  for (std::size_t line = 0; line < bench.lines().size(); ++line)
    scribes_.emplace_back(bench, line).on_turn = [this, line](const Turn& turn) {
      on_turn(line, turn);
    };
}

void Observer::on_start() {
  for (Scribe& scribe : scribes_) scribe.dialogue().start = bench_->now();
  steps_.ended = bench_->now();
}

void Observer::on_step_done(const steps::Step& step, const steps::StepContext& context) {
  const unsigned traits = step.kind->traits;
  steps_.ended = context.now();
  if (context.received) ++steps_.telegrams_taken;
  has_listened_ = has_listened_ || context.received || (traits & steps::hears_app) != 0;
  if ((traits & steps::sends_to_app) != 0)
    scribes_[bench::main_line].note_order(
        {has_listened_ ? Maker::step_behind_receive : Maker::step, step.role, context.sent});
  if ((traits & steps::follows_bytes) == 0 || steps_.cues.size() == max_turns_kept) return;
  const bool takes_time = (traits & steps::takes_its_time) != 0;
  steps_.cues.push_back({telegrams_of_app_, takes_time ? context.now() - context.started : 0s});
  open_cues_ = bench_->are_lines_idle() ? 0 : open_cues_ + 1;
}

void Observer::on_turn(std::size_t line, const Turn& turn) {
  if (turn.from == Side::pc && bench_->setup().lines[line].port) ++telegrams_of_app_;
  for (Cue& cue : std::span(steps_.cues).last(std::exchange(open_cues_, 0)))
    cue.telegrams = telegrams_of_app_;
}

void Observer::on_end() {
  for (Scribe& scribe : scribes_) scribe.dialogue().end = bench_->now();
}

void Observer::leave() {
  for (std::size_t line = 0; line < scribes_.size(); ++line) {
    const drivers::Monitor* monitor = bench_->line(line).probe().monitor();
    scribes_[line].dialogue().line = {bench_->setup().lines[line].key,
                                      bench_->line(line).cable().names->device(),
                                      hardships_of(*bench_, line),
                                      monitor != nullptr ? monitor->doubled_byte() : std::nullopt,
                                      monitor != nullptr && monitor->has_handshake(),
                                      bench_->setup().records};
  }
}

Observed Observer::finish(live::AppRecord run) {
  using enum live::AppRecord::Exit;
  const Ending ending = run.exit == success  ? Ending::success
                        : run.exit == error  ? Ending::error
                        : run.exit == signal ? Ending::signal
                                             : Ending::at_work;
  Observed observed{.run = std::move(run), .steps = std::move(steps_), .ending = ending};
  for (Scribe& scribe : scribes_) observed.dialogues.push_back(std::move(scribe.dialogue()));
  return observed;
}

std::vector<Hardship> hardships_of(bench::Bench& bench, std::size_t line) {
  const drivers::Monitor* monitor = bench.line(line).probe().monitor();
  if (monitor == nullptr || !bench.setup().lines[line].port) return {};
  std::vector<Hardship> hardships = monitor->hardships();
  if (bench.setup().lines[line].can_lose_port) hardships.push_back(drivers::hardships::port_lost());
  // A device may speak a PLC's protocol, but has no mode switch.
  if (bench.units().empty())
    std::erase_if(hardships,
                  [](const Hardship& one) { return one.works_by<drivers::means::Stop>(); });
  for (Hardship& hardship : hardships)
    hardship.description =
        drivers::for_device(hardship.description, bench.line(line).cable().names->device());
  return hardships;
}

}  // namespace si2emu::stress
