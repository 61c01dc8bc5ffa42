#!/usr/bin/env bash
# Prints the share of a target's own lines that these inputs reach, and the files that they miss most of.
# usage: reach.sh FUZZER_WITH_COVERAGE TARGET FOLDER...
set -euo pipefail

case $2 in
gsm) own='profiles/gsm/card/(commands/|toolkit/(toolkit|walk)|[a-z_]*\.cpp)' ;;
uicc | geomem | cardos) own="profiles/$2/card/" ;;
ota) own='profiles/gsm/card/ota/' ;;
modem) own='driver/links/modem/' others='/(port|modem)\.cpp' ;;
wire) own='ifd-handler/(card_link|wire/wire)' ;;
pinpad) own='ifd-handler/pin_entry' ;;
vpcd) own='driver/links/vpcd/(protocol|remote_card|card_side)' ;;
image) own='card-core/image/(image|entries)' ;;
description) own='profiles/(kit/description/|[a-z]*/host/(describe|sections|toolkit_section))' ;;
export) own='profiles/catalog/export' ;;
import) own='profiles/catalog/pysim/' ;;
csv) own='card-core/text/(csv|sheet)|profiles/catalog/batch/(batch|headings)' ;;
workbook) own='driver/workbooks/(reader|package)' ;;
contacts) own='profiles/catalog/contacts/' ;;
script) own='driver/script/(parser|word_forms|short_words|apdutool|logs|other_tools|pattern|replay|script_file)|driver/web/outline' ;;
capture) own='driver/script/(capture|gsmtap)' ;;
control) own='driver/control/(request|order|verbs)' ;;
esac

counts=$(mktemp)
trap 'rm -f "$counts" "$counts.raw"' EXIT
FUZZ_TARGET=$2 LLVM_PROFILE_FILE=$counts.raw "$1" -runs=0 "${@:3}" >/dev/null 2>&1
llvm-profdata merge "$counts.raw" -o "$counts"
llvm-cov export "$1" -instr-profile "$counts" -format=lcov -summary-only 2>/dev/null |
  own=$own others=${others:-^$} awk -F: -v target="$2" '
    $1 == "SF" { file = $2; is_own = file ~ ENVIRON["own"] && file !~ ENVIRON["others"] }
    $1 == "LF" && is_own { lines = $2; all += $2 }
    $1 == "LH" && is_own { reached += $2; if (lines - $2 >= 15) print "missed " lines - $2 " of " lines " lines in " file }
    END { printf "%s reaches %d of %d lines: %.0f%%\n", target, reached, all, 100 * reached / all }'
