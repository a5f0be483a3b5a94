// Seeded property tests, on RapidCheck. Inside a property, the functions here draw its input.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <functional>
#include <vector>

namespace shadowlab::test {

// Each value of --gtest_random_seed gives other input.
inline void for_all(int trials, const std::function<void()>& property) {
  const rc::detail::TestParams params{.seed = static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed)),
                                      .maxSuccess = trials};
  rc::detail::TestListenerAdapter quiet;
  const rc::detail::TestResult result =
      rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata(), params, quiet);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  rc::detail::FailureResult failure;
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>())
      << (result.match(failure) ? failure.description : message.str());
}

// Both ends are included.
inline int between(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline double uniform(double low, double high) {
  constexpr int kSteps = 1 << 20;
  return low + (high - low) * between(0, kSteps - 1) / kSteps;
}

template <class T>
T one_of(const std::vector<T>& options) {
  return options[between(0, static_cast<int>(options.size()) - 1)];
}

}  // namespace shadowlab::test
