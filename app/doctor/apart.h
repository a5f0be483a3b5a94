// Work in a process of its own, so that a driver that crashes or hangs in it stops nothing else.
#pragma once

#include <functional>

#include "base/json.h"

namespace shadowlab::doctor {

// What `work` returns; or if it throws, dies or takes over `most_seconds`, an object whose "faults" say so.
// This process must have no GL context and no other thread.
Json run_apart(const std::function<Json()>& work, unsigned most_seconds);

}  // namespace shadowlab::doctor
