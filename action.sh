#!/usr/bin/env bash
# The last step of action.yml. The inputs come as variables, so the shell never reads one as code.
set -eo pipefail

notes_file=$(mktemp "$RUNNER_TEMP/notes.XXXXXX")
marker=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
tags=""
released=false

changelog() {
    "$PROGRAM" "$1" ${INPUT_PACKAGE:+"--package=$INPUT_PACKAGE"} "${@:2}"
}

has_flag() {
    [[ " ${flags[*]} " == *" $1 "* ]]
}

fail() {
    echo "error: $1" >&2
    exit 1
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
        if git rev-parse --quiet --verify "refs/tags/$tag" > /dev/null; then
            released=true
        fi
        if has_flag --all-packages; then
            printf '## %s\n\n' "$tag"
            git for-each-ref --format='%(contents)' "refs/tags/$tag" | sed '/^-----BEGIN .*-----$/,$d'
        else
            changelog show "$tag"
        fi >> "$notes_file"
    done
}

get_notes() {
    [[ $GITHUB_REF == refs/tags/* ]] || fail "\`notes\` is for a job that a tag started; use \`on: push: tags\`"
    tags=${GITHUB_REF#refs/tags/}
    if ! changelog show "$tags" > "$notes_file"; then
        echo "so the notes are made from the commits" >&2
        changelog generate --current --strip all --output "$notes_file"
    fi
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
