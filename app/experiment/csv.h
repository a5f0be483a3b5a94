// CSV as RFC 4180 has it, in UTF-8, with a decimal point in any locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shadowlab {

class CsvLine {
 public:
  // Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvLine& text(std::string_view value);
  CsvLine& integer(std::int64_t value);
  // Six significant digits; an empty field if there is no value.
  CsvLine& number(std::optional<double> value);
  // For what is known to need no quoting.
  CsvLine& plain(std::string_view value);

  std::string str() const { return line_ + '\n'; }

 private:
  std::string line_;
  bool is_empty_ = true;
};

}  // namespace shadowlab
