#pragma once

#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "drivers/driver.hpp"

namespace si2emu::drivers {

/// Bit 7 of a coordination byte: the program sets it, and the driver clears it.
inline constexpr Byte go_bit = 0x80;

struct CodeMeaning {
  Code code;
  std::string_view words;
  int priority = 0;  ///< Of two receive errors, the one with the lower number is reported.
};

/// What the bits of a coordination byte mean under one protocol.
struct CodeTable {
  std::span<const CodeMeaning> codes;
  bool one_per_bit = false;  ///< The codes are single bits, which combine.
  Byte error_bits = 0x7F;
  Byte status_bits = 0;  ///< Those that always show what `Host::show_status` last said.

  /// `ok`, `17H (wrong BCC)`
  std::string describe(Code code) const;
  int priority(Code code) const;
};

/// Whether telegrams cross the line as blocks of the computer link, which RK512 builds on.
enum class Blocks { none, plain, with_bcc };

/// What the PLC and the tools need to know of a configured protocol.
struct Profile {
  std::string name;
  LineFormat line;
  std::vector<std::pair<std::string, std::string>> settings;  ///< In words, for people.
  CodeTable kbs;
  CodeTable kbe;
  std::string problem;      ///< Why nothing works, if that is so.
  std::string_view caveat;  ///< What users must be told whenever this protocol starts.

  bool has_mailboxes = true;
  /// Data passes through the input and output buffers, and takes the firmware's time to do so.
  bool buffered = true;
  bool addressed = false;  ///< Messages name a station.
  /// The far end sees a stream of characters, not telegrams.
  bool unframed = false;
  Blocks blocks = Blocks::none;
  std::vector<ProtocolFault> faults;  ///< Those that its drivers can make.

  /// Whether a partner set up for one can go on talking to the other.
  bool same_settings(const Profile& other) const {
    return name == other.name && line == other.line && settings == other.settings;
  }
};

/// What a send job holds, or the code with which it is refused.
using JobContent = std::variant<Message, Code>;

/// The result of filling the receive mailbox.
struct Stored {
  Code code = ok;          ///< Bits for KBE.
  std::size_t length = 0;  ///< Data bytes that went in.
};

/// What a program does to send a message.
struct Request {
  Bytes mailbox;
  Byte kbs = go_bit;
};

/// A telegram that suits the settings, for a first scenario.
struct Sample {
  Bytes data{'H', 'E', 'L', 'L', 'O'};
  Code code = ok;  ///< With which it is received.
  bool for_printer = false;
};

struct PartnerOptions {
  std::optional<bool> high_priority;  ///< By default the opposite of the PLC's.
};

/// By default, for a monitor that watches the PC on a line of the bench.
struct MonitorOptions {
  bool watches_plc = false;  ///< Only where both ends follow the same rules.
  bool is_log = false;
  bool has_times = true;
  bool knows_db1 = true;
};

/// A protocol with its settings: it makes the drivers, and knows the layout of the mailboxes.
/// A mailbox that does not exist is an empty span.
class Protocol {
 public:
  explicit Protocol(Profile profile) : profile_(std::move(profile)) {}
  virtual ~Protocol() = default;

  const Profile& profile() const { return profile_; }

  virtual std::unique_ptr<Driver> make_driver(Link& link, Host& host, Time now) const = 0;
  /// The matching station for the other end of the cable, or null if there is none.
  virtual std::unique_ptr<Driver> make_partner(Link& link, Host& host, PartnerOptions options,
                                               Time now) const = 0;

  /// Makes the judge of the other end. Empty if there is none.
  virtual MonitorMaker monitor(const MonitorOptions& /*options*/) const { return {}; }

  virtual JobContent read_job(ByteView mailbox, Byte kbs) const = 0;
  virtual Request compose(const Message& message) const = 0;
  /// Leaves the mailbox untouched if it gives an error.
  virtual Stored store(const Message& message, std::span<Byte> mailbox) const = 0;
  /// The message that sends a received one back.
  virtual Message echo_of(Message received) const { return received; }
  virtual Sample sample() const { return {}; }

 private:
  Profile profile_;
};

using ProtocolPtr = std::shared_ptr<const Protocol>;

/// What the PLC reads from its memory to set a driver up.
struct Configuration {
  Byte mode = 0;
  ByteView parameter_set;          ///< To the end of its area; empty if it has no place.
  std::optional<Byte> l1_station;  ///< Set if SINEC L1 has a mailbox or a coordination byte.
};

/// The first of a parameter set's words 0 to 2, the line's format, that is out of range.
std::optional<std::size_t> find_bad_format_word(ByteView parameter_set);

/// The mailbox handling that 3964(R) and the ASCII driver share, with their common codes.
namespace mailbox {

inline constexpr Code parameter_error = 0x0D;
inline constexpr Code no_send_mailbox = 0x11;
inline constexpr Code too_long = 0x13;
inline constexpr Code too_small = 0x0B;
inline constexpr Code no_receive_mailbox = 0x0F;

JobContent read_counted(ByteView mailbox);
Bytes with_length_word(ByteView data);
/// Puts `content`, of which `length` bytes are data, into the mailbox if it fits.
Stored store_whole(ByteView content, std::size_t length, std::span<Byte> mailbox);

}  // namespace mailbox
}  // namespace si2emu::drivers
