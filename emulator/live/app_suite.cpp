#include "emulator/live/app_suite.hpp"

#include <list>

#include "emulator/live/app_run.hpp"

namespace si2emu::live {
namespace {

// Real time is mostly waiting, so one thread serves all the benches.
class AppSuiteRun {
 public:
  AppSuiteRun(const scenario::Suite& suite, const AppOptions& app, const ExaminerMaker& make,
              const ports::Interruption& interruption)
      : suite_(suite),
        app_(app),
        make_(make),
        interruption_(interruption),
        entries_(suite, interruption.count()) {}

  void run() {
    if (suite_.load.app.empty()) entries_.run_virtually();
    const ports::Stream signals(loop_, interruption_.watch(), [this](ByteView /*count*/) {
      for (Exam& exam : running_) {
        if (exam.run) exam.run->interrupt();
      }
      if (interruption_.count() > 1) loop_.stop();
    });
    loop_.post([this] { start_more(); });
    loop_.run();
    running_.splice(running_.end(), awaiting_quiet_);
    while (!running_.empty()) {
      attempt(running_.begin(), [this](Position exam) {
        if (exam->run) take_record(*exam);
        conclude(exam);
      });
    }
    while (std::optional<scenario::Entry> entry = entries_.take_entry())
      begin(*std::move(entry));  // It is skipped.
  }

 private:
  struct Exam {
    explicit Exam(scenario::Entry its_entry) : entry(std::move(its_entry)) {}
    const scenario::Entry entry;
    std::unique_ptr<Examiner> examiner;
    bool has_run = false;
    bool had_company = false;
    std::optional<ports::Timer> delay;
    std::optional<line::Trace> trace;
    std::optional<AppRun> run;
  };
  using Position = std::list<Exam>::iterator;

  // One at a time, so that those which are running get their turn in between.
  void start_more() {
    if (std::optional<scenario::Entry> entry = has_room() ? entries_.take_entry() : std::nullopt) {
      begin(*std::move(entry));
    } else if (!running_.empty()) {
      return;
    } else if (!awaiting_quiet_.empty()) {
      running_.splice(running_.end(), awaiting_quiet_, awaiting_quiet_.begin());
      attempt(running_.begin(), [this](Position exam) { go_on(exam, true); });
    } else {
      return loop_.stop();
    }
    loop_.post([this] { start_more(); });
  }

  bool has_room() const {
    if (running_.empty()) return true;
    const scenario::Scenario& latest = *running_.back().entry.scenario;
    const bool is_guest = guest_system(*latest.app) != nullptr;
    return running_.size() < suite_.jobs_with_app && latest.runs_beside_itself() &&
           !(is_guest && running_.size() >= guests::Launcher::max_jobs());
  }

  void begin(scenario::Entry entry) {
    if (!entry.scenario) return entries_.report(entry);
    attempt(running_.emplace(running_.end(), std::move(entry)), [this](Position exam) {
      exam->examiner = make_(*exam->entry.scenario);
      go_on(exam, false);
    });
  }

  // Bad input ends an exam, whichever part of it finds that out.
  void attempt(Position exam, const std::function<void(Position)>& part) {
    try {
      part(exam);
    } catch (const InputError& error) {
      entries_.report(exam->entry, scenario::Judgement::of_bad_input(error));
      running_.erase(exam);
    }
  }

  void go_on(Position exam, bool is_quiet) {
    const std::optional<Examiner::Order> order =
        interruption_.count() == 0 ? exam->examiner->next_run() : std::nullopt;
    if (!order) return conclude(exam);
    if (order->needs_quiet && !is_quiet)
      return awaiting_quiet_.splice(awaiting_quiet_.end(), running_, exam);
    if (order->not_before <= ports::WallClock::now()) return start(exam, *order);
    exam->delay.emplace(loop_, [this, exam] { resume(exam); }).expire_at(order->not_before);
  }

  void start(Position exam, const Examiner::Order& order) {
    const scenario::Scenario& scenario = *exam->entry.scenario;
    exam->had_company = false;
    for (Exam& each : running_) each.had_company = each.had_company || running_.size() > 1;
    line::Trace& trace = exam->trace.emplace();
    if (order.is_traced && suite_.on_start) suite_.on_start(scenario, trace);
    exam->run.emplace(loop_, scenario, app_, trace, order.pilot, interruption_.count(),
                      [this, exam] { resume(exam); });
  }

  void resume(Position waiting) {
    loop_.post([this, waiting] {
      attempt(waiting, [this](Position exam) {
        if (exam->run) take_record(*exam);
        go_on(exam, false);
      });
      start_more();
    });
  }

  static void take_record(Exam& exam) {
    AppRecord record = exam.run->record();
    exam.run.reset();
    record.host.had_company = exam.had_company;
    exam.has_run = true;
    exam.examiner->take(std::move(record));
  }

  void conclude(Position exam) {
    entries_.report(exam->entry, exam->has_run ? exam->examiner->conclude()
                                               : scenario::Judgement::of_skipping(std::string(
                                                     scenario::skipped_by_interruption)));
    running_.erase(exam);
  }

  const scenario::Suite& suite_;
  const AppOptions& app_;
  const ExaminerMaker& make_;
  const ports::Interruption& interruption_;
  scenario::SuiteRun entries_;
  ports::EventLoop loop_;
  std::list<Exam> running_;
  std::list<Exam> awaiting_quiet_;
};

}  // namespace

void run_with_app(const scenario::Suite& suite, const AppOptions& app, const ExaminerMaker& make,
                  const ports::Interruption& interruption) {
  AppSuiteRun(suite, app, make, interruption).run();
}

}  // namespace si2emu::live
