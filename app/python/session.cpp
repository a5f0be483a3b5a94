#include "python/session.h"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

#include "base/console.h"
#include "base/error.h"
#include "base/text.h"
#include "gl/context.h"
#include "python/bindings.h"

namespace shadowlab::python {
namespace {

namespace py = pybind11;
using namespace std::chrono_literals;

// Taking the GIL can wait for another thread, and frames are being timed meanwhile.
constexpr auto kPollPeriod = 100ms;

struct Call {
  std::chrono::steady_clock::time_point polled_at = std::chrono::steady_clock::now();
  bool redraws_lines = false;
  bool has_turn = false;
  std::optional<py::error_already_set> stopped_by;
};

thread_local Call* this_call = nullptr;

class Session final : public Console {
 public:
  explicit Session(py::object warning_category) : warning_category_(std::move(warning_category)) {}

  void warn(const std::string& message) override {
    const std::lock_guard lock(warnings_mutex_);
    warnings_.push_back(message);
  }

  void print(const std::string& text) override {
    const py::gil_scoped_acquire gil;
    try {
      const py::object stream = py::module_::import("sys").attr("stderr");
      stream.attr("write")(text_of(text));
      stream.attr("flush")();
    } catch (py::error_already_set& error) {
      // Progress is not worth a failure, but Ctrl-C can arrive in any Python code.
      if (!error.matches(PyExc_Exception) && this_call != nullptr) this_call->stopped_by = std::move(error);
    }
  }

  bool redraws_lines() const override { return this_call != nullptr && this_call->redraws_lines; }

  void poll() override {
    if (this_call == nullptr) return;
    if (is_ending_ || this_call->stopped_by) throw Interrupted();
    const auto now = std::chrono::steady_clock::now();
    if (now - this_call->polled_at < kPollPeriod) return;
    this_call->polled_at = now;
    const py::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (this_call->has_turn) issue(take_warnings());
    } catch (py::error_already_set& error) {
      this_call->stopped_by = std::move(error);
      throw Interrupted();
    }
  }

  void run(const std::function<void()>& work) {
    if (this_call != nullptr)
      throw Error("shadowlab was called from a signal or warning handler inside another call");
    if (was_forked_in_call_) throw Error("{}", kForked);
    Call call{.redraws_lines = stderr_redraws_lines()};
    std::vector<std::string> warnings;
    std::exception_ptr failure;
    if (!is_ending_) {
      this_call = &call;
      ++calls_;
      {
        const py::gil_scoped_release released;
        failure = take_turn(work, warnings);
      }
      --calls_;
      this_call = nullptr;
    }
    if (is_ending_) {
      PyErr_SetString(PyExc_SystemExit, "the interpreter is ending");
      throw py::error_already_set();
    }
    if (call.stopped_by) throw std::move(*call.stopped_by);
    issue(warnings);
    if (failure) std::rethrow_exception(failure);
  }

  void defer(std::function<void()> cleanup) {
    if (was_forked_in_call_) {
      abandoned_.push_back(std::move(cleanup));  // The mutex may be held by a thread that is not here.
    } else {
      const std::lock_guard lock(cleanups_mutex_);
      cleanups_.push_back(std::move(cleanup));
    }
  }

  // A daemon thread must be out of the core before the interpreter and the driver are taken down.
  void end() {
    is_ending_ = true;
    while (calls_ > 0 && !was_forked_in_call_) {
      const py::gil_scoped_release released;
      std::this_thread::sleep_for(1ms);
    }
  }

  void after_fork() {
    was_forked_in_call_ = calls_ > 0;
    was_forked_with_gl_ = has_used_gl_;
  }

  std::optional<int> leave_context() {
    if (was_forked_with_gl_) throw Error("{}", kForked);
    has_used_gl_ = true;
    if (std::exchange(is_current_, false)) context_->release();
    const std::string setting = path_setting("SHADOWLAB_DEVICE").string();
    if (setting.empty()) return std::nullopt;
    const double device = parse_number(setting).value_or(-1);
    if (device < 0 || device > std::numeric_limits<int>::max() || device != std::floor(device))
      throw InputError("SHADOWLAB_DEVICE={}: expected the number of an EGL device", setting);
    return static_cast<int>(device);
  }

  std::shared_ptr<Gpu> gpu() {
    enter_context();
    if (std::exchange(has_stale_shaders_, false) || !gpu_) gpu_ = std::make_shared<Gpu>();
    return gpu_;
  }

  void forget_shaders() { has_stale_shaders_ = true; }

 private:
  static constexpr const char* kForked =
      "this process was forked after shadowlab had begun to draw, and OpenGL does not survive that. Start "
      "workers by multiprocessing's \"spawn\", or fork them before the first frame";

  // A notebook's stream is no terminal, but it obeys a carriage return.
  static bool stderr_redraws_lines() {
    const py::module_ sys = py::module_::import("sys");
    const py::object stream = py::getattr(sys, "stderr", py::none());
    const bool is_open =
        py::hasattr(stream, "isatty") && !py::bool_(py::getattr(stream, "closed", py::none()));
    return sys.attr("modules").contains("ipykernel") || (is_open && py::bool_(stream.attr("isatty")()));
  }

  void enter_context() {
    if (is_current_) return;
    const std::optional<int> device = leave_context();
    if (!context_) context_.emplace(device);
    context_->make_current();
    is_current_ = true;
  }

  void clean_up() {
    if (was_forked_with_gl_) return;
    std::vector<std::function<void()>> due;
    {
      const std::lock_guard lock(cleanups_mutex_);
      due.swap(cleanups_);
    }
    if (!due.empty() && context_) enter_context();
    for (const std::function<void()>& cleanup : due) cleanup();
  }

  std::exception_ptr take_turn(const std::function<void()>& work, std::vector<std::string>& warnings) {
    std::unique_lock turn(turn_, std::defer_lock);
    std::exception_ptr failure;
    try {
      while (!turn.try_lock_for(kPollPeriod)) poll();
      this_call->has_turn = true;
      clean_up();
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    if (!turn) return failure;
    if (std::exchange(is_current_, false)) context_->release();
    warnings = take_warnings();
    return failure;
  }

  std::vector<std::string> take_warnings() {
    const std::lock_guard lock(warnings_mutex_);
    return std::exchange(warnings_, {});
  }

  void issue(const std::vector<std::string>& warnings) const {
    constexpr int kCaller = 2;  // Of the package's function.
    for (const std::string& message : warnings)
      py::module_::import("warnings").attr("warn")(text_of(message), warning_category_, kCaller);
  }

  py::object warning_category_;
  std::mutex warnings_mutex_;
  std::vector<std::string> warnings_;
  std::mutex cleanups_mutex_;
  std::vector<std::function<void()>> cleanups_;
  std::vector<std::function<void()>> abandoned_;
  std::atomic<bool> is_ending_ = false;
  int calls_ = 0;  // That are under way. The GIL guards it.
  bool was_forked_in_call_ = false;
  bool was_forked_with_gl_ = false;

  std::timed_mutex turn_;  // It guards the rest, and the core.
  std::optional<gl::HeadlessContext> context_;
  std::shared_ptr<Gpu> gpu_;
  bool has_used_gl_ = false;
  bool is_current_ = false;
  bool has_stale_shaders_ = false;
};

Session* session = nullptr;  // Never destroyed: the driver may be gone by then.

}  // namespace

void start_session(const py::object& warning_category) {
  session = new Session(warning_category);
  set_console(*session);
  pthread_atfork(nullptr, nullptr, [] { session->after_fork(); });
  py::module_::import("atexit").attr("register")(py::cpp_function([] { session->end(); }));
}

void in_turn(const std::function<void()>& work) {
  session->run(work);
}

void before_next_turn(std::function<void()> cleanup) {
  session->defer(std::move(cleanup));
}

std::shared_ptr<Gpu> gpu() {
  return session->gpu();
}

void forget_shaders() {
  session->forget_shaders();
}

std::optional<int> leave_context() {
  return session->leave_context();
}

}  // namespace shadowlab::python
