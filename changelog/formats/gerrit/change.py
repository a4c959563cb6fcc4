"""Replaying the actions of a meta ref into the state of its change."""

import re
from collections.abc import Sequence

from changelog.formats.common.faults import Faults
from changelog.formats.gerrit.people import Person, Score, read_person
from changelog.formats.gerrit.refs import Action
from changelog.messages.trailers import trailers
from changelog.model.history import COMMIT_ID

_STATUSES = ("new", "draft", "submitted", "merged", "abandoned")
_REVIEWER_STATES = ("reviewer", "cc", "removed")
_SUBMIT_MARK = "SUBM"
_PATCH_SET = re.compile(r"([0-9]{1,9})(?:\s*\((\w+)\))?")
_LABEL = r"(?P<label>\w[\w-]*?)"
_WHO = r"(?:,\s*[^\s<]+)?(?:\s+(?P<who>[^<]*<.*))?"
_VOTE = re.compile(rf"{_LABEL}(?:\s?=\s?|\s?(?=[+-]))(?P<value>[+-]?[0-9]{{1,9}}){_WHO}")
_WITHDRAWAL = re.compile(rf"{_LABEL}(?:(?:=|(?=\+))[+-]?[0-9]+)?{_WHO}")


class GerritChange:
    def __init__(self, ref: str, actions: Sequence[Action], faults: Faults) -> None:
        self.ref = ref
        self.id = ref.split("/")[-2]
        self.number = int(self.id) if re.fullmatch("[0-9]{1,18}", self.id) else None
        self.tree = actions[-1].tree
        self.status = "new"
        self.commits: dict[int, str] = {}
        """By patch set."""
        self.current = 0
        self.texts: dict[str, str] = {}
        """The last value of every other footer, by its key in lower case."""
        self._votes: dict[tuple[int, str, str], Score] = {}
        self._states: dict[str, tuple[Person, str]] = {}
        self._credited: list[tuple[str, str]] = []
        self._stores_copies = self._lists_reviewers = False
        self._has_accounts = any(person and person.has_account for person in (read_person(a.author) for a in actions))
        self.owner = self._actor(actions[0])
        for action in actions:
            for key in self._replay(action):
                faults.report(ref, f"the `{key}` footer of commit {action.id[:7]} is malformed, and is left out")

    @property
    def branch(self) -> str:
        return self.texts.get("branch", "").removeprefix("refs/heads/")

    @property
    def hashtags(self) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, self.texts.get("hashtags", "").split(",")))))

    def _actor(self, action: Action) -> Person | None:
        """Return who acted, or None for the server, which is both author and committer where people have accounts."""
        person = read_person(action.author)
        is_server = self._has_accounts and action.author == action.committer and not (person and person.has_account)
        return None if is_server else person

    def _replay(self, action: Action) -> list[str]:
        """Apply an action's footers, and return the keys of those that cannot be read."""
        footers = trailers(action.message)
        stated = next((value for key, value in footers if key.lower() == "patch-set"), None)
        found = _PATCH_SET.fullmatch(stated or "")
        if stated is not None and not found:
            return ["Patch-set"]
        patch_set = int(found[1]) if found else self.current or 1
        if any(key.lower() == "submitted-with" for key, _ in footers):
            self._credited = []
        actor = self._actor(action)
        unread = [key for key, value in footers if not self._apply(key.lower(), value, patch_set, actor)]
        if found and (found[2] or "").lower() == "deleted":
            self._delete(patch_set)
        return unread

    def _apply(self, key: str, value: str, patch_set: int, actor: Person | None) -> bool:
        if key == "commit":
            if not re.fullmatch(COMMIT_ID, value, re.IGNORECASE):
                return False
            self.commits[patch_set], self.current = value.lower(), patch_set
        elif key == "current":
            if value.lower() == "true" and patch_set in self.commits:
                self.current = patch_set
        elif key == "status":
            if value.lower() not in _STATUSES:
                return False
            self.status = value.lower()
        elif key in ("label", "-label", "copied-label"):
            return self._vote(key, value, patch_set, actor)
        elif (state := key.removesuffix("-email")) in _REVIEWER_STATES:
            self._lists_reviewers = True
            if person := read_person(value):
                self._set_state(person, state)
        elif key == "submitted-with":
            found = re.fullmatch("(?:OK|MAY): ([^:]+): (.+)", value)
            if found and (person := read_person(found[2])):
                self._credited.append((person.key, found[1]))
        else:
            self.texts[key] = value
        return True

    def _vote(self, key: str, value: str, patch_set: int, actor: Person | None) -> bool:
        is_copy, is_withdrawal = key == "copied-label", key == "-label" or value.startswith("-")
        found = _WITHDRAWAL.fullmatch(value.removeprefix("-")) if is_withdrawal else _VOTE.fullmatch(value)
        if not found or (is_copy and not found["who"]):
            return False
        self._stores_copies |= is_copy
        voter, label = read_person(found["who"]) if found["who"] else actor, found["label"]
        if voter and label != _SUBMIT_MARK:
            # A withdrawal stays as a zero, so that no earlier vote is carried over it.
            self._votes[patch_set, voter.key, label] = Score(voter, label, 0 if is_withdrawal else int(found["value"]))
            if not is_withdrawal and self._states.get(voter.key, (voter, "removed"))[1] == "removed":
                self._set_state(voter, "reviewer")
        return True

    def _set_state(self, person: Person, state: str) -> None:
        self._states[person.key] = (person, state)
        if state == "removed":
            self._votes = {key: vote for key, vote in self._votes.items() if vote.person.key != person.key}

    def _delete(self, patch_set: int) -> None:
        self.commits.pop(patch_set, None)
        self._votes = {key: vote for key, vote in self._votes.items() if key[0] != patch_set}
        if self.current == patch_set:
            self.current = max(self.commits, default=0)

    def approvals(self) -> list[Score]:
        """The votes that stand on the current patch set, for or against."""
        votes = {key[1:]: vote for key, vote in self._votes.items() if key[0] == self.current}
        if self.status == "merged" and not self._stores_copies:
            # Older servers worked out the copied votes anew each time; the submit record shows which ones counted.
            for credit in self._credited:
                if earlier := [key for key in self._votes if key[1:] == credit and key[0] < self.current]:
                    votes.setdefault(credit, self._votes[max(earlier)])
        return [vote for vote in votes.values() if vote.value]

    def reviewers(self, commenters: Sequence[Person]) -> list[Person]:
        """Return the reviewers that Gerrit lists or, in the draft format, whoever voted or commented."""
        people = [person for person, state in self._states.values() if state == "reviewer"]
        people += [] if self._lists_reviewers or self._has_accounts else commenters
        return list({person.key: person for person in people}.values())
