#include "emulator/inspect/api/guard.hpp"

#include <arpa/inet.h>
#include <unistd.h>

#include <array>

#include "base/text.hpp"

namespace si2emu::inspect {
namespace {

std::string without_port(const std::string& host) {
  if (host.starts_with('[')) return host.substr(1, host.find(']') - 1);
  return to_lower(host.substr(0, host.find(':')));
}

// A site can point a name of its own at this machine, but it cannot own a number.
bool is_ours(const std::string& name, const Guard& guard) {
  if (name == "localhost" || name == "::1" || name == to_lower(guard.host)) return true;
  in6_addr number{};
  const bool is_ipv4 = inet_pton(AF_INET, name.c_str(), &number) == 1;
  if (guard.is_loopback) return is_ipv4 && name.starts_with("127.");
  std::array<char, 256> machine{};
  gethostname(machine.data(), machine.size() - 1);
  return is_ipv4 || inet_pton(AF_INET6, name.c_str(), &number) == 1 ||
         name == to_lower(machine.data());
}

// Its time tells nothing of where the two differ.
bool equal_secrets(std::string_view given, std::string_view wanted) {
  std::size_t difference = given.size() ^ wanted.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ wanted[i % wanted.size()]);
  return difference == 0;
}

}  // namespace

std::optional<Response> Guard::check(const Request& request, bool needs_token) const {
  const bool has_token =
      !token.empty() && (equal_secrets(request.authorization, "Bearer " + token) ||
                         equal_secrets(request.parameter("token"), token));
  // The Host is checked against other web sites, which the token keeps out just as well.
  const bool may_use_any_name = has_token || (!token.empty() && !needs_token);
  if (!may_use_any_name && !is_ours(without_port(request.host), *this)) {
    return Response::refusal(403, "the Host " + in_quotes(request.host) +
                                      " is not this server; with a token, any name will do");
  }
  if (!request.origin.empty() && request.origin != "http://" + request.host) {
    return Response::refusal(
        403, "requests from the Origin " + in_quotes(request.origin) + " are not allowed");
  }
  if (needs_token && !token.empty() && !has_token) {
    return Response::refusal(
        401, "this needs the token, as 'Authorization: Bearer TOKEN' or as '?token=TOKEN'");
  }
  return std::nullopt;
}

}  // namespace si2emu::inspect
