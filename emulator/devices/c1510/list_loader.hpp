#pragma once

#include "emulator/devices/c1510/images.hpp"

namespace si2emu::devices::c1510 {

/// Puts a descriptor list together from the parts that function 10H brings.
class ListLoader {
 public:
  enum class Result : Byte { good, bad_data, overflow, bad_length };
  struct Whole {
    std::size_t index;
    std::vector<Descriptor> list;
  };

  /// Any error throws the list away.
  Result add(ByteView request);
  /// Gives the list once, when its last part has come.
  std::optional<Whole> take_whole();

 private:
  Result add_part(ByteView request);

  std::optional<Whole> loading_;
  bool is_whole_ = false;
};

}  // namespace si2emu::devices::c1510
