#include "doctor/apart.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/error.h"

namespace shadowlab::doctor {
namespace {

Json with_fault(const std::string& fault) {
  return {{"faults", Json::array({fault})}};
}

[[noreturn]] void work_and_exit(const std::function<Json()>& work, unsigned most_seconds, std::FILE* answer) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  alarm(most_seconds);
  Json result;
  try {
    result = work();
  } catch (const std::exception& error) {
    result = with_fault(error.what());
  }
  const bool is_written =
      std::fputs(result.dump(-1, ' ', false, Json::error_handler_t::replace).c_str(), answer) >= 0;
  _exit(is_written && std::fflush(answer) == 0 ? 0 : 1);
}

}  // namespace

Json run_apart(const std::function<Json()>& work, unsigned most_seconds) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> answer(std::tmpfile(), std::fclose);
  if (!answer) throw Error("cannot make a temporary file: {}", std::strerror(errno));
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) work_and_exit(work, most_seconds, answer.get());
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0)
    throw Error("cannot run a process: {}", std::strerror(errno));
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
    return with_fault(fmt::format("it took over {} seconds", most_seconds));
  if (WIFSIGNALED(status)) return with_fault(fmt::format("it crashed: {}", strsignal(WTERMSIG(status))));
  if (WEXITSTATUS(status) != 0)
    return with_fault(fmt::format("it ended with status {}", WEXITSTATUS(status)));
  std::rewind(answer.get());
  return Json::parse(answer.get());
}

}  // namespace shadowlab::doctor
