#compdef softcard
# Asks the program for its commands, options and templates.
local program=$words[1] dashes=$words[(i)--]
local -a choices
if ((dashes < CURRENT)); then
  shift $dashes words
  ((CURRENT -= dashes))
  _normal
elif ((CURRENT == 2)); then
  choices=(${(f)"$($program --help | sed -n '/^Subcommands/,$s/^  \([a-z]*\)  */\1:/p')"})
  _describe command choices
elif [[ $PREFIX == -* ]]; then
  compadd -- ${(f)"$($program $words[2] --help | sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p')"}
else
  choices=(${(f)"$($program templates | sed 's/  */:/')"})
  _describe template choices
  _files
fi
