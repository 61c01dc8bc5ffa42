#include <fmt/format.h>

#include "tests/support/browser.hpp"

namespace softcard::test {
namespace {

class Page : public ShellTest {
 protected:
  /// The command that `run` starts passes each line of its input to a shell.
  void start(const std::string& options) {
    run = std::make_unique<Process>(
        "exec softcard run --web " + options + " -- sh -c 'echo $SOFTCARD_WEB; exec sh'",
        folder.path());
    url = run->read_line();
  }

  std::string status_of(const std::string& arguments) const {
    return ok("curl -s --noproxy '*' -o reply -w '%{http_code}' " + arguments);
  }

  std::unique_ptr<Process> run;
  std::string url;
};

TEST_F(Page, TheDemoStepsAScriptByKeyboardWhileTheCardFillsUp) {
  Process demo(fmt::format("BROWSER=true exec '{}/examples/demo-web.sh' 2>&1", source_dir.string()),
               folder.path());
  const std::string line = demo.read_line();
  Browser browser(folder.path());
  browser.open(line.substr(line.find("http")));
  browser.await_text("#tree", "no files yet");
  browser.await_text("#life [aria-current]", "manufacturing");
  browser.press("nnn");
  browser.await_text("#tree", "3F00");
  browser.await_text("#life [aria-current]", "administration");
  browser.press(std::string(30, 'n'));
  browser.await_text("#life [aria-current]", "operational");
  browser.await_text("#tree", "4001");
  browser.await_text("#codes", "test 01");
  browser.await_text("#trace", "CREATE FILE");

  browser.press("1");
  browser.await_text("#life [aria-current]", "blank");
  browser.press("nn");
  browser.await_text("#codes b", "adm1");
  EXPECT_EQ(browser.evaluate("document.querySelector('#message').textContent"), "");
  EXPECT_EQ(demo.finish().code, 0);
}

TEST_F(Page, ShowsContentsAsTextAndMarksWhatChanged) {
  write_file(folder / "sim.yaml",
             "template: gsm-sim\nfiles: {7F10/6F3A: {record_length: 60, name: <b>}}\n"
             "phonebook: [{name: '<img src=x onerror=\"hit=1\">', number: 1}]");
  start("--card sim.yaml");
  Browser browser(folder.path());
  browser.open(url);
  browser.await_text("#tree", "6F3A <b>");
  browser.evaluate(
      "[...document.querySelectorAll('#tree button')].find((b) => "
      "b.textContent.includes('6F3A')).click()");
  browser.await_text("#file", "<img src=x onerror=\"hit=1\">");
  EXPECT_EQ(browser.evaluate("document.images.length + typeof hit"), "0undefined");

  browser.evaluate("document.querySelector('#apdu').focus()");
  browser.press("A0A40000022F05\nA0D6000002 6542\n");
  browser.await_text("#file mark", "42");
  EXPECT_EQ(browser.evaluate("[...document.querySelectorAll('mark')].map((m) => m.textContent)"),
            "42,42");
}

TEST_F(Page, EjectsAndReinsertsForEveryClient) {
  start("--card gsm-sim");
  const auto ask_pcscd = [&](const std::string& command) {
    run->write(command + " 2>&1 | tail -n 1\n");
    return run->read_line();
  };
  EXPECT_EQ(ask_pcscd("softcard send --reader soft A0A40000022F05 A0D600000142"), "90 00");
  EXPECT_EQ(status_of("-d '' " + url + "eject/0"), "200");
  EXPECT_THAT(ask_pcscd("softcard status | head -n 1"), HasSubstr("empty"));
  EXPECT_EQ(status_of("-d A0F2000001 " + url + "send/0"), "400");
  EXPECT_EQ(status_of("-d '' " + url + "insert/0"), "200");
  EXPECT_EQ(ask_pcscd("until softcard send --reader soft A0A40000022F05 A0B0000001; do :; done"),
            "42 90 00");
}

TEST_F(Page, AnswersOnlyItsOwnPageAndKeepsSecrets) {
  start("--card gsm-sim");
  EXPECT_THAT(url, testing::MatchesRegex("http://127.0.0.1:[0-9]+/[0-9A-F]{32}/"));
  EXPECT_EQ(status_of(url + "card/0"), "200");
  EXPECT_THAT(read_file(folder / "reply"), Not(HasSubstr("465B5CE8")));
  EXPECT_EQ(status_of(url.substr(0, url.size() - 33) + std::string(32, '0') + "/card/0"), "403");
  EXPECT_EQ(status_of("-H 'Host: example.org' " + url), "403");
  EXPECT_EQ(status_of("-H 'Origin: http://example.org' -d '' " + url + "eject/0"), "403");
  EXPECT_EQ(status_of(url + "eject/0"), "404");
  write_file(folder / "large", std::string(2 << 20, '#'));
  EXPECT_EQ(status_of("--data-binary @large " + url + "script/0"), "413");
}

TEST_F(Page, AStalledBrowserHoldsUpNobody) {
  start("--card gsm-sim");
  const std::string port = url.substr(17, url.find('/', 17) - 17);
  Process stalled("exec 3<>/dev/tcp/127.0.0.1/" + port + "; printf 'GET /' >&3; echo; read",
                  folder.path());
  stalled.read_line();
  run->write("yes A0F2000001 | head -n 2000 | softcard send --reader soft | wc -l\n");
  EXPECT_EQ(run->read_line(), "2000");
  EXPECT_EQ(status_of(url + "state/0"), "200");
}

}  // namespace
}  // namespace softcard::test
