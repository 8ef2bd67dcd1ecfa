"""Live classes: a teacher's page leads, and her students' pages follow it and vote.

Only app/server/application.py imports this folder. The browser's side is in
assets/scripts/classroom/, and docs/development.md tells how the two work together.
"""
