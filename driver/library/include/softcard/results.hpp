// What a running card tells a test.
#pragma once

#include <map>
#include <optional>

#include "softcard/bytes.hpp"

namespace softcard {

/// What `softcard show --json` gives. docs/commands.md explains the fields.
struct CardState {
  struct Code {
    unsigned tries_left = 0;
    unsigned max_tries = 0;
    bool enabled = true;
  };

  struct File {
    std::string name;
    std::string structure;
    bool active = true;
    std::size_t record_length = 0;
    std::optional<Bytes> content;  // Nothing for a directory, or if it is masked.
    std::map<std::string, std::string> access;
    std::map<std::string, std::string> decoded;
  };

  struct Contact {
    std::size_t record = 0;
    std::string name;
    std::string number;
  };

  /// A text that it lacks, such as `to` of one that came in, is empty.
  struct Message {
    std::vector<std::size_t> records;
    std::string status;
    std::string from;
    std::string to;
    std::string time;
    std::string smsc;
    std::string text;
    bool complete = true;
  };

  struct Network {
    std::string list;
    std::string mcc;
    std::string mnc;
    std::vector<std::string> technologies;
  };

  struct Service {
    std::string application;
    unsigned number = 0;
    std::string name;
    bool active = false;
  };

  std::string template_name;
  std::string family;
  std::map<std::string, std::string> settings;
  std::map<std::string, std::string> state;
  std::map<std::string, Code> codes;  // By name, such as "pin1".
  std::map<std::string, File> files;  // By path, such as "3F00/7F20/6F07".
  std::vector<Contact> contacts;
  std::vector<Contact> fixed_dialling;
  std::vector<Message> messages;
  std::vector<Network> networks;
  std::vector<Service> services;
};

/// One exchange. Its command and answer are hex, with `xx` for a masked byte.
struct TraceEntry {
  std::string time;
  std::string name;
  std::string file;
  std::string command;
  std::string answer;
  std::string meaning;
  std::string line;      // All of that, as `softcard trace` prints it.
  std::string kindness;  // The rule by which a strict card would have refused it, if any.
};

struct TerminalResponse {
  std::string data;     // In hex
  unsigned result = 0;  // 0 for done
  std::string meaning;
  std::string text;
  unsigned item = 0;
};

struct CardDifference {
  std::string what;
  std::optional<std::string> before;  // Nothing where a card lacks it.
  std::optional<std::string> after;
  bool secret = false;
};

}  // namespace softcard
