"""Live classes: a teacher's page leads, and her students' pages follow it and vote.

Only app/server/application.py imports this folder. The browser's side is in
assets/scripts/classroom/, and docs/runtime.md tells how the two work together.

A running class must outlast an upgrade, so three names in the routes, the JSON and the database
differ from those in the code: "key" is a token, "place" a `ClassScreen`, and "poll" a
`VotingRound`. A "seat" is the number that tells one student's dot from another's.
"""
