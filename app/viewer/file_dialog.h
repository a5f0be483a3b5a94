// Asks for a file's name, and opens or saves it.
#pragma once

#include <string>
#include <vector>

#include "viewer/exports.h"

namespace shadowlab {

class FileDialog {
 public:
  enum class Action { kOpen, kSaveScene, kExportConfig };

  void show(Action action, const Session& session);
  // Once a UI frame. Returns a message for the user when something has been saved.
  std::string draw(Session& session);

 private:
  // Whether the dialog is done.
  bool submit(Session& session, bool may_replace);

  Action action_ = Action::kOpen;
  bool should_open_ = false;
  std::array<char, 4096> name_{};
  std::vector<std::string> existing_;  // The files that saving would replace.
  std::string fault_;
  std::string message_;
};

}  // namespace shadowlab
