#include "emulator/stress/judge.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "emulator/stress/outcome.hpp"

namespace si2emu::stress {
namespace {

namespace rules = drivers::rules;
using drivers::Harm;
using line::Finding;
using scenario::Status;
using scenario::Verdict;
using Notice = Loss::Notice;
using Steps = scenario::Record::Steps;

constexpr std::string_view dropped_job = "APP gave a job up and has not come back to it";
constexpr std::string_view how_to_allow_pause =
    "give --timeout the longest pause that APP may make";

Missing row_of(const Loss& loss, Ending ending) {
  // APP may be waiting for the unasked telegram, unless it has exited.
  if (loss.follows_lost_telegram && ending != Ending::success) return Missing::unasked;
  return loss.is_abandoned && ending == Ending::at_work ? Missing::given_up : loss.what;
}

bool is_due(const Case& which, const Baseline& baseline, const Loss& loss) {
  const UsualDialogue& usual = baseline.lines[which.line];
  const bool is_stated =
      loss.what == Missing::answer && usual.dialogue.turns[loss.turn].origin.stated;
  return which.allowed_pause || usual.shows_period || is_stated;
}

// What is not known of a loss, and what would tell.
Failure open_question(Notice notice) {
  switch (notice) {
    case Notice::has_gone_on:
      return {.message = "whether APP needs a telegram without which it went on at its usual time",
              .hint = "if it does, write 'role: answer' where that is sent"};
    case Notice::made_good:
      return {.message =
                  "whether APP may send the same telegram less often than usual, as a poller may",
              .hint = "if each counts, take each with a step"};
    case Notice::out_of_time:
      return {.message = "whether APP has left telegrams out, or only runs for a fixed time",
              .hint = "if each counts, take each with a step; if not, end APP sooner with --for"};
    case Notice::replaced:
      return {.message = "whether a new telegram is an old one with another time or running number",
              .hint = "add 'outcome', so that what APP has achieved decides"};
    case Notice::left_early:
      return {.message = "whether APP may leave telegrams out when an unasked one has not come",
              .hint = "if it may, write 'role: unasked' where that is sent"};
    case Notice::sure:
    case Notice::by_its_wait:
    case Notice::none: break;
  }
  return {};
}

int gravity_of(Cell cell) {
  if (cell == Cell::pass) return 0;
  return cell == Cell::undecided || cell == Cell::hang_if_due || cell == Cell::gave_up_if_due ? 1
                                                                                              : 2;
}

class Judge {
 public:
  Judge(const Case& which, const Baseline& baseline, const Observed& observed)
      : which_(which), baseline_(baseline), observed_(observed), run_(observed.run) {}

  Verdict verdict() const {
    if (std::optional<Verdict> verdict = live::interruption_of(run_)) return *std::move(verdict);
    std::vector<Finding> findings = new_findings();
    const bool is_applied = observed_.injection.state == Injection::State::applied;
    const Ruling ruling = is_applied ? gravest_ruling() : ruling_without_hardship();
    if (ruling.cell == Cell::crash)
      findings.push_back(finding(rules::crash, "APP " + run_.exit_in_words));
    if (is_applied) add_findings_on_dialogue(findings);
    const bool is_explained = std::ranges::any_of(findings, &Finding::is_error);
    if (run_.host.doubted && !is_explained) return live::spoiled_by_host(run_, findings);
    if (!is_applied && !is_explained) return verdict_without_hardship(findings);

    const OutcomeRuling outcome =
        is_applied ? judge_outcome(which_, baseline_, observed_, losses()) : OutcomeRuling{};
    // An APP that has taken a wrong answer for the right one has no reason to exit with an error.
    const bool is_misled = outcome.harm != Harm::none && ruling.cell == Cell::false_success &&
                           which_.hardship.tells == Hardship::Tells::a_foreign_answer;
    const bool is_ruled_out = !is_explained && !is_misled && gravity_of(ruling.cell) == 2;
    if (is_ruled_out) findings.push_back(finding_of(ruling));
    if (outcome.finding) findings.push_back(*outcome.finding);
    std::vector<Failure> failed = failures();
    if (outcome.harm == Harm::anything) failed.push_back(*run_.outcome_failure);
    if (std::ranges::any_of(findings, &Finding::is_error) || outcome.harm != Harm::none) {
      return {.status = Status::failed,
              .failures = failed,
              .findings = findings,
              .notes = is_ruled_out ? notes_on(ruling) : std::vector<std::string>{},
              .harm = std::max(outcome.harm, failed.empty() ? Harm::none : Harm::loss),
              .further_findings = is_explained && ruling.cell == Cell::false_success &&
                                          !observed_.injection.lacks_comeback
                                      ? std::vector{finding_of(ruling)}
                                      : std::vector<Finding>{}};
    }
    if (ruling.cell == Cell::pass) return {.findings = findings, .gaps = gaps(outcome)};
    return {Status::undecided, {doubt_of(ruling)}, findings};
  }

 private:
  struct Ruling {
    Cell cell;
    std::optional<Loss> loss;
  };

  const UsualDialogue& usual() const { return baseline_.lines[which_.line]; }
  const Dialogue& dialogue() const { return observed_.dialogues[which_.line]; }
  Hardship::Kind kind() const { return which_.hardship.kind; }
  bool is_alive() const {
    return observed_.ending == Ending::at_work || observed_.ending == Ending::idle;
  }
  std::vector<Loss> losses() const {
    return find_losses(which_, baseline_, dialogue(), observed_.injection);
  }
  std::vector<Failure> failures() const {
    return do_steps_count(kind()) ? run_.failures() : std::vector<Failure>{};
  }
  Cell cell_of(Missing missing) const {
    return look_up(baseline_.app_stays, kind(), missing, observed_.ending);
  }

  // The monitor may know of a job that has failed although its telegrams have got through.
  bool hides_failure() const {
    return observed_.ending == Ending::success && !run_.visible_failure.empty() &&
           kind() != Hardship::Kind::wrong_data;
  }

  Finding finding(const drivers::Rule& rule, std::string message) const {
    Finding made = run_.finding(rule, std::move(message));
    made.device = usual().dialogue.line.device;
    // Each hardship that APP gives up on may have a cause of its own.
    if (&rule == &rules::gave_up) {
      made.topic = which_.hardship.name;
      made.own_remedy = which_.hardship.remedy;
    }
    return made;
  }

  std::vector<Finding> new_findings() const {
    std::vector<Finding> findings = run_.bench.findings;
    std::erase_if(findings, [this](const Finding& one) {
      return std::ranges::count(baseline_.findings, one.rule->name) != 0;
    });
    return findings;
  }

  void add_findings_on_dialogue(std::vector<Finding>& findings) const {
    if (std::ranges::any_of(findings, &Finding::is_error)) return;
    if (std::optional<Finding> absence = lack_of_comeback())
      return findings.push_back(*std::move(absence));
    if (const auto delay =
            find_poll_in_place_of_repetition(which_, baseline_, dialogue(), observed_.injection)) {
      findings.push_back(finding(*which_.hardship.if_not_repeated,
                                 fmt::format("APP did not repeat its telegram: the same came only "
                                             "after {}, when the clean run's next one was due",
                                             show_time(*delay))));
    }
    if (which_.hardship.if_answered != nullptr &&
        has_sent_since(observed_.injection.began, observed_.injection.over))
      findings.push_back(
          finding(*which_.hardship.if_answered, "APP answers when " + which_.hardship.description));
    if (has_got_duplicate() && !run_.failures().empty() && !baseline_.outcome)
      findings.push_back(
          finding(rules::duplicate, "APP got a telegram twice, and acted otherwise for it"));
  }

  // The table judges an APP that has exited with 0 and has missed nothing that it could know of.
  std::optional<Finding> lack_of_comeback() const {
    const Hardship& hardship = which_.hardship;
    if (!observed_.injection.lacks_comeback || !hardship.comeback) return std::nullopt;
    const Hardship::Comeback& comeback = *hardship.comeback;
    if (is_alive())
      return finding(
          *comeback.if_it_runs_on,
          fmt::format("when {}, APP does not {} within {}, and does not exit with an error",
                      hardship.description, comeback.deed, show_time(comeback.limit)));
    const bool was_listening =
        baseline_.app_stays || std::ranges::count(losses(), Missing::unasked, &Loss::what) != 0;
    if (observed_.ending != Ending::success || !was_listening) return std::nullopt;
    return finding(*comeback.if_it_exits_with_0,
                   fmt::format("when {}, APP does not {}, and exits with 0", hardship.description,
                               comeback.deed));
  }

  bool has_sent_since(Time start, Time end = never) const {
    return std::ranges::any_of(dialogue().turns, [&](const Turn& turn) {
      return turn.from == Side::pc && turn.begun > start && turn.begun < end;
    });
  }

  bool has_got_duplicate() const {
    if (kind() != Hardship::Kind::ambiguous || which_.hardship.hits != Side::plc) return false;
    const Turn* before = nullptr;
    for (const Turn& turn : dialogue().turns) {
      if (turn.from != Side::plc) continue;
      if (before != nullptr && turn.begun > observed_.injection.began)
        return turn.data == before->data;
      before = &turn;
    }
    return false;
  }

  Ruling gravest_ruling() const {
    std::vector<Ruling> rulings;
    if (hides_failure()) rulings.push_back({cell_of(Missing::given_up)});
    const std::vector<Loss> all = losses();
    for (const Loss& loss : all) {
      const Cell cell = cell_for(which_, baseline_, loss, observed_.ending);
      // What the line leaves open, a whole outcome settles.
      const bool is_settled = cell == Cell::undecided && observed_.ending == Ending::success &&
                              baseline_.outcome && baseline_.outcome == run_.outcome;
      rulings.push_back({is_settled ? Cell::pass : cell, loss});
    }
    // Only a lost unasked telegram excuses more than a run in which nothing is missing.
    if (std::ranges::count(all, Missing::unasked, &Loss::what) == 0)
      rulings.push_back({cell_of(Missing::nothing)});
    if (do_steps_count(kind()) && !run_.failures().empty()) rulings.push_back({Cell::gave_up});
    if (do_steps_count(kind()) && run_.bench.steps == Steps::unfinished)
      rulings.push_back({Cell::undecided});
    // APP has had an answer to each request, and could not know that one was another's.
    // Or two answers have come without a pause, and APP has told them apart where we cannot.
    if (which_.hardship.can_mislead_any_program ||
        (which_.hardship.works_by<drivers::means::HeldBytes>() &&
         has_sent_since(observed_.injection.began)))
      std::ranges::replace(rulings, Cell::false_success, Ruling{Cell::pass}, &Ruling::cell);
    return *std::ranges::max_element(rulings, {},
                                     [](const Ruling& one) { return gravity_of(one.cell); });
  }

  Ruling ruling_without_hardship() const {
    return {observed_.ending == Ending::signal ? Cell::crash : Cell::pass};
  }

  // If we have held something back in vain, a failure may be our doing.
  Verdict verdict_without_hardship(const std::vector<Finding>& findings) const {
    std::vector<Failure> failures = run_.failures();
    if (run_.stop == live::AppRecord::Stop::port_not_opened)
      failures.push_back({"APP did not open the port"});
    if (observed_.injection.state == Injection::State::not_reached && !failures.empty())
      return {Status::failed,
              failures,
              findings,
              {"this has happened before the hardship, although APP has passed the clean run"}};
    return {.status = Status::skipped,
            .findings = findings,
            .skip_reason = "not applied, since it found no place in this run"};
  }

  static std::string show_time(Duration time) {
    return show_duration(std::chrono::round<std::chrono::duration<std::int64_t, std::deci>>(time));
  }

  std::string name_of(std::size_t turn) const {
    return fmt::format("telegram {} of the clean run ({})", turn + 1,
                       usual().dialogue.line.records->show(usual().dialogue.turns[turn].data, 8));
  }

  std::string describe(const Loss& loss) const {
    const std::string name = name_of(loss.turn);
    switch (loss.what) {
      case Missing::given_up:
        return fmt::format("{} was never accepted; APP has asked for the line {} in vain", name,
                           count_of(loss.tries, "time"));
      case Missing::left_out: return name + " never got through";
      case Missing::answer:
        return fmt::format(
            "the answer that it waited for never came{}: {}",
            usual().dialogue.turns[loss.turn].origin.maker == unit::Origin::Maker::protocol
                ? ", or was damaged or a refusal"
                : "",
            name);
      case Missing::unasked:
      case Missing::nothing: break;
    }
    return name + " never came";
  }

  Finding finding_of(const Ruling& ruling) const {
    const std::string& cause = which_.hardship.description;
    const std::optional<Loss>& loss = ruling.loss;
    if (ruling.cell == Cell::false_success) {
      const bool rests_on_time = loss && loss->notice == Notice::by_its_wait;
      return finding(
          rests_on_time ? rules::false_success_after_wait : rules::false_success,
          "APP exited with 0, although " + (loss ? describe(*loss) : run_.visible_failure));
    }
    if (ruling.cell == Cell::hang) {
      return finding(rules::hang, fmt::format("when {}, APP neither exits nor goes on within {}",
                                              cause, show_time(observed_.silence)));
    }
    if (loss && row_of(*loss, observed_.ending) == Missing::given_up && is_alive() &&
        baseline_.app_stays)
      return finding(rules::job_dropped, fmt::format("{}: {}", dropped_job, describe(*loss)));
    const std::string_view deed = !is_alive() && baseline_.app_stays ? "APP exits"
                                  : !failures().empty()              ? "the scenario fails"
                                  : observed_.ending == Ending::idle ? "APP falls silent"
                                  : is_alive() ? "APP does not take the telegram"
                                               : "APP exits";
    return finding(rules::gave_up, fmt::format("{} when {}", deed, cause));
  }

  std::vector<std::string> notes_on(const Ruling& ruling) const {
    std::vector<std::string> notes;
    if (ruling.cell == Cell::hang && ruling.loss) notes.push_back(describe(*ruling.loss));
    if (observed_.ending == Ending::idle)
      notes.push_back(fmt::format("if APP only pauses, {}", how_to_allow_pause));
    if (ruling.loss && observed_.ending == Ending::at_work && ruling.loss->what != Missing::unasked)
      notes.emplace_back("a telegram with a new running number counts as another one");
    if (ruling.loss && ruling.loss->what == Missing::answer &&
        is_answer_by_guess(ruling.loss->turn))
      notes.emplace_back("if that telegram is no answer, write 'role: unasked' where it is sent");
    return notes;
  }

  // A STEP 5 program has no place for a role.
  bool is_answer_by_guess(std::size_t turn) const {
    using enum unit::Origin::Maker;
    const unit::Origin& origin = usual().dialogue.turns[turn].origin;
    return !origin.stated && (origin.maker == step_behind_receive || origin.maker == reply);
  }

  Failure doubt_of(const Ruling& ruling) const {
    if (observed_.ending == Ending::success && ruling.loss) {
      const Failure question = open_question(ruling.loss->notice);
      return {"APP exited with 0, and it is not known " + question.message,
              {describe(*ruling.loss)},
              question.hint};
    }
    if (ruling.cell == Cell::undecided) {
      return {.message = "APP was still at work when the time for this case was over",
              .hint = "--timeout gives it longer"};
    }
    return {
        .message = std::string(ruling.cell == Cell::gave_up_if_due ? dropped_job
                                                                   : "APP has fallen silent"),
        .details = {describe(*ruling.loss),
                    "the clean run was too short to show APP's period, so APP may only be pausing"},
        .hint =
            fmt::format("give --for more than two of APP's periods, or {}", how_to_allow_pause)};
  }

  // What the table would hold against APP, if APP were known to have noticed it.
  std::vector<std::string> gaps(const OutcomeRuling& outcome) const {
    std::vector<std::string> all;
    if (!outcome.gap.empty())
      all.push_back(drivers::for_device(outcome.gap, usual().dialogue.line.device));
    for (const Loss& loss : losses()) {
      const Failure question = open_question(loss.notice);
      if (cell_of(loss.what) == Cell::false_success && !question.message.empty())
        all.push_back(question.message + "; " + question.hint);
    }
    return all;
  }

  const Case& which_;
  const Baseline& baseline_;
  const Observed& observed_;
  const live::AppRecord& run_;
};

}  // namespace

Cell cell_for(const Case& which, const Baseline& baseline, const Loss& loss, Ending ending) {
  const Cell cell = look_up(baseline.app_stays, which.hardship.kind, row_of(loss, ending), ending);
  if (cell == Cell::false_success && !loss.is_noticed() && !baseline.app_stays)
    return loss.is_unclear() && which.hardship.kind == Hardship::Kind::fatal ? Cell::undecided
                                                                             : Cell::pass;
  if (cell == Cell::hang_if_due && is_due(which, baseline, loss)) return Cell::hang;
  if (cell == Cell::gave_up_if_due && is_due(which, baseline, loss)) return Cell::gave_up;
  return cell;
}

Verdict judge(const Case& which, const Baseline& baseline, const Observed& observed) {
  return Judge(which, baseline, observed).verdict();
}

}  // namespace si2emu::stress
