// Each algorithm against the openssl command.
#include "tests/support/cardos.hpp"

namespace softcard::test {
namespace {

const std::string key_a = "0123456789ABCDEF";
const std::string key_ab = key_a + "FEDCBA9876543210";
const std::string key_abc = key_ab + "89ABCDEF01234567";
const std::string message = "00112233445566778899AA";
const std::string sha1_dsi = "3021300906052B0E03021A05000414";

class CardOsAlgorithms : public CardOsTest {
 protected:
  void SetUp() override { use_object_01(); }

  /// A number of key.pem, in CCMS format.
  std::string number(const std::string& name) const {
    const std::string hex = ok(fmt::format(
        R"(openssl pkey -in key.pem -noout -text | sed -n '/^{}:/,/^[^ ]/{{/^ /p}}' | tr -d ' :\n')",
        name));
    return lv("00" + hex.substr(hex.starts_with("00") ? 2 : 0));
  }

  void make_rsa_key() const { ok("openssl genrsa -out key.pem 1024"); }

  void put_rsa(int object_class, const std::string& algorithm, bool is_private) {
    put_object(fmt::format("{:02X}01", object_class), is_private ? "22" : "21", algorithm,
               number("modulus"));
    put_object(fmt::format("{:02X}01", object_class + 1), is_private ? "02" : "01", algorithm,
               is_private ? number("privateExponent") : "0400010001");
  }

  std::string rsa(const std::string& operation, const std::string& padding,
                  const std::string& input) const {
    return filter(fmt::format("openssl pkeyutl -inkey key.pem -{} -pkeyopt rsa_padding_mode:{}",
                              operation, padding),
                  input);
  }

  static std::string full_block(const std::string& hex) {
    return std::string(256 - hex.size(), '0') + hex;
  }

  std::string sha1(const std::string& hex) const { return filter("openssl sha1 -binary", hex); }
};

TEST_F(CardOsAlgorithms, DesCiphers) {
  const std::string blocks = padded_hex(message, true);
  const std::string iv = "1122334455667788";
  const std::vector<std::array<std::string, 3>> cases{
      {"00", key_a, des(key_a, blocks.substr(0, 16)) + des(key_a, blocks.substr(16))},
      {"01", key_a, des(key_a, blocks)},
      {"01", key_a + iv, des(key_a, blocks, iv)},
      {"03", key_ab, des(key_ab, blocks)},
      {"03", key_abc, des(key_abc, blocks)},
      {"03", key_abc + iv, des(key_abc, blocks, iv)}};
  for (const auto& [algorithm, key, cryptogram] : cases) {
    put_object("2001", "03", algorithm, key);
    EXPECT_EQ(data("002A8680" + lv(message) + "00"), "00" + cryptogram) << algorithm << ' ' << key;
    EXPECT_EQ(data("002A8086" + lv("00" + cryptogram) + "00"), message);
  }
}

TEST_F(CardOsAlgorithms, Macs) {
  const std::map<std::string, std::string> keys{
      {"80", key_a}, {"81", key_a}, {"82", key_ab}, {"83", key_abc}};
  for (const auto& [algorithm, key] : keys) {
    put_object("2001", "03", algorithm, key);
    EXPECT_EQ(data("002A8E80" + lv(message) + "00"),
              des_mac(key, padded_hex(message, algorithm == "81" || algorithm == "83")));
  }
}

TEST_F(CardOsAlgorithms, AChallengeServesOnce) {
  put_object("0001", "01", "82", key_ab);
  const std::string response = des_mac(key_ab, data("0084000010"));
  must("00820001" + lv(response));
  EXPECT_EQ(data("00CA018400"), "01");
  EXPECT_EQ(ask("00820001" + lv(response)), "6985");
  data("0084000010");
  EXPECT_EQ(ask("00820001" + lv(response)), "6300");
}

TEST_F(CardOsAlgorithms, Sha1InAChain) {
  put_object("2001", "02", "CF", "00");
  const std::string block(128, 'A');
  must("102A9080" + lv(block));
  EXPECT_EQ(data("002A9080" + lv(message) + "00"), sha1(block + message));
  EXPECT_EQ(ask("102A9080" + lv(message)), "6700");
}

TEST_F(CardOsAlgorithms, RsaCiphers) {
  make_rsa_key();
  put_rsa(0x20, "08", false);
  EXPECT_EQ(rsa("decrypt", "pkcs1", data("002A8680" + lv(message) + "00").substr(2)), message);
  put_rsa(0x20, "08", true);
  EXPECT_EQ(data("002A8086" + lv("00" + rsa("encrypt", "pkcs1", message)) + "00"), message);

  const std::string cryptogram = rsa("encrypt", "none", full_block(message));
  put_rsa(0x20, "0C", false);
  EXPECT_EQ(data("002A8680" + lv(message) + "00"), "00" + cryptogram);
  put_rsa(0x20, "0C", true);
  EXPECT_EQ(data("002A8086" + lv("00" + cryptogram) + "00"), full_block(message));
}

TEST_F(CardOsAlgorithms, WithoutLeadingZeroesM400RefusesAFullBlock) {
  card = make_card("cardos-m4.00", {{"packages", "none"}});
  use_object_01();
  make_rsa_key();
  put_rsa(0x20, "8C", true);
  EXPECT_EQ(ask("002A9E9A" + lv(full_block(message)) + "00"), "6700");
  EXPECT_EQ(data("002A9E9A" + lv(message) + "00"), rsa("decrypt", "none", full_block(message)));
}

TEST_F(CardOsAlgorithms, RsaSignatures) {
  make_rsa_key();
  const std::map<std::string, std::string> signatures{
      {"88", rsa("sign", "pkcs1", message)},
      {"8C", rsa("decrypt", "none", full_block(message))},
      {"C8", rsa("sign", "pkcs1", sha1(message))},
      {"CC", rsa("decrypt", "none", full_block(sha1(message)))}};
  for (const auto& [algorithm, signature] : signatures) {
    put_rsa(0x20, algorithm, true);
    EXPECT_EQ(data("002A9E9A" + lv(message) + "00"), signature) << algorithm;
    put_rsa(0x20, algorithm, false);
    must("002A00A8" + lv("9A" + lv(message) + "9E" + lv(signature)));
    EXPECT_EQ(ask("002A00A8" + lv("9A01FF 9E" + lv(signature))), "6300");
  }
}

TEST_F(CardOsAlgorithms, ADsiMakesAStandardSignatureOfAChainOrOfAStoredHash) {
  make_rsa_key();
  put_rsa(0x20, "C8", true);
  must("00DA02C2" + lv(sha1_dsi));
  const std::string block(128, 'A');
  must("102A9E9A" + lv(block));
  EXPECT_EQ(data("002A9E9A" + lv(message) + "00"),
            filter("openssl sha1 -sign key.pem", block + message));

  put_object("2002", "02", "CF", "00");
  must("002201AA 03 830102");
  must("002A9080" + lv(message));
  EXPECT_EQ(data("002A9E9A00"), filter("openssl sha1 -sign key.pem", message));
}

TEST_F(CardOsAlgorithms, RsaAuthenticatesBothWays) {
  make_rsa_key();
  put_rsa(0x00, "88", false);
  must("00820001" + lv(rsa("sign", "pkcs1", data("0084000010"))));
  put_rsa(0x08, "88", true);
  EXPECT_EQ(data("00880001" + lv(message) + "00"), rsa("sign", "pkcs1", message));
}

TEST_F(CardOsAlgorithms, Dsa) {
  ok("openssl genpkey -genparam -algorithm DSA -pkeyopt pbits:1024 -pkeyopt qbits:160 -out p.pem\n"
     "openssl genpkey -paramfile p.pem -out key.pem");
  const auto put_dsa = [&](const std::string& algorithm, char usage, const std::string& last) {
    const std::array<std::string, 4> names{"P", "Q", "G", last};
    for (std::size_t i = 0; i < names.size(); ++i) {
      put_object(fmt::format("2{}01", i), {i < 3 ? '2' : '0', usage}, algorithm, number(names[i]));
    }
  };
  put_dsa("C9", '2', "priv");
  const std::string signature = data("002A9E9A" + lv(message) + "00");
  write_file(folder / "signature.conf",
             fmt::format("asn1=SEQUENCE:s\n[s]\nr=INTEGER:0x{}\ns=INTEGER:0x{}\n",
                         signature.substr(0, 40), signature.substr(40)));
  ok("openssl asn1parse -genconf signature.conf -out signature.der");
  EXPECT_EQ(filter("openssl sha1 -prverify key.pem -signature signature.der", message),
            to_hex(to_bytes("Verified OK\n")));

  put_dsa("89", '1', "pub");
  must("002A00A8" + lv("9A" + lv(sha1(message)) + "9E" + lv(signature)));
  EXPECT_EQ(ask("002A00A8" + lv("9A" + lv(sha1("00")) + "9E" + lv(signature))), "6300");
}

}  // namespace
}  // namespace softcard::test
