#!/usr/bin/env bash
# Prints the share of a target's own code that these inputs reach, in edges, and what they miss most of.
# usage: reach.sh FUZZER TARGET FOLDER...
set -euo pipefail

case $2 in
gsm) own='profiles/gsm/card/(commands/|toolkit/(toolkit|walk)|[a-z_]*\.cpp)' ;;
uicc | geomem | cardos) own="profiles/$2/card/" ;;
ota) own='profiles/gsm/card/ota/' ;;
modem) own='driver/links/modem/' others='/(port|modem)\.cpp' ;;
wire) own='ifd-handler/(card_link|wire/wire)' ;;
pinpad) own='ifd-handler/pin_entry' ;;
vpcd) own='driver/links/vpcd/(protocol|remote_card)' ;;
image) own='card-core/image/(image|entries)' ;;
description) own='profiles/(kit/description/|[a-z]*/host/(describe|sections|toolkit_section))' ;;
export) own='profiles/catalog/export' ;;
import) own='profiles/catalog/pysim/' ;;
csv) own='card-core/text/(csv|sheet)|profiles/catalog/batch/(batch|headings)' ;;
workbook) own='driver/workbooks/(reader|package)' ;;
contacts) own='profiles/catalog/contacts/' ;;
script) own='driver/script/(parser|apdutool|logs|other_tools|pattern|replay|script_file)|driver/web/outline' ;;
capture) own='driver/script/(capture|gsmtap)' ;;
control) own='driver/control/(request|verbs)' ;;
esac

FUZZ_TARGET=$2 "$1" -runs=0 -print_coverage=1 "${@:3}" 2>&1 | own=$own others=${others:-^$} awk -v target="$2" '
  /^(UN)?COVERED_FUNC/ && $NF ~ ENVIRON["own"] && $NF !~ ENVIRON["others"] {
    split($5, edges, "/")
    reached += edges[1]; all += edges[2]
    if (edges[2] - edges[1] >= 20) print "missed " edges[2] - edges[1] " of " edges[2] " edges at " $NF
  }
  END { printf "%s reaches %d of %d edges: %.0f%%\n", target, reached, all, 100 * reached / all }'
