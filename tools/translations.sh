#!/usr/bin/env bash
# Prints the template of the window's texts, as a gettext file for a translator to fill in.
set -euo pipefail
cd "$(dirname "$0")/.."

installer/install.sh translate
extract() {
    git ls-files 'core/*.cpp' 'core/*.h' 'ui/*.cpp' 'ui/*.h' |
        xgettext --files-from=- --language=C++ --qt --from-code=UTF-8 --no-wrap --output=- --package-name=Meterbook --keyword "$@" |
        sed "s/charset=CHARSET/charset=UTF-8/"
}

# A counted noun is written once in the code, and has as many forms as its language needs.
msgcat --use-first <(extract --keyword=phrase --keyword=qPhrase --keyword=translatable) \
    <(extract --keyword=counted:2 | sed -E 's/^msgid (".+")$/msgctxt "counted"\nmsgid \1\nmsgid_plural \1/; /^msgctxt/{n;s/.*/msgstr[0] ""\nmsgstr[1] ""/}')
