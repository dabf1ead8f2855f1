#pragma once

#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/source.hpp"

namespace si2emu {

/// Why a scenario failed. A step throws it.
struct Failure {
  std::string message;
  std::vector<std::string> details;  ///< Lines that are aligned with each other.
  std::string hint;
  Span span;                ///< Of the step, if one is to blame.
  std::string requirement;  ///< What that step is there for, if it says.
};

std::string render(const Failure& failure, Palette palette = {});

std::vector<std::string> expected_and_actual(std::string_view expected, std::string_view actual);
/// Both byte strings, one above the other, with their first difference marked.
std::vector<std::string> compare_bytes(ByteView expected, ByteView actual);

}  // namespace si2emu
