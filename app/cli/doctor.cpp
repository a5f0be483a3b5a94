// shadowlab doctor
#include "doctor/doctor.h"

#include "base/error.h"
#include "cli/commands.h"

namespace shadowlab::cli {
namespace {

struct DoctorOptions {
  std::string out;
  bool force = false;
  ClockOption clock;
  doctor::Options wanted;
};

void examine(const DoctorOptions& options) {
  doctor::Options wanted = options.wanted;
  wanted.out = options.out;
  wanted.clock = options.clock.chosen();
  if (is_file(wanted.out)) throw InputError("{}: this is a file; --out names a folder", options.out);
  if (!options.force && is_file(wanted.out / "doctor.json"))
    throw InputError("{}: already holds doctor.json; choose another folder, or add --force to replace it",
                     options.out);
  const doctor::Verdict verdict = doctor::run(wanted);
  fmt::print("Wrote {}, and doctor.html beside it.\n{}\n", (wanted.out / "doctor.json").string(),
             verdict.line);
  if (!verdict.is_trusted) throw CLI::RuntimeError(1);
}

}  // namespace

void add_doctor(CLI::App& app) {
  const auto options = std::make_shared<DoctorOptions>();
  CLI::App& command = *app.add_subcommand("doctor", "Find out whether this machine's figures can be trusted");
  command.add_option("--out", options->out, "The folder for doctor.json and doctor.html")
      ->type_name("DIR")
      ->required();
  command.add_flag("--force", options->force, "Replace those files if the folder holds them");
  command.add_option("-t,--technique", options->wanted.techniques, "Only these")
      ->type_name("NAME")
      ->allow_extra_args(false);
  add_device_option(command, options->wanted.device);
  options->clock.add_to(command, "The clock that you measure with");
  command.callback([options] { examine(*options); });
}

}  // namespace shadowlab::cli
