#include "experiment/report.h"

#include <nlohmann/json.hpp>

namespace shadowlab {

std::string report_page(const std::vector<fs::path>& folders) {
  Json results = Json::array();
  for (const fs::path& folder : folders) results.push_back(report_data(folder));
  std::string data;
  for (const char c : results.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    // No label can then end the element that holds it.
    if (c == '<') {
      data += "\\u003c";
    } else {
      data += c;
    }
  }
  const fs::path parts = data_dir() / "report";
  std::string scripts;
  for (const char* name : {"dom.js", "charts.js", "wipe.js", "changes.js", "page.js"})
    scripts += read_file(parts / name);
  return read_file(parts / "head.html") + "<style>\n" + read_file(parts / "style.css") + "</style>\n" +
         R"(<body><noscript>This report needs JavaScript.</noscript><script id="data" type="application/json">)" +
         data + "</script>\n<script>\n'use strict';\n" + scripts + "</script></body></html>\n";
}

}  // namespace shadowlab
