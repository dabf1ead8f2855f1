// Either end of an exchange of 64-byte 3964R telegrams, with as little work as can be, on the
// descriptor that is standard input.
//
//   si2emu-peer client COUNT   sends each, waits for its echo, and prints the seconds in all
//   si2emu-peer plc COUNT      answers with the same bytes that an echoing PLC sends

#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <string>

namespace {

[[noreturn]] void fail(const char* cause) {
  std::cerr << "si2emu-peer: " << cause << '\n';
  std::exit(1);
}

void send(const std::string& bytes) {
  if (write(STDIN_FILENO, bytes.data(), bytes.size()) != std::ssize(bytes)) fail("cannot write");
}

void expect(const std::string& bytes) {
  static std::string unread;
  while (unread.size() < bytes.size()) {
    char buffer[256];
    const ssize_t size = read(STDIN_FILENO, buffer, sizeof buffer);
    if (size <= 0) fail("cannot read");
    unread.append(buffer, size);
  }
  if (!unread.starts_with(bytes)) fail("other bytes have come");
  unread.erase(0, bytes.size());
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) fail("give a role and a count");
  const bool is_client = std::string(argv[1]) == "client";
  const auto to_plc = is_client ? send : expect;
  const auto from_plc = is_client ? expect : send;
  // The data cancel each other out in the BCC.
  const std::string block = std::string(64, 'A') + "\x10\x03\x13";

  const auto start = std::chrono::steady_clock::now();
  for (long left = std::atol(argv[2]); left > 0; --left) {
    to_plc("\x02");
    from_plc("\x10");
    to_plc(block);
    from_plc("\x10\x02");
    to_plc("\x10");
    from_plc(block);
    to_plc("\x10");
  }
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
            << '\n';
}
