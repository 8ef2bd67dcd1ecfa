"""A teacher and her students without browsers, for tests and benchmarks.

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
    """One browser, which has a key of its own."""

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
    """She starts a class on the screen that the link names."""

    def __init__(self, post, link="?lesson=energy"):
        super().__init__(post)
        self.admit("start", link=link)

    def watch(self):
        return self.send("watch")

    def go(self, link):
        return self.send("go", link=link)

    def about_poll(self, route, **body):
        news = self.watch()
        fingerprint = news["place"]["fingerprint"]
        return self.send(route, fingerprint=fingerprint, round=news["poll"]["round"], **body)

    def tallies(self):
        """Show the tally, and return each shown round's votes by the text of the choice."""
        poll = self.about_poll("show-tally", isShown=True)["poll"]
        texts = ["".join(text for _, _, text in choice["text"]) for choice in poll["choices"]]
        return [dict(zip(texts, tally["counts"], strict=True)) for tally in poll["tallies"]]

    def download(self):
        return self.post("tallies", self.credentials).decode("utf-8-sig")


class ClassStudent(Member):
    """She types the code, and then acts on the latest news that she has had."""

    def __init__(self, post, code):
        super().__init__(post)
        self.admit("enter", code=code)
        self.follow()

    def follow(self, **body):
        self.news = self.send("follow", **body)
        return self.news

    def vote(self, choice):
        fingerprint = self.news["place"]["fingerprint"]
        round_number = self.news["poll"]["round"]
        self.news = self.send("vote", fingerprint=fingerprint, round=round_number, choice=choice)
        return self.news

    def move_hive(self, *, is_at_goal=False, **values):
        place = self.news["place"]
        screen = place["fingerprint"] or place["tab"]
        return self.follow(hive={"screen": screen, "values": values, "isAtGoal": is_at_goal})
