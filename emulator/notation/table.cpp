#include "emulator/notation/table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu {

std::string tabulate(const Rows& rows) {
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text;
  for (const auto& [name, value] : rows)
    text += fmt::format("  {:{}}  {}\n", name, width, escape_controls(value));
  return text;
}

}  // namespace si2emu
