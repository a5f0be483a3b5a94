#include "doctor/apart.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/error.h"

namespace shadowlab::doctor {
namespace {

Json with_fault(const std::string& fault) {
  return {{"faults", Json::array({fault})}};
}

[[noreturn]] void work_and_exit(const Work& work, unsigned most_seconds, std::FILE* answer) {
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

Json answer_of(int status, unsigned most_seconds, std::FILE* answer) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
    return with_fault(fmt::format("it took over {} seconds", most_seconds));
  if (WIFSIGNALED(status)) return with_fault(fmt::format("it crashed: {}", strsignal(WTERMSIG(status))));
  if (WEXITSTATUS(status) != 0)
    return with_fault(fmt::format("it ended with status {}", WEXITSTATUS(status)));
  std::rewind(answer);
  return Json::parse(answer);
}

struct Child {
  std::size_t index;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> answer;
};

}  // namespace

void run_apart(const std::vector<Work>& works, std::size_t at_once, unsigned most_seconds,
               const std::function<void(std::size_t, Json)>& take) {
  std::map<pid_t, Child> running;
  std::size_t next = 0;
  while (next < works.size() || !running.empty()) {
    for (; next < works.size() && running.size() < at_once; ++next) {
      Child child{next, {std::tmpfile(), std::fclose}};
      if (!child.answer) throw Error("cannot make a temporary file: {}", std::strerror(errno));
      std::fflush(nullptr);
      const pid_t id = fork();
      if (id == 0) work_and_exit(works[next], most_seconds, child.answer.get());
      if (id < 0) throw Error("cannot start a process: {}", std::strerror(errno));
      running.emplace(id, std::move(child));
    }
    int status = 0;
    const pid_t ended = wait(&status);
    if (ended < 0) throw Error("cannot wait for a process: {}", std::strerror(errno));
    if (const auto child = running.extract(ended))
      take(child.mapped().index, answer_of(status, most_seconds, child.mapped().answer.get()));
  }
}

}  // namespace shadowlab::doctor
