#compdef meterbook
local -a candidates
candidates=(${(f)"$($words[1] --complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
candidates=(${${candidates//:/\\:}/$'\t'/:})
_describe meterbook candidates || _files
