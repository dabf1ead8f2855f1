#pragma once

#include <optional>

#include "emulator/inspect/api/http.hpp"

namespace si2emu::inspect {

/// Keeps other web sites, and other machines, away from the API.
struct Guard {
  std::string host;  ///< As the user has named it.
  bool is_loopback = true;
  std::string token;

  /// The refusal, if the request gets one.
  std::optional<Response> check(const Request& request, bool needs_token) const;
};

}  // namespace si2emu::inspect
