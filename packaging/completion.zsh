#compdef softcard
# Asks the program for its commands, options and templates.
local program=$words[1] dashes=$words[(i)--]
local -a choices
if ((dashes < CURRENT)); then
  shift $dashes words
  ((CURRENT -= dashes))
  _normal
elif ((CURRENT == 2)); then
  choices=(${(f)"$($program help-words)"})
  _describe command choices
elif [[ $PREFIX == -* ]]; then
  choices=(${(f)"$($program help-words $words[2])"})
  _describe option choices
else
  choices=(${(f)"$($program templates | sed 's/  */:/')"})
  _describe template choices
  _files
fi
