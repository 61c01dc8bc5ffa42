#include <sys/inotify.h>

#include <array>
#include <map>
#include <mutex>

#include "ifd-handler/socket_watch.hpp"

namespace softcard::ifd {

/// All slots of a folder share one inotify instance. A user has only 128, and a process that has
/// several takes up to 100 ms longer to end. The slot that reads an event passes it on.
class FolderWatch {
 public:
  explicit FolderWatch(std::string path) : path_(std::move(path)) {}

  static std::shared_ptr<FolderWatch> of(const std::string& path) {
    // These are never destroyed, since pcscd may exit while a slot's thread runs.
    static auto& mutex = *new std::mutex;
    static auto& watches = *new std::map<std::string, std::weak_ptr<FolderWatch>>;
    const std::lock_guard lock(mutex);
    std::shared_ptr<FolderWatch> watch = watches[path].lock();
    if (!watch) watch = std::make_shared<FolderWatch>(path);
    watches[path] = watch;
    return watch;
  }

  void subscribe(const std::string& name, const std::shared_ptr<const Interruption>& change) {
    const std::lock_guard lock(mutex_);
    std::erase_if(subscribers_, [](const auto& entry) { return entry.second.expired(); });
    subscribers_.emplace(name, change);
    if (watch_ >= 0) change->raise();  // The socket may be there already.
  }

  void update() {
    const std::lock_guard lock(mutex_);
    read_events();
    if (watch_ < 0) start();
  }

  bool active() const {
    const std::lock_guard lock(mutex_);
    return watch_ >= 0;
  }

  pollfd readable() const {
    const std::lock_guard lock(mutex_);
    return {inotify_.get(), POLLIN, 0};
  }

 private:
  void start() {
    if (path_.empty()) return;
    if (!inotify_) inotify_ = Descriptor(::inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
    watch_ = ::inotify_add_watch(inotify_.get(), path_.c_str(),
                                 IN_CREATE | IN_MOVED_TO | IN_ATTRIB | IN_MOVE_SELF);
    if (watch_ >= 0) announce({});
  }

  void read_events() {
    alignas(inotify_event) std::array<char, 4096> events{};
    while (inotify_) {
      const ssize_t size = ::read(inotify_.get(), events.data(), events.size());
      if (size <= 0) return;
      const char* next = events.data();
      while (next < events.data() + size) {
        const auto* event = reinterpret_cast<const inotify_event*>(next);
        const char* name = next + sizeof *event;
        if ((event->mask & IN_MOVE_SELF) != 0) ::inotify_rm_watch(inotify_.get(), event->wd);
        if ((event->mask & IN_IGNORED) != 0 && event->wd == watch_) watch_ = -1;
        // An event without a name is about the folder itself, or says that events were lost.
        announce(event->len == 0 ? "" : name);
        next = name + event->len;
      }
    }
  }

  /// An empty name stands for all.
  void announce(std::string_view changed_name) const {
    for (const auto& [name, subscriber] : subscribers_) {
      const std::shared_ptr<const Interruption> change = subscriber.lock();
      if (change && (changed_name.empty() || changed_name == name)) change->raise();
    }
  }

  const std::string path_;
  mutable std::mutex mutex_;
  Descriptor inotify_;
  int watch_ = -1;
  std::multimap<std::string, std::weak_ptr<const Interruption>> subscribers_;
};

SocketWatch::SocketWatch(const std::string& folder, const std::string& name)
    : folder_(FolderWatch::of(folder)) {
  folder_->subscribe(name, change_);
}

bool SocketWatch::changed() {
  folder_->update();
  bool any = false;
  while (change_->take()) any = true;
  return any;
}

bool SocketWatch::active() const {
  return folder_->active();
}

pollfd SocketWatch::folder_has_events() const {
  return folder_->readable();
}

}  // namespace softcard::ifd
