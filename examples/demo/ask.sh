# shellcheck shell=bash
# Gives `ask READER APDU...`, which sends commands through OpenSC and prints the last one's data in hex.
ask() {
  local reader=$1 answers
  shift
  answers=$(opensc-tool --reader "$reader" --card-driver default "${@/#/--send-apdu=}" 2>&1) || true
  if [[ ${answers##*Received} != " (SW1=0x90, SW2=0x00):"* ]]; then
    echo "The card did not give opensc-tool what it asked for: ${answers##*$'\n'}" >&2
    return 1
  fi
  # Each line of data has up to 16 bytes, and then the same as letters.
  tail -n +2 <<<"${answers##*Received}" | cut -c 1-48 | tr -d ' \n'
}

# Prints hex as text, without the FF that fill a file up.
as_text() {
  printf %b "$(sed -E 's/(FF)+$//; s/../\\x&/g' <<<"$1")"
}
