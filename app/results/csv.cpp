#include "results/csv.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab {
namespace {

// After any apostrophes, so that text which starts with one of its own stays apart from text that was given
// one.
bool starts_as_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
}

}  // namespace

CsvLine& CsvLine::plain(std::string_view value) {
  if (!std::exchange(is_empty_, false)) line_ += ',';
  line_ += value;
  return *this;
}

CsvLine& CsvLine::text(std::string_view value) {
  std::string field = starts_as_formula(value) ? "'" : "";
  for (const char c : value) field.append(c == '"' ? 2 : 1, c);
  // A semicolon separates fields in many locales' spreadsheets.
  return plain(value.find_first_of(",;\"\r\n\t") == std::string_view::npos ? field : '"' + field + '"');
}

CsvLine& CsvLine::value(std::string_view text) {
  return parse_number(text) ? plain(text) : this->text(text);
}

CsvLine& CsvLine::integer(std::int64_t value) {
  return plain(std::to_string(value));
}

CsvLine& CsvLine::number(std::optional<double> value) {
  return plain(value ? fmt::format("{:.6g}", *value) : "");
}

CsvReader::CsvReader(const fs::path& file) : file_(file), in_(file, std::ios::binary) {
  if (!next()) throw InputError("{}: it is missing or empty", file.string());
  columns_ = fields_;
}

bool CsvReader::next() {
  fields_.assign(1, "");
  ++line_;
  bool quoted = false;
  for (char c = 0; in_.get(c);) {
    if (c == '"' && quoted && in_.peek() == '"') {
      fields_.back() += static_cast<char>(in_.get());
    } else if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != ',' && c != '\n' && c != '\r')) {
      fields_.back() += c;
    } else if (c == ',') {
      fields_.emplace_back();
    } else if (c == '\n') {
      if (columns_.empty() || fields_.size() == columns_.size()) return true;
      throw InputError("{}: row {} has {} fields, not {}", file_.string(), line_, fields_.size(),
                       columns_.size());
    }
  }
  return false;
}

std::string CsvReader::text(std::string_view column) const {
  const auto found = std::ranges::find(columns_, column);
  if (found == columns_.end()) return "";
  const std::string& field = fields_[found - columns_.begin()];
  return field.starts_with('\'') && starts_as_formula(field) ? field.substr(1) : field;
}

std::optional<double> CsvReader::number(std::string_view column) const {
  const std::string field = text(column);
  const std::optional<double> value = parse_number(field);
  if (!value && !field.empty())
    throw InputError("{}: row {}: {} is \"{}\", not a number", file_.string(), line_, column, field);
  return value;
}

}  // namespace shadowlab
