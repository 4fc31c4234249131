#include "harness/files.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/unit/rig.hpp"

namespace fieldbench::test {
namespace {

// Else the fuzzer would begin at the front door.
TEST(Fuzz, EachTargetTakesItsSeeds) {
  for (const auto& target : fuzz::targets()) {
    const auto seeds = target.seeds();
    EXPECT_GE(seeds.size(), 2) << target.name;
    for (const auto& seed : seeds)
      EXPECT_TRUE(target.takes(seed)) << target.name << ": " << to_hex(seed, 40);
  }
}

}  // namespace
}  // namespace fieldbench::test
