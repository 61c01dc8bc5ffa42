// LoadBoundProfilePackage (5.7.6). The package comes in segments whose outer lengths cover what
// later ones bring, so it is read as a stream.
#include "profiles/euicc/card/functions/es8.hpp"
#include "profiles/euicc/card/functions/functions.hpp"

namespace softcard::euicc {
namespace {

constexpr std::size_t largest_bound_package = 4 << 20;

/// The standard allows 1020 bytes, but pySim's server sends 1036.
constexpr std::size_t largest_protected_segment = 1036;

struct Sequence {
  TlvTag tag;
  TlvTag segment_tag;
  BppCommand command;
  bool is_optional = false;
};

constexpr std::array<Sequence, 4> sequences{{
    {tag::first_sequence_of_87, tag::ciphered_command, BppCommand::configure_isdp},
    {tag::sequence_of_88, tag::metadata_segment, BppCommand::store_metadata},
    {tag::second_sequence_of_87, tag::ciphered_command, BppCommand::replace_session_keys, true},
    {tag::sequence_of_86, tag::package_segment, BppCommand::load_profile_elements},
}};

const Outcome structure_error = InstallFailure{InstallError::scp03t_structure_error};

/// Takes one data object after another off a segment, and runs each command once it is whole.
class PackageReader {
 public:
  PackageReader(ByteView segment, Memory& chip, Transaction& transaction)
      : rest_(segment), chip_(chip), transaction_(transaction) {}

  Outcome read() {
    if (!transaction_.loading) {
      transaction_.loading.emplace();
      if (Outcome failure = begin_package()) return failure;
    }
    while (!rest_.empty()) {
      if (Outcome failure = read_next()) return failure;
    }
    const bool ends_early = loading().left_in_package == 0 && !has_installed_;
    return ends_early ? structure_error : std::nullopt;
  }

  bool has_installed() const { return has_installed_; }

 private:
  struct Header {
    TlvTag tag;
    std::size_t length;
    std::size_t own_size;

    std::size_t whole_size() const { return own_size + length; }
  };

  Loading& loading() { return transaction_.loading.value(); }

  std::optional<Header> next_header() const {
    ByteView after = rest_;
    const std::optional<TlvTag> tag = take_tag(after);
    const std::optional<std::size_t> length = take_length(after);
    if (!tag || !length) return std::nullopt;
    return Header{.tag = *tag, .length = *length, .own_size = rest_.size() - after.size()};
  }

  ByteView take(std::size_t count) {
    const ByteView taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    loading().left_in_package -= count;
    return taken;
  }

  Outcome begin_package() {
    const std::optional<Header> header = next_header();
    if (!header) return structure_error;
    if (header->length > largest_bound_package)
      return InstallFailure{InstallError::insufficient_memory};
    loading().left_in_package = header->whole_size();
    take(header->own_size);
    return std::nullopt;
  }

  Outcome read_next() try {
    const std::optional<Header> header = next_header();
    if (!header || header->whole_size() > loading().left_in_package) return structure_error;
    if (!loading().protection) return open_secure_channel(*header);
    return loading().left_in_sequence == 0 ? begin_sequence(*header) : read_protected(*header);
  } catch (const der::Malformed&) {
    return InstallFailure{InstallError::incorrect_input_values};
  }

  Outcome open_secure_channel(const Header& header) {
    if (header.tag != tag::initialise_secure_channel || header.whole_size() > rest_.size())
      return structure_error;
    const der::Element request = der::Element::parse(take(header.whole_size()));
    return initialise_secure_channel(request, chip_, transaction_);
  }

  Outcome begin_sequence(const Header& header) {
    const auto is_due = [&](const Sequence& sequence) {
      return sequence.tag > loading().sequence &&
             (!sequence.is_optional || sequence.tag == header.tag);
    };
    const auto due = std::ranges::find_if(sequences, is_due);
    if (due == sequences.end()) return structure_error;
    loading().command = due->command;
    if (header.tag != due->tag || header.length == 0) return structure_error;
    take(header.own_size);
    const bool is_last = header.tag == tag::sequence_of_86;
    if (is_last && header.length != loading().left_in_package) return structure_error;
    loading().sequence = header.tag;
    loading().left_in_sequence = header.length;
    loading().plain.clear();
    return std::nullopt;
  }

  Outcome read_protected(const Header& header) {
    Loading& state = loading();
    const Sequence& sequence = *std::ranges::find(sequences, state.sequence, &Sequence::tag);
    if (sequence.command == BppCommand::store_metadata && !state.plain.empty())
      state.command = BppCommand::store_metadata2;
    const std::size_t size = header.whole_size();
    const std::size_t room =
        std::min({rest_.size(), state.left_in_sequence, largest_protected_segment});
    if (header.tag != sequence.segment_tag || size > room) return structure_error;

    const auto plain = state.protection.value().open(der::Element::parse(take(size)));
    if (!plain) return InstallFailure{InstallError::scp03t_security_error};
    append(state.plain, *plain);
    state.left_in_sequence -= size;
    return state.left_in_sequence == 0 ? run(sequence.command) : std::nullopt;
  }

  Outcome run(BppCommand command) {
    if (command == BppCommand::configure_isdp) return configure_isdp(chip_, loading());
    if (command == BppCommand::store_metadata) return store_metadata(chip_, loading());
    if (command == BppCommand::replace_session_keys) return replace_session_keys(loading());
    if (!rest_.empty()) return structure_error;
    Outcome failure = load_profile_elements(chip_, loading());
    has_installed_ = !failure;
    return failure;
  }

  ByteView rest_;
  Memory& chip_;
  Transaction& transaction_;
  bool has_installed_ = false;
};

}  // namespace

bool starts_segment(TlvTag tag) {
  const auto has_it = [&](const Sequence& sequence) {
    return tag == sequence.tag || tag == sequence.segment_tag;
  };
  return tag == tag::bound_profile_package || tag == tag::initialise_secure_channel ||
         std::ranges::any_of(sequences, has_it);
}

// Without a prepared download there is nobody to sign a result for.
Response load_bound_profile_package(ByteView segment, Memory& chip, Session& session) {
  std::optional<Transaction>& transaction = session.transaction;
  ByteView start = segment;
  const bool begins_package = take_tag(start) == tag::bound_profile_package;
  if (!transaction || !transaction->binding || (!transaction->loading && !begins_package))
    return sw::conditions_of_use_not_satisfied;

  PackageReader reader(segment, chip, *transaction);
  const Outcome failure = reader.read();
  if (!failure && !reader.has_installed()) return sw::ok;
  Bytes result = conclude_installation(chip, *transaction, failure);
  session.end_transaction();
  return result;
}

}  // namespace softcard::euicc
