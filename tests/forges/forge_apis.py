"""The five APIs as their references describe them: filters, default orders, page-size caps and paging.

A parameter that the reference lacks has no effect, as on the real service. `ignored` collects their names.
"""

import hashlib
import re
from datetime import UTC, datetime
from operator import attrgetter
from urllib.parse import unquote

from loopback import Answer

NOT_FOUND = Answer({"message": "Not Found"}, 404)


def iso(seconds):
    return datetime.fromtimestamp(seconds, UTC).isoformat()


def ordered(pulls, field, descending=True):
    return sorted(pulls, key=attrgetter(field, "number"), reverse=descending)


class Api:
    owner = "acme"
    prefix = ""
    """What `api_url` has after the port."""
    routes = ()
    """A path, the method that answers it, and its parameters."""

    def __init__(self, project):
        self.project = project
        self.ignored = set()

    def __call__(self, request):
        for path, method, parameters in self.routes:
            if found := re.fullmatch(self.prefix + path, request.path):
                known = {name: value for name, value in request.query.items() if name in parameters.split()}
                self.ignored |= request.query.keys() - known.keys()
                answer = getattr(self, method)(request._replace(query=known), *found.groups())
                return self._conditional(request, answer)
        return NOT_FOUND

    def _conditional(self, request, answer):
        if answer.status != 200:
            return answer
        tag = {"ETag": f'W/"{hashlib.sha256(answer.content).hexdigest()}"'}
        if request.headers["If-None-Match"] == tag["ETag"]:
            return Answer(b"", 304, tag)
        return answer._replace(headers=(answer.headers or {}) | tag)

    def merged(self):
        return [pull for pull in self.project.pulls if pull.change]

    def proposed(self, request, number):
        return self.page(request, self.project.pulls[int(number) - 1].messages, self.show_message)

    def show_message(self, message):
        return {"message": message}

    def introducing(self, commit):
        return [pull for pull in self.merged() if pull.change.id == commit]


def linked_page(request, items, show, size_name, default, cap):
    size = min(int(request.query.get(size_name, default)), cap)
    page = max(int(request.query.get("page", 1)), 1)
    links = {"next": page + 1} if page * size < len(items) else {}
    links |= {"prev": page - 1} if page > 1 else {}
    link = ", ".join(f'<{request.url_with(page=number)}>; rel="{name}"' for name, number in links.items())
    return Answer([show(item) for item in items[(page - 1) * size : page * size]], 200, {"Link": link} if link else {})


def account(who):
    return {"login": who.login} if who and who.login else None


class GitHub(Api):
    unknown_start = NOT_FOUND
    routes = (
        ("/repos/acme/demo/commits", "commits", "sha author per_page page"),
        ("/repos/acme/demo/commits/(\\w+)/pulls", "pulls_of", "per_page page"),
        ("/repos/acme/demo/pulls", "pulls", "state sort direction per_page page"),
        ("/repos/acme/demo/pulls/(\\d+)/commits", "proposed", "per_page page"),
    )

    def page(self, request, items, show):
        return linked_page(request, items, show, "per_page", 30, 100)

    def commits(self, request):
        if not self.project.pushed:
            return Answer({"message": "Git Repository is empty."}, 409)
        changes = self.project.log(request.query.get("sha"))
        if changes is None:
            return self.unknown_start
        if author := request.query.get("author"):
            changes = [change for change in changes if author in (change.author.login, change.author.email)]
        return self.page(request, changes, self.show_commit)

    def pulls(self, request):
        sort = request.query.get("sort", "created")
        direction = request.query.get("direction", "desc" if sort == "created" else "asc")
        pulls = self.project.pulls if request.query.get("state") in ("closed", "all") else []
        return self.page(request, ordered(pulls, sort, direction == "desc"), self.show_pull)

    def pulls_of(self, request, commit):
        return self.page(request, self.introducing(commit), self.show_pull)

    def show_commit(self, change):
        author = {"name": change.author.name, "email": change.author.email, "date": iso(change.authored)}
        details = {"author": author, "committer": author | {"date": iso(change.committed)}}
        return {"sha": change.id, "author": account(change.author), "commit": details}

    def show_message(self, message):
        return {"commit": {"message": message}}

    def show_pull(self, pull):
        return {
            "number": pull.number,
            "state": "closed",
            "title": pull.title,
            "user": account(pull.author),
            "labels": [{"name": label} for label in pull.labels],
            "merge_commit_sha": pull.change and pull.change.id,
            "updated_at": iso(pull.updated).replace("+00:00", "Z"),
        }


class Gitea(GitHub):
    unknown_start = Answer({"message": ""}, 500)  # As older servers do; the reference says 404.
    routes = (
        ("/api/v1/repos/acme/demo/commits", "commits", "sha stat verification files limit page"),
        ("/api/v1/repos/acme/demo/git/commits/(\\w+)", "commit", "stat verification files"),
        ("/api/v1/repos/acme/demo/pulls", "pulls", "state sort limit page"),
        ("/api/v1/repos/acme/demo/pulls/(\\d+)/commits", "proposed", "verification files limit page"),
    )

    def page(self, request, items, show):
        return linked_page(request, items, show, "limit", 30, 50)

    def commit(self, _, commit):
        changes = self.project.log(commit)
        return Answer(self.show_commit(changes[0])) if changes else NOT_FOUND

    def pulls(self, request):
        orders = {"recentupdate": ("updated", True), "leastupdate": ("updated", False), "oldest": ("created", False)}
        pulls = self.project.pulls if request.query.get("state") in ("closed", "all") else []
        return self.page(request, ordered(pulls, *orders.get(request.query.get("sort"), ["created"])), self.show_pull)

    def show_commit(self, change):
        return super().show_commit(change) | {"created": iso(change.committed)}


class GitLab(Api):
    owner = "acme/tools"
    prefix = "/api/v4"
    _project = "/projects/(?:7|acme%2Ftools%2Fdemo)"
    routes = (
        (_project, "details", ""),
        (_project + "/repository/commits", "commits", "ref_name per_page page"),
        (_project + "/repository/commits/(\\w+)/merge_requests", "pulls_of", "per_page page"),
        (_project + "/merge_requests", "pulls", "state order_by sort per_page page"),
        (_project + "/merge_requests/(\\d+)/commits", "proposed", "per_page page"),
    )

    def page(self, request, items, show):
        return linked_page(request, items, show, "per_page", 20, 100)

    def details(self, _):
        return Answer({"id": 7})

    def commits(self, request):
        return self.page(request, self.project.log(request.query.get("ref_name")) or [], self.show_commit)

    def pulls(self, request):
        pulls = self.merged() if request.query.get("state") == "merged" else self.project.pulls
        field = {"created_at": "created", "updated_at": "updated"}[request.query.get("order_by", "created_at")]
        return self.page(request, ordered(pulls, field, request.query.get("sort") != "asc"), self.show_pull)

    def pulls_of(self, request, commit):
        return self.page(request, self.introducing(commit), self.show_pull)

    def show_commit(self, change):
        dates = {"authored_date": iso(change.authored), "committed_date": iso(change.committed)}
        return {"id": change.id, "author_name": change.author.name, "parent_ids": [], **dates}

    def show_pull(self, pull):
        # In turn: merged by a merge commit, squashed, and fast-forwarded.
        fields = ("merge_commit_sha", "squash_commit_sha", "sha")[pull.number % 3 :]
        return {
            "id": 9000 + pull.number,
            "iid": pull.number,
            "state": "merged" if pull.change else "closed",
            "title": pull.title,
            "author": pull.author and {"username": pull.author.login, "name": pull.author.name},
            "labels": pull.labels,
            "updated_at": iso(pull.updated).replace("+00:00", ".000Z"),
            **dict.fromkeys(fields, "f" * 40),
            fields[0]: pull.change and pull.change.id,
        }


class Bitbucket(Api):
    prefix = "/2.0/repositories"
    routes = (
        ("/acme/demo/commits", "commits", "include pagelen page"),
        ("/acme/demo/pullrequests", "pulls", "state sort pagelen page"),
        ("/acme/demo/pullrequests/(\\d+)/commits", "proposed", "pagelen page"),
    )

    def page(self, request, items, show, cap=100):
        size, page = int(request.query.get("pagelen", 10)), int(request.query.get("page", "1").removeprefix("at"))
        if size > cap:
            return Answer({"type": "error", "error": {"message": "Invalid pagelen"}}, 400)
        more = {"next": request.url_with(page=f"at{page + 1}")} if page * size < len(items) else {}
        values = [show(item) for item in items[(page - 1) * size : page * size]]
        return Answer({"pagelen": size, "values": values, **more})

    def commits(self, request):
        tip = request.query.get("include")
        changes = self.project.log(tip) if tip else self.project.all_pushed()
        return NOT_FOUND if changes is None else self.page(request, changes, self.show_commit)

    def pulls(self, request):
        sort = request.query.get("sort", "-created_on")
        field = {"created_on": "created", "updated_on": "updated"}[sort.lstrip("-")]
        pulls = self.merged() if request.query.get("state") == "MERGED" else []
        return self.page(request, ordered(pulls, field, sort[0] == "-"), self.show_pull, 50)

    def show_commit(self, change):
        author = {"raw": f"{change.author.name} <{change.author.email}>"}
        return {"hash": change.id, "date": iso(change.authored), "author": author}

    def show_pull(self, pull):
        who = pull.author
        return {
            "id": pull.number,
            "title": pull.title,
            "author": {"display_name": who.name, "nickname": who.login, "account_id": "5:f"} if who else {},
            "merge_commit": {"hash": pull.change.id[:12]},
            "updated_on": iso(pull.updated).replace("+", ".000000+"),
        }


class AzureDevOps(Api):
    owner = "acme/tools"
    _repository = "/acme(?:/|%2F)tools/_apis/git/repositories/demo"
    _version = "searchCriteria.itemVersion.version"
    routes = (
        (_repository + "/commits", "commits", f"api-version $top $skip {_version} {_version}Type"),
        (_repository + "/pullRequests/(\\d+)/commits", "proposed", "api-version $top"),
        (
            _repository + "/pullrequests",
            "pulls",
            "api-version $top $skip searchCriteria.status searchCriteria.minTime searchCriteria.queryTimeRangeType",
        ),
    )

    def page(self, request, items, show):
        if "api-version" not in request.query:
            return Answer({"message": "No api-version was supplied"}, 400)
        chosen = items[int(request.query.get("$skip", 0)) :][: int(request.query.get("$top", 100))]
        return Answer({"count": len(chosen), "value": [show(item) for item in chosen]})

    def commits(self, request):
        version, kind = request.query.get(self._version), request.query.get(f"{self._version}Type", "branch")
        is_id = bool(re.fullmatch("[0-9a-f]{40}", version or ""))
        changes = self.project.log(version and unquote(version)) if is_id == (kind == "commit") else None
        return NOT_FOUND if changes is None else self.page(request, changes, self.show_commit)

    def pulls(self, request):
        pulls = self.merged() if request.query.get("searchCriteria.status") == "completed" else []
        if earliest := request.query.get("searchCriteria.minTime"):
            field = request.query.get("searchCriteria.queryTimeRangeType", "created")
            pulls = [pull for pull in pulls if getattr(pull, field) >= datetime.fromisoformat(earliest).timestamp()]
        return self.page(request, ordered(pulls, "created"), self.show_pull)

    def show_commit(self, change):
        author = {"name": change.author.name, "email": change.author.email, "date": iso(change.authored)}
        return {"commitId": change.id, "author": author, "committer": author | {"date": iso(change.committed)}}

    def show_message(self, message):
        return {"comment": message}

    def show_pull(self, pull):
        who = pull.author
        return {
            "pullRequestId": pull.number,
            "status": "completed",
            "title": pull.title,
            "createdBy": who and {"displayName": who.name, "uniqueName": who.email},
            "lastMergeCommit": {"commitId": pull.change.id},
            **({"labels": [{"name": label} for label in pull.labels]} if pull.labels else {}),
        }


APIS = {"github": GitHub, "gitlab": GitLab, "gitea": Gitea, "bitbucket": Bitbucket, "azure_devops": AzureDevOps}
