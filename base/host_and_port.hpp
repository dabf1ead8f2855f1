#pragma once

#include "base/bytes.hpp"
#include "base/source.hpp"

namespace si2emu {

struct HostAndPort {
  std::string host = "127.0.0.1";
  Word port = 0;

  /// `[HOST:]PORT`, with an IPv6 address in brackets. Throws `InputError`.
  static HostAndPort parse(std::string_view text, const Span& where = {});
  std::string text() const;
};

}  // namespace si2emu
