#include "drivers/rk512/monitor.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "base/text.hpp"
#include "drivers/rk512/hardships.hpp"
#include "drivers/rk512/rules.hpp"
#include "drivers/rk512/telegram.hpp"

namespace si2emu::drivers::rk512 {
namespace {

// A telegram that came twice shifts commands against reactions for this many reactions at most.
constexpr int reactions_in_doubt = 3;
constexpr std::size_t max_refused_sends = 1000;

// Follows one job in each direction. When the carrier has lost a telegram or an acknowledgement,
// the two ends may disagree on the state. Then only what is wrong in any state is reported.
class JobMonitor final : public Monitor, private MonitorListener {
 public:
  JobMonitor(const MonitorMaker& carrier, std::optional<Duration> reaction_time,
             MonitorListener& listener)
      : Monitor(listener), carrier_(carrier(*this)), reaction_time_(reaction_time) {}

  void heard(Character character, Time now) override {
    now_ = now;
    carrier_->heard(character, now);
  }
  void sent(Byte value, bool follows_at_once, Time now) override {
    now_ = now;
    reaction_due_ = never;  // It may be trying, and the line may be to blame.
    carrier_->sent(value, follows_at_once, now);
  }
  void lose_track() override {
    doubt();
    carrier_->lose_track();
  }
  void port_opened() override { carrier_->port_opened(); }
  void port_closed(Time now) override {
    // The jobs stay, because the DLE for the last reaction may still be on its way.
    doubtful_reactions_ = reactions_in_doubt;
    reaction_due_ = never;
    carrier_->port_closed(now);
  }
  void finish(Time now) override { carrier_->finish(now); }

  Time deadline() const override { return std::min(carrier_->deadline(), reaction_due_); }
  void advance(Time now) override {
    now_ = now;
    if (now < reaction_due_ || !plc_job_) return carrier_->advance(now);
    report(rules::no_reaction,
           fmt::format("did not react to {} within {}", plc_job_->header.describe(),
                       show_duration(now - plc_job_->asked_at)));
    doubt();
  }

  bool is_idle() const override { return carrier_->is_idle() && reaction_due_ == never; }
  bool owes_repetition() const override { return carrier_->owes_repetition(); }
  std::string visible_failure() const override {
    if (!refused_sends_.empty()) return fmt::format("its {} was refused", *refused_sends_.begin());
    if (pc_job_ && !pc_job_->header.is_fetch())
      return fmt::format("no reaction had confirmed its {}", pc_job_->header.describe());
    return carrier_->visible_failure();
  }
  Duration patience() const override { return carrier_->patience(); }
  std::vector<Hardship> hardships() const override {
    std::vector<Hardship> all = carrier_->hardships();
    for (Hardship& one : own_hardships()) all.push_back(std::move(one));
    return all;
  }

 private:
  struct Job {
    Header header;
    Time asked_at;
    std::size_t done = 0;
    bool awaits_reaction = true;
  };

  void on_finding(const Rule& rule, std::string deed) override {
    listener_.on_finding(rule, std::move(deed));
  }
  void on_moment(Side from, Moment moment) override { listener_.on_moment(from, moment); }
  void on_telegram(const Telegram& telegram) override {
    listener_.on_telegram(telegram);
    if (!telegram.is_sound || !telegram.is_accepted) return doubt();
    const Role role = role_of(telegram.data);
    if (telegram.from == Side::plc)
      return role == Role::reaction ? hear_reaction(telegram.data)
                                    : hear_request(role, telegram.data);
    if (role == Role::reaction) return judge_reaction(telegram.data);
    if (role == Role::command) return judge_command(telegram.data);
    if (role == Role::continuation) return judge_continuation(telegram.data);
    // A plant may have telegrams of its own beside RK512's.
    if (telegram.data.size() >= 2 && word_at(telegram.data, 0) == 0)
      listener_.on_finding(rules::bad_command, "sent " + show_bytes(telegram.data, header_size) +
                                                   ", which is no header");
    doubt();
  }

  void judge_command(ByteView telegram) {
    const Header header = Header::read(telegram);
    if (pc_job_ && pc_job_->awaits_reaction) {
      if (reaction_time_ && now_ - pc_job_->asked_at < *reaction_time_)
        report(rules::impatient,
               fmt::format("sent a new command {} after {}, with no reaction yet",
                           show_duration(now_ - pc_job_->asked_at), pc_job_->header.describe()));
      doubt();
    } else if (pc_job_ && reaction_time_ && now_ - pc_job_->asked_at < *reaction_time_) {
      report(rules::bad_command,
             fmt::format("began a new job after {} of {}", count_of(pc_job_->done, "byte"),
                         pc_job_->header.describe()));
    }
    pc_job_ = Job{header, now_};
    was_refused_ = false;
    judge_data(*pc_job_, telegram.size() - header_size);
  }

  void judge_continuation(ByteView telegram) {
    if (pc_job_ && !pc_job_->awaits_reaction) {
      pc_job_->awaits_reaction = true;
      pc_job_->asked_at = now_;
      return judge_data(*pc_job_, telegram.size() - short_header_size);
    }
    if (was_refused_) {
      report(rules::error_ignored, "went on with a job that had been refused");
    } else {
      report(rules::bad_command, pc_job_ ? "sent a continuation before the reaction had come"
                                         : "sent a continuation without a job");
    }
    doubt();
  }

  void judge_data(const Job& job, std::size_t size) {
    const Header& header = job.header;
    const std::size_t wanted = header.is_fetch() ? 0 : std::min(max_data, header.size() - job.done);
    if (size > max_data) {
      listener_.on_finding(rules::not_split, fmt::format("sent {} bytes of {} in one telegram",
                                                         size, header.describe()));
    } else if (header.unit() != 0 && size != wanted && size != wanted + wanted % 2) {
      report(rules::bad_command, fmt::format("sent {} with {} of data, not {}", header.describe(),
                                             count_of(size, "byte"), wanted));
    }
  }

  void hear_reaction(ByteView reaction) {
    if (!pc_job_ || !pc_job_->awaits_reaction) return doubt();
    const Header header = pc_job_->header;
    was_refused_ = reaction[3] != 0;
    // The same job may yet succeed, for example once the coordination flag is clear.
    if (was_refused_ && !header.is_fetch() && refused_sends_.size() < max_refused_sends)
      refused_sends_.insert(header.describe());
    end_part(pc_job_, was_refused_);
    if (!pc_job_ && !was_refused_) refused_sends_.erase(header.describe());
  }

  void hear_request(Role role, ByteView telegram) {
    const bool is_in_step =
        role == Role::command ? !plc_job_ : plc_job_ && !plc_job_->awaits_reaction;
    if (role == Role::unknown || !is_in_step) doubt();
    if (role == Role::command) plc_job_ = Job{Header::read(telegram)};
    if (!plc_job_) return;
    plc_job_->awaits_reaction = true;
    plc_job_->asked_at = now_;
    if (reaction_time_) reaction_due_ = now_ + *reaction_time_;
  }

  void judge_reaction(ByteView reaction) {
    if (!plc_job_ || !plc_job_->awaits_reaction)
      return report(rules::bad_reaction, "sent a reaction that nothing had asked for");
    const Header& header = plc_job_->header;
    const std::string flaw = header.unit() == 0 ? "" : find_flaw(reaction, header, plc_job_->done);
    if (!flaw.empty())
      report(rules::bad_reaction,
             fmt::format("sent a reaction to {} that {}", header.describe(), flaw));
    end_part(plc_job_, reaction[3] != 0 || !flaw.empty());
  }

  void end_part(std::optional<Job>& job, bool has_failed) {
    if (!job) return;
    doubtful_reactions_ = std::max(0, doubtful_reactions_ - 1);
    job->awaits_reaction = false;
    job->asked_at = now_;
    job->done += max_data;
    if (has_failed || job->done >= job->header.size()) job.reset();
  }

  void doubt() {
    doubtful_reactions_ = reactions_in_doubt;
    reaction_due_ = never;
    pc_job_.reset();
    plc_job_.reset();
  }

  void report(const Rule& rule, std::string deed) {
    if (doubtful_reactions_ == 0) listener_.on_finding(rule, std::move(deed));
  }

  const std::unique_ptr<Monitor> carrier_;
  const std::optional<Duration> reaction_time_;
  Time now_{};
  Time reaction_due_ = never;
  std::optional<Job> pc_job_;
  std::optional<Job> plc_job_;
  bool was_refused_ = false;  // The PC's last job.
  std::set<std::string> refused_sends_;
  int doubtful_reactions_ = 0;
};

}  // namespace

MonitorMaker monitor_for(MonitorMaker carrier, std::optional<Duration> reaction_time) {
  return [carrier = std::move(carrier), reaction_time](MonitorListener& listener) {
    return std::make_unique<JobMonitor>(carrier, reaction_time, listener);
  };
}

}  // namespace si2emu::drivers::rk512
