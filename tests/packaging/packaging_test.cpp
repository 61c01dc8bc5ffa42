#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class Packaging : public ShellTest {
 protected:
  /// The script, with $source and $build set.
  std::string run(const std::string& script) const {
    return ok(
        fmt::format("source='{}' build='{}'\n{}", source_dir.string(), build_dir.string(), script));
  }

  void install() const { run(R"(cmake --install "$build" --prefix "$PWD/a prefix")"); }
  void make_package() const { run(R"("$source/packaging/debian/build.sh" "$build")"); }

  void build_example(const std::string& option) const {
    EXPECT_THAT(run(R"(cp -r "$source/examples/library" project
                       cmake -G Ninja -S project -B out )" +
                    option + R"(
                       cmake --build out --parallel 2
                       out/sim_test)"),
                HasSubstr("PASSED  ] 1 test"));
  }
};

TEST_F(Packaging, ThePackageHasNoLintianErrors) {
  make_package();
  EXPECT_THAT(run("lintian --fail-on error softcard_*.deb"), Not(HasSubstr("E: ")));
}

TEST_F(Packaging, ThePackageServesOrdinaryUsersAndNeverStopsPcscd) {
  make_package();
  EXPECT_THAT(run(in_overlay(R"("$source/tests/packaging/debian_life.sh" softcard_*.deb)")),
              HasSubstr("sim.card: OK"));
}

TEST_F(Packaging, AnInstalledProgramFindsItsPartsEvenWhenMoved) {
  install();
  EXPECT_THAT(read_file(folder / "a prefix/lib/systemd/user/softcard@.service"),
              HasSubstr((folder / "a prefix/bin/softcard").string()));
  EXPECT_EQ(
      ok("mv 'a prefix' moved\n"
         "moved/bin/softcard run --card gsm-sim -- softcard send --reader soft A0A40000023F00"),
      "9F 17\n");
}

TEST_F(Packaging, TheManifestListsAllThatIsInstalled) {
  EXPECT_EQ(run(R"(cmake --install "$build" --prefix "$PWD/all" --component Unspecified >/dev/null
    sort "$build/install_manifest_Unspecified.txt" | diff - <(find "$PWD/all" ! -type d | sort))"),
            "");
}

TEST_F(Packaging, TheArchiveRunsAnywhereAndNeedsOnlyGlibcAndPcsc) {
  EXPECT_EQ(run(R"("$source/packaging/linux/archive.sh" "$build" | xargs tar xf
    mv softcard-*/ 'any where'
    PATH="$PWD/any where/bin:/usr/bin"
    softcard run --card gsm-sim -- softcard send --reader soft A0A40000023F00
    softcard run --card euicc -- sh -c 'softcard download --slot 0 usim --enable >&2; softcard show --slot 0 --json' |
      grep -o '"enabled": true'
    ldd any*/bin/softcard any*/lib/softcard/*.so | awk '$2 == "=>" && !/any where/ {print $1}' | sort -u | xargs)"),
            "9F 17\n\"enabled\": true\nlibc.so.6 libm.so.6 libpcsclite.so.1\n");
}

TEST_F(Packaging, TheManPageAndCompletionsKnowTheCommandLine) {
  install();
  const std::string page = ok("man --warnings -l a*/share/man/man1/softcard.1 2>&1");
  EXPECT_THAT(page, HasSubstr("--show-secrets"));
  for (const char* command : {"templates", "restore", "doctor"})
    EXPECT_THAT(page, HasSubstr(fmt::format("\n   {}\n", command)));
  EXPECT_THAT(page, Not(HasSubstr("warning")));
  EXPECT_EQ(ok(R"(. a*/share/bash-completion/completions/softcard
    complete_line() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _softcard; echo "${COMPREPLY[@]}"; }
    complete_line softcard doc
    complete_line softcard insert --vp
    complete_line softcard new geo)"),
            "doctor\n--vpcd\ngeomem62 geomem62-24k\n");
  EXPECT_EQ(ok(R"(zsh -fc 'fpath=(a*/share/zsh/site-functions); autoload _softcard
    _describe() { print -l -- ${(P)2} }
    words=(softcard doc) CURRENT=2; _softcard | grep -o ^doctor:
    words=(softcard insert --v) CURRENT=3 PREFIX=--v; _softcard | grep -o -e ^--vpcd')"),
            "doctor:\n--vpcd\n");
}

TEST_F(Packaging, AProjectUsesTheLibraryByFindPackage) {
  install();
  build_example(R"(-DCMAKE_PREFIX_PATH="$PWD/a prefix")");
}

TEST_F(Packaging, AProjectSteersCardsWithTheInstalledLibrary) {
  install();
  EXPECT_THAT(run(R"(cp -r "$source/examples/inbox/cpp" project
                     cmake -G Ninja -S project -B out -DCMAKE_PREFIX_PATH="$PWD/a prefix"
                     cmake --build out --parallel 2
                     PATH=/usr/bin:/bin ctest --test-dir out --parallel 3)"),
              HasSubstr("0 tests failed out of 6"));
}

TEST_F(Packaging, AProjectUsesTheLibraryByFetchContent) {
  run(R"(git init -q -b main origin
         cp -r "$source"/{CMakeLists.txt,card-core,profiles,packaging} origin
         git -C origin add .
         git -C origin -c user.name=test -c user.email=test@test.invalid commit -qm Test)");
  // These choices halve the time of the longest test.
  build_example(
      "-DSOFTCARD_GIT=file://$PWD/origin -DCMAKE_CXX_COMPILER=clang++ "
      "-DSOFTCARD_FAMILIES_AS_ONE=ON");
}

}  // namespace
}  // namespace softcard::test
