#include "emulator/stress/examiners.hpp"

#include "emulator/stress/judge.hpp"
#include "emulator/stress/outcome.hpp"
#include "emulator/stress/second_look.hpp"
#include "emulator/stress/trial.hpp"

namespace si2emu::stress {
namespace {

using scenario::Judgement;
using scenario::Scenario;
using scenario::Status;
using scenario::Verdict;

// A time stamp in a telegram must differ between the clean runs, or it would count as its content.
ports::WallClock::time_point when_clock_has_moved() { return ports::WallClock::now() + 1s; }

Duration least_length(const Scenario& scenario) { return scenario.length.value_or(0s); }

// Runs a scenario again for as long as a busy host may have spoiled it.
class Repeater final : public live::Examiner {
 public:
  struct Method {
    std::function<std::unique_ptr<Observer>()> make_pilot;
    std::function<Verdict(const Observed&)> judge;
    std::function<void(const Observed&)> on_concluded;
  };

  Repeater(Method method, std::shared_ptr<Experience> experience)
      : method_(std::move(method)), experience_(std::move(experience)) {}

  std::optional<Order> next_run() override {
    if (!looks_.empty() && !experience_->wants_another(looks_)) return std::nullopt;
    pilot_ = method_.make_pilot();
    return Order{.pilot = pilot_.get(), .needs_quiet = !looks_.empty()};
  }

  void take(live::AppRecord record) override {
    const Observed& observed = runs_.emplace_back(pilot_->finish(std::move(record)));
    looks_.push_back({method_.judge(observed), observed.run.host});
    experience_->learn(looks_);
  }

  Judgement conclude() override {
    if (method_.on_concluded) method_.on_concluded(runs_.back());
    return {judge_together(looks_), runs_[deciding_look(looks_)].run.bench.evidence};
  }

 private:
  const Method method_;
  const std::shared_ptr<Experience> experience_;
  std::unique_ptr<Observer> pilot_;
  std::vector<Observed> runs_;
  std::vector<Look> looks_;
};

live::ExaminerMaker repeating(std::function<Repeater::Method(const Scenario&)> method_for) {
  return [method_for = std::move(method_for),
          experience = std::make_shared<Experience>()](const Scenario& scenario) {
    return std::make_unique<Repeater>(method_for(scenario), experience);
  };
}

Repeater::Method without_hardship(const Scenario& scenario, const live::AppOptions& options) {
  return {[] { return std::make_unique<Observer>(); },
          [&](const Observed& observed) { return live::judge(observed.run, scenario, options); }};
}

class SingleRun final : public live::Examiner {
 public:
  SingleRun(const Scenario& scenario, const live::AppOptions& options)
      : scenario_(scenario), options_(options) {}

  std::optional<Order> next_run() override {
    return record_ ? std::nullopt : std::optional(Order{});
  }
  void take(live::AppRecord record) override { record_ = std::move(record); }
  Judgement conclude() override {
    return {live::judge(*record_, scenario_, options_), record_->bench.evidence};
  }

 private:
  const Scenario& scenario_;
  const live::AppOptions& options_;
  std::optional<live::AppRecord> record_;
};

class FurtherCleanRun final : public live::Examiner {
 public:
  FurtherCleanRun(const Scenario& scenario, live::AppOptions options,
                  std::vector<Observed>& clean_runs)
      : scenario_(scenario),
        options_(std::move(options)),
        clean_runs_(clean_runs),
        not_before_(when_clock_has_moved()) {
    options_.strictness = {};
  }

  std::optional<Order> next_run() override {
    return judgement_ ? std::nullopt
                      : std::optional(Order{
                            .pilot = &observer_, .is_traced = false, .not_before = not_before_});
  }
  void take(live::AppRecord record) override {
    judgement_ = {live::judge(record, scenario_, options_), record.bench.evidence};
    if (has_got_through(judgement_->verdict))
      clean_runs_.push_back(observer_.finish(std::move(record)));
  }
  Judgement conclude() override { return *judgement_; }

 private:
  const Scenario& scenario_;
  live::AppOptions options_;
  std::vector<Observed>& clean_runs_;
  const ports::WallClock::time_point not_before_;
  Observer observer_;
  std::optional<Judgement> judgement_;
};

// Two clean runs, and then the one that counts.
class RunWithHardship final : public live::Examiner {
 public:
  RunWithHardship(const Scenario& scenario, live::AppOptions options)
      : scenario_(scenario), options_(std::move(options)) {
    options_.strictness.error_findings = true;
    // A name that is wrong is told before APP is started.
    line::Trace trace;
    bench::Bench bench(scenario.setup, trace);
    hardships_meant_by(*scenario.hardship, scenario.setup,
                       hardships_of(bench, scenario.hardship->line));
  }

  std::optional<Order> next_run() override {
    if (judgement_) return std::nullopt;
    if (clean_runs_.size() < 2) {
      pilot_ = std::make_unique<Observer>();
      return Order{.pilot = pilot_.get(), .is_traced = false, .not_before = not_before_};
    }
    if (scenario_.outcome) require_steady_outcome(clean_runs_, scenario_.outcome->span);
    baseline_ = make_baseline(clean_runs_);
    // Nothing else reports its warnings. Its errors are known ones, or we would not be here.
    for (const line::Finding& finding : clean_runs_.front().run.bench.findings) {
      if (!finding.is_error()) std::erase(baseline_.findings, finding.rule->name);
    }
    case_ = find_case(*scenario_.hardship, scenario_.setup, baseline_);
    pilot_ = std::make_unique<Trial>(*case_, baseline_, least_length(scenario_));
    return Order{pilot_.get()};
  }

  void take(live::AppRecord record) override {
    Observed observed = pilot_->finish(std::move(record));
    if (case_) {
      judgement_ = {required(judge(*case_, baseline_, observed)), observed.run.bench.evidence};
    } else if (Verdict verdict = live::judge(observed.run, scenario_, options_);
               !can_go_on_from(verdict)) {
      judgement_ = {std::move(verdict), observed.run.bench.evidence};
      judgement_->evidence.notes.emplace_back(
          "this was the clean run, which comes before the hardship");
    } else {
      clean_runs_.push_back(std::move(observed));
      not_before_ = when_clock_has_moved();
    }
  }

  Judgement conclude() override {
    return judgement_.value_or(
        Judgement{{Status::interrupted, {{"the run was interrupted before the hardship"}}}});
  }

 private:
  bool can_go_on_from(const Verdict& clean) const {
    return has_got_through(clean) &&
           !with_known_faults(clean, scenario_.known, scenario_.path).has_gone_wrong();
  }

  // The scenario has asked for the hardship, so it does not pass without.
  Verdict required(Verdict verdict) const {
    if (verdict.status != Status::skipped) return verdict;
    return {Status::undecided,
            {{.message = "the hardship found no place in this run",
              .span = scenario_.hardship->kind.span}},
            verdict.findings};
  }

  const Scenario& scenario_;
  live::AppOptions options_;
  std::vector<Observed> clean_runs_;
  ports::WallClock::time_point not_before_;
  Baseline baseline_;
  std::optional<Case> case_;
  std::unique_ptr<Observer> pilot_;
  std::optional<Judgement> judgement_;
};

}  // namespace

live::ExaminerMaker for_run(const live::AppOptions& options) {
  return [&options](const Scenario& scenario) -> std::unique_ptr<live::Examiner> {
    if (scenario.hardship) return std::make_unique<RunWithHardship>(scenario, options);
    return std::make_unique<SingleRun>(scenario, options);
  };
}

live::ExaminerMaker with_second_looks(const live::AppOptions& options) {
  return repeating(
      [&options](const Scenario& scenario) { return without_hardship(scenario, options); });
}

live::ExaminerMaker for_clean_run(const live::AppOptions& options,
                                  std::vector<Observed>& clean_runs) {
  return repeating([&](const Scenario& scenario) {
    Repeater::Method method = without_hardship(scenario, options);
    method.on_concluded = [&clean_runs](const Observed& observed) { clean_runs = {observed}; };
    return method;
  });
}

live::ExaminerMaker for_further_clean_run(const live::AppOptions& options,
                                          std::vector<Observed>& clean_runs) {
  return [&](const Scenario& scenario) {
    return std::make_unique<FurtherCleanRun>(scenario, options, clean_runs);
  };
}

live::ExaminerMaker for_cases(const Baseline& baseline) {
  return repeating([&baseline](const Scenario& scenario) {
    const auto which =
        std::make_shared<const Case>(find_case(*scenario.hardship, scenario.setup, baseline));
    return Repeater::Method{
        [&, which] { return std::make_unique<Trial>(*which, baseline, least_length(scenario)); },
        [&, which](const Observed& observed) { return judge(*which, baseline, observed); }};
  });
}

bool has_got_through(const Verdict& verdict) {
  const bool has_findings = verdict.status == Status::failed || verdict.status == Status::known;
  return verdict.status == Status::passed || (has_findings && verdict.failures.empty());
}

}  // namespace si2emu::stress
