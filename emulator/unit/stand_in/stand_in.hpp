#pragma once

#include <algorithm>
#include <map>

#include "emulator/notation/failure.hpp"
#include "emulator/unit/mailboxes.hpp"
#include "emulator/unit/plc_setup.hpp"
#include "emulator/unit/stand_in/rk512_program.hpp"

namespace si2emu::unit {

/// Stands in for a control program: it follows the rules, and echoes what none of them matches, or
/// serves it as RK512, if it is to. Like a plain STEP 5 program, it takes the next telegram only
/// when its answer to the last is in the send mailbox.
class StandIn final : public plc::ControlProgram, private plc::Si2Observer {
 public:
  /// `setup` must outlive it.
  StandIn(const PlcSetup& setup, plc::Plc& plc, Mailboxes& mailboxes, drivers::Link& link);

  /// The first rule that could not be carried out.
  const std::optional<Failure>& failure() const { return failure_ ? failure_ : rk512_.failure(); }

  /// One for each rule that has begun an RK512 job, but has never seen one end.
  std::vector<Failure> unfinished_rules() const;

  /// Begins an RK512 job, behind those that are running. Throws `Failure`.
  std::shared_ptr<const Rk512Program::Outcome> submit(const Rk512Order& order, bool is_periodic,
                                                      const std::optional<Request>& request);

  /// Whether a telegram has come whose answer is not in the send mailbox yet.
  bool owes_answer() const;

  void start(plc::Start kind, Time now) override;
  Time deadline() const override { return std::min(wake_, rk512_.deadline()); }
  void advance(Time now) override;

 private:
  struct Outgoing {
    drivers::Message message;
    const Rule* rule;  // Null for an echo or a reaction.
    Origin origin;
  };

  struct RuleJobs {
    std::shared_ptr<const Rk512Program::Outcome> last;
    bool one_has_ended = false;  // Before the last.
  };

  void driver_started() override { wake_ = at_once; }
  void job_data_sent() override { rk512_.job_data_sent(); }
  void job_ended(drivers::Code code) override;
  void delivered(const plc::Delivery& entry) override;

  bool holds_answer() const;
  void answer(const plc::Delivery& request, Time now);
  void serve_rk512(ByteView telegram, Time now);
  void run_periodic_rules(Time now);
  void apply(const Rule& rule, const drivers::Message& request, Time now);
  void begin_job(const Rule& rule, const Rk512Order& order);
  void send_what_is_due(Time now);
  void send(const drivers::Message& message, const Origin& origin, const Span& span, Time now);
  void require_3964() const;
  void fail(Failure failure);

  const PlcSetup& setup_;
  plc::Plc& plc_;
  Mailboxes& mailboxes_;
  drivers::Link& link_;
  Rk512Program rk512_;
  std::vector<std::size_t> next_messages_;  // One for each rule. A restart leaves them as they are.
  std::optional<plc::Delivery> request_;
  std::optional<Request> taken_;  // The last that a rule has matched.
  std::multimap<Time, Outgoing> outbox_;
  std::vector<Time> next_runs_;  // One for each rule.
  std::map<const Rule*, RuleJobs> rule_jobs_;
  std::optional<drivers::Code> job_result_;
  Time wake_ = never;
  std::optional<Failure> failure_;
};

}  // namespace si2emu::unit
