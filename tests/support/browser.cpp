#include "tests/support/browser.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace softcard::test {

using Json = nlohmann::json;

// It takes a port that is free in one version of IP, and ends if that is taken in the other.
constexpr const char* start_driver =
    "for try in 1 2 3; do HOME=$PWD TMPDIR=$PWD chromedriver --port=0 && break; done";

Browser::Browser(const fs::path& folder) : folder_(folder), driver_(start_driver, folder) {
  std::string line;
  while (line.find("successfully on port") == line.npos) line = driver_.read_line();
  session_ = fmt::format("http://127.0.0.1:{}/session", std::stoi(line.substr(line.rfind(' '))));
  Json flags{"--headless",
             "--disable-gpu",
             "--disable-background-networking",
             "--disable-component-update",
             "--disable-dev-shm-usage",
             "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
             "--window-size=1600,900"};
  if (::geteuid() == 0) flags.push_back("--no-sandbox");
  Json wanted;
  wanted["capabilities"]["alwaysMatch"]["goog:chromeOptions"]["args"] = flags;
  session_ += '/' + Json::parse(call("POST", "", wanted.dump())).at("sessionId").get<std::string>();
}

Browser::~Browser() {
  try {
    call("DELETE", "", "{}");
  } catch (const std::exception&) {
    // The driver's process group is killed anyway.
  }
}

void Browser::open(const std::string& url) {
  call("POST", "/url", Json{{"url", url}}.dump());
}

void Browser::resize(int width, int height) {
  call("POST", "/goog/cdp/execute",
       Json{{"cmd", "Emulation.setDeviceMetricsOverride"},
            {"params",
             {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}}}}
           .dump());
}

void Browser::press(const std::string& keys) {
  const std::map<char, std::string> special{
      {'\n', "\uE007"}, {'\t', "\uE004"}, {'\x1B', "\uE00C"}, {'<', "\uE012"}, {'>', "\uE014"}};
  Json strokes = Json::array();
  for (const char key : keys) {
    const std::string value = special.contains(key) ? special.at(key) : std::string(1, key);
    for (const char* type : {"keyDown", "keyUp"})
      strokes.push_back({{"type", type}, {"value", value}});
  }
  call("POST", "/actions",
       Json{{"actions", Json::array({{{"type", "key"}, {"id", "keyboard"}, {"actions", strokes}}})}}
           .dump());
}

std::string Browser::evaluate(const std::string& expression) {
  return Json::parse(
      call("POST", "/execute/sync",
           Json{{"script", "return Promise.resolve(" + expression + ").then(String)"},
                {"args", Json::array()}}
               .dump()));
}

void Browser::await_text(const std::string& selector, const std::string& text) {
  evaluate(fmt::format(R"(new Promise((done, fail) => {{
    setTimeout(() => fail(new Error(document.body.innerText.slice(0, 2000))), 25000);
    const check = () => document.querySelector({})?.textContent.includes({}) && done();
    new MutationObserver(check).observe(document, {{ subtree: true, childList: true, attributes: true }});
    check();
  }}))",
                       Json(selector).dump(), Json(text).dump()));
}

std::string Browser::call(const char* method, const std::string& path, const std::string& body) {
  Process curl(
      fmt::format("curl -sS --noproxy '*' -X {} --data-binary @- {}{}", method, session_, path),
      folder_);
  curl.write(body);
  const Json value = Json::parse(curl.finish().out).at("value");
  if (value.is_object() && value.contains("error"))
    throw std::runtime_error(body + ": " + value.at("message").dump());
  return value.dump();
}

}  // namespace softcard::test
