#include "tests/support/shell.hpp"

namespace softcard::test {
namespace {

using Prompt = ShellTest;

TEST_F(Prompt, ExplainsCompletesAndRemembers) {
  Process prompt("script -qec 'softcard send gsm-sim' /dev/null >&2", folder.path());
  const auto type = [&](const std::string& keys, const std::string& answer) {
    prompt.write(keys);
    prompt.await_error_text(answer + "\r\n> ");
  };
  type("", "or help.");
  type("sel\t7F20/00FF\n", "02 00 00\r\n90 00  done");
  type("read\n", "98 04  access condition not fulfilled");
  type("select 6F07\nread\n", "IMSI: 001010123456789\r\n08 09 10 10 10 32 54 76 98\r\n90 00  done");
  type("read MSI\t\n", "the empty ones are left out\r\n90 00  done");
  type("verify pin2 0000\n", "30 30 FF FF FF FF\r\n98 04  access condition not fulfilled");
  type("\x10\n\x10\n", "98 40  the code is blocked");
  type("0xa0:f2:00:00:01\n", "\n00\r\n90 00  done");
  type("authenticate ki=465B5CE8B199B49FAA5F0A2EE238A6BC\n",
       "6BC\r\nThe SIM agrees on SRES, Kc, by comp128v1.\r\n90 00  done");
  // The history has left that line out, so the one before it comes back.
  type("\x10\n", "\r> 0xa0:f2:00:00:01\r\n00\r\n90 00  done");
  prompt.write("exit\n");
  EXPECT_EQ(prompt.finish().code, 0);
}

TEST_F(Prompt, KnowsTheFormsOfLpa) {
  Process prompt("script -qec 'softcard send euicc' /dev/null >&2", folder.path());
  const auto type = [&](const std::string& keys, const std::string& answer) {
    prompt.write(keys);
    prompt.await_error_text(answer);
  };
  type("", "or help.\r\n> ");
  type("help\n", "lpa enable PROFILE");
  type("lp\tlis\t\n", "The card has no profile.\r\n90 00  done\r\n> ");
  prompt.write("exit\n");
  EXPECT_EQ(prompt.finish().code, 0);
}

}  // namespace
}  // namespace softcard::test
