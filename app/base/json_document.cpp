#include "base/json_document.h"

#include <algorithm>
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

// Follows the parser's events to know the path and line of the value being read.
class Tracker {
 public:
  Tracker(JsonDocument& document, const std::string& text) : document_(document), text_(text), in_(text) {}

  Json parse() {
    try {
      return Json::parse(in_, [this](int, Json::parse_event_t event, Json& value) {
        follow(event, value);
        return true;
      });
    } catch (const Json::exception& error) {
      fail(cause_of(error));
    }
  }

 private:
  struct Level {
    std::string path;
    bool is_array = false;
    std::size_t items = 0;
  };

  void follow(Json::parse_event_t event, const Json& value) {
    using Event = Json::parse_event_t;
    if (event == Event::object_end || event == Event::array_end) {
      path_ = open_.back().path;
      open_.pop_back();
    } else if (event == Event::key) {
      path_ = member_path(open_.back().path, value.get<std::string>());
      const auto [first, is_new] = document_.lines.emplace(path_, line());
      if (!is_new) fail(fmt::format("duplicate key; it is also on line {}", first->second));
    } else {
      if (!open_.empty() && open_.back().is_array) path_ = item_path(open_.back().path, open_.back().items++);
      document_.lines.emplace(path_, line());
      if (event != Event::value) open_.push_back({path_, event == Event::array_start});
      if (open_.size() > limits::kJsonNesting) {
        path_.clear();
        fail(fmt::format("nested deeper than the limit of {}", limits::kJsonNesting));
      }
    }
  }

  // The parser reads one character past a number, so the last one read is left out.
  int line() {
    const std::streamoff read = in_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw InputError("{}:{}: {}{}{}", document_.file.string(), line(), path_, path_.empty() ? "" : ": ",
                     cause);
  }

  JsonDocument& document_;
  const std::string& text_;
  std::istringstream in_;
  std::vector<Level> open_;
  std::string path_;
  std::streamoff counted_ = 0;
  int line_ = 1;
};

}  // namespace

JsonDocument::JsonDocument(std::string text, fs::path name) : file(std::move(name)) {
  text = to_utf8(std::move(text));
  blank_extensions(text);
  if (trim(text).empty()) throw InputError("{}:1: the file is empty", file.string());
  root = Tracker(*this, text).parse();
}

std::string member_path(const std::string& parent, const std::string& key) {
  if (key.empty() || key.find_first_of(".[") != std::string::npos) return parent + "[\"" + key + "\"]";
  return parent.empty() ? key : parent + "." + key;
}

std::string item_path(const std::string& parent, std::size_t index) {
  return fmt::format("{}[{}]", parent, index);
}

}  // namespace shadowlab
