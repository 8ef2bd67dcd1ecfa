"""Background callbacks for a whole class: shared between equal requests, capped and queued.

Dash's own DiskcacheManager starts a process for every request, and hangs under threads. Here a
request is only a ticket on a board that all workers share, and each poll moves the queue on.
"""
