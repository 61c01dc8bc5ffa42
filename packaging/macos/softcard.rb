# HOMEBREW_SOFTCARD_GIT names the repository to build. docs/guides/macos.md has the commands.
class Softcard < Formula
  desc "Virtual smart card reader, and cards to put in it"
  head ENV.fetch("HOMEBREW_SOFTCARD_GIT", "file://#{File.expand_path("../..", __dir__)}"), using: :git, branch: "main"

  depends_on "boost" => :build
  depends_on "cli11" => :build
  depends_on "cmake" => :build
  depends_on "nlohmann-json" => :build
  depends_on "fmt"
  depends_on "libzip"
  depends_on macos: :ventura
  depends_on "openssl@3"
  depends_on "pugixml"
  depends_on "sqlite" # Apple's own is reported not to flush the drive when asked to.
  depends_on "uchardet"
  depends_on "utf8proc"
  depends_on "yaml-cpp"

  uses_from_macos "libedit"
  uses_from_macos "zlib"

  def install
    system "cmake", "-S", ".", "-B", "build", *std_cmake_args
    system "cmake", "--build", "build"
    system "cmake", "--install", "build"
  end

  def caveats
    <<~EOS
      Images, scripts, the modem and the page work now. For programs that use PC/SC,
      plug in a USB device such as a memory stick, and run this, also after an upgrade:
        sudo #{opt_pkgshare}/install-reader.sh
    EOS
  end

  test do
    assert_match(/^9F /, shell_output("#{bin}/softcard send gsm-sim A0A40000023F00"))
  end
end
