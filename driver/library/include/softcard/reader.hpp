// Cards in a real PC/SC reader, for a test to steer. Failures are thrown as softcard::Error, and as
// softcard::UsageError if the request itself was wrong.
#pragma once

#include <filesystem>
#include <memory>

#include "softcard/error.hpp"
#include "softcard/results.hpp"

#ifndef SOFTCARD_PROGRAM
#define SOFTCARD_PROGRAM "softcard"
#endif

namespace softcard {

/// What `--set` takes, such as {{"imsi", "001010000000042"}}.
using Settings = std::map<std::string, std::string>;

/// A handle for a card in a Reader. The card lasts until it is discarded or the reader ends, and
/// can be looked at and changed while it is out too.
class RunningCard {
 public:
  /// The name under which PC/SC clients see its slot.
  const std::string& reader() const { return reader_; }
  unsigned slot() const { return slot_; }

  /// One write between two commands. The client's session goes on.
  void set(const Settings& settings) const;

  /// The same with a description that has no template.
  void set_from(const std::filesystem::path& description) const;

  /// A message arrives. Gives the numbers of its records.
  std::vector<std::size_t> sms(const std::string& from, const std::string& text,
                               const std::string& time = "") const;

  /// A secured packet arrives, given in hex. Gives the proof of receipt in hex, which may be empty.
  std::string ota(const std::string& packet) const;

  /// The card announces a proactive command, given as a step such as "display: Hello".
  void proactive(const std::string& step) const;

  /// Waits for the terminal's response to it.
  TerminalResponse terminal_response(unsigned seconds = 10) const;

  /// Such as "status=6F00,on=A0B0". Its count starts now.
  void fault(const std::string& spec) const;
  void clear_faults() const;

  /// Queues an entry on the PIN pad: digits, "cancel" or "timeout".
  void type(const std::string& entry) const;

  CardState show(bool show_secrets = false) const;
  std::vector<TraceEntry> trace(bool show_secrets = false) const;

  /// As `softcard export` prints it.
  std::string description(bool show_secrets = false) const;

  /// From that card, which is an image, a template or a description, to this one.
  std::vector<CardDifference> diff(const std::string& card) const;

  void save(const std::filesystem::path& image, bool overwrite = false) const;

  /// Overwrites this card, and its image, with a copy of that one. Clients see a swap.
  void restore(const std::string& card) const;

  /// These return once PC/SC clients see the result.
  void eject() const;
  void insert();

  /// Takes it out for good, and lets go of its image.
  void discard() const;

 private:
  friend class Reader;
  struct Request;

  RunningCard(std::string control_socket, unsigned id)
      : control_socket_(std::move(control_socket)), id_(id) {}

  std::string control_socket_;
  unsigned id_;
  unsigned slot_ = 0;
  std::string reader_;
};

/// A private PC/SC reader. While it lives, the PC/SC calls of this process and of its children go
/// to it. A process has one at a time, and must make no PC/SC call before its first.
class Reader {
 public:
  struct Options {
    unsigned slots = 4;
    std::string name = "softcard";
    bool pinpad = false;
  };

  /// `program` is softcard itself. CMake's target softcard::reader says where that is.
  explicit Reader(unsigned slots = 4, const std::string& program = SOFTCARD_PROGRAM);
  explicit Reader(const Options& options, const std::string& program = SOFTCARD_PROGRAM);
  Reader(const Reader&) = delete;
  ~Reader();

  /// An image, a template or a description, into the first free slot. It returns once PC/SC clients
  /// see the card. An image keeps all writes, these settings too, unless it is `ephemeral`.
  RunningCard insert(const std::string& card, const Settings& settings = {},
                     bool ephemeral = false);

  /// The latest exchanges of its cards, for the report of a failed test.
  std::string traces() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace softcard
