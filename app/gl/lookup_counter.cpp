#include "gl/lookup_counter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "base/math.h"
#include "base/text.h"

namespace shadowlab::gl {
namespace {

// Tiles of pixels have counters of their own, so that none overflows its 32 bits and few threads share one.
constexpr int kCountTiles = 64;  // Along each axis.
constexpr int kCounters = kCountTiles * kCountTiles;

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

// Words and single other characters. A comment becomes a space.
std::vector<std::string> tokens_of(const std::string& source) {
  std::vector<std::string> tokens;
  for (std::size_t at = 0, end = 0; at < source.size(); at = end) {
    const bool is_block = source.compare(at, 2, "/*") == 0;
    if (is_block || source.compare(at, 2, "//") == 0) {
      end = std::min(source.find(is_block ? "*/" : "\n", at + 2), source.size()) + (is_block ? 2 : 0);
      tokens.emplace_back(" ");
      continue;
    }
    for (end = at + 1; is_word_character(source[at]) && is_word_character(source[end]);) ++end;
    tokens.push_back(source.substr(at, end - at));
  }
  return tokens;
}

// The next token after `at` that is none of `blanks`; the end if there is none.
std::size_t next_token(const std::vector<std::string>& tokens, std::size_t at, std::string_view blanks) {
  for (++at; at < tokens.size() && blanks.find(tokens[at][0]) != std::string_view::npos;) ++at;
  return std::min(at, tokens.size());
}

// GLSL's own, and the macros that are plain other names for them.
std::set<std::string> reading_functions(const std::vector<std::string>& tokens) {
  std::set<std::string> names{"imageLoad", "textureGatherOffsets"};
  for (const std::string name : {"texelFetch", "texture", "textureGather", "textureGrad", "textureLod",
                                 "textureProj", "textureProjGrad", "textureProjLod"})
    names.insert({name, name + "Offset"});
  constexpr std::string_view kInLine = " \t\r";
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i] != "define") continue;
    const std::size_t name = next_token(tokens, i, kInLine);
    const std::size_t meaning = next_token(tokens, name, kInLine);
    const std::size_t end = next_token(tokens, meaning, kInLine);
    if (end < tokens.size() && tokens[end] == "\n" && names.contains(tokens[meaning]))
      names.insert(tokens[name]);
  }
  return names;
}

// Where declarations may first stand: after #version and every #extension, and within no #if.
std::size_t first_free_line(const std::vector<std::string>& lines) {
  std::size_t free = 0;
  bool is_waiting = false;
  int depth = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = trim(lines[i]);
    const std::string_view directive = line.starts_with('#') ? trim(line.substr(1)) : "";
    depth += directive.starts_with("if") ? 1 : directive.starts_with("endif") ? -1 : 0;
    is_waiting = is_waiting || directive.starts_with("version") || directive.starts_with("extension");
    if (depth == 0 && std::exchange(is_waiting, false)) free = i + 1;
  }
  return free;
}

}  // namespace

std::string with_lookups_counted(const std::string& source, GLenum stage) {
  const std::vector<std::string> tokens = tokens_of(source);
  const std::set<std::string> reads = reading_functions(tokens);
  std::string text;
  std::vector<bool> closes_lookup;  // For each open bracket.
  bool opens_lookup = false;
  bool has_lookups = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string& token = tokens[i];
    const std::size_t next = next_token(tokens, i, " \t\r\n\\");
    if (reads.contains(token) && next < tokens.size() && tokens[next] == "(") {
      text += "(++lookups_of_invocation, ";
      opens_lookup = has_lookups = true;
    }
    if (token == "discard") {
      text += "do { report_lookups(); discard; } while (false)";
    } else {
      text += token == "main" ? "main_with_lookups" : token;
    }
    if (token == "(") closes_lookup.push_back(std::exchange(opens_lookup, false));
    if (token == ")" && !closes_lookup.empty()) {
      if (closes_lookup.back()) text += ')';
      closes_lookup.pop_back();
    }
  }
  if (!has_lookups) return source;

  std::vector<std::string> lines = split(text, '\n');
  lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(first_free_line(lines)),
               "uint lookups_of_invocation = 0u, ray_tests_of_invocation = 0u; void report_lookups();\n"
               "#define count_ray_tests(count) ray_tests_of_invocation += uint(count)");
  const bool is_fragment = stage == GL_FRAGMENT_SHADER;
  if (is_fragment)
    lines.push_back(fmt::format("#ifdef {}\nlayout(early_fragment_tests) in;\n#endif", kCountAfterTests));
  lines.push_back(fmt::format(
      R"(layout(std430, binding = {0}) buffer LookupCounts {{ uvec2 counts_by_tile[]; }};
void report_lookups() {{
  ivec2 lookups_tile = {1} % {2};
  int lookups_place = lookups_tile.x * {2} + lookups_tile.y;
  if (lookups_of_invocation > 0u) atomicAdd(counts_by_tile[lookups_place].x, lookups_of_invocation);
  if (ray_tests_of_invocation > 0u) atomicAdd(counts_by_tile[lookups_place].y, ray_tests_of_invocation);
}}
void main() {{ main_with_lookups(); report_lookups(); }}
)",
      kCountsBinding,
      is_fragment                  ? "(ivec2(gl_FragCoord.xy) / 32)"
      : stage == GL_COMPUTE_SHADER ? "ivec2(gl_WorkGroupID.xy)"
                                   : "ivec2(gl_VertexID, gl_InstanceID)",
      kCountTiles));
  return join(lines, "\n");
}

LookupCounter::LookupCounter() : counts_(make_buffer()) {
  upload(counts_, std::vector<uvec2>(kCounters, uvec2(0)), GL_DYNAMIC_READ);
}

void LookupCounter::start() const {
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glClearNamedBufferData(counts_.get(), GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, kCountsBinding, counts_.get());
}

LookupCounter::Totals LookupCounter::totals() const {
  std::vector<uvec2> counts(kCounters);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glGetNamedBufferSubData(counts_.get(), 0, kCounters * sizeof(uvec2), counts.data());
  Totals totals;
  for (const uvec2& count : counts) {
    totals.lookups += count.x;
    totals.ray_tests += count.y;
  }
  return totals;
}

}  // namespace shadowlab::gl
