#pragma once

#include <string>

#include "drivers/line_format.hpp"

namespace si2emu::devices::l1_controller {

inline constexpr drivers::LineFormat pc_format{.parity = drivers::Parity::absent};
/// For the rest of a request, and for the answer to an interrupt.
inline constexpr Duration silence_limit = 1s;

/// What a PC asks of the L1 controller: all that it sends between the controller's ENQ and ETX.
struct ControllerRequest {
  enum class Command {
    become_slave,      // KS nn
    set_polling_list,  // KMU ll nn...
    set_alarm_list,    // KMA ll nn...
    polling_mode,      // KCP
    interrupt_mode,    // KCI
    save,              // F!
    forget,            // FC
    ask_slave_number,  // KS?
    ask_polling_list,  // KMU?
    ask_alarm_list,    // KMA?
    ask_mode,          // KC?
    ask_status,        // Z? nn
    ask_data,          // D? nn
    send_data,         // D! nn ll ZBE data
  };
  enum class State { incomplete, complete, refused, unreadable };

  /// `refused` has ended where a request should. With `unreadable` nobody knows where it ends.
  State state = State::incomplete;
  std::string words;  ///< What it is, or what is wrong with it.
  Command command = Command::ask_mode;
  Byte station = 0;
  Byte zbe = 0;
  Bytes items;  ///< The list, or the data.

  bool is_query() const {
    return command >= Command::ask_slave_number && command <= Command::ask_data;
  }

  /// Nothing is escaped and data is binary, so a request's end is found from its command and
  /// length.
  static ControllerRequest parse(ByteView received, bool with_checksum);
};

/// The body, its checksum if that is on, and ETX.
Bytes finish_answer(Bytes body, bool with_checksum);
/// Whether these bytes are as many as an answer that begins like them has.
bool is_whole_answer(ByteView received, bool with_checksum);

}  // namespace si2emu::devices::l1_controller
