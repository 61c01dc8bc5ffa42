#!/usr/bin/env bash
# The package's life, from install to purge. Run it through in_overlay.sh.
# usage: debian_life.sh PACKAGE
set -euxo pipefail

cp "$1" /tmp/softcard.deb
cd /tmp
as() { runuser -u "$1" -- "${@:2}"; }
package() { DEBIAN_FRONTEND=noninteractive apt-get -y -qq --no-install-recommends "$@"; }

# usage: refused REASON COMMAND...
refused() {
  local said
  if said=$("${@:2}" 2>&1); then exit 1; fi
  grep -E "$1" <<<"$said" || { echo "$said"; exit 1; }
}

useradd --create-home --groups plugdev member
useradd --groups plugdev colleague
useradd outsider

restart_pcscd
package install ./softcard.deb
as member softcard doctor | grep 'not restarted' || test "${PIPESTATUS[1]}" = 0
restart_pcscd
as member softcard doctor

as member softcard new gsm-sim /home/member/sim.card --set imsi=001010000000042
exec 3< <(as member softcard insert /home/member/sim.card 2>&1)
grep -m1 Ctrl-C <&3
restart_pcscd
as outsider eapol_test sim 1234 1 | grep '^001010000000042:'

refused plugdev as outsider softcard insert gsm-sim
refused 'slot 0 (already )?holds' as colleague softcard insert gsm-sim --slot 0
refused 'another user' as colleague softcard eject 0
refused 'another user' as colleague softcard show --slot 0
refused 'another user' as colleague softcard set --slot 0 pin1=0000
as member softcard set --slot 0 spn=Member
softcard show --slot 0 | grep Member
# Without the socket's mode, the card's own check is left.
chmod 666 /run/softcard/slot0.control
# shellcheck disable=SC2016
asks='$s = IO::Socket::UNIX->new("/run/softcard/slot0.control"); print <$s>'
as colleague perl -MIO::Socket::UNIX -e "$asks" | grep "only the card's user"
refused 'not permitted' as colleague rm /run/softcard/slot0
as colleague softcard status | grep 'another user'
# shellcheck disable=SC2016
hears='print sysread(IO::Socket::UNIX->new("/run/softcard/slot1"), $_, 12)'
exec 4< <(as member softcard insert gsm-sim 2>&1)
grep -m1 Ctrl-C <&4
kill -9 "$(tr -dc 0-9 </run/pcscd/pcscd.pid)"
test "$(as colleague perl -MIO::Socket::UNIX -e "$hears")" = 0
test "$(as member perl -MIO::Socket::UNIX -e "$hears")" = 12
as member softcard eject 0
pkill -9 -u member -f "insert gsm-sim"
while pgrep -u member -f "insert gsm-sim"; do :; done
as colleague softcard status | grep "killed card of the user member"
as colleague softcard insert gsm-sim --slot 1 2>&1 | grep "sudo softcard eject 1" || test "${PIPESTATUS[1]}" = 0
refused 'sudo softcard eject 1' as colleague softcard eject 1
softcard eject 1
test -z "$(ls /run/softcard)"
as member softcard run --card /home/member/sim.card -- eapol_test sim 1234 1
as member softcard new euicc /home/member/esim.card
as member softcard run --card /home/member/esim.card -- softcard download --slot 0 usim --enable --set imsi=001010000000043
as member softcard run --card /home/member/esim.card -- eapol_test sim 1234 1 | grep '^001010000000043:'
as member pytest-3 -p no:cacheprovider /usr/share/doc/softcard/examples/inbox/python
rm -r /run/pcscd

sha256sum /home/member/sim.card >sums
sed -i s/slots=4/slots=6/ /etc/reader.conf.d/softcard
package reinstall ./softcard.deb
restart_pcscd
package remove softcard
restart_pcscd
package install ./softcard.deb
restart_pcscd
as member softcard doctor | grep '6 slots'
package purge softcard
restart_pcscd
test -z "$(ls -A /etc/reader.conf.d)"
sha256sum --check sums
