#include "emulator/bench/device.hpp"

namespace si2emu::bench {

void add_byte_values(std::vector<ValueInfo>& values, const std::string& prefix, std::size_t count,
                     const std::string& meaning, bool is_writable) {
  for (std::size_t i = 0; i < count; ++i)
    values.push_back({prefix + std::to_string(i), meaning, 0, 0xFF, is_writable, count - i});
}

}  // namespace si2emu::bench
