#include "emulator/ports/rfc2217_codec.hpp"
#include "emulator/ports/serial.hpp"
#include "support/port_log.hpp"
#include "support/support.hpp"

using namespace si2emu;
using test::bytes;

namespace {

struct Telnet {
  test::PortLog port;
  Bytes sent;
  ports::Rfc2217Codec codec{port, [this](ByteView part) {
                              append(sent, part);
                              return true;
                            }};

  std::string output() { return to_hex(std::exchange(sent, {})); }
  std::string answer_to(const std::string& request) {
    for (const Byte value : bytes(request)) codec.decode({&value, 1});
    return output();
  }
  std::string command(const std::string& parameters) {
    return answer_to("FF FA 2C " + parameters + " FF F0");
  }
  std::string data(const std::string& hex) {
    codec.send_data(bytes(hex));
    return output();
  }
};

std::string reply(const std::string& parameters) { return "FF FA 2C " + parameters + " FF F0"; }

}  // namespace

TEST_CASE_METHOD(Telnet, "BINARY is offered, and the client's consent gets no answer") {
  codec.open();
  CHECK(output() == "FF FB 00 FF FD 00 FF FB 03");
  CHECK(answer_to("FF FD 00 FF FB 00 FF FD 03 0D 00").empty());
  CHECK(port.log == "[0D][00]");
  CHECK(data("0D FF") == "0D FF FF");
}

TEST_CASE_METHOD(Telnet, "With a client that refuses BINARY, a bare CR travels as CR NUL") {
  codec.open();
  output();
  CHECK(answer_to("FF FE 00 FF FC 00 0D 00 00 0D 0A").empty());
  CHECK(port.log == "[0D][00][0D][0A]");
  CHECK(data("0D 0A 0D 41") == "0D 0A 0D 00 41");
}

TEST_CASE_METHOD(Telnet, "A query is answered with what has been set") {
  CHECK(command("05 00") == reply("69 01"));
  CHECK(command("05 07") == reply("69 08"));
  for (const char* setting : {"05 03", "05 09", "05 0C", "04 03", "0B 10"}) command(setting);
  CHECK(command("05 00") == reply("69 03"));
  CHECK(command("05 0D") == reply("69 10"));
  CHECK(command("05 07") == reply("69 09"));
  CHECK(command("05 0A") == reply("69 0C"));
  CHECK(command("04 00") == reply("68 03"));
  CHECK(command("07") == reply("6B 10"));
  CHECK(command("02 09") == reply("66 08"));
}

TEST_CASE_METHOD(Telnet, "SUSPEND holds data and answers back, and a purge empties what is held") {
  command("08");
  CHECK(data("41").empty());
  CHECK(command("0C 01").empty());
  CHECK(data("42").empty());
  CHECK(command("09") == reply("70 01") + " 42");
}

TEST_CASE_METHOD(Telnet, "A purge comes behind the data that it is meant for") {
  codec.decode(bytes("41 FF FA 2C 0C 03 FF F0 42"));
  CHECK(port.log == "[41][purge input][purge output][42]");
}

TEST_CASE_METHOD(Telnet, "XON and XOFF are data until the client asks for flow control") {
  CHECK(data("13") == "13");
  command("05 02");
  CHECK(data("41 13 42") == "41 42");
  CHECK(codec.is_stopped());
  CHECK(data("11").empty());
  CHECK(!codec.is_stopped());
}

TEST_CASE_METHOD(Telnet, "Options are granted or refused once") {
  CHECK(answer_to("FF FD 00 FF FD 00 FF FD 01") == "FF FB 00 FF FC 01");
  CHECK(answer_to("FF FB 2C") == "FF FD 2C FF FA 2C 6B B0 FF F0");
}

TEST_CASE_METHOD(Telnet, "Settings are acknowledged, and a value of 0 asks for them") {
  CHECK(answer_to("FF FA 2C 01 00 00 00 00 FF F0") == "FF FA 2C 65 00 00 25 80 FF F0");
  CHECK(answer_to("FF FA 2C 01 00 00 00 FF FF FF F0") == "FF FA 2C 65 00 00 00 FF FF FF F0");
  CHECK(port.log == "[255 baud]");
}

TEST_CASE_METHOD(Telnet, "BREAK keeps its place among the data, and ends when the client goes") {
  codec.decode(bytes("41 FF FF FF FA 2C 05 05 FF F0 42"));
  codec.close();
  CHECK(port.log == "[41 FF][break][42][end]");
}

TEST_CASE_METHOD(Telnet, "The PLC's BREAK is reported to a client that has asked for it") {
  CHECK(!codec.send_break(true));
  answer_to("FF FA 2C 0A 10 FF F0");
  CHECK(command("06") == reply("6A 10"));
  CHECK(codec.send_break(false));
  CHECK(output() == reply("6A 00"));
}

TEST_CASE("An adapter's marks become parity errors and BREAK, also across reads") {
  test::PortLog port;
  ports::MarkedInput input;
  input.decode(bytes("41 FF FF FF"), {}, port);
  input.decode(bytes("00 42 FF 00 00 00"), {}, port);
  CHECK(port.log == "[41 FF][parity 42][break][end][00]");
}

TEST_CASE("An adapter's counts tell BREAK, parity and framing errors apart") {
  test::PortLog port;
  ports::MarkedInput input({.breaks = 5, .framing = 5, .parity = 5});
  input.decode(bytes("FF 00 00"), {.breaks = 5, .framing = 5, .parity = 6}, port);
  input.decode(bytes("FF 00 41 FF 00 00"), {.breaks = 6, .framing = 6, .parity = 6}, port);
  CHECK(port.log == "[parity 00][framing 41][break][end]");
}
