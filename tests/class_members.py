"""A teacher and her students without browsers.

Each takes `post`, a function of a route's name and a body. It returns the reply's bytes, or raises
Refused. A browser test checks that the real pages and these can share a class.
"""

import json
import secrets

from tests.student import Refused, Student


def posting_to_port(port):
    """Return a `post` for a real server, with one connection of its own."""
    tab = Student(port)
    return lambda route, body: tab.request("POST", f"/_class/{route}", json.dumps(body))


def posting_to_app(app, address="127.0.0.1"):
    """Return a `post` for a Flask app, whose requests seem to come from this address."""

    def post(route, body):
        client = app.test_client()
        reply = client.post(f"/_class/{route}", json=body, environ_base={"REMOTE_ADDR": address})
        if reply.status_code != 200:
            raise Refused(f"{reply.status_code} {reply.text}")
        return reply.data

    return post


class Member:
    """One browser, which has a token of its own."""

    def __init__(self, post):
        self.post = post
        self.credentials = {"key": secrets.token_hex(16)}

    @property
    def code(self):
        return self.credentials["code"]

    def send(self, route, **body):
        return json.loads(self.post(route, self.credentials | body))

    def admit(self, route, **body):
        """Send "start" or "enter", and keep the code and the ticket that it gives."""
        admission = self.send(route, **body)
        self.credentials |= {"code": admission["code"], "ticket": admission["ticket"]}
        return admission


class ClassTeacher(Member):
    """A teacher, who starts a class on the screen that the link names."""

    def __init__(self, post, link="?lesson=energy"):
        super().__init__(post)
        self.admit("start", link=link)

    def watch(self):
        return self.send("watch")

    def go(self, link):
        return self.send("go", link=link)

    def send_about_round(self, route, **body):
        """Send a request that names the current voting round."""
        snapshot = self.watch()
        fingerprint = snapshot["place"]["fingerprint"]
        return self.send(route, fingerprint=fingerprint, round=snapshot["poll"]["round"], **body)

    def tallies(self):
        """Show the tally, and return each shown round's votes by the text of the choice."""
        voting_round = self.send_about_round("show-tally", isShown=True)["poll"]
        texts = [
            "".join(text for _, _, text in choice["text"]) for choice in voting_round["choices"]
        ]
        return [dict(zip(texts, tally["counts"], strict=True)) for tally in voting_round["tallies"]]

    def number_line(self):
        """Show the tally of a numeric question, and return it."""
        return self.send_about_round("show-tally", isShown=True)["poll"]["numberLine"]

    def download(self):
        return self.post("tallies", self.credentials).decode("utf-8-sig")


class ClassStudent(Member):
    """A student, who types the code and then acts on the latest snapshot that she has had."""

    def __init__(self, post, code):
        super().__init__(post)
        self.admit("enter", code=code)
        self.follow()

    def follow(self, **body):
        self.snapshot = self.send("follow", **body)
        return self.snapshot

    def vote(self, choice):
        fingerprint = self.snapshot["place"]["fingerprint"]
        round_number = self.snapshot["poll"]["round"]
        self.snapshot = self.send(
            "vote", fingerprint=fingerprint, round=round_number, choice=choice
        )
        return self.snapshot

    def move_hive(self, *, is_at_goal=False, **values):
        screen = self.snapshot["place"]
        screen_id = screen["fingerprint"] or screen["tab"]
        return self.follow(hive={"screen": screen_id, "values": values, "isAtGoal": is_at_goal})
