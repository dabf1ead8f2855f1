#include "emulator/ports/terminal.hpp"

namespace si2emu::ports {
namespace {

using drivers::Parity;

constexpr struct {
  speed_t code;
  int baud;
} speeds[] = {{B50, 50},         {B75, 75},         {B110, 110},      {B150, 150},
              {B200, 200},       {B300, 300},       {B600, 600},      {B1200, 1200},
              {B1800, 1800},     {B2400, 2400},     {B4800, 4800},    {B9600, 9600},
              {B19200, 19200},   {B38400, 38400},   {B57600, 57600},  {B115200, 115200},
              {B230400, 230400}, {B460800, 460800}, {B921600, 921600}};

tcflag_t parity_flags(Parity parity) {
  switch (parity) {
    case Parity::even: return PARENB;
    case Parity::odd: return PARENB | PARODD;
    case Parity::mark:
    case Parity::unchecked: return PARENB | CMSPAR | PARODD;
    case Parity::space: return PARENB | CMSPAR;
    case Parity::absent: break;
  }
  return 0;
}

std::string changes_to_data(const termios& settings) {
  const tcflag_t output = (settings.c_oflag & OPOST) != 0 ? settings.c_oflag : 0;
  const std::pair<std::string_view, tcflag_t> flags[] = {{"IXON", settings.c_iflag & IXON},
                                                         {"ICRNL", settings.c_iflag & ICRNL},
                                                         {"INLCR", settings.c_iflag & INLCR},
                                                         {"IGNCR", settings.c_iflag & IGNCR},
                                                         {"ISTRIP", settings.c_iflag & ISTRIP},
                                                         {"ICANON", settings.c_lflag & ICANON},
                                                         {"ECHO", settings.c_lflag & ECHO},
                                                         {"ISIG", settings.c_lflag & ISIG},
                                                         {"ONLCR", output & ONLCR},
                                                         {"OCRNL", output & OCRNL}};
  std::vector<std::string_view> names;
  for (const auto& [name, bits] : flags) {
    if (bits != 0) names.push_back(name);
  }
  return join(names, ", ");
}

}  // namespace

void make_raw(termios& settings, const drivers::LineFormat& format) {
  settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
  settings.c_cflag = CREAD | CLOCAL | (format.data_bits == 7 ? CS7 : CS8) |
                     (format.stop_bits == 2 ? CSTOPB : 0) | parity_flags(format.parity);
  settings.c_cc[VMIN] = 1;
  settings.c_cc[VTIME] = 0;
  for (const auto& speed : speeds) {
    if (speed.baud == format.baud) cfsetspeed(&settings, speed.code);
  }
}

ClientSettings read_settings(const termios& settings) {
  ClientSettings client{.data_bits = 5 + (settings.c_cflag & CSIZE) / CS6,
                        .parity = Parity::absent};
  for (const auto& speed : speeds) {
    if (speed.code == cfgetospeed(&settings)) client.baud = speed.baud;
  }
  for (const Parity parity : {Parity::even, Parity::odd, Parity::mark, Parity::space}) {
    if (parity_flags(parity) == (settings.c_cflag & (PARENB | PARODD | CMSPAR)))
      client.parity = parity;
  }
  client.changes_to_data = changes_to_data(settings);
  return client;
}

}  // namespace si2emu::ports
