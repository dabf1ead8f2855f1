#pragma once

#include <optional>
#include <span>

#include "base/time.hpp"
#include "drivers/plc_access.hpp"
#include "drivers/rk512/telegram.hpp"

namespace si2emu::drivers::rk512 {

/// The passive side: it carries SEND and FETCH out on a PLC's memory.
class Server {
 public:
  struct Reaction {
    Bytes telegram;
    Error error = Error::none;
    std::string meaning;
  };

  /// Both must outlive it. `flags` is given apart, so that the use of a coordination flag does not
  /// count as an access of the other side.
  Server(PlcAccess& plc, std::span<Byte> flags) : plc_(plc), flags_(flags) {}

  /// The telegram must not be empty. The speed decides how long an unfinished job is kept.
  Reaction react(ByteView telegram, int baud, Time now);
  /// Ends the job with this error, whatever the telegram asks for.
  Reaction refuse(ByteView telegram, Error error);
  /// For a reaction that goes out late, since the other side's time begins only then.
  void keep_job_longer(Duration delay) { job_expires_ += delay; }
  void forget_job() { job_.reset(); }

 private:
  struct Job {
    Header header;
    std::size_t done = 0;  // In bytes.
  };

  Error handle(ByteView telegram, Reaction& reaction);
  Error begin_job(const Header& header);
  Error move_part(ByteView data, Bytes& fetched);
  std::optional<Word> locate(const Job& job);

  PlcAccess& plc_;
  const std::span<Byte> flags_;
  std::optional<Job> job_;
  Time job_expires_{};
};

}  // namespace si2emu::drivers::rk512
