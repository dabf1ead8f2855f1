#include "emulator/line/transcript.hpp"

#include "support/support.hpp"

namespace si2emu::line {
namespace {

TEST_CASE("A transcript knows the time of each character, within a run and across a pause") {
  Transcript transcript;
  transcript.add(Bytes{1, 2, 3}, Time(10ms), 1ms);
  transcript.add(Bytes{4}, Time(13ms), 1ms);
  transcript.add(Bytes{5, 6}, Time(50ms), 2ms);
  for (const Duration expected : {10ms, 11ms, 12ms, 13ms, 50ms, 52ms}) {
    CHECK(transcript.first_time() == Time(expected));
    transcript.drop(1);
  }
  CHECK(transcript.empty());
}

TEST_CASE("Dropping before a time keeps the character that came at that time") {
  Transcript transcript;
  transcript.add(Bytes{1, 2, 3}, Time(10ms), 1ms);
  transcript.drop_before(Time(11ms));
  CHECK(to_hex(transcript.peek(9)) == "02 03");
  CHECK(transcript.forgotten() == 0);
}

TEST_CASE("A full transcript forgets its oldest characters, and keeps the times of the others") {
  Transcript transcript;
  // Each second has 100 characters, which are 0 to 99 and 1 ms apart.
  Bytes hundred(100);
  for (std::size_t i = 0; i < hundred.size(); ++i) hundred[i] = low_byte(i);
  for (int second = 0; second < 3000; ++second) transcript.add(hundred, Time(second * 1s), 1ms);
  CHECK(transcript.size() == 65'536);
  CHECK(transcript.forgotten() == 234'464);
  CHECK(transcript.peek(1).front() == 64);
  CHECK(transcript.first_time() == Time(2344s + 64ms));
}

}  // namespace
}  // namespace si2emu::line
