// The vectors are from pySim's tests, which have them from another maker's server.
#include "profiles/euicc/card/protocol/protection.hpp"

#include <gtest/gtest.h>

#include "profiles/euicc/card/protocol/certificates.hpp"

namespace softcard::test {
namespace {

struct SegmentVector {
  TlvTag tag;
  std::string plain;
  std::string sealed;
};

const std::string metadata_vector =
    "BF252D5A0A98001032547698103214910947534D415F54455354921147534D415F544553545F50524F46494C45"
    "950100";

const std::vector<SegmentVector> segment_vectors{
    {0x87, "BF2400", "8718F6FE031E4B9CFE87C8E1E62F3FDE85C49412D7722A6A2D89"},
    {0x88, metadata_vector, "8838" + metadata_vector + "8A62CC9ADBB5CCBC"},
    {0x87,
     "BF26368010000102030405060708090A0B0C0D0E0F8110010102030405060708090A0B0C0D0E0F8210020102"
     "030405060708090A0B0C0D0E0F",
     "8748A14C800A001992351CD46AD2945654674369701D82B7B46567652BC8FBED234939FC57FBA748015525FD"
     "6C651E9D3D1330652D42A0CFAD950E912122AF4EC5362D3C0BC535729C40"}};

euicc::SessionKeys vector_keys() {
  return euicc::SessionKeys::derive(
      from_hex("C9A993DD4879A8F7161F2085410EDD4F9652F1DF37BE097BA96BA2CA6BE528FE"),
      from_hex("8080808080808080"), from_hex("89049032123451234512345678901235"));
}

TEST(BoundPackage, HasTheKeysAndTheSegmentsOfAnotherServer) {
  const euicc::SessionKeys keys = vector_keys();
  EXPECT_EQ(to_hex(keys.chaining_value), "406D507B448A699E7A36A38494DEBBDE");
  EXPECT_EQ(to_hex(keys.cipher_key), "472F5BFADD97F21D34F3CE9B51B92751");
  EXPECT_EQ(to_hex(keys.mac_key), "9EC07F5B36A13E12A991D66E294E6242");
  euicc::Protection server(keys);
  euicc::Protection card(keys);
  for (const SegmentVector& segment : segment_vectors) {
    EXPECT_EQ(to_hex(server.seal(segment.tag, from_hex(segment.plain))), segment.sealed);
    const Bytes sealed = from_hex(segment.sealed);
    EXPECT_EQ(card.open(euicc::der::Element::parse(sealed)), from_hex(segment.plain));
  }
}

TEST(BoundPackage, LosesASegmentToAnyChangedBit) {
  const Bytes sealed = from_hex(segment_vectors[0].sealed);
  for (std::size_t bit = 16; bit < 8 * sealed.size(); ++bit) {
    Bytes changed = sealed;
    changed[bit / 8] ^= low_byte(1U << bit % 8);
    euicc::Protection card(vector_keys());
    EXPECT_FALSE(card.open(euicc::der::Element::parse(changed)).has_value()) << "bit " << bit;
  }
}

// The result is from a recording of a physical test eUICC, and the key is SGP.26's.
TEST(BoundPackage, HasAResultThatVerifiesAsAPhysicalCardSignsIt) {
  Bytes result = from_hex(
      "BF27598010B38417B79ADEF6514E75721BBE46940DBF2F1E80011C810207800C093132372E302E302E315A0A9800"
      "1032547698103214060388370AA21FA01D4F10A0000005591010FFFFFFFF890000110004093007A005300380010"
      "0");
  const Bytes signature = from_hex(
      "24ECC824A760E859E92574AD9CE64F5D71E064269E3E1CADDDD4B3965C10BA29"
      "0A5FC0719D99D25EE29E37D524898327E10599BF75A3A1965B2CB66B498E629F");
  Bytes point = from_hex(
      "046DB3F53ADC87DC2FF10C7BFCD87AD13AE97009AFA065A6757EE571B3F2EBB18F"
      "46C1D68F3EDEB0E74B2E5D542051E7D27F50952028605AFDEF79FE9FFFD03959");
  const crypto::EcKey key = crypto::EcKey::from_public(crypto::Curve::p256, point).value();
  EXPECT_TRUE(key.verifies(result, signature));
  result.back() ^= 1;
  EXPECT_FALSE(key.verifies(result, signature));
  point.back() ^= 1;
  EXPECT_FALSE(crypto::EcKey::from_public(crypto::Curve::p256, point).has_value());
}

}  // namespace
}  // namespace softcard::test
