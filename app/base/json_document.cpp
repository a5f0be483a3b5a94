#include "base/json_document.h"

#include <algorithm>
#include <map>
#include <sstream>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab {
namespace {

// Overwrites comments and trailing commas with spaces, so that lines keep their numbers.
void blank_extensions(std::string& text) {
  constexpr std::size_t kNone = std::string::npos;
  std::size_t comma = kNone;  // A comma that followed a value and has met only spaces since.
  char previous = ',';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == ' ' || c == '\t' || c == '\r' || c == '\n') continue;
    if (const bool line = text.compare(i, 2, "//") == 0; line || text.compare(i, 2, "/*") == 0) {
      const std::size_t close = line ? text.find_first_of("\r\n", i) : text.find("*/", i + 2);
      if (!line && close == kNone) return;  // The parser reports it.
      const std::size_t end = line ? std::min(close, text.size()) : close + 2;
      for (; i < end; ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
      --i;
      continue;
    }
    if ((c == ']' || c == '}') && comma != kNone) text[comma] = ' ';
    comma = c == ',' && previous != ',' && previous != '[' && previous != '{' ? i : kNone;
    previous = c;
    if (c != '"') continue;
    for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
  }
}

// The library's message without its own numbering and position.
std::string cause_of(const Json::exception& error) {
  std::string_view message = error.what();
  for (const std::string_view lead : {"] ", " - "}) {
    const std::size_t at = message.find(lead);
    if (at != std::string_view::npos) message.remove_prefix(at + lead.size());
  }
  if (message.find("UTF-8") != std::string_view::npos) return "the text is not UTF-8; save the file as UTF-8";
  constexpr std::size_t kLongest = 200;
  return "not valid JSON: " + std::string(message.substr(0, kLongest));
}

// Follows the parser's events to know the path and line of the value being read, and throws at the first
// fault.
class Tracker final : public nlohmann::json_sax<Json> {
 public:
  Tracker(const fs::path& file, const std::string& text) : file_(file), text_(text), in_(text) {}

  void check() { Json::sax_parse(in_, this); }

  int line_of(const std::string& path) {
    wanted_ = &path;
    check();
    return found_line_;
  }

  bool null() override { return value(); }
  bool boolean(bool) override { return value(); }
  bool number_integer(number_integer_t) override { return value(); }
  bool number_unsigned(number_unsigned_t) override { return value(); }
  bool number_float(number_float_t, const string_t&) override { return value(); }
  bool string(string_t&) override { return value(); }
  bool binary(binary_t&) override { return value(); }
  bool start_object(std::size_t) override { return open(false); }
  bool start_array(std::size_t) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
    fail(cause_of(error));
  }

  bool key(string_t& name) override {
    Level& level = open_.back();
    path_ = member_path(path_.substr(0, level.path_length), name);
    const auto [first, is_new] = level.key_lines.emplace(name, line());
    if (!is_new) fail(fmt::format("duplicate key; it is also on line {}", first->second));
    if (level.key_lines.size() > limits::kJsonKeys)
      fail(fmt::format("over the limit of {} keys in one object", limits::kJsonKeys));
    return visit();
  }

 private:
  struct Level {
    std::size_t path_length = 0;
    bool is_array = false;
    std::size_t items = 0;
    std::map<std::string, int> key_lines;
  };

  bool value() {
    if (open_.empty()) return visit();
    Level& level = open_.back();
    if (!level.is_array) return true;
    path_.resize(level.path_length);
    path_ += item_path("", level.items);
    if (++level.items > limits::kJsonItems)
      fail(fmt::format("over the limit of {} items in one list", limits::kJsonItems));
    return visit();
  }

  bool open(bool is_array) {
    const bool goes_on = value();
    open_.push_back({path_.size(), is_array});
    if (open_.size() > limits::kJsonNesting) {
      path_.clear();
      fail(fmt::format("nested deeper than the limit of {}", limits::kJsonNesting));
    }
    return goes_on;
  }

  bool close() {
    path_.resize(open_.back().path_length);
    open_.pop_back();
    return true;
  }

  // Whether to read on.
  bool visit() {
    if (wanted_ == nullptr || !wanted_->starts_with(path_)) return true;
    const bool is_whole = wanted_->size() == path_.size();
    if (is_whole || path_.empty() || (*wanted_)[path_.size()] == '.' || (*wanted_)[path_.size()] == '[')
      found_line_ = line();
    return !is_whole;
  }

  // The parser reads one character past a number, so the last one read is left out.
  int line() {
    const std::streamoff read = in_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw InputError("{}:{}: {}{}{}", file_.string(), line(), path_, path_.empty() ? "" : ": ", cause);
  }

  const fs::path& file_;
  const std::string& text_;
  std::istringstream in_;
  std::vector<Level> open_;
  std::string path_;
  std::streamoff counted_ = 0;
  int line_ = 1;
  const std::string* wanted_ = nullptr;
  int found_line_ = 1;
};

}  // namespace

JsonDocument::JsonDocument(std::string text, fs::path name) : file(std::move(name)) {
  text = to_utf8(std::move(text));
  blank_extensions(text);
  if (trim(text).empty()) throw InputError("{}:1: the file is empty", file.string());
  Tracker(file, text).check();
  root = Json::parse(text);
  text_ = std::make_shared<const std::string>(std::move(text));
}

int JsonDocument::line_of(const std::string& path) const {
  return Tracker(file, *text_).line_of(path);
}

std::string member_path(const std::string& parent, const std::string& key) {
  if (key.empty() || key.find_first_of(".[") != std::string::npos) return parent + "[\"" + key + "\"]";
  return parent.empty() ? key : parent + "." + key;
}

std::string item_path(const std::string& parent, std::size_t index) {
  return fmt::format("{}[{}]", parent, index);
}

}  // namespace shadowlab
