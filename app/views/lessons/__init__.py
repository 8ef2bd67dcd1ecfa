"""The Lessons tab: the list, the opening cards, the steps, the summary, and the worksheet.

Every screen is a link. `screens.py` finds what a link names, and the other files draw it.
"""
