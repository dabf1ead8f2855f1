#pragma once

#include <optional>
#include <string>

#include "drivers/link.hpp"

namespace si2emu::devices::panel_meter {

inline constexpr int broadcast_address = 0;
inline constexpr char start_character = 'L';
inline constexpr char end_character = '*';
inline constexpr char identify = '?';
inline constexpr Duration longest_pause = 120ms;

/// `Laap?*` reads the parameter `p` of the meter `aa`, and `Laapnnnnn*` writes it. Numbers are in
/// upper-case hex, and `nnnnn` is in two's complement.
struct Request {
  int address = 0;
  char parameter = 0;
  std::optional<int> value;  ///< Set for a write.
};

/// What a negative answer has in the place of a value.
enum class Refusal {
  bad_value = 0,
  read_only = 1,
  over_range = 0x7FFFF,
  sensor_break = 0x7FFFE,
  under_range = -1
};

struct Answer {
  int value = 0;
  std::optional<Refusal> refusal;

  std::string describe() const;
};

/// `LaapnnnnnA*`, or `LaapeeeeeN*`, or `Laa?A*` to an identification.
std::string encode(const Request& request, const Answer& answer);

/// Collects characters into requests. The start character always begins anew.
class RequestReader {
 public:
  struct Result {
    std::optional<Request> request;
    std::string_view problem;  ///< Why what has come so far is dropped. Empty if it is not.
  };

  Result add(drivers::Character character);
  bool is_inside() const { return !text_.empty(); }
  void clear() { text_.clear(); }
  /// Passes over the rest of a request whose problem has been told.
  void skip_rest();

 private:
  Result drop(std::string_view problem);

  bool is_skipping_ = false;
  std::string text_;
};

}  // namespace si2emu::devices::panel_meter
