"""Keeps lesson files opening that are not plain TOML, or that only an earlier release accepted.

This folder has two TOML repairers, which apply at different times. Neither changes a file in plain
TOML that has clear numbers and true claims.

1. `repair.py`, with `quoted_strings.py` and `bare_numbers.py`, is today's. Every file passes
   through it. It undoes what word processors do, such as curly quotation marks, and refuses what
   could mean two things. docs/lessons.md lists its rules, and they may be improved.
2. `legacy_reader.py`, with its own repairer in `legacy_repair.py`, reads a file as release fbe9b76
   did. It is tried only on a file that today's reader has refused. If that release would have
   opened the file, the lesson is offered with a warning. Its rules are frozen, even where they
   misread, and tests/app/lessons/test_misreading.py holds them.

Shared code names no model, so a model whose results have been corrected since that release keeps
the old ones itself, as `LessonMaterial.compute_released_facts`.
"""
