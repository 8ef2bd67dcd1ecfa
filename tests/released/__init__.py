"""What users stored with each release, as that release wrote or read it.

v1 was made by commit fccb41a. Never edit it: add a folder for a new format.
"""
