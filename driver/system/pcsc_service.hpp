// The system's PC/SC service, and the words that messages have for it.
#pragma once

#include <vector>

namespace softcard::platform {

/// In a next step, {script} stands for the path of install-reader.sh.
struct Service {
  const char* name;
  const char* program;      // It is null if the service is part of the system.
  const char* all_readers;  // The service reads this folder or file.
  const char* bundle;       // It is null unless the handler is installed as a bundle.
  const char* step_to_start;
  const char* step_to_load;
  const char* step_to_upgrade;
  const char* step_to_connect;
  const char* step_to_add_pinpad;
  const char* step_to_set_timeout;
};

extern const Service service;

/// What somebody who cannot see this machine would ask, each with the shell command that tells.
struct Question {
  const char* subject;
  const char* command;
};

std::vector<Question> questions();

}  // namespace softcard::platform
