// A card as people want to see it, in words that fit every family. Texts are UTF-8, and may hold
// whatever a client wrote to the card.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "card-core/file.hpp"
#include "profiles/kit/contact.hpp"

namespace softcard {

enum class Secrets { masked, shown };

inline constexpr const char* masked_text = "********";

struct Fact {
  std::string label;
  std::string value;

  bool operator==(const Fact&) const = default;
};

using Facts = std::vector<Fact>;

struct CodeView {
  std::string name;
  unsigned tries_left = 0;
  unsigned max_tries = 0;
  bool enabled = true;
};

struct FileView {
  Path path;
  std::string name;
  Structure structure = Structure::directory;
  std::size_t size = 0;
  std::size_t record_length = 0;
  bool active = true;
  Facts access;
  std::optional<Bytes> content;  // A directory and a masked file have none.
  Facts decoded;
  bool explained = false;  // `decoded` says all that the content does.
  bool is_compared_as_bytes = false;
};

/// One entry of a phone book.
struct ContactView {
  std::size_t record = 0;
  std::string name;
  std::string number;
  std::vector<ContactNumber> numbers;  // These are the further ones.
  std::vector<std::string> emails;
  std::string nickname;
  std::vector<std::string> groups;
  std::string book;
  bool continues = false;  // It has the numbers for which the entry before it had no room.

  bool has_details() const {
    return !numbers.empty() || !emails.empty() || !nickname.empty() || !groups.empty();
  }

  /// An entry stays one person's while its name or its number stays the same.
  bool is_same_person(const ContactView& other) const {
    return (!name.empty() && name == other.name) || (!number.empty() && number == other.number);
  }

  bool operator==(const ContactView&) const = default;
};

struct PhoneBookView {
  std::string name;  // This is "global", "sim" or "local".
  std::size_t entries = 0;
  bool has_details = false;
  std::string faults;  // This note says what cannot be used of its EF PBR. It may be empty.
};

/// The parts of a long message count as one.
struct MessageView {
  std::vector<std::size_t> records;
  std::string status;
  bool incoming = true;
  std::string party;
  std::string time;
  std::string service_centre;
  std::string text;
  bool complete = true;  // No part is missing.
};

struct NetworkView {
  std::string list;  // This is a word such as "preferred".
  std::string mcc;
  std::string mnc;
  std::vector<std::string> technologies;
};

struct ServiceView {
  std::string application;  // This is "sim" or "usim".
  unsigned number = 0;
  std::string name;  // It may be empty.
  bool active = false;
};

/// One of ARA-M's rules. A part that it lacks is empty.
struct AccessRuleView {
  // These are as a description has them.
  std::string certificate;
  std::string package;
  std::string aid;
  std::vector<std::string> apdu;
  std::string nfc;
  std::string permissions;

  // These say the same in words.
  std::string who;
  std::string access;
};

/// Commands and answers are hex, as a description has them.
struct ApplicationView {
  struct Row {
    std::string on;
    std::string when;
    std::vector<std::string> answers;
    std::string then;
    std::string name;
  };

  std::string aid;  // The default application may have none.
  std::string name;
  bool is_default = false;
  std::string select;
  std::vector<Row> commands;
  std::string otherwise;
  std::optional<std::vector<AccessRuleView>> rules;  // ARA-M has these in place of a table.
};

struct ProfileView {
  std::string iccid;
  std::string aid;
  std::string name;
  std::string provider;
  std::string nickname;       // It may be empty.
  std::string profile_class;  // This is "test", "provisioning" or "operational".
  std::string rules;          // It may be empty.
  bool enabled = false;
};

/// This waits on an eUICC until an LPA has taken it to its server.
struct NotificationView {
  unsigned number = 0;
  std::string event;
  std::string iccid;  // It may be empty.
  std::string address;
};

struct CardView {
  std::string made_from;
  std::string family;
  Facts settings;
  std::vector<std::string> main_settings;  // A family with many settings names those of a summary.
  Facts state;  // This is what is true of the card now, such as its free memory.
  std::vector<std::string> life_cycle;
  std::string stage;  // This is one of those stages.
  std::vector<CodeView> codes;
  std::vector<FileView> files;  // A directory comes directly before what is in it.

  std::vector<ApplicationView> applications;

  // Only an eUICC has these.
  std::vector<ProfileView> profiles;
  std::vector<NotificationView> notifications;

  // Only a SIM or a USIM has these. An eUICC has those of its enabled profile.
  std::vector<PhoneBookView> phone_books;
  std::vector<ContactView> contacts;
  std::vector<ContactView> fixed_dialling;
  std::vector<MessageView> messages;
  std::vector<NetworkView> networks;
  std::vector<ServiceView> services;
};

}  // namespace softcard
