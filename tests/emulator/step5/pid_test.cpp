#include "emulator/step5/machine.hpp"
#include "support/support.hpp"

namespace si2emu::test {
namespace {

using Outputs = std::vector<int>;

// K is 1, the setpoint 100, and the limits are -300 and 300. The mode is automatic.
class Controller {
 public:
  /// The outputs of so many calls, after these words of the data block have been set.
  Outputs run(const std::map<int, int>& words, int calls) {
    Machine::Values values;
    for (const auto& [word, value] : words) values["DB6.DW" + std::to_string(word)] = value;
    Outputs outputs;
    for (; calls > 0; --calls)
      outputs.push_back(static_cast<std::int16_t>(machine_.scan(values)["DB6.DW48"]));
    return outputs;
  }

 private:
  Machine machine_{"C DB 6|JU OB 251",
                   "DB 6|1: KF = +1024;|9: KF = +100;|11: KH = 0001;|14: KF = +300;|16: KF = "
                   "-300;|48: KH = 0000;"};
};

enum DataWord { r = 3, ti = 5, td = 7, steu = 11, yh = 12, x = 22, z = 24, xz = 29 };

TEST_CASE("OB251 adds the P part once, and the I part in each call up to the limit") {
  Controller pid;
  CHECK(pid.run({{r, 1024}, {ti, 512}}, 6) == Outputs{150, 200, 250, 300, 300, 300});
  // Nothing has wound up: the P part falls by 110, and the I part takes 5.
  CHECK(pid.run({{x, 110}}, 2) == Outputs{185, 180});
}

TEST_CASE("The D part of OB251 halves in each call, and can have a signal of its own") {
  CHECK(Controller().run({{td, 2}}, 3) == Outputs{100, 50, 25});
  CHECK(Controller().run({{td, 2}, {steu, 0x03}, {xz, 40}}, 3) == Outputs{40, 20, 10});
}

TEST_CASE("OB251 adds the disturbance unless it is told not to") {
  CHECK(Controller().run({{z, 30}}, 2) == Outputs{30, 30});
  CHECK(Controller().run({{z, 30}, {steu, 0x21}}, 2) == Outputs{0, 0});
}

TEST_CASE("In the velocity form OB251 gives the changes") {
  CHECK(Controller().run({{r, 1024}, {ti, 512}, {steu, 0x09}}, 3) == Outputs{150, 50, 50});
}

TEST_CASE("In manual mode OB251 goes to YH in four calls, or holds, and leaves without a jump") {
  Controller pid;
  CHECK(pid.run({{r, 1024}, {steu, 0}, {yh, 160}}, 5) == Outputs{80, 120, 140, 160, 160});
  CHECK(pid.run({{steu, 0x10}, {yh, 0}}, 2) == Outputs{160, 160});
  CHECK(pid.run({{steu, 0x01}}, 2) == Outputs{160, 160});
  CHECK(pid.run({{steu, 0x04}}, 1) == Outputs{0});
}

TEST_CASE("OB251 needs a data block of 49 words") {
  CHECK(Machine("C DB 5|JU OB 251").fault() == "DB5 has 4 words, and so no DW48");
}

}  // namespace
}  // namespace si2emu::test
