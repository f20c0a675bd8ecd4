function __meterbook_candidates
    set -l typed (commandline -ct)
    set -l words (commandline -opc)
    set -e words[1]
    set -l candidates (meterbook --complete $words "$typed" 2>/dev/null)
    if set -q candidates[1]
        printf '%s\n' $candidates
    else
        __fish_complete_path "$typed"
    end
end
complete -c meterbook -f -a '(__meterbook_candidates)'
