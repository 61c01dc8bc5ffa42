#!/usr/bin/env bash
# Prints the share of a target's own lines that these inputs reach, and the files that they miss most of.
# usage: reach.sh FUZZER_WITH_COVERAGE TARGET FOLDER...
set -euo pipefail

case $2 in
gsm) own='profiles/gsm/card/|profiles/telecom/card/(commands/|sim/|toolkit/(toolkit|menu_session)|[a-z_]*\.cpp)' ;;
uicc | geomem | cardos) own="profiles/$2/card/" ;;
custom) own='profiles/(custom|applications)/card/' others='/(served_application|table\.cpp)' ;;
euicc) own='profiles/euicc/card/' others='/(package/|protocol/(protection|certificates)|admission|functions/(es8|loading|authentication))' ;;
bound) own='profiles/euicc/card/(protocol/(protection|metadata|der)|admission|functions/(es8|loading|authentication))' ;;
smdp) own='profiles/euicc/server/|driver/smdp/json_binding' others='/(lpa|isdr_client)\.[ch]pp' ;;
package) own='profiles/euicc/(card|host)/package/' ;;
ota) own='profiles/telecom/card/ota/' ;;
modem) own='driver/links/modem/' others='/(port|modem|modem_link)\.cpp' ;;
wire) own='ifd-handler/(card_link|wire/wire)' ;;
pinpad) own='ifd-handler/pin_entry' ;;
vpcd) own='driver/links/vpcd/(protocol|remote_card|reader_connection)' ;;
image) own='card-core/image/(image|entries|tables)' ;;
description) own='profiles/(kit/description/|[a-z]*/host/(describe|sections?|toolkit_section|table_reading|review))' ;;
export) own='profiles/catalog/export' ;;
import) own='profiles/importers/(pysim|draft)/' ;;
copy) own='profiles/importers/reader/' ;;
recording) own='profiles/importers/recording/|driver/script/(recording_file|replay)' ;;
csv) own='profiles/(kit/text/(csv|sheet)|catalog/batch/batch|importers/keys/headings)' ;;
workbook) own='driver/workbooks/(reader|package)' ;;
contacts) own='profiles/importers/contacts/' ;;
script) own='driver/script/(parser|word_forms|short_words|file_client|file_reading|apdutool|logs?|opensc_log|other_tools|trace_lines|script_file)|card-core/pattern|driver/web/outline' ;;
capture) own='driver/script/(capture|gsmtap|udp)' ;;
control) own='driver/control/(verbs|request)|driver/verbs/(request|context|verb|contact_lines)' ;;
page) own='driver/web/(site|forms|outline|script|stepper|show)\.cpp' ;;
served) own='driver/rack/remote_function' ;;
words) own='driver/script/(lpa|authentication)/|profiles/euicc/server/(lpa|isdr_client)\.cpp' ;;
keylist) own='driver/commands/batch/(network|table)_format|profiles/catalog/batch/networks/' ;;
system) own='ifd-handler/wire/bundle|driver/pcsc/private/program_file' ;;
keys) own='profiles/kit/keys/key_files' ;;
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
