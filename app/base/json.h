// Reads JSON as editors save it, and reports each fault with its file, line and JSON path.
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/math.h"

namespace shadowlab {

using Json = nlohmann::ordered_json;

struct JsonDocument;

// By its name: .json or .jsonc.
inline bool is_json_file(const fs::path& file) {
  return extension_of(file).starts_with(".json");
}

// The values that a number may take. The ends are included unless said otherwise.
struct Range {
  double low = -limits::kCoordinate;
  double high = limits::kCoordinate;
  bool above_low = false;  // Whether `low` itself is ruled out.
};
constexpr Range kPositive{.low = 0, .above_low = true};
constexpr Range kNonNegative{.low = 0};

// One value of a parsed file. Every getter throws InputError if the value is not what it asks for.
class JsonNode {
 public:
  // Accepts byte-order marks, UTF-16, comments and trailing commas; refuses duplicate keys.
  static JsonNode load(const fs::path& file);
  static JsonNode parse(std::string text, const fs::path& name);

  const fs::path& file() const;
  const Json& raw() const { return *value_; }
  std::string place() const;  // "file:line: path"
  [[noreturn]] void fail(const std::string& cause) const;

  // Requires an object that has no keys but these.
  void allow_keys(const std::vector<std::string>& known) const;
  std::optional<JsonNode> find(const std::string& key) const;
  JsonNode at(const std::string& key) const;
  std::vector<std::pair<std::string, JsonNode>> members() const;
  std::vector<JsonNode> items() const;

  bool is_number() const;
  bool is_string() const;
  bool is_array() const;
  double number(const Range& range = {}) const;
  int integer(int low, int high) const;  // 1024.0 counts as one.
  bool boolean() const;
  std::string string() const;
  dvec2 vector2(const Range& range = {}) const;
  dvec3 vector3(const Range& range = {}) const;
  // The index of this string in `options`, in any letter case.
  int choice(const std::vector<std::string>& options) const;
  // A path written with either kind of slash.
  fs::path path() const;

  // Of the top level: a copy with another value at a path such as lights[0].size, whose last key may be new.
  JsonNode with(const std::string& path, const Json& value) const;
  // What such a path names. Its lists' indices may also be written as keys: lights.0.size.
  JsonNode follow(const std::vector<std::string>& steps) const;
  static std::vector<std::string> steps_of(const std::string& path);

  // Refuses a top-level "version" that is newer than `supported`.
  void check_version(int supported) const;

 private:
  JsonNode(std::shared_ptr<const JsonDocument> document, const Json* value, std::string path);
  [[noreturn]] void fail_type(std::string_view expected) const;
  std::vector<JsonNode> numbers(std::size_t count) const;

  std::shared_ptr<const JsonDocument> document_;
  const Json* value_;
  std::string path_;  // Such as lights[0].size
};

// Gives an InputError from `action` the place of `node`.
template <class Action>
auto at_place(const JsonNode& node, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    node.fail(error.what());
  }
}

}  // namespace shadowlab
