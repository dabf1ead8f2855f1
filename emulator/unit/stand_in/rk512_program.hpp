#pragma once

#include <deque>
#include <memory>

#include "drivers/rk512/client.hpp"
#include "drivers/rk512/server.hpp"
#include "emulator/notation/failure.hpp"
#include "emulator/unit/stand_in/rk512_order.hpp"

namespace si2emu::unit {

/// The stand-in program's share of RK512. It reacts to the other side's commands, and carries out
/// the PLC's own jobs, one after the other. Its owner moves the telegrams.
class Rk512Program {
 public:
  struct Outcome {
    bool is_known = false;
    std::optional<Failure> failure;  ///< Unless the job has ended as its order expects.
  };
  struct Reaction {
    Bytes telegram;
    Duration delay{};
  };

  Rk512Program(plc::Plc& plc, drivers::Link& link);

  static bool can_make(drivers::ProtocolFault fault);

  /// Takes a telegram from the other side, and gives what is to be sent back.
  std::optional<Reaction> receive(ByteView telegram, Time now);

  /// Throws `Failure` if the data to send is not there.
  std::shared_ptr<const Outcome> submit(const Rk512Order& order, bool is_periodic,
                                        const std::optional<Request>& request);
  /// The next telegram of the PLC's own job, if it is due. It must be sent now.
  std::optional<Bytes> take_command();
  /// Whether that has come from a rule with `every`.
  bool is_periodic() const { return !jobs_.empty() && jobs_.front().is_periodic; }
  // Both tell of the send job in the mailbox, which may be somebody else's.
  void job_data_sent();
  void job_ended(drivers::Code code, Time now);

  Time deadline() const { return reaction_due_; }
  void advance(Time now);
  /// The program begins anew, and knows nothing of the jobs so far.
  void restart();

  /// The first periodic job that has failed, or reaction that nothing had asked for.
  const std::optional<Failure>& failure() const { return failure_; }

 private:
  enum class Phase { ready, sending, awaiting_acknowledgement, awaiting_reaction };
  struct Job {
    Rk512Order order;
    drivers::rk512::Client client;
    bool is_periodic;
    std::shared_ptr<Outcome> outcome = std::make_shared<Outcome>();
  };

  std::optional<Reaction> serve(ByteView telegram, Time now);
  void take_reaction(ByteView reaction, Time now);
  std::optional<Failure> conclude(const Job& job, Time now);
  void end_job(std::optional<Failure> failure);
  std::string job_name() const { return jobs_.front().client.header().describe(); }

  plc::Plc& plc_;
  drivers::Link& link_;
  drivers::rk512::Server server_;
  std::deque<Job> jobs_;
  Phase phase_ = Phase::ready;
  Time reaction_due_ = never;
  bool has_been_active_ = false;
  bool has_forgotten_command_ = false;  // In a restart, so that its reaction may still come.
  std::optional<Failure> failure_;
};

}  // namespace si2emu::unit
