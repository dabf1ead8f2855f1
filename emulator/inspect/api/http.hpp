#pragma once

#include <functional>
#include <map>
#include <string>

/// HTTP as the API sees it, without Beast.
namespace si2emu::inspect {

inline constexpr std::size_t max_body_size = 1 << 20;

struct Request {
  std::string method;
  std::string path;
  std::map<std::string, std::string> query;
  std::string host;
  std::string origin;
  std::string authorization;
  std::string body;

  std::string parameter(const std::string& name) const {
    const auto found = query.find(name);
    return found == query.end() ? "" : found->second;
  }
};

struct Response;
/// May be called from any thread, and does nothing once the client has gone.
using Respond = std::function<void(Response)>;

struct Response {
  int status = 200;
  std::string type = "application/json";
  /// Called on the server's thread, so that the bench's does none of the formatting.
  std::function<std::string()> body;
  /// If set, the response is a stream, and this is asked for its next piece.
  std::function<void(Respond)> more;
  std::string allow;  ///< With 405, the methods that would do.

  static Response of(std::string text, std::string type = "application/json", int status = 200) {
    return {status, std::move(type), [text = std::move(text)] { return text; }};
  }
  /// `{"ok": false, "error": ...}`
  static Response refusal(int status, std::string_view message);
};

/// Called if the client goes away before it has its response. It may be empty.
using Cancel = std::function<void()>;
using Handler = std::function<Cancel(const Request&, const Respond&)>;

}  // namespace si2emu::inspect
