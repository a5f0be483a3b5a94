#include <csignal>
#include <cstdio>

#include "base/build_info.h"
#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "render/plugins.h"

namespace shadowlab::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kBadInput = 2;

void require_known_command(CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (!word.starts_with('-') && std::ranges::find(names, word) == names.end()) {
    throw InputError("unknown command \"{}\"; {}", word, suggest(word, names));
  }
}

void add_plugin_option(CLI::App& command) {
  const auto load = [](const std::vector<std::string>& files) {
    for (const std::string& file : files) load_plugin(file);
  };
  command
      .add_option_function<std::vector<std::string>>("--plugin", load,
                                                     "Load techniques from a library; may be repeated")
      ->type_name("FILE.so")
      ->allow_extra_args(false);
}

int run(int argc, char** argv) {
  CLI::App app("Which shadow technique, at what cost, and how wrong?", "shadowlab");
  app.set_version_flag("--version", fmt::format("shadowlab {} ({})", build::kVersion, build::kCommit));
  app.require_subcommand(1);
  app.footer("Exit status: 0 done, 2 bad input, 1 any other failure.");
  for (const auto add :
       {add_render, add_compare, add_run, add_tune, add_bench, add_fetch, add_merge, add_report, add_figure,
        add_diff, add_export, add_view, add_check, add_doctor, add_list})
    add(app);
  add_plugin_option(app);
  for (CLI::App* command : app.get_subcommands({})) add_plugin_option(*command);
  if (argc > 1 && argv[1] == std::string_view("--complete")) {
    print_completions(app, {argv + 2, argv + argc});
    return 0;
  }
  if (argc < 2) {
    std::fputs(app.help().c_str(), stderr);
    return kBadInput;
  }
  require_known_command(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::RuntimeError& failure) {  // The command has said why.
    return failure.get_exit_code();
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
  return 0;
}

int report(const char* message, int status) {
  std::fprintf(stderr, "shadowlab: error: %s\n", message);
  return status;
}

}  // namespace
}  // namespace shadowlab::cli

int main(int argc, char** argv) {
  using namespace shadowlab;
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a write error, like a full disk.
  try {
    return cli::run(argc, argv);
  } catch (const InputError& error) {
    return cli::report(error.what(), cli::kBadInput);
  } catch (const std::bad_alloc&) {
    return cli::report("out of memory", cli::kFailure);
  } catch (const std::exception& error) {
    return cli::report(error.what(), cli::kFailure);
  }
}
