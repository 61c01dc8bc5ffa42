# Reads the output of `ioreg -r -c IOUSBHostDevice -l -w 0`, and prints a line for each kind of USB
# device, the best first: good, doubtful or unsuitable; the vendor's and the product's id; its name.

# An entry belongs to the nearest device above it that stands further left.
/^[ |]*\+-o / {
  column = index($0, "+-o ")
  while (depth > 0 && column_at[depth] >= column) depth--
  is_device = /<class IOUSBHostDevice,/
  if (is_device) {
    device_at[++depth] = ++count
    column_at[depth] = column
    label[count] = substr($0, column + 4)
    sub(/(@[0-9a-fA-F]*)?  <class .*/, "", label[count])
  }
  next
}

/^[ |]*"[^"]*" = / && depth > 0 {
  split($0, quoted, "\"")
  key = quoted[2]
  value = substr($0, index($0, "\" = ") + 4)
  gsub(/^" *| *"$/, "", value)
  if (is_device) property[device_at[depth], key] = value
  if (key == "bInterfaceClass" || (key == "bDeviceClass" && is_device)) has_class[device_at[depth], value] = 1
}

# Port type 2 is kIOUSBHostPortTypeInternal.
function is_built_in(device) {
  return property[device, "USBPortType"] == 2 || property[device, "Built-In"] == "Yes" ||
    property[device, "non-removable"] == "yes"
}

# The classes are the USB-IF's: 3 is HID, 9 is a hub, and 11 is CCID.
function judge(device) {
  if (is_built_in(device)) return "unsuitable (built in, so it cannot be plugged in again)"
  if ((device, 11) in has_class) return "unsuitable (a card reader, which needs its own driver)"
  if ((device, 3) in has_class) return "doubtful (an input device, which may not work)"
  if ((device, 9) in has_class) return "doubtful (a hub, which may not work)"
  return "good"
}

function name_of(device,    product, vendor) {
  product = property[device, "USB Product Name"]
  vendor = property[device, "USB Vendor Name"]
  if (product == "") product = label[device]
  return vendor == "" ? product : product ", by " vendor
}

function print_all(kind,    device, verdict, ids) {
  for (device = 1; device <= count; device++) {
    verdict = judge(device)
    if (index(verdict, kind) != 1) continue
    if (property[device, "idVendor"] == "" || property[device, "idProduct"] == "") continue
    ids = sprintf("0x%04X 0x%04X", property[device, "idVendor"], property[device, "idProduct"])
    if (!is_printed[ids]++) print kind, ids, name_of(device) substr(verdict, length(kind) + 1)
  }
}

END {
  print_all("good")
  print_all("doubtful")
  print_all("unsuitable")
}
