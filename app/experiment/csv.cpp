#include "experiment/csv.h"

#include <fmt/format.h>

#include <utility>

namespace shadowlab {

CsvLine& CsvLine::plain(std::string_view value) {
  if (!std::exchange(is_empty_, false)) line_ += ',';
  line_ += value;
  return *this;
}

CsvLine& CsvLine::text(std::string_view value) {
  std::string field = value.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : value) field.append(c == '"' ? 2 : 1, c);
  // A semicolon separates fields in many locales' spreadsheets.
  return plain(value.find_first_of(",;\"\r\n\t") == std::string_view::npos ? field : '"' + field + '"');
}

CsvLine& CsvLine::integer(std::int64_t value) {
  return plain(std::to_string(value));
}

CsvLine& CsvLine::number(std::optional<double> value) {
  return plain(value ? fmt::format("{:.6g}", *value) : "");
}

}  // namespace shadowlab
