#include "gl/shader_source.h"

#include <algorithm>
#include <regex>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab::gl {
namespace {

// Some Mesa messages lose the source number, so it is folded into the line number instead.
constexpr int kLinesPerFile = 10000;

void expand(ShaderSource& source, const std::string& path, const std::string& wanted_at, ShaderFiles& library,
            const std::vector<std::string>& defines) {
  const auto* found = library.find(path);
  if (found == nullptr) {
    throw Error("{}shader \"{}\" was not found in {}", wanted_at, path,
                join({library.roots().begin(), library.roots().end()}, " or "));
  }
  const fs::path& file = found->first;
  if (std::ranges::find(source.files, file) != source.files.end()) return;
  const auto first_line = static_cast<int>(source.files.size()) * kLinesPerFile;
  source.files.push_back(file);
  const auto resume_at = [&](int line) { source.text += fmt::format("#line {}\n", first_line + line); };
  if (first_line > 0) resume_at(1);

  int number = 0;
  for (const std::string& line : split(found->second, '\n')) {
    ++number;
    const std::string_view directive = trim(line);
    if (directive.starts_with("#include")) {
      const std::string here = fmt::format("{}:{}: ", file.string(), number);
      const std::vector<std::string> pieces = split(directive, '"');
      if (pieces.size() < 3) throw Error("{}expected #include \"path\"", here);
      expand(source, pieces[1], here, library, {});
      resume_at(number + 1);
      continue;
    }
    source.text += line + '\n';
    if (directive.starts_with("#version")) {
      for (const std::string& define : defines) source.text += "#define " + define + '\n';
      resume_at(number + 1);
    }
  }
}

}  // namespace

const std::pair<fs::path, std::string>* ShaderFiles::find(const std::string& path) {
  for (auto root = roots_.begin(); root != roots_.end() && !read_.contains(path); ++root) {
    if (is_file(*root / path)) read_.emplace(path, std::pair(*root / path, to_utf8(read_file(*root / path))));
  }
  return read_.contains(path) ? &read_.at(path) : nullptr;
}

ShaderSource ShaderSource::load(const std::string& path, ShaderFiles& library,
                                const std::vector<std::string>& defines) {
  ShaderSource source;
  expand(source, path, "", library, defines);
  return source;
}

std::string ShaderSource::locate(const std::string& log) const {
  // Mesa writes 0:12(3), NVIDIA 0(12), and AMD "ERROR: 0:12".
  static const std::regex kPlace(R"(\b0[:(](\d{1,8})(\(\d+\)|\))?)");
  std::string located;
  for (const std::string& line : split(trim(log), '\n')) {
    std::smatch match;
    const int number = std::regex_search(line, match, kPlace) ? std::stoi(match[1]) : -1;
    if (!located.empty()) located += '\n';
    if (number < 0 || number / kLinesPerFile >= static_cast<int>(files.size())) {
      located += line;
    } else {
      located += fmt::format("{}{}:{}{}", match.prefix().str(), files[number / kLinesPerFile].string(),
                             number % kLinesPerFile, match.suffix().str());
    }
  }
  return located;
}

}  // namespace shadowlab::gl
