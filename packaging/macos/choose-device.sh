# shellcheck shell=sh
# The part of install-reader.sh that deals with USB devices. It needs $here and `fail` from there.

# A device chooses its own name, so that loses what would steer a terminal.
usb_devices() {
  registry=$(ioreg -r -c IOUSBHostDevice -l -w 0) || fail "ioreg cannot list the USB devices. Give the ids of one, or --no-device."
  printf '%s\n' "$registry" | tr -d '\000-\011\013-\037\177' | awk -f "${here:?}/usb-devices.awk"
}

# Prints the devices, and leaves those that can be chosen in $choices.
list_devices() {
  devices=$(usb_devices) || exit
  choices=$(printf '%s\n' "$devices" | sed -n -e 's/^good //p' -e 's/^doubtful //p')
  if [ -n "$choices" ]; then
    printf '%s\n' "$choices" | awk '{printf "%3d  %s\n", NR, $0}'
  else
    echo "No suitable USB device is plugged in."
  fi
  printf '%s\n' "$devices" | sed -n 's/^unsuitable /  -  /p'
}

# Sets $device to the ids of the user's choice. It stays empty if they want none.
choose_device() {
  echo "macOS shows the softcard reader while a USB device of your choice is plugged in."
  echo "Any device that you can unplug will do, and a memory stick is best. softcard never talks to it."
  while true; do
    echo
    list_devices
    echo "  0  No device. The reader is then named in /etc/reader.conf, which macOS may not read."
    printf 'Type a number from the left, or plug in a device and press Enter. Ctrl-C cancels: '
    read -r answer || { echo; fail "Nothing was chosen, and nothing has changed."; }
    case $answer in
    '') continue ;;
    0) return ;;
    *[!0-9]*) ;;
    *) device=$(printf '%s\n' "$choices" | awk -v number="$answer" 'NR == number && NF {print $1, $2}') ;;
    esac
    [ -z "$device" ] || return 0
    echo "That is no number of the list."
  done
}

# Prints an id as a bundle has it. 0781 is refused, since it would be hex in some lists.
usb_id() {
  if printf '%s\n' "$1" | grep -Eqx '0[xX][0-9A-Fa-f]{1,4}|0|[1-9][0-9]{0,4}' && [ $(($1)) -le 65535 ]; then
    printf '0x%04X' $(($1))
  else
    fail "'$1' is no USB id. Give it in hex, as in 0x0781, or in decimal, as in 1921." 2
  fi
}

# Prints the verdict, ids and name of the device with these ids, if it is plugged in. Fails if ioreg does.
look_up_device() {
  devices=$(usb_devices 2>/dev/null) || return
  printf '%s\n' "$devices" | grep "^[a-z]* $1 " || true
}

# The ids may be those of a device that is elsewhere now, so this only warns.
warn_of_device() {
  found=$(look_up_device "$1") || return 0
  case $found in
  good*) ;;
  '') echo "No USB device with the ids $1 is plugged in now. --list shows those that are." >&2 ;;
  *) printf 'This is a poor choice: %s\n' "${found#* }" >&2 ;;
  esac
}

# Prints the ids, and the device's name if it is plugged in.
describe_device() {
  look_up_device "$1" | cut -d ' ' -f 2- | grep . || echo "$1"
}
