#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class Token : public ShellTest {
 protected:
  /// Runs the lines while the card is in, with OpenSC's module as $module.
  std::string with(const std::string& card, const std::string& lines) const {
    write_file(folder / "job",
               "set -euo pipefail\nmodule=$(echo /usr/lib/*/opensc-pkcs11.so)\n" + lines);
    return ok("HOME=$PWD softcard run --card " + card + " -- bash job");
  }

  /// The card signs, and OpenSSL checks that with the certificate in this file.
  void expect_signature(const std::string& certificate, const std::string& id = "01") const {
    EXPECT_EQ(with("token.card", fmt::format(R"(echo text >text
      pkcs11-tool --sign --id {} -m SHA256-RSA-PKCS --pin 1234 -i text -o signature >&2
      openssl dgst -sha256 -verify <(openssl x509 -pubkey -noout -in {}) -signature signature text)",
                                             id, certificate)),
              "Verified OK\n");
  }

  void make_identity() const {
    ok("openssl req -x509 -newkey rsa:2048 -nodes -subj '/O=Lab/CN=Own' -keyout key.pem -out "
       "own.pem 2>&1");
  }
};

TEST_F(Token, PassesOpenScsOwnTest) {
  EXPECT_THAT(with("cardos-token", "pkcs11-tool --test --login --pin 1234"),
              testing::EndsWith("No errors\n"));
}

TEST_F(Token, LogsInToATlsServer) {
  write_file(folder / "server.py", R"(import socket, ssl
context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain("own.pem", "key.pem")
context.load_verify_locations("token.pem")
context.verify_mode = ssl.CERT_REQUIRED
listener = socket.create_server(("127.0.0.1", 0))
listener.settimeout(50)
print(listener.getsockname()[1], flush=True)
with context.wrap_socket(listener.accept()[0], server_side=True) as client:
    client.recv(4096)
    client.sendall(f"HTTP/1.0 200 OK\r\n\r\n{client.getpeercert()['subject'][0][0][1]}".encode())
    client.unwrap()
)");
  make_identity();
  EXPECT_EQ(with("cardos-token", R"(softcard export --slot 0 --certificate >token.pem
    read -r port < <(python3 server.py)
    curl -sS --noproxy '*' --insecure --cert 'pkcs11:token=softcard%20token' --key 'pkcs11:token=softcard%20token;pin-value=1234' https://127.0.0.1:$port)"),
            "softcard token");
}

TEST_F(Token, SignsForSsh) {
  EXPECT_THAT(with("cardos-token", R"sh(ssh-keygen -D $module | cut -d ' ' -f 1,2 >token.pub
    printf '#!/bin/sh\necho 1234\n' >pin; chmod +x pin; echo text >text
    SSH_ASKPASS=$PWD/pin SSH_ASKPASS_REQUIRE=force ssh-agent sh -ec "ssh-add -s $module; ssh-keygen -Y sign -n file -f token.pub text"
    ssh-keygen -Y verify -n file -I user -f <(echo "user $(cat token.pub)") -s text.sig <text)sh"),
              HasSubstr("Good \"file\" signature for user"));
}

TEST_F(Token, LetsOpenScAddRenewAndDelete) {
  make_identity();
  ok("softcard new cardos-token token.card; softcard export token.card --certificate >first.pem");
  with("token.card", R"(pkcs15-init --pin 1234 --store-private-key key.pem --auth-id 01 --id 02
    pkcs15-init --pin 1234 --store-certificate own.pem --id 02
    openssl x509 -in first.pem -CA own.pem -CAkey key.pem -days 7 -out renewed.pem
    pkcs15-init --pin 1234 --update-certificate renewed.pem --id 01
    pkcs15-tool --read-certificate 01 | cmp - renewed.pem)");
  EXPECT_THAT(ok("softcard show token.card"),
              testing::AllOf(HasSubstr("issuer: CN=Own,O=Lab"), HasSubstr("private key 02: ")));
  expect_signature("renewed.pem");
  ok("softcard export token.card --show-secrets | softcard new - copy.card; softcard diff "
     "token.card copy.card");
  with("token.card", "pkcs15-init --pin 1234 --delete-objects privkey,pubkey,cert --id 01");
  EXPECT_EQ(ok("softcard export token.card --certificate"), read_file(folder / "own.pem"));
  ok("softcard set token.card key=generate; softcard run --card token.card -- pkcs15-tool "
     "--read-certificate 01 >new.pem");
  expect_signature("new.pem");
  expect_signature("own.pem", "02");
}

TEST_F(Token, TakesTheUsersOwnKeyInEachForm) {
  make_identity();
  ok(R"(openssl pkey -in key.pem -outform DER -out key.der; openssl x509 -in own.pem -outform DER -out own.der
    openssl pkey -in key.pem -aes128 -passout pass:a,b | sed 's/$/\r/' | iconv -t UTF-16 >locked.pem
    openssl pkcs12 -export -inkey key.pem -in own.pem -passout pass: -out open.p12
    openssl pkcs12 -export -legacy -inkey key.pem -in own.pem -passout pass:x -out old.p12
    mkdir sub; echo '{template: cardos-token, settings: {p12: ../open.p12}}' >sub/token.yaml)");
  for (const char* source :
       {"cardos-token --set key=key.der --set certificate=own.der", "sub/token.yaml",
        "cardos-token --set key=locked.pem,password=a,b --set certificate=own.pem",
        "cardos-token --set p12=old.p12,password=x"}) {
    EXPECT_EQ(ok(fmt::format(
                  "softcard new {} token.card --force; softcard export token.card --certificate",
                  source)),
              read_file(folder / "own.pem"))
        << source;
  }
  expect_signature("own.pem");
  EXPECT_EQ(
      with("cardos-token",
           "cd sub; softcard set --slot 0 p12=../open.p12; pkcs15-tool --read-certificate 01"),
      read_file(folder / "own.pem"));
  EXPECT_THAT(fails(2, "softcard set token.card p12=old.p12"), HasSubstr("needs a password"));
  EXPECT_THAT(fails(2, "softcard set token.card key=locked.pem,password=secret"),
              testing::AllOf(HasSubstr("password is wrong"), Not(HasSubstr("secret"))));
  EXPECT_THAT(fails(2, "softcard new cardos-token a.card --set certificate=own.pem"),
              HasSubstr("not the token's"));
}

TEST_F(Token, NamesTheTypeAndSizeOfAKeyThatItCannotTake) {
  for (const auto& [command, kind] : {std::pair{"ecparam -genkey -name prime256v1", "256-bit EC"},
                                      {"genrsa 2304", "2304-bit RSA"}}) {
    EXPECT_THAT(
        fails(2,
              fmt::format("openssl {} >key.pem; softcard new cardos-token a.card --set key=key.pem",
                          command)),
        testing::AllOf(HasSubstr(kind), HasSubstr("RSA keys of 2048")));
  }
}

TEST_F(Token, HasItsSettingsWhereOpenScLooks) {
  const std::string said = with(
      "cardos-token --set label=Büro --set pin=abcd --set puk=7777 --set serial=0102030405FF --set "
      "'subject=CN=A\\, B,O=Lab'",
      "pkcs15-tool --unblock-pin --puk 7777 --new-pin abcd; pkcs11-tool -L -O --login --pin abcd; "
      "pkcs15-tool --read-certificate 01 | openssl x509 -noout -subject -nameopt RFC2253");
  for (const char* part : {": Büro\n", "0102030405ff", "subject=CN=A\\, B,O=Lab\n"})
    EXPECT_THAT(said, HasSubstr(part));
}

// OpenSC chains through a reader without extended APDUs, and tries the bare hash if that fails.
TEST_F(Token, SignsAChainedBlockAndRefusesAShortOne) {
  make_identity();
  ok("softcard new cardos-4.3b token.card");
  with("token.card",
       "pkcs15-init -C --no-so-pin; pkcs15-init -P -a 01 --pin 1234 --puk 5678; pkcs15-init -S "
       "key.pem -a 01 --pin 1234");
  const std::string block = "00" + std::string(510, '7');
  const std::string expected = ok("printf " + block +
                                  " | basenc -d --base16 | openssl pkeyutl -decrypt -inkey key.pem "
                                  "-pkeyopt rsa_padding_mode:none | basenc -w0 --base16");
  EXPECT_EQ(ok("softcard send token.card 00A4080C025015 00200081083132333400000000 "
               "002241B603830110 102A9E9AFF" +
               block.substr(0, 510) + " 002A9E9A017700 002A9E9A017700 | tail -n 2 | tr -d ' '"),
            expected + "9000\n6700\n");
}

TEST_F(Token, LogsInAndChangesItsPinThroughThePad) {
  EXPECT_THAT(
      with("cardos-token --pinpad --trace trace", R"(softcard type --slot 0 1234
    pkcs11-tool --login --list-objects --type privkey
    softcard type --slot 0 1234 907856 907856
    pkcs15-tool --change-pin </dev/null
    softcard type --slot 0 907856
    pkcs11-tool --login --list-objects
    softcard show --slot 0 --show-secrets)"),
      testing::AllOf(HasSubstr("Private Key Object"), testing::ContainsRegex("pin +907856")));
  EXPECT_THAT(read_file(folder / "trace"),
              testing::AllOf(HasSubstr("CHANGE REFERENCE"), Not(HasSubstr("393037"))));
}

}  // namespace

}  // namespace softcard::test
