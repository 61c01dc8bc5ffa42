#!/usr/bin/env bash
# Prints the manual page, made from the program's own help so that the two cannot differ.
# usage: man-page.sh PROGRAM
set -euo pipefail

escaped() { sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g"; }

cat <<END
.TH SOFTCARD 1 "" "$("$1" --version)"
.SH NAME
softcard \\- a virtual smart card reader, and cards to put in it
.SH SYNOPSIS
.B softcard
.IR COMMAND " [" ARGUMENT ...]
.SH DESCRIPTION
A card is a file, and any program that uses PC/SC sees it in an ordinary reader.
A CARD is the path of an image, or the name of a template for a card that is thrown away afterwards.
.SH COMMANDS
END
for command in $("$1" --help | sed -n '/^Subcommands/,$s/^  \([a-z]*\) .*/\1/p'); do
  echo ".SS $command"
  "$1" "$command" --help | escaped | awk '
    /^(Usage|Examples):/ { examples = /^Examples/; print ".PP\n" $0; next }
    /^(Positionals|Options):|^$|\\-\\-help/ { next }
    examples { print ".br\n" $0; next }
    /^  [^ ]/ { sub(/^  /, ""); sub(/  +/, "\n"); print ".TP\n.B " $0; next }
    { sub(/^ +/, ""); print }'
done
cat <<'END'
.SH ENVIRONMENT
.TP
.B SOFTCARD_READER
The reader to use in place of the system's, such as unix:/run/softcard:slots=4.
.TP
.B SOFTCARD_CONTROL
Set by run for its command: the control socket of that run.
.SH EXIT STATUS
0 for done, 1 for failed, 2 for wrong usage. The command run passes on that of its command.
.SH SEE ALSO
.BR pcscd (8),
and the manual in share/doc/softcard.
END
