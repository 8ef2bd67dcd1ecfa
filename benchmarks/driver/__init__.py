"""The load driver: simulated users of a real server on 127.0.0.1, all on one event loop.

tab.py sends the page's requests, and loops.py decides when. students.py, maps.py, explorer.py and
class_members.py build users from those two. scenario.py starts the server for a benchmark.
"""
