#include "profiles/uicc/card/credentials.hpp"

#include "card-core/bytes.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sysmocom.hpp"

namespace softcard::uicc {
namespace {

/// An algorithm with a shorter RES, or with an anonymity key of zero (TS 33.102 6.3.2).
class AlgorithmVariant final : public crypto::AkaFunctions {
 public:
  AlgorithmVariant(std::unique_ptr<AkaFunctions> whole, std::size_t res_size, bool conceals_sqn)
      : whole_(std::move(whole)), res_size_(res_size), conceals_sqn_(conceals_sqn) {}

  Bytes mac(ByteView sqn, ByteView amf) const override { return whole_->mac(sqn, amf); }
  Bytes resync_mac(ByteView sqn, ByteView amf) const override {
    return whole_->resync_mac(sqn, amf);
  }
  Bytes res() const override { return padded(whole_->res(), res_size_, 0); }
  Bytes ck() const override { return whole_->ck(); }
  Bytes ik() const override { return whole_->ik(); }
  Bytes ak() const override { return if_used(whole_->ak()); }
  Bytes resync_ak() const override { return if_used(whole_->resync_ak()); }

 private:
  Bytes if_used(const Bytes& ak) const { return conceals_sqn_ ? ak : Bytes(ak.size()); }

  std::unique_ptr<AkaFunctions> whole_;
  std::size_t res_size_;
  bool conceals_sqn_;
};

std::unique_ptr<crypto::AkaFunctions> whole_algorithm(const Credentials& credentials,
                                                      ByteView rand) {
  const auto& [algorithm, ki, opc] = credentials.keys;
  if (algorithm == "xor") return std::make_unique<crypto::TestAlgorithm>(ki, rand);
  if (credentials.tuak) return std::make_unique<crypto::Tuak>(ki, opc, rand, *credentials.tuak);
  return std::make_unique<crypto::Milenage>(ki, opc, rand, credentials.constants);
}

std::optional<Credentials> credentials_at(const Memory& memory, const Path& application,
                                          const Path& key_file) {
  if (const File* file = sysmocom::find(memory, key_file))
    return sysmocom::credentials_in(memory, *file);
  const AkaParameters parameters = AkaParameters::of(memory, application);
  if (!parameters.can_authenticate) return std::nullopt;
  return Credentials{
      .keys = parameters.keys(memory),
      .constants = parameters.constants,
      .tuak = parameters.is_for_tuak() ? std::optional(parameters.tuak) : std::nullopt,
      .xor_res_size = parameters.xor_res_size,
      .conceals_sqn = parameters.conceals_sqn};
}

}  // namespace

std::unique_ptr<crypto::AkaFunctions> Credentials::functions(ByteView rand) const {
  std::unique_ptr<crypto::AkaFunctions> whole = whole_algorithm(*this, rand);
  const bool is_xor = keys.algorithm == "xor";
  if (conceals_sqn && !is_xor) return whole;
  const std::size_t res_size = is_xor ? xor_res_size : whole->res().size();
  return std::make_unique<AlgorithmVariant>(std::move(whole), res_size, conceals_sqn);
}

Bytes Credentials::gsm_answer(ByteView rand) const {
  const bool is_for_3g = tuak || keys.algorithm == "xor" || keys.algorithm == "milenage";
  if (xor_of_gsm || !is_for_3g) return telecom::run_a38(keys, rand);
  const auto aka = functions(rand);
  Bytes answer = aka->gsm_answer();
  if (sres_starts_res) std::copy_n(aka->res().begin(), telecom::sres_size, answer.begin());
  return answer;
}

std::optional<Credentials> credentials_of_sim(const Memory& memory) {
  return credentials_at(memory, path::usim, sysmocom::sim_keys);
}

std::optional<Credentials> credentials_of(const Memory& memory, const Path& application,
                                          SecurityContext context) {
  const FileId id = context == SecurityContext::gsm ? sysmocom::gsm_keys : sysmocom::umts_keys;
  return credentials_at(memory, application, application.child(id));
}

}  // namespace softcard::uicc
