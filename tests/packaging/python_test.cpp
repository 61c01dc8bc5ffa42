// The Python package as pip installs it, with no network.
#include <fmt/format.h>

#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

class PythonPackage : public ShellTest {
 protected:
  /// With the system's Python, which has pytest and pyscard.
  std::string run(const std::string& script) const {
    return ok(fmt::format(R"(source='{}'
      export PIP_NO_INDEX=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_NO_CACHE_DIR=1 PYTHONDONTWRITEBYTECODE=1 HOME=$PWD TMPDIR=$PWD
      wheel=$(/usr/bin/python3 "$source/packaging/python/backend.py" "$PWD")
      install() {{
        /usr/bin/python3 -m venv --system-site-packages --without-pip venv
        venv/bin/python -m pip install --quiet --ignore-installed "$1"
      }}
      cp -r "$source/examples/inbox/python" inbox
      {})",
                          source_dir.string(), script));
  }
};

TEST_F(PythonPackage, LetsPyscardEndAConnectionThatAFixtureHasKept) {
  EXPECT_THAT(run(R"(install "$wheel"
    venv/bin/python -m pytest inbox 2>&1)"),
              testing::AllOf(HasSubstr("6 passed"), testing::Not(HasSubstr("Invalid handle"))));
}

TEST_F(PythonPackage, PassesItsOwnTests) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp -r "$source/tests/packaging/python" tests
    venv/bin/python -m pytest -v tests/test_card.py tests/test_inline.py
    venv/bin/python -m pytest -v tests/test_plugin.py)"),
              HasSubstr("9 passed"));
}

TEST_F(PythonPackage, GivesEachTestAFreshReaderAndTakesItsOptions) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp -r "$source/tests/packaging/python" tests
    venv/bin/python -m pytest -v tests/test_isolation.py tests/test_options.py)"),
              HasSubstr(" passed"));
}

TEST_F(PythonPackage, LetsAFunctionAnswerAndRunsTheExampleOfThat) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp -r "$source/tests/packaging/python" "$source/examples/loyalty" .
    venv/bin/python -m pytest -v python/test_serve.py
    venv/bin/python -m pytest -v loyalty)"),
              testing::ContainsRegex("2 passed.*3 passed"));
}

TEST_F(PythonPackage, PutsCardsIntoModemsAndRunsTheExampleOfThat) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp -r "$source/tests/packaging/python/test_modem.py" "$source/examples/alarm" .
    venv/bin/python -m pytest -v test_modem.py alarm)"),
              HasSubstr("5 passed"));
  EXPECT_THAT(read_file(source_dir / "docs/guides/testing.md"),
              HasSubstr(read_file(source_dir / "examples/alarm/test_alarm.py")));
}

TEST_F(PythonPackage, UnplugsTheReader) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp "$source/tests/packaging/python/test_unplug.py" .
    venv/bin/python -m pytest -v test_unplug.py)"),
              HasSubstr("7 passed"));
}

TEST_F(PythonPackage, OffersAndDownloadsProfiles) {
  EXPECT_THAT(run(R"(install "$wheel"
    cp "$source/tests/packaging/python/test_offer.py" .
    venv/bin/python -m pytest -v test_offer.py)"),
              HasSubstr("8 passed"));
}

TEST_F(PythonPackage, InstallsFromAGitUrlAndRunsTheExampleAloneAndUnderXdist) {
  EXPECT_THAT(run(R"(git init -q origin
    mkdir origin/packaging; cp -r "$source/packaging/python" origin/packaging
    git -C origin add .
    git -C origin -c user.name=test -c user.email=test@test.invalid commit -qm Test
    install "git+file://$PWD/origin#subdirectory=packaging/python"
    venv/bin/python -m pytest inbox
    venv/bin/python -m pytest inbox -n 2)"),
              testing::ContainsRegex("6 passed.*6 passed"));
}

TEST_F(PythonPackage, RunsTheExampleUnderTox) {
  EXPECT_THAT(run(R"(SOFTCARD_WHEEL=$wheel /usr/bin/python3 -m tox -c inbox)"),
              HasSubstr("6 passed"));
}

TEST_F(PythonPackage, HasTheProgramsVersion) {
  EXPECT_EQ(run(R"(basename "$wheel" | cut -d - -f 1,2 | tr - ' ')"), ok("softcard --version"));
}

}  // namespace
}  // namespace softcard::test
