// Work in a process of its own, so that a driver that crashes or hangs in it stops nothing else.
#pragma once

#include <functional>
#include <vector>

#include "base/json.h"

namespace shadowlab::doctor {

using Work = std::function<Json()>;

// Runs up to `at_once` of them at a time. As each ends, `take` gets its index and what it returned; or if it
// threw, died or took over `most_seconds`, an object whose "faults" say so. This process must have no GL
// context and no other thread.
void run_apart(const std::vector<Work>& works, std::size_t at_once, unsigned most_seconds,
               const std::function<void(std::size_t, Json)>& take);

}  // namespace shadowlab::doctor
