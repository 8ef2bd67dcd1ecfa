"""Makes the page's own requests without a browser. A browser test checks that they match."""

import base64
import gzip
import http.client
import json
import re
import time
from urllib.parse import urlencode

import numpy as np

from app.views.map_card import POLL_MS


class Refused(Exception):
    pass


def _address(text):
    return dict(zip(("id", "property"), text.split("."), strict=True))


def envelope(source, outputs, value):
    """A callback request, as Dash's renderer writes it."""
    many = isinstance(outputs, list)
    return {
        "output": ".." + "...".join(outputs) + ".." if many else outputs,
        "outputs": list(map(_address, outputs)) if many else _address(outputs),
        "inputs": [_address(source) | {"value": value}],
        "changedPropIds": [source],
    }


def body(name, value):
    reply = f"{name}-reply.data"
    return envelope(f"{name}-request.data", reply if name == "grid" else [reply], value)


def unpacked(array):
    values = np.frombuffer(base64.b64decode(array["bdata"]), "<f4")
    return values.reshape([int(n) for n in array.get("shape", "-1").split(",")])


class Student:
    def __init__(self, port):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self.end_id = re.search(r'"end_id":\s*"([^"]+)"', self.request("GET", "/").decode())[1]
        self.version = self.headers["Beehive-Version"]
        self.job = {}

    def request(self, method, path, data=None, unpack=True, **headers):
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"} | headers
        for last in False, True:  # as a browser does when an idle connection has closed
            try:
                self.connection.request(method, path, data, headers)
                response = self.connection.getresponse()
                break
            except ConnectionError:
                self.connection.close()
                if last:
                    raise
        content, self.headers = response.read(), response.headers
        if unpack and response.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        if response.status != 200:
            raise Refused(f"{response.status} {content.decode()}")
        return content

    def post(self, content, unpack=True, **keys):
        path = "/_dash-update-component?" + urlencode({"endId": self.end_id, **keys})
        return self.request("POST", path, json.dumps(content), unpack)

    def live(self, route, query="", unpack=True):
        content = self.request("GET", f"/_live/{self.version}/{route}?{query}", unpack=unpack)
        return json.loads(content) if unpack else content

    def cells(self, query, n):
        return unpacked(self.live("map", f"{query}&n={n}")["data"][0]["z"])

    def press(self, query, n):
        handles = json.loads(self.post(body("grid", {"query": query, "n": n, "requestId": 1})))
        self.job = {key: handles[key] for key in ("cacheKey", "job")}

    def poll(self):
        """The job's result (with done or error), or its progress (with fraction and place)."""
        reply = json.loads(self.post(body("grid", None), **self.job))
        if "response" in reply:
            return reply["response"]["grid-reply"]["data"]
        return reply["progress"]["grid-progress.data"]

    def wait(self, seconds=120):
        deadline = time.monotonic() + seconds
        while "fraction" in (news := self.poll()):
            assert time.monotonic() < deadline, "the job never ended"
            time.sleep(POLL_MS / 1000)
        return news

    def cancel(self):
        self.post(envelope("grid-stop.data", "grid-stop.id", 1), cancelJob=self.job["job"])
