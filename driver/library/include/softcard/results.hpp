// What a running card tells a test.
#pragma once

#include <map>
#include <optional>

#include "softcard/bytes.hpp"

namespace softcard {

/// What `softcard show --json` gives. docs/reference/commands.md explains the fields.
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
    std::optional<Bytes> content;  // A directory or a masked file has none.
    std::map<std::string, std::string> access;
    std::map<std::string, std::string> decoded;
  };

  struct Contact {
    std::size_t record = 0;
    std::string name;
    std::string number;

    struct Number {
      std::string number;
      std::string label;
    };

    // Only a UICC's phone book may have these.
    std::vector<Number> numbers{};  // These are the further ones.
    std::vector<std::string> emails{};
    std::string nickname{};
    std::vector<std::string> groups{};
    std::string book{};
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

  /// An eUICC has these. A text that one lacks is empty.
  struct Profile {
    std::string iccid;
    std::string name;
    std::string provider;
    std::string nickname;
    bool enabled = false;
  };

  std::string template_name;
  std::string family;
  std::map<std::string, std::string> settings;
  std::map<std::string, std::string> state;
  std::map<std::string, Code> codes;  // A key is a name, such as "pin1".
  std::map<std::string, File> files;  // A key is a path, such as "3F00/7F20/6F07".
  std::vector<Contact> contacts;
  std::vector<Contact> fixed_dialling;
  std::vector<Message> messages;
  std::vector<Network> networks;
  std::vector<Service> services;
  std::vector<Profile> profiles{};
};

/// One exchange. Its command and answer are hex, with `xx` for a masked byte.
struct TraceEntry {
  std::string time;
  std::string name;
  std::string file;
  std::string command;
  std::string answer;
  std::string meaning;
  std::string line;      // This is the exchange as `softcard trace` prints it.
  std::string kindness;  // A strict card would have refused it by this rule, if any.
};

struct TerminalResponse {
  std::string data;     // It is in hex.
  unsigned result = 0;  // It is 0 if the command was carried out.
  std::string meaning;
  std::string text;
  unsigned item = 0;
};

/// A message that was sent through a modem. The parts of a long one count as one.
struct SentMessage {
  std::string to;
  std::string text;  // This is hex if the message is not text.
  std::string pdu;   // This is hex, with a space between the parts.
  std::string smsc;
  bool complete = true;  // No part is missing.
};

/// What has become of an offered profile. A text that is not known is empty.
struct OfferEvent {
  /// This is downloaded, installed, failed, enabled, disabled, deleted, cancelled or refused.
  std::string event;
  std::string iccid;
  std::string eid;
  std::string reason;
};

struct CardDifference {
  std::string what;
  std::optional<std::string> before;  // A side has no value where that card lacks the thing.
  std::optional<std::string> after;
  bool secret = false;
};

}  // namespace softcard
