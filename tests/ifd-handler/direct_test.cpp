// The handler loaded as a host loads it, for what cannot be provoked or seen through pcscd.
#include <dlfcn.h>

#include <future>

#include "ifd-handler/pcsc_driver_api.hpp"
#include "tests/support/fake_card.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/waiting.hpp"

namespace softcard::test {
namespace {

const fs::path library = SOFTCARD_HANDLER;
constexpr int ten_minutes = 600'000;

#define IFDH(function) \
  reinterpret_cast<decltype(&IFDH##function)>(::dlsym(handler, "IFDH" #function))

class HandlerDirect : public ShellTest {
 protected:
  void SetUp() override { ASSERT_EQ(open(0, reader.device_name()), IFD_SUCCESS); }
  void TearDown() override { IFDH(CloseChannel)(0); }

  RESPONSECODE open(DWORD lun, std::string name) const {
    return IFDH(CreateChannelByName)(lun, name.data());
  }
  bool present(DWORD lun = 0) const { return IFDH(ICCPresence)(lun) == IFD_ICC_PRESENT; }

  template <class Value>
  Value capability(DWORD tag) const {
    Value value{};
    DWORD size = sizeof value;
    EXPECT_EQ(IFDH(GetCapabilities)(0, tag, &size, reinterpret_cast<PUCHAR>(&value)), IFD_SUCCESS);
    EXPECT_EQ(size, sizeof value);
    return value;
  }

  RESPONSECODE wait(int timeout = ten_minutes) const {
    return capability<RESPONSECODE (*)(DWORD, int)>(TAG_IFD_POLLING_THREAD_WITH_TIMEOUT)(0,
                                                                                         timeout);
  }
  void stop_waiting() const { capability<RESPONSECODE (*)(DWORD)>(TAG_IFD_STOP_POLLING_THREAD)(0); }

  std::string power(DWORD action = IFD_POWER_UP) const {
    Bytes atr(MAX_ATR_SIZE);
    DWORD size = 0;  // As on macOS.
    IFDH(PowerICC)(0, action, atr.data(), &size);
    return to_hex(ByteView(atr).first(size));
  }

  RESPONSECODE select(DWORD protocol) const {
    return IFDH(SetProtocolParameters)(0, protocol, 0, 0, 0, 0);
  }

  std::pair<RESPONSECODE, std::string> transmit(DWORD room = 300) const {
    Bytes command = from_hex("00A40000");
    const auto length = static_cast<DWORD>(command.size());
    Bytes answer(room);
    const RESPONSECODE code =
        IFDH(TransmitToICC)(0, {}, command.data(), length, answer.data(), &room, nullptr);
    return {code, to_hex(ByteView(answer).first(room))};
  }

  void* handler = ::dlopen(library.c_str(), RTLD_NOW);
  ReaderConfig reader{.folder = folder.path()};
};

/// macOS only polls, and never asks the handler to wait for a change.
class HandlerWaiting : public HandlerDirect {
 protected:
  HandlerWaiting() { needs_linux("the wait function"); }
};

using testing::Pair;

TEST_F(HandlerDirect, ExportsTheVersion3InterfaceAndNothingElse) {
  EXPECT_EQ(
      ok("nm -D --defined-only --format=just-symbols '" + library.string() + "' | sort | xargs"),
      "IFDHCloseChannel IFDHControl IFDHCreateChannel IFDHCreateChannelByName IFDHGetCapabilities "
      "IFDHICCPresence IFDHPowerICC IFDHSetCapabilities IFDHSetProtocolParameters "
      "IFDHTransmitToICC\n");
}

TEST_F(HandlerDirect, HasNoStaticDestructorsAndNoOtherLibraries) {
  EXPECT_THAT(ok("nm -D '" + library.string() + "'"), Not(HasSubstr("atexit")));
  EXPECT_EQ(ok("readelf -d '" + library.string() +
               "' | sed -En '/libstdc|libgcc|libc\\.|libm\\.|ld-linux/d; /NEEDED/p'"),
            "");
}

TEST_F(HandlerDirect, TheMacsHeaderAgreesWithPcscLites) {
  EXPECT_GT(std::stoi(ok("header='" +
                         (source_dir / "ifd-handler/pcsc_driver_api_macos.hpp").string() + R"('
    { printf 'extern "C" {\n#include <ifdhandler.h>\n#include <reader.h>\n'
      sed -En 's/^inline constexpr \w+ (\w+) = (\w+);/static_assert(\1 == \2);/p; /^RESPONSECODE IFDH/,$p' "$header"
      echo '}'; } >check.cpp
    g++ -fsyntax-only $(pkg-config --cflags libpcsclite) check.cpp
    grep -c static_assert check.cpp)")),
            30);
}

TEST_F(HandlerDirect, TellsPcscdThatSlotsAndReadersAreIndependent) {
  EXPECT_EQ(capability<UCHAR>(TAG_IFD_SLOTS_NUMBER), 4);
  EXPECT_EQ(capability<UCHAR>(TAG_IFD_SLOT_THREAD_SAFE), 1);
  EXPECT_EQ(capability<UCHAR>(TAG_IFD_THREAD_SAFE), 1);
  EXPECT_GT(capability<UCHAR>(TAG_IFD_SIMULTANEOUS_ACCESS), 1);
}

TEST_F(HandlerDirect, RefusesUnknownTagsCancellationAndShortBuffers) {
  std::array<UCHAR, 4> value{};
  for (const auto& [tag, code] :
       std::map<DWORD, RESPONSECODE>{{0x1234, IFD_ERROR_TAG},
                                     {TAG_IFD_POLLING_THREAD_KILLABLE, IFD_ERROR_TAG},
                                     {SCARD_ATTR_VENDOR_NAME, IFD_ERROR_INSUFFICIENT_BUFFER}}) {
    DWORD size = value.size();
    EXPECT_EQ(IFDH(GetCapabilities)(0, tag, &size, value.data()), code);
    // pcscd goes on to answer some unknown tags itself, in the same room.
    EXPECT_EQ(size, code == IFD_ERROR_TAG ? value.size() : 0);
  }
}

TEST_F(HandlerDirect, RefusesBadNamesAndUnopenedSlotsWithoutThrowing) {
  for (const char* name : {"unix:", "unix:relative", "unix:/x:slots=17", "unix:/x:slots=0",
                           "unix:/x:slots=two", "unix:/x:colour=red", "unix:/x:slots=1"}) {
    EXPECT_EQ(open(1, name), IFD_COMMUNICATION_ERROR) << name;
  }
  EXPECT_EQ(IFDH(ICCPresence)(1), IFD_COMMUNICATION_ERROR);
}

TEST_F(HandlerDirect, OutsideABundleRefusesANameThatIsNoAddress) {
  needs_linux("a handler outside a bundle");
  for (const char* name : {"", "\"", "/dev/null"})
    EXPECT_EQ(open(1, name), IFD_COMMUNICATION_ERROR) << name;
}

TEST_F(HandlerDirect, KeepsTwoReadersApartAndTakesAQuotedName) {
  const TempFolder other;
  const auto card = insert_echo({.folder = other.path()}, 0);
  ASSERT_EQ(open(1 << 16, "\"unix:" + other.path().string() + '"'), IFD_SUCCESS);
  EXPECT_TRUE(present(1 << 16));
  EXPECT_FALSE(present(0));
  IFDH(CloseChannel)(1 << 16);
}

TEST_F(HandlerWaiting, FindsACardInAFolderThatAppearsLater) {
  reader.folder = folder / "later";
  IFDH(CloseChannel)(0);
  ASSERT_EQ(open(0, reader.device_name()), IFD_SUCCESS);
  EXPECT_EQ(IFDH(ICCPresence)(0), IFD_ICC_NOT_PRESENT);
  fs::create_directory(reader.folder);
  const auto card = insert_echo(reader, 0);
  wait();
  EXPECT_TRUE(present());
}

TEST_F(HandlerWaiting, RemembersAStopRequestForExactlyOneWait) {
  stop_waiting();
  stop_waiting();
  EXPECT_EQ(wait(), IFD_SUCCESS);
  // If the request still counted, this wait would end without the card.
  auto waiting = std::async(std::launch::async, [&] { return wait(); });
  const auto card = insert_echo(reader, 0);
  EXPECT_EQ(waiting.get(), IFD_SUCCESS);
  EXPECT_TRUE(present());
}

// pcscd powers the card down when this wait ends.
TEST_F(HandlerWaiting, AStaleStopRequestDoesNotEndTheGracePeriod) {
  const auto card = insert_echo(reader, 0);
  wait();
  power();
  stop_waiting();
  const Deadline start = Clock::now();
  wait(200);
  EXPECT_GE(Clock::now() - start, std::chrono::milliseconds(200));
}

TEST_F(HandlerWaiting, ATimeoutIsASuccess) {
  EXPECT_EQ(wait(1), IFD_SUCCESS);
}

TEST_F(HandlerWaiting, NeitherTrafficNorAnotherSlotEndsAWait) {
  auto card = insert_echo(reader, 0);
  wait();
  auto waiting = std::async(std::launch::async, [&] { return wait(), present(); });
  const auto neighbour = insert_echo(reader, 1);
  power();
  select(SCARD_PROTOCOL_T0);
  for (int i = 0; i < 200; ++i) ASSERT_THAT(transmit(), Pair(IFD_SUCCESS, "00A400009000"));
  card.reset();
  EXPECT_FALSE(waiting.get());
}

TEST_F(HandlerWaiting, AfterASwapTheSlotIsEmptyForAWholeTurnOfTheLoop) {
  auto card = insert_echo(reader, 0);
  wait();
  power();
  select(SCARD_PROTOCOL_T0);
  card.reset();
  card = insert_echo(reader, 0, t0_atr, "9001");

  for (int turn = 0; turn < 2; ++turn) {
    for (int i = 0; i < 3; ++i) EXPECT_FALSE(present());
    EXPECT_THAT(transmit(), Pair(IFD_COMMUNICATION_ERROR, ""));
    wait();
  }
  EXPECT_TRUE(present());
  power();
  EXPECT_THAT(transmit(), Pair(IFD_COMMUNICATION_ERROR, "")) << "a command queued for the old card";
  select(SCARD_PROTOCOL_T0);
  EXPECT_THAT(transmit(), Pair(IFD_SUCCESS, "00A400009001"));
}

TEST_F(HandlerDirect, AHostThatOnlyPollsSeesTheSwapToo) {
  auto card = insert_echo(reader, 0);
  EXPECT_TRUE(present());
  EXPECT_EQ(power(IFD_RESET), t0_atr);
  EXPECT_THAT(transmit(), Pair(IFD_SUCCESS, "00A400009000"));
  card.reset();
  card = insert_echo(reader, 0, t1_atr);
  for (int i = 0; i < 3; ++i) EXPECT_FALSE(present());
  await_that([&] { return present(); });
  EXPECT_EQ(power(), t1_atr);
}

TEST_F(HandlerWaiting, OffersTheProtocolsOfTheAtr) {
  const auto card = insert_echo(reader, 0, t1_atr);
  wait();
  EXPECT_EQ(select(SCARD_PROTOCOL_T1), IFD_PROTOCOL_NOT_SUPPORTED) << "not yet powered";
  power();
  EXPECT_EQ(select(SCARD_PROTOCOL_T0), IFD_PROTOCOL_NOT_SUPPORTED);
  EXPECT_EQ(select(SCARD_PROTOCOL_T1), IFD_SUCCESS);
}

TEST_F(HandlerDirect, AFailedTransmitHasNoLength) {
  const auto card = insert_echo(reader, 0);
  ASSERT_TRUE(present());
  EXPECT_THAT(transmit(), Pair(IFD_COMMUNICATION_ERROR, "")) << "not yet powered";
  power();
  EXPECT_THAT(transmit(5), Pair(IFD_ERROR_INSUFFICIENT_BUFFER, ""));
  EXPECT_THAT(transmit(6), Pair(IFD_SUCCESS, "00A400009000"));
}

TEST_F(HandlerDirect, WritingToADeadCardRaisesNoSigpipe) {
  auto card = insert_echo(reader, 0);
  ASSERT_TRUE(present());
  power();
  card.reset();
  EXPECT_THAT(transmit(), Pair(IFD_COMMUNICATION_ERROR, ""));
}

TEST_F(HandlerDirect, SendsNothingToAPeerThatHasNotGreetedInOurVersion) {
  for (const char* greeting : {"485454502F312E31", "534F465443415244 00000003"}) {
    std::promise<std::string> heard;
    const RawPeer peer(reader, 0, [&](const RawPeer::Line& line) {
      line.write(greeting);
      heard.set_value(line.read());
    });
    auto request = heard.get_future();
    await_that([&] {
      EXPECT_FALSE(present());
      return request.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    EXPECT_EQ(request.get(), "");
  }
}

TEST_F(HandlerWaiting, SpeaksTheDocumentedWireFormatAndTakesAnswersInPieces) {
  std::vector<std::string> requests;
  {
    const RawPeer peer(reader, 0, [&](const RawPeer::Line& line) {
      line.greet();
      for (const std::string& payload : {t0_atr, t0_atr})
        line.answer(requests.emplace_back(line.read()), payload);
      requests.push_back(line.read());
      for (const char* piece : {"00", "000002", "0080", "8002", "90", "00"}) line.write(piece);
      line.answer(requests.emplace_back(line.read()), "");
    });
    wait();
    power();
    power(IFD_RESET);
    select(SCARD_PROTOCOL_T0);
    EXPECT_THAT(transmit(), Pair(IFD_SUCCESS, "9000"));
    power(IFD_POWER_DOWN);
  }
  EXPECT_THAT(requests, testing::ElementsAre("0000000000018000", "0000000000038001",
                                             "000000040004800200A40000", "0000000000028003"));
}

TEST_F(HandlerWaiting, ASlotCanBeClosedDuringATransmit) {
  std::promise<void> arrived;
  std::promise<void> closed;
  const RawPeer peer(reader, 0, [&](const RawPeer::Line& line) {
    const std::string request = line.behave_until_command();
    arrived.set_value();
    closed.get_future().wait();
    line.answer(request, "9000");
  });
  wait();
  power();
  select(SCARD_PROTOCOL_T0);
  auto pending = std::async(std::launch::async, [&] { return transmit(); });
  arrived.get_future().wait();
  EXPECT_EQ(IFDH(CloseChannel)(0), IFD_SUCCESS);
  closed.set_value();
  EXPECT_THAT(pending.get(), Pair(IFD_SUCCESS, "9000"));
}

}  // namespace
}  // namespace softcard::test
