// `present` writes each card's story as a blank and a script, and has `run` show those.
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "card-core/image/image.hpp"
#include "driver/commands/arguments.hpp"
#include "driver/commands/run.hpp"
#include "driver/rack/card_source.hpp"
#include "driver/system/messages.hpp"
#include "driver/system/run_folder.hpp"
#include "driver/system/shell.hpp"
#include "profiles/catalog/story/story.hpp"

namespace softcard {
namespace {

struct Act {
  Story story;
  std::string image;
  std::string script;
};

/// This is the command of the run. Its arguments are the folder of the acts, and perhaps a browser.
/// `run` has read that folder by now, so it goes at once, and no signal can leave it behind.
constexpr const char* host_of_show = R"(
rm -rf -- "$1"
[ -z "$2" ] || "$2" "$SOFTCARD_WEB#present" </dev/null >/dev/null 2>&1 &
echo "The show is at $SOFTCARD_WEB#present"
if [ -t 0 ]; then
  echo "The arrow keys go through it. Enter, here, ends it."
  read -r _
  exit 0
fi
exec sleep 2000000000)";

std::string browser_to_open() {
  if (const char* chosen = std::getenv("BROWSER")) return chosen;
  if (::isatty(STDOUT_FILENO) == 0) return "";
#ifdef __APPLE__
  return "open";
#else
  return "xdg-open";
#endif
}

/// A setting that no card has stays, so that the first card's complaint names the nearest.
Settings settings_of_act(const Template& source, const std::vector<Template>& all,
                         Settings settings) {
  std::erase_if(settings, [&](const auto& setting) {
    const auto takes_it = [&](const Template& one) {
      const std::string& name = setting.first;
      return one.find_setting(name) != nullptr || one.find_derivation(name) != nullptr;
    };
    return !takes_it(source) && std::ranges::any_of(all, takes_it);
  });
  return settings;
}

/// Gives "mine" for mine.yaml, and then "mine-2" for another file of that name.
std::string name_of_act(const std::string& source, std::set<std::string>& taken) {
  const std::filesystem::path path = source == "-" ? "card" : source;
  const std::string stem = Template::exists(source) ? source : path.stem().string();
  std::string name = stem;
  for (unsigned number = 2; taken.contains(name); ++number)
    name = fmt::format("{}-{}", stem, number);
  taken.insert(name);
  return name;
}

std::vector<Act> acts_for(const PresentRequest& request, const std::filesystem::path& folder) {
  const Settings settings = parse_settings(request.settings);
  std::vector<Template> sources;
  for (const std::string& source : request.sources) sources.push_back(open_template(source));
  std::vector<Act> acts;
  std::set<std::string> taken;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::string& source = request.sources[i];
    const std::string path = folder / name_of_act(source, taken);
    try {
      const Settings own = settings_of_act(sources[i], sources, settings);
      acts.push_back({story_for(sources[i], own, tell_user), path + ".card", path + ".apdu"});
    } catch (const UsageError&) {
      throw;
    } catch (const Error& failure) {
      const std::string cause = failure.what();
      throw Error(cause.starts_with(source) ? cause : source + ": " + cause);
    }
  }
  return acts;
}

/// Writes nothing if one of the names is taken.
void save_acts(const std::vector<Act>& acts) {
  for (const Act& act : acts) {
    for (const std::string& path : {act.image, act.script}) {
      std::error_code ignored;
      if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored)))
        throw Error(path + " is there already; choose another folder, or remove it");
    }
  }
  for (const Act& act : acts) {
    create_image(act.image, act.story.blank, Existing::keep);
    write_image_file(act.script, to_bytes(act.story.script), Existing::keep);
  }
}

void save_show(const PresentRequest& request, const std::string& folder) {
  if (folder.empty()) throw UsageError("--save needs the name of a folder");
  const std::vector<Act> acts = acts_for(request, folder);
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw Error("cannot make the folder " + folder + ": " + failure.message());
  save_acts(acts);
  std::string line = "softcard run --web --ephemeral";
  for (const Act& act : acts)
    line += " --card " + as_shell_word(act.image) + " --script " + as_shell_word(act.script);
  print_result(line + R"( -- sh -c 'echo "Open $SOFTCARD_WEB#present"; read -r _ || true')" + '\n');
}

int give_show(const PresentRequest& request) {
  const RunFolder folder;
  const std::vector<Act> acts = acts_for(request, folder.path());
  save_acts(acts);
  RunRequest run{.server = {.web = true},
                 .command = {"sh", "-c", host_of_show, "sh", folder.path(), browser_to_open()},
                 .ephemeral = true,
                 .needs_reader = false};
  for (const Act& act : acts) {
    run.cards.push_back(act.image);
    run.server.scripts.push_back(act.script);
  }
  const int status = run_where_asked(run);
  // A signal is the usual end of a show.
  return WIFSIGNALED(status) ? EXIT_SUCCESS : WEXITSTATUS(status);
}

}  // namespace

int execute(const PresentRequest& request) {
  if (!request.folder) return give_show(request);
  save_show(request, *request.folder);
  return EXIT_SUCCESS;
}

}  // namespace softcard
