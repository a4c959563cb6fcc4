#!/usr/bin/env bash
# The last step of action.yml. The inputs come as variables, so the shell never reads one as code.
set -eo pipefail

notes_file=$(mktemp "$RUNNER_TEMP/notes.XXXXXX")
marker=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
tags=""
released=false
package=$INPUT_PACKAGE

changelog() {
    "$PROGRAM" "$1" ${package:+"--package=$package"} "${@:2}"
}

has_flag() {
    [[ " ${flags[*]} " == *" $1"[\ =]* ]]
}

is_tag() {
    git rev-parse --quiet --verify "refs/tags/$1" > /dev/null
}

fail() {
    echo "error: $1" >&2
    exit 1
}

prefix_of() {
    sed -E 's/v?[0-9]+\.[0-9].*//' <<< "$1"
}

# Print the package that a tag is named for: the only one whose next version has the same prefix.
package_of() {
    local prefix line found=()
    prefix=$(prefix_of "$1")
    [ -n "$prefix" ] || return 0
    while read -r line; do
        if [ "$(prefix_of "${line##* }")" = "$prefix" ]; then
            found+=("${line% *}")
        fi
    done < <("$PROGRAM" next-version --all-packages --offline 2> /dev/null)
    if [ ${#found[@]} = 1 ]; then
        echo "${found[0]}"
    fi
}

notes_of() {
    local package=${package:-$(package_of "$1")}
    if changelog show "$1"; then
        return
    fi
    echo "so the notes are made from the commits" >&2
    if is_tag "$1"; then
        changelog generate --current --strip all --output -
    else
        changelog generate --unreleased --tag "$1" --strip all --output -
    fi
}

make_release() {
    if ! git config user.email > /dev/null; then
        export GIT_AUTHOR_NAME="${GIT_AUTHOR_NAME:-github-actions[bot]}"
        export GIT_AUTHOR_EMAIL="${GIT_AUTHOR_EMAIL:-41898282+github-actions[bot]@users.noreply.github.com}"
        export GIT_COMMITTER_NAME="${GIT_COMMITTER_NAME:-$GIT_AUTHOR_NAME}"
        export GIT_COMMITTER_EMAIL="${GIT_COMMITTER_EMAIL:-$GIT_AUTHOR_EMAIL}"
    fi
    if has_flag --dry-run; then
        changelog release "${flags[@]}"
        return
    fi
    if [ "$INPUT_PUSH" = true ] && ! has_flag --no-commit; then
        flags+=(--push)
    fi
    tags=$(changelog release "${flags[@]}")
    for tag in $tags; do
        if is_tag "$tag"; then
            released=true
        fi
        if has_flag --all-packages; then
            printf '## %s\n\n' "$tag"
            notes_of "$tag"
            echo
        else
            notes_of "$tag"
        fi >> "$notes_file"
    done
}

get_notes() {
    [[ $GITHUB_REF == refs/tags/* ]] || fail "\`notes\` is for a job that a tag started; use \`on: push: tags\`"
    tags=${GITHUB_REF#refs/tags/}
    notes_of "$tags" > "$notes_file"
}

check_pull_request() {
    [ -n "$GITHUB_BASE_REF" ] || fail "\`check\` is for a job that a pull request started; use \`on: pull_request\`"
    changelog preview --base "origin/$GITHUB_BASE_REF" | tee "$notes_file" >> "$GITHUB_STEP_SUMMARY"
    "$PROGRAM" lint --range "origin/$GITHUB_BASE_REF..HEAD" "${flags[@]}"
}

set_output() {
    printf '%s<<%s\n%s\n%s\n' "$1" "$marker" "$2" "$marker" >> "$GITHUB_OUTPUT"
}

read -r -d '' -a flags <<< "$INPUT_ARGS" || true
if [ -n "$INPUT_CONFIG" ]; then
    export GIT_CLIFF_CONFIG=$INPUT_CONFIG
fi
# The job's token is of use only on the job's own forge.
if [ -n "$GITEA_ACTIONS$FORGEJO_ACTIONS" ]; then
    export GITEA_TOKEN=${GITEA_TOKEN:-$INPUT_TOKEN}
else
    export GITHUB_TOKEN=${GITHUB_TOKEN:-$INPUT_TOKEN}
fi

# Messages quote commits, and the runner would obey a line of the log that looks like one of its commands.
exec 2>&1
echo "::stop-commands::$marker"
trap 'echo "::$marker::"' EXIT

# `args` reaches one command, so the others would read another project.
for flag in --config -c --config-url --package --workdir -w --repository -r; do
    if has_flag "$flag"; then
        fail "the input \`args\` cannot hold $flag; use the inputs config, package and working-directory"
    fi
done

case $INPUT_COMMAND in
    release) make_release ;;
    notes) get_notes ;;
    check) check_pull_request ;;
    *) fail "the input \`command\` cannot be \`$INPUT_COMMAND\`; choose from release, notes, check" ;;
esac

set_output released "$released"
set_output version "${tags%%$'\n'*}"
set_output tags "$tags"
set_output notes "$(cat "$notes_file")"
set_output notes-file "$notes_file"
