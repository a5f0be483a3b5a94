// The parser behind JsonNode: JSON text to values, remembering the line of each.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <unordered_map>

#include "base/json.h"

namespace shadowlab {

struct JsonDocument {
  // Throws InputError.
  JsonDocument(std::string text, fs::path name);

  fs::path file;
  Json root;
  std::unordered_map<std::string, int> lines;  // By JSON path.
};

std::string member_path(const std::string& parent, const std::string& key);
std::string item_path(const std::string& parent, std::size_t index);

}  // namespace shadowlab
