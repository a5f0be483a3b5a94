// The parser behind JsonNode: JSON text to values, and the line of each.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "base/json.h"

namespace shadowlab {

struct JsonDocument {
  // Throws InputError.
  JsonDocument(std::string text, fs::path name);

  // Of the value at a JSON path, or else of the nearest that would hold it. It reads the text again.
  int line_of(const std::string& path) const;

  fs::path file;
  Json root;

 private:
  std::shared_ptr<const std::string> text_;
};

std::string member_path(const std::string& parent, const std::string& key);
std::string item_path(const std::string& parent, std::size_t index);

}  // namespace shadowlab
