#include "drivers/rk512/monitor.hpp"

#include <algorithm>
#include <map>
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
constexpr std::size_t max_failed_sends = 1000;

std::string unconfirmed(const Header& send) {
  return "no reaction had confirmed its " + send.describe();
}

// A plant may have telegrams of its own beside RK512's, so this asks for some likeness.
bool is_meant_as_header(ByteView telegram) {
  if (telegram.size() >= 2 && word_at(telegram, 0) == 0) return true;
  if (telegram.size() < header_size) return false;
  const Header header = Header::read(telegram);
  return (telegram[0] == 0 || telegram[1] == 0) && header.has_known_command() && header.unit() != 0;
}

// Follows one job in each direction. When the carrier has lost a telegram or an acknowledgement,
// the two ends may disagree on the state. Then only what is wrong in any state is reported.
class JobMonitor final : public Monitor, private MonitorListener {
 public:
  JobMonitor(const MonitorMaker& carrier, const Judging& judging, MonitorListener& listener)
      : Monitor(listener),
        carrier_(carrier(*this)),
        reaction_time_(judging.reaction_time),
        is_plants_own_(judging.is_plants_own),
        knows_state_(!judging.may_begin_within_job) {}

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
  void input_emptied() override { carrier_->input_emptied(); }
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
  bool is_sending() const override { return carrier_->is_sending(); }
  bool owes_repetition() const override { return carrier_->owes_repetition(); }
  std::string visible_failure() const override {
    if (!failed_sends_.empty()) return failed_sends_.begin()->second;
    if (pc_job_ && !pc_job_->header.is_fetch()) return unconfirmed(pc_job_->header);
    return carrier_->visible_failure();
  }
  Duration patience() const override { return carrier_->patience(); }
  std::optional<Byte> doubled_byte() const override { return carrier_->doubled_byte(); }
  bool has_handshake() const override { return carrier_->has_handshake(); }
  std::vector<Hardship> hardships() const override {
    std::vector<Hardship> all = carrier_->hardships();
    // A reaction does not say which command it is for.
    for (Hardship& one : all) one.can_mislead_any_program = one.holds_answer();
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
    if (telegram.from == Side::pc && is_plants_own_ && is_plants_own_(telegram.data)) return;
    const Role role = role_of(telegram.data);
    knows_state_ = knows_state_ || role == Role::command;
    if (!knows_state_ && role != Role::unknown) return;
    if (telegram.from == Side::plc)
      return role == Role::reaction ? hear_reaction(telegram.data)
                                    : hear_request(role, telegram.data);
    if (role == Role::reaction) return judge_reaction(telegram.data);
    if (role == Role::command) return judge_command(telegram.data);
    if (role == Role::continuation) return judge_continuation(telegram.data);
    if (is_meant_as_header(telegram.data))
      listener_.on_finding(rules::bad_command, "sent " + show_bytes(telegram.data, header_size) +
                                                   ", which is no header");
    doubt();
  }

  void judge_command(ByteView telegram) {
    const Header header = Header::read(telegram);
    if (pc_job_ && doubtful_reactions_ == 0 && pc_job_->header.describe() != header.describe())
      note_failure(pc_job_->header, unconfirmed(pc_job_->header));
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
    if (header.size() == 0) {
      return listener_.on_finding(
          rules::bad_command,
          fmt::format("sent {}, whose {}", show_bytes(telegram, header_size),
                      header.unit() == 0 ? "data type is unknown" : "length is 0"));
    }
    judge_data(*pc_job_, telegram.size() - header_size);
  }

  void judge_continuation(ByteView telegram) {
    if (pc_job_ && !pc_job_->awaits_reaction) {
      pc_job_->awaits_reaction = true;
      pc_job_->asked_at = now_;
      if (telegram[2] != pc_job_->header.command || telegram[3] != pc_job_->header.type)
        return report(rules::bad_command,
                      "changed the command or the data type within " + pc_job_->header.describe());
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
    } else if (size != wanted && size != wanted + wanted % 2 &&
               (job.done == 0 || doubtful_reactions_ == 0)) {
      listener_.on_finding(rules::bad_command,
                           fmt::format("sent {} with {} of data, not {}", header.describe(),
                                       count_of(size, "byte"), wanted));
    }
  }

  void hear_reaction(ByteView reaction) {
    has_plc_just_reacted_ = true;
    if (!pc_job_ || !pc_job_->awaits_reaction) return doubt();
    const Header header = pc_job_->header;
    was_refused_ = reaction[3] != 0;
    if (was_refused_) note_failure(header, fmt::format("its {} was refused", header.describe()));
    end_part(pc_job_, was_refused_);
    if (!pc_job_ && !was_refused_) failed_sends_.erase(header.describe());
  }

  // The same job may yet succeed, for example once the coordination flag is clear.
  void note_failure(const Header& header, std::string clause) {
    if (!header.is_fetch() && failed_sends_.size() < max_failed_sends)
      failed_sends_[header.describe()] = std::move(clause);
  }

  void hear_request(Role role, ByteView telegram) {
    has_plc_just_reacted_ = false;
    reactions_to_reactions_ = 0;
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
    if (has_plc_just_reacted_) ++reactions_to_reactions_;
    has_plc_just_reacted_ = false;
    // Each round of this renews the doubt, so it must count in spite of that.
    if (reactions_to_reactions_ > reactions_in_doubt)
      return listener_.on_finding(rules::bad_reaction,
                                  "reacted to the PLC's reactions again and again");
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
  const std::function<bool(ByteView)> is_plants_own_;
  bool knows_state_;
  Time now_{};
  Time reaction_due_ = never;
  std::optional<Job> pc_job_;
  std::optional<Job> plc_job_;
  bool was_refused_ = false;                         // The PC's last job.
  std::map<std::string, std::string> failed_sends_;  // By the job.
  int doubtful_reactions_ = 0;
  bool has_plc_just_reacted_ = false;
  int reactions_to_reactions_ = 0;  // Since the PLC's last command or continuation.
};

}  // namespace

MonitorMaker monitor_for(MonitorMaker carrier, Judging judging) {
  return [carrier = std::move(carrier), judging = std::move(judging)](MonitorListener& listener) {
    return std::make_unique<JobMonitor>(carrier, judging, listener);
  };
}

}  // namespace si2emu::drivers::rk512
