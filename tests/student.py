"""Makes the page's own requests without a browser. A browser test checks that they match."""

import base64
import copy
import gzip
import http.client
import json
import re
import time
from contextlib import contextmanager
from urllib.parse import urlencode

import numpy as np

from app.views.map_card import POLL_MS
from tests.live import TIMEOUT

# Constants that are hard for the solver: a grid of 1001 × 1001 takes many seconds.
SLOW = "lambda_w=1&lambda_d=1000&u_w=0.01&u_q=0.01&u_d=0.01&t_end=1e5"


class Refused(Exception):
    """A reply other than 200. The message is its status, a space, and its text."""


def _dependency(name):
    """Turn "id.property" into the form that Dash's requests use."""
    component_id, component_property = name.split(".")
    return {"id": component_id, "property": component_property}


def envelope(source, outputs, value):
    """Return a callback request, as Dash's renderer writes it when `source` becomes `value`.

    `outputs` is one "id.property" or a list of them, as in the callback's declaration.
    """
    if isinstance(outputs, list):
        callback_id = ".." + "...".join(outputs) + ".."
        dependencies = [_dependency(output) for output in outputs]
    else:
        callback_id = outputs
        dependencies = _dependency(outputs)
    return {
        "output": callback_id,
        "outputs": dependencies,
        "inputs": [_dependency(source) | {"value": value}],
        "changedPropIds": [source],
    }


def body(name, value):
    """Return the request that the page sends to its callback of this name, such as "edit"."""
    return envelope(f"{name}-request.data", f"{name}-reply.data", value)


def unpacked(array):
    """Turn one of Plotly's typed arrays into a NumPy array."""
    values = np.frombuffer(base64.b64decode(array["bdata"]), "<" + array["dtype"])
    return values.reshape([int(length) for length in array.get("shape", "-1").split(",")])


class Student:
    """One open tab of the page, on one connection, for the tests of the server."""

    def __init__(self, port):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)
        self.headers = None  # of the latest reply
        self.job = {}  # Dash's handles for the latest job
        page = self.request("GET", "/").decode()
        self.end_id = re.search(r'"end_id":\s*"([^"]+)"', page)[1]  # Dash's name for this tab
        self.version = self.headers["Beehive-Version"]

    def on_new_connection(self):
        """Return the same tab with a further connection, for a request beside the others."""
        other = copy.copy(self)
        other.connection = http.client.HTTPConnection(
            "127.0.0.1", self.connection.port, timeout=TIMEOUT
        )
        return other

    def request(self, method, path, data=None, unpack=True, **headers):
        """Return the reply's bytes, unzipped if `unpack` is true, or raise Refused."""
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"} | headers
        try:
            response = self._send(method, path, data, headers)
        except ConnectionError:  # a browser also tries again when an idle connection has closed
            response = self._send(method, path, data, headers)
        with self._closing_if_broken():
            content = response.read()
        self.headers = response.headers
        if unpack and response.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        if response.status != 200:
            raise Refused(f"{response.status} {content.decode()}")
        return content

    def _send(self, method, path, data, headers):
        with self._closing_if_broken():
            self.connection.request(method, path, data, headers)
            return self.connection.getresponse()

    @contextmanager
    def _closing_if_broken(self):
        """Close the connection if it breaks, so that the next request opens a new one."""
        try:
            yield
        except (ConnectionError, http.client.IncompleteRead):
            self.connection.close()
            raise

    def post(self, content, unpack=True, **query):
        """Send a callback request, and return the reply's bytes."""
        path = "/_dash-update-component?" + urlencode({"endId": self.end_id, **query})
        return self.request("POST", path, json.dumps(content), unpack)

    def live(self, route, query="", unpack=True):
        """Return a live route's reply: parsed if `unpack` is true, and otherwise as it came."""
        content = self.request("GET", f"/_live/{self.version}/{route}?{query}", unpack=unpack)
        return json.loads(content) if unpack else content

    def cells(self, query, n):
        """Return the values that the map shows on a grid of n × n."""
        return unpacked(self.live("map", f"{query}&n={n}")["data"][0]["z"])

    def press(self, query, n):
        """Press "Full resolution", which asks for a job."""
        handles = json.loads(self.post(body("job", {"query": query, "size": n, "requestId": 1})))
        self.job = {key: handles[key] for key in ("cacheKey", "job")}

    def poll(self):
        """Return the job's result, with "done" or "error", or its progress, with "fraction"."""
        reply = json.loads(self.post(body("job", None), **self.job))
        if "response" in reply:
            return reply["response"]["job-reply"]["data"]
        return reply["progress"]["job-progress.data"]

    def wait(self, seconds=TIMEOUT, poll_seconds=POLL_MS / 1000):
        """Poll, by default as often as the page does, and return the job's result."""
        deadline = time.monotonic() + seconds
        while True:
            reply = self.poll()
            if "fraction" not in reply:
                return reply
            assert time.monotonic() < deadline, "the job never ended"
            time.sleep(poll_seconds)

    def cancel(self):
        """Press "Cancel"."""
        self.post(envelope("job-stop.data", "job-stop.id", 1), cancelJob=self.job["job"])
