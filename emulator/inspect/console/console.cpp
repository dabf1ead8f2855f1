#include "emulator/inspect/console/console.hpp"

#include <poll.h>
#include <sys/eventfd.h>

#include <array>
#include <filesystem>
#include <fstream>

#include <boost/json/parse.hpp>

#include "emulator/inspect/api/http.hpp"

namespace si2emu::inspect {
namespace {

boost::json::object parse_answer(const std::string& body) {
  boost::system::error_code error;
  const boost::json::value answer = boost::json::parse(body, error);
  if (!answer.is_object() || !answer.as_object().contains("ok"))
    throw InputError("this server is no si2emu");
  return answer.as_object();
}

}  // namespace

Console::Console(Endpoint endpoint, Palette palette, bool shows_traffic)
    : endpoint_(std::move(endpoint)),
      palette_(palette),
      is_interactive_(isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0),
      shows_traffic_(shows_traffic && is_interactive_),
      wake_(ports::checked(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "start the console")) {}

void Console::stop() {
  stopping_ = true;
  eventfd_write(wake_.get(), 1);
}

void Console::interrupt() {
  if (!is_busy_ || !is_interactive_) stopping_ = true;
  eventfd_write(wake_.get(), 1);
}

bool Console::run() {
  // An empty command shows at once whether anything is there.
  if (!execute("")) throw InputError("the emulator does not accept this console");
  if (is_interactive_) editor_.emplace([this] { return await(STDIN_FILENO); });
  follow_traffic(shows_traffic_);
  bool all_succeeded = true;
  while (const std::optional<std::string> line = next_line()) {
    const std::string word = to_lower(trim(*line));
    if (word == "quit" || word == "exit") break;
    is_busy_ = true;
    all_succeeded = execute(*line) && all_succeeded;
    is_busy_ = false;
  }
  editor_.reset();
  if (is_cut_off_) throw InputError("the emulator has gone");
  return all_succeeded;
}

std::optional<std::string> Console::next_line() {
  if (stopping_) return std::nullopt;
  if (editor_) return editor_->read_line();
  std::array<char, 4096> chunk;
  while (piped_.find('\n') == std::string::npos) {
    if (piped_.size() > max_body_size) throw InputError("a command is past the limit of 1 MiB");
    const ssize_t count = await(STDIN_FILENO) ? read(STDIN_FILENO, chunk.data(), chunk.size()) : 0;
    if (count <= 0 && piped_.empty()) return std::nullopt;
    piped_ += count > 0 ? std::string_view(chunk.data(), count) : "\n";
  }
  const std::string line = piped_.substr(0, piped_.find('\n'));
  piped_.erase(0, line.size() + 1);
  return make_source("a command", line)->text;
}

bool Console::execute(const std::string& line) {
  const std::vector<std::string_view> words = split_words(line);
  const std::string name = words.empty() ? "" : to_lower(words[0]);
  if (name == "save") return save(std::string(trim(trim(line).substr(name.size()))));
  if (name == "traffic") {
    follow_traffic(to_lower(words.back()) != "off");
    return true;
  }
  HttpExchange exchange(endpoint_, "POST", "/v1/command", line);
  if (!complete(exchange)) return false;
  const boost::json::object answer = parse_answer(exchange.body());
  print(escape_controls(answer.at("text").as_string()));
  return answer.at("ok").as_bool();
}

bool Console::save(const std::string& path) {
  if (std::error_code ignored; path.empty() || std::filesystem::exists(path, ignored)) {
    return complain(path.empty() ? "save needs the name of a new file" : path + " exists already");
  }
  HttpExchange exchange(endpoint_, "GET", "/v1/scenario");
  if (!complete(exchange)) return false;
  if (!(std::ofstream(path) << exchange.body() << std::flush)) {
    return complain("cannot write " + path + ": " + std::strerror(errno));
  }
  print(escape_controls("Run it with: si2emu run " + path + " --stop-app -- APP {port}\n"));
  return true;
}

bool Console::complete(HttpExchange& exchange) {
  do {
    if (!await(exchange.fd())) return complain("interrupted");
  } while (exchange.read());
  return exchange.status() == 200 ||
         complain(parse_answer(exchange.body()).at("error").as_string().c_str());
}

bool Console::complain(const std::string& message) {
  print(palette_.red("error:") + " " + escape_controls(message) + "\n");
  return false;
}

bool Console::await(int fd) {
  while (!stopping_) {
    pollfd watched[] = {
        {wake_.get(), POLLIN, 0}, {traffic_ ? traffic_->fd() : -1, POLLIN, 0}, {fd, POLLIN, 0}};
    poll(watched, std::size(watched), -1);
    if (eventfd_t count = 0; eventfd_read(wake_.get(), &count) == 0) return false;
    if (watched[1].revents != 0) show_traffic();
    if (watched[2].revents != 0) return true;
  }
  return false;
}

void Console::follow_traffic(bool on) {
  traffic_.reset();
  if (on)
    traffic_.emplace(endpoint_, "GET",
                     palette_.enabled ? "/v1/events?text=colour" : "/v1/events?text=plain");
}

// This runs inside libedit, which an exception must not cross.
void Console::show_traffic() {
  try {
    is_cut_off_ = !traffic_->read();
  } catch (const InputError&) {
    is_cut_off_ = true;
  }
  if (is_cut_off_) stopping_ = true;
  constexpr std::string_view data = "data: ";
  std::string& stream = traffic_->body();
  const std::size_t whole_lines = stream.rfind('\n') + 1;
  std::string text;
  for (const std::string_view line : split(std::string_view(stream).substr(0, whole_lines), '\n')) {
    if (line.starts_with(data)) text.append(line.substr(data.size())).append("\n");
  }
  stream.erase(0, whole_lines);
  print(text);
}

void Console::print(std::string_view text) {
  if (text.empty()) return;
  if (editor_) return editor_->print_above(text);
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

}  // namespace si2emu::inspect
