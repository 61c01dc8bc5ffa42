#pragma once

#include <functional>

#include "card-core/apdu.hpp"
#include "card-core/en726/access.hpp"
#include "card-core/memory.hpp"

namespace softcard::telecom {

struct Call;
class Fcp;

/// Where a script that came over the air starts, and so what it reaches (TS 102 226 clause 7).
enum class RemoteScope { master_file, sim, application };

/// These are the three bytes of TS 102 226 8.2.1.3.2.5.2. Without them, a script has every right.
using AccessDomain = std::optional<std::uint32_t>;

struct AccessDomains {
  AccessDomain files;
  AccessDomain administration;
};

/// Only a profile package gives more than the scope.
struct RemoteAccess {
  RemoteScope scope = RemoteScope::sim;
  std::optional<FileId> application;  // The script starts in this ADF, and reaches no other.
  AccessDomains on_card;
  AccessDomains in_application;
};

/// The card as such a script sees it, with a session of its own.
using RemoteCard = std::function<Response(const Command& command)>;

/// The tasks of the commands in TS 102 222.
enum class Administration { create_ef, create_df, remove, resize };

/// A SIM and a UICC each decide these things in their own way, in whichever class a command comes.
class CardRules {
 public:
  virtual ~CardRules() = default;

  virtual bool may_select(const Call& call, const Path& path) const = 0;

  /// Runs when a file has become current.
  virtual void after_selection(const Call& call) const = 0;

  /// Checks the current EF's condition for this action.
  virtual Refusal check_access(const Call& call, en726::Action action) const = 0;

  /// Gives the three access bytes of an EF's header in class A0.
  virtual Bytes access_conditions(const Memory& memory, const Path& path) const = 0;

  /// `path` is the directory for a new file, and else the file itself.
  virtual Refusal check_administration(const Call& call, Administration task,
                                       const Path& path) const = 0;

  /// Checks a size that is known to suit the file's structure.
  virtual Refusal check_size(const Call& call, const File& file, std::size_t size) const = 0;

  /// Gives a new file what its FCP says beyond its shape.
  virtual Refusal complete_new_file(const Call& call, File& file, const Path& path,
                                    const Fcp& fcp) const = 0;

  virtual RemoteCard remote_card(const Call& call, const RemoteAccess& access) const = 0;

  /// Gives a file's whole path for a REFRESH, or nothing if this terminal does not know the file.
  virtual std::optional<Bytes> path_for_terminal(const Call& call, const Path& path) const = 0;

  /// Gives SRES and Kc, or nothing if the card lacks the algorithm that its keys ask for.
  virtual std::optional<Bytes> gsm_answer(const Memory& memory, ByteView rand) const = 0;
};

}  // namespace softcard::telecom
