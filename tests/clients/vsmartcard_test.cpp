// Debian's vpcd and vicc, on a network of the test's own.
#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

class Vsmartcard : public SystemReaderTest {
 protected:
  std::string with_peers(const std::string& script) {
    return on_machine(R"(
      peers=$build/peers/usr
      vpcd=$peers/lib/pcsc/drivers/serial/libifdvpcd.so
      ln -s /usr/lib/python3/dist-packages/Cryptodome Crypto
      export PYTHONPATH=$PWD:$peers/lib/python3/site-packages/virtualsmartcard PYTHONDONTWRITEBYTECODE=1
      vicc() { exec /usr/bin/python3 $peers/bin/vicc "$@" >>vicc.log 2>&1; }
      )" + script);
  }

  /// vicc's ISO 7816 card has this in its ATR, and knows SELECT.
  const std::string talk_to_vicc = "softcard send --reader softcard reset 00A4000C023F00";
  const std::string viccs_answers = "3B 95 13 81 01 80 73 FF 01 00 0B\n90 00\n";
};

TEST_F(Vsmartcard, EveryFamilyAnswersThroughVpcd) {
  EXPECT_EQ(with_peers(R"(
    configure vpcd /dev/null:35963 $vpcd
    configure other /dev/null:36000 $vpcd
    cp $vpcd /run/copy.so; ln -sf /run/copy.so /run/other.so
    pcscd
    start Ctrl-C softcard insert gsm-sim geomem62 --vpcd localhost:35963
    start Ctrl-C softcard insert cardos-m4.01 --vpcd 36000
    await 'vpcd 00 00' 'vpcd 00 01' 'other 00 00'
    softcard send --reader 'vpcd 00 00' A0A40000023F00
    softcard send --reader 'vpcd 00 01' EEA40000029F00
    softcard send --reader 'other 00 00' 00CA018200)"),
            "9F 17\n9F 0F\nC8 03 90 00\n");
}

TEST_F(Vsmartcard, ACardWaitsForVpcdAndComesBackAfterARestart) {
  EXPECT_EQ(with_peers(R"(
    configure vpcd /dev/null:35963 $vpcd
    start Ctrl-C softcard insert gsm-sim --vpcd localhost
    for _ in 1 2; do
      pcscd
      await 'vpcd 00 00'
      eapol_test sim 1234 1 | grep -c '^00101'
      kill -9 $(tr -dc 0-9 </run/pcscd/pcscd.pid)
      rm -r /run/pcscd
      hear 'has gone'
    done)"),
            "1\n1\n");
}

TEST_F(Vsmartcard, ReversedMode) {
  EXPECT_EQ(with_peers(R"(
    configure vpcd 127.0.0.1:35963 $vpcd
    start Ctrl-C softcard insert gsm-sim geomem62 --vpcd 35963 --reversed
    pcscd
    await 'vpcd 00 00'
    softcard send --reader vpcd A0A40000023F00)"),
            "9F 17\n");
}

TEST_F(Vsmartcard, TheBridgeTakesOneViccAfterAnotherOnLoopback) {
  EXPECT_EQ(with_peers(R"(
    mkdir /run/softcard
    configure softcard unix:/run/softcard $handler
    start Ctrl-C softcard bridge
    ss -Hltn | awk '{print $4}'
    for _ in 1 2; do
      vicc &
      hear 'is in slot 0'
      pcscd
      )" + talk_to_vicc +
                       R"(
      kill -9 $! $(tr -dc 0-9 </run/pcscd/pcscd.pid)
      rm -r /run/pcscd
      hear 'is out'
    done)"),
            "127.0.0.1:35963\n" + viccs_answers + viccs_answers);
}

TEST_F(Vsmartcard, RunTakesAViccThatListens) {
  // It wants a route before it listens.
  EXPECT_EQ(with_peers("ip route add default dev lo\nvicc --reversed &\nsoftcard run --card "
                       "vpcd-connect:35963 -- " +
                       talk_to_vicc),
            viccs_answers);
}

TEST_F(Vsmartcard, RunTakesACardThatCalls) {
  EXPECT_EQ(with_peers(R"(start Ctrl-C softcard insert gsm-sim --vpcd 4000
    softcard run --card vpcd:4000 -- softcard send --reader softcard A0A40000023F00)"),
            "9F 17\n");
}

TEST_F(Vsmartcard, ACardThatLeavesARunIsOutAndCanComeBack) {
  write_file(folder / "inside.sh", R"(set -e
    softcard send --reader softcard A0A40000023F00
    kill $first
    until softcard status | grep -q '00 00  empty'; do :; done
    softcard insert geomem62 --vpcd 4000 2>/dev/null &
    $build/tests/await_card 'softcard 00 00'
    softcard send --reader softcard EEA40000029F00)");
  EXPECT_EQ(with_peers(R"(start Ctrl-C softcard insert gsm-sim --vpcd 4000
    first=$! build=$build softcard run --card vpcd:4000 -- bash inside.sh)"),
            "9F 17\n9F 0F\n");
}

TEST_F(Vsmartcard, RunListensForAllItsCardsAtOnce) {
  EXPECT_EQ(
      with_peers(
          R"(softcard run --card vpcd:4000 vpcd:4001 -- softcard send --reader '00 01' A0A40000023F00 &
    run=$!
    start 'is in the vpcd reader' softcard insert gsm-sim --vpcd 4001
    start Ctrl-C softcard insert geomem62 --vpcd 4000
    wait $run)"),
      "9F 17\n");
}

TEST_F(Vsmartcard, ACardHasTheReadersTimeout) {
  EXPECT_EQ(with_peers(R"(mkdir /run/softcard
    configure softcard unix:/run/softcard:timeout=60000 $handler
    pcscd
    start Ctrl-C softcard insert gsm-sim --vpcd 4000 --fault delay=11000
    softcard insert vpcd:4000 --detach
    softcard send --reader softcard A0A40000023F00)"),
            "0\n9F 17\n");
}

}  // namespace
}  // namespace softcard::test
