#include "tests/bench/floors.hpp"

#include <fcntl.h>
#include <sys/socket.h>

#include <fstream>

#include "ifd-handler/wire/sockets.hpp"

namespace softcard::bench {
namespace {

/// The far end of the bare hop, in a process of its own as a card is.
void start_echo(const fs::path& path) {
  const Descriptor listener = listen_on({path});
  if (::fork() != 0) return;
  const int socket = ::accept(listener.get(), nullptr, nullptr);
  for (std::array<char, 512> request{};
       ::read(socket, request.data(), request.size()) > 0 && ::write(socket, "\x90\x00", 2) == 2;) {
  }
  ::_exit(0);
}

}  // namespace

void add_reader(const Pcscd& pcscd, const std::string& name, const std::string& device,
                const fs::path& library) {
  fs::create_symlink(library, pcscd.folder() / (name + ".so"));
  std::ofstream(pcscd.folder() / "reader.conf", std::ios::app)
      << fmt::format("\nFRIENDLYNAME \"{}\"\nDEVICENAME {}\nLIBPATH {}.so\n", name, device,
                     (pcscd.folder() / name).string());
}

void add_bare_hop(const Pcscd& pcscd, const fs::path& folder) {
  const fs::path socket = pcscd.folder() / "hop";
  start_echo(socket);
  fs::copy(build_dir / "tests/libbaseline_handler.so", folder / "hop.so",
           fs::copy_options::overwrite_existing);
  add_reader(pcscd, "hop", "hop:" + socket.string(), folder / "hop.so");
}

std::function<void()> durable_write(const fs::path& folder) {
  const auto file =
      std::make_shared<Descriptor>(::open((folder / "plain").c_str(), O_WRONLY | O_CREAT, 0600));
  return [file, block = Bytes(4096)]() mutable {
    ++block[0];
    if (::pwrite(file->get(), block.data(), block.size(), 0) < 0 || ::fdatasync(file->get()) != 0)
      throw Error("cannot write");
  };
}

}  // namespace softcard::bench
