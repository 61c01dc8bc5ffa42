// The commands of the README and the guides, as they are written.
#include <fmt/format.h>

#include <sstream>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

std::string commands_in(const std::string& page) {
  std::istringstream lines(read_file(source_dir / page));
  std::string commands;
  bool is_in_block = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_in_block = line == "```sh";
    } else if (is_in_block) {
      commands += line + '\n';
    }
  }
  return commands;
}

/// Its folder stands in for a clone that has been built.
class Guide : public ShellTest {
 protected:
  Guide() {
    ok(
        fmt::format("mkdir build packaging; cp -r '{0}/examples' .; cp -r '{0}/packaging/python' "
                    "packaging; ln -s '{1}/softcard' build",
                    source_dir.string(), build_dir.string()));
    write_file(folder / "dev", fmt::format(R"(#!/bin/bash -e
      case "$*" in
      demo) PATH=$PWD/build:$PATH examples/demo/terminal.sh ;;
      'demo --web') PATH=$PWD/build:$PATH BROWSER=true examples/demo/present.sh ;;
      package) '{0}/packaging/debian/build.sh' '{1}'; '{0}/packaging/linux/archive.sh' '{1}' ;;
      build | test) ;; # Both are under way or done.
      *) exit 2 ;;
      esac)",
                                           source_dir.string(), build_dir.string()));
    write_file(folder / "ask", "#!/bin/sh\necho 1234\n");
    ok("chmod +x dev ask");
  }

  std::string follow(const std::string& page) {
    return ok("HOME=$PWD no_proxy='*' SSH_ASKPASS=$PWD/ask SSH_ASKPASS_REQUIRE=force " +
              isolated(commands_in(page)) + " </dev/null");
  }
};

TEST_F(Guide, TheReadme) {
  EXPECT_THAT(follow("README.md"),
              testing::AllOf(HasSubstr("#present"), HasSubstr("Card and network agree"),
                             HasSubstr("\n001010000000042:")));
}

TEST_F(Guide, DemonstratePersonalization) {
  EXPECT_THAT(follow("docs/guides/demo.md"), testing::AllOf(HasSubstr("--script show/mine.apdu"),
                                                            HasSubstr("\n3B 9F 96 80 1F C7")));
}

TEST_F(Guide, BringYourOwnCard) {
  EXPECT_THAT(follow("docs/guides/copying.md"), testing::Not(HasSubstr("->")));
}

TEST_F(Guide, PersonalizeCards) {
  EXPECT_THAT(follow("docs/guides/personalization.md"), HasSubstr("spn: Home"));
  EXPECT_THAT(read_file(folder / "keys.csv"), HasSubstr("001010000000002"));
  EXPECT_THAT(ok("softcard show blank.card"), HasSubstr("operational"));
}

TEST_F(Guide, ASigningToken) {
  EXPECT_THAT(follow("docs/guides/token.md"),
              testing::AllOf(HasSubstr("No errors"),
                             testing::ContainsRegex("Subject: CN ?= ?softcard token"),
                             HasSubstr("private key 02")));
  EXPECT_THAT(read_file(folder / "letter.sig"), HasSubstr("SSH SIGNATURE"));
}

TEST_F(Guide, ACardComesBackFromItsProfilePackage) {
  EXPECT_THAT(follow("docs/reference/profile-packages.md"), testing::Not(HasSubstr("->")));
}

TEST_F(Guide, TheModemOverTheAirAnd5g) {
  EXPECT_THAT(follow("docs/reference/modem.md"), HasSubstr("001010123456789"));
  EXPECT_THAT(follow("docs/guides/ota.md"), HasSubstr("New Network"));
  EXPECT_THAT(follow("docs/cards/5g.md"), HasSubstr("\nA1 35 01 00 F1 10"));
}

TEST_F(Guide, ANetworkForTheModem) {
  EXPECT_THAT(follow("docs/reference/modem-network.md"),
              testing::EndsWith("to +15555550123: Disk full\n"));
}

TEST_F(Guide, FromCardToNetwork) {
  ok(fmt::format("ln -s '{}/peers/usr/bin/osmo-hlr-db-tool' .", build_dir.string()));
  const std::string said =
      ok("PATH=$PWD:$PATH " + isolated(commands_in("docs/guides/networks.md")));
  EXPECT_THAT(said, HasSubstr("resynchronizes.\n# The USIM agrees"));
  EXPECT_THAT(read_file(source_dir / "docs/guides/networks.md"), HasSubstr(said));
}

TEST_F(Guide, EveryLinkLeadsSomewhere) {
  EXPECT_EQ(
      ok(fmt::format(R"sh(cd '{}'; for page in README.md CONTRIBUTING.md docs/*.md docs/*/*.md; do
      for link in $(grep -oP '\]\(\K[^)]+' "$page"); do
        file=${{link%%#*}}; file=$(dirname "$page")/${{file:-$(basename "$page")}}
        [ -e "$file" ] || echo "$page $link"
        [[ $link != *#* ]] || sed -n 's/^#\+ //p' "$file" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9\n-' | grep -x -e "${{link#*#}}" >/dev/null || echo "$page $link"
      done; done)sh",
                     source_dir.string())),
      "");
}

using PackagingGuide = Guide;

TEST_F(PackagingGuide, InstallTheReaderAndTestYourApplication) {
  write_file(folder / "job", fmt::format(R"(set -eo pipefail
    trap 'chown -R {} . 2>/dev/null || true' EXIT
    export USER=root HOME=$PWD DEBIAN_FRONTEND=noninteractive PYTHONDONTWRITEBYTECODE=1
    sudo() {{ "$@"; }}
    apt() {{ apt-get -y -qq --no-install-recommends "$@"; }}
    systemctl() {{ [ "$*" = 'restart pcscd' ] && restart_pcscd; }}
    ({})
    apt install ./softcard_*.deb
    {})",
                                         ::geteuid(), commands_in("docs/guides/install.md"),
                                         commands_in("docs/guides/testing.md")));
  EXPECT_THAT(ok(in_overlay("job")),
              testing::AllOf(testing::ContainsRegex("subject=CN ?= ?softcard token"),
                             HasSubstr("# IMSI: 001010123456789"),
                             testing::ContainsRegex("6 passed.*6 passed.*3 passed"),
                             HasSubstr("0 tests failed out of 6"), HasSubstr("\nHello\n")));
}

}  // namespace

}  // namespace softcard::test
