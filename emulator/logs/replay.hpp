#pragma once

#include <map>

#include "emulator/logs/decoder.hpp"

namespace si2emu::logs {

/// Makes a scenario whose PLC answers as the logged one did.
class Replay {
 public:
  /// Keeps the scenario within the limit for a file.
  static constexpr std::size_t max_size = 1 << 19;

  void add(const Origin& origin, const drivers::Telegram& telegram);
  /// Throws `InputError` if the log has no sound telegram.
  std::string scenario(const std::string& log_name, const std::string& db1) const;
  /// What the scenario does not repeat.
  std::vector<std::string> caveats() const;

 private:
  struct Unasked {
    Bytes data;
    Duration wait;
  };

  bool has_room(ByteView data);

  std::map<Bytes, std::optional<Bytes>> answers_;
  std::optional<Bytes> open_request_;
  std::vector<Unasked> unasked_;
  std::optional<Duration> last_unasked_;
  std::size_t size_ = 0;
  std::uint64_t other_answers_ = 0;
  std::uint64_t left_out_ = 0;
};

}  // namespace si2emu::logs
