#include "gl/traffic.h"

#include <type_traits>

#include "gl/objects.h"

namespace shadowlab::gl {
namespace {

TrafficCounter::Counts traffic;

template <auto& Function, class = std::remove_reference_t<decltype(Function)>>
struct Hook;

template <auto& Function, class Result, class... Args>
struct Hook<Function, Result (*)(Args...)> {
  static inline Result (*real)(Args...) = nullptr;

  template <auto Count>
  static void set(bool counts) {
    if (counts) real = Function;
    Function = !counts ? real : [](Args... args) {
      Count(args...);
      return real(args...);
    };
  }
};

void set_hooks(bool counts) {
  constexpr auto kStall = [](auto... /*arguments*/) { ++traffic.stalls; };
  constexpr auto kFlush = [] { ++traffic.flushes; };
  constexpr auto kWait = [](GLsync /*fence*/, GLbitfield /*flags*/, GLuint64 timeout) {
    traffic.stalls += timeout > 0 ? 1 : 0;
  };
  Hook<glad_glFlush>::set<kFlush>(counts);
  Hook<glad_glClientWaitSync>::set<kWait>(counts);
  Hook<glad_glFinish>::set<kStall>(counts);
  Hook<glad_glReadPixels>::set<kStall>(counts);
  Hook<glad_glGetTextureImage>::set<kStall>(counts);
  Hook<glad_glGetTextureSubImage>::set<kStall>(counts);
  Hook<glad_glGetNamedBufferSubData>::set<kStall>(counts);
}

}  // namespace

TrafficCounter::TrafficCounter() {
  traffic = {};
  set_hooks(true);
}

TrafficCounter::~TrafficCounter() {
  set_hooks(false);
}

TrafficCounter::Counts TrafficCounter::counts() {
  return traffic;
}

}  // namespace shadowlab::gl
